# SPDX-License-Identifier: GPL-2.0-or-later

build/selftests/conformance/decode: build/obj/selftests/conformance/decode.o \
		build/obj/tools/ladder/reader.o build/obj/daemon.a
	@mkdir -p $(@D)
	@echo "  LD      $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(DAEMON_LIBS)

test-programs: build/selftests/conformance/decode

.PHONY: check-mutants
check-mutants: export MUTANT_CC = $(CC) $(SOURCE_FLAGS)
check-mutants: export MUTANT_LIBS = $(DAEMON_LIBS)
check-mutants: build/gprsimd build/selftests/conformance/decode
	@tools/check-mutants
