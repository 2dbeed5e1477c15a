# SPDX-License-Identifier: GPL-2.0-or-later

# Without the sanitizers: these run in the guest, where programs start slowly.
build/selftests/usb/%: build/obj/selftests/usb/%.o
	@mkdir -p $(@D)
	@echo "  LD      $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^

test-programs: $(patsubst %.c,build/%,$(wildcard selftests/usb/*.c))

.PHONY: check-soak
check-soak:
	@tools/install-deps
	@+$(BUILD) programs $(N_GSM)/n_gsm.ko build/selftests/cmux/attach
	@MAKEFLAGS= selftests/run selftests/usb/soak
