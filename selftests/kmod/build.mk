# SPDX-License-Identifier: GPL-2.0-or-later

# Without the sanitizers: these run in the guest, where programs start slowly.
MODULE_TESTS := $(patsubst %.c,build/%,$(wildcard selftests/kmod/*_test.c))

build/selftests/kmod/%_test: build/obj/selftests/kmod/%_test.o build/obj/selftests/kmod/peer.o \
		build/obj/selftests/unit/ppp_frame.o build/obj/daemon.a
	@mkdir -p $(@D)
	@echo "  LD      $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(DAEMON_LIBS)

build/selftests/kmod/read_spec: build/obj/selftests/kmod/read_spec.o
	@mkdir -p $(@D)
	@echo "  LD      $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ -lyaml

.PHONY: module-tests check-debug
module-tests: programs $(MODULE_TESTS) build/selftests/kmod/read_spec
test-programs: module-tests

check-debug:
	@tools/install-deps
	@+$(BUILD) module-tests module-debug build/selftests/conformance/decode
	@MAKEFLAGS= selftests/run --kernel debug --cpus 2 selftests/kmod/*.guest.sh \
		selftests/conformance/module.guest.sh
