# SPDX-License-Identifier: GPL-2.0-or-later

BENCHMARKS := $(patsubst tools/bench/%.c,build/bench/%,$(wildcard tools/bench/*.c))

build/bench/%: build/obj/tools/bench/%.o build/obj/daemon.a
	@mkdir -p $(@D)
	@echo "  LD      $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(DAEMON_LIBS)

.PHONY: bench-programs
bench-programs: all $(BENCHMARKS)
test-programs: $(BENCHMARKS)
