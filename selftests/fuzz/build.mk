# SPDX-License-Identifier: GPL-2.0-or-later

FUZZERS := $(patsubst %.c,build/%,$(wildcard selftests/fuzz/*_fuzz.c))
FUZZ_SUPPORT := $(filter-out %_fuzz.c %_test.c,$(wildcard selftests/fuzz/*.c selftests/unit/*.c))

build/fuzz/%.o: %.c | build/linux/stamp
	@mkdir -p $(@D)
	@echo "  CC      $< (for fuzzing)"
	@clang $(SOURCE_FLAGS) $(TEST_FLAGS) -MMD -MP $(SANITIZE) -fsanitize=fuzzer-no-link -c -o $@ $<

build/fuzz/all.a: $(patsubst %.c,build/fuzz/%.o,$(DAEMON_SOURCES) $(FUZZ_SUPPORT))

build/selftests/fuzz/%: build/fuzz/selftests/fuzz/%.o build/fuzz/all.a
	@mkdir -p $(@D)
	@echo "  LD      $@"
	@clang $(SANITIZE) -fsanitize=fuzzer -o $@ $^ $(DAEMON_LIBS)

test-programs: $(FUZZERS)

# "make fuzz" gives each fuzzer FUZZ_SECONDS; "make fuzz-at" runs one.
FUZZ_SECONDS ?= 600
.PHONY: fuzz
fuzz: $(FUZZERS:build/selftests/fuzz/%_fuzz=fuzz-%)
fuzz-%: build/selftests/fuzz/%_fuzz
	tools/fuzz $* build/corpus -max_total_time=$(FUZZ_SECONDS)
