# SPDX-License-Identifier: GPL-2.0-or-later
# The module, as build/kmod/KERNEL/gprsim.ko. KERNEL is one of the guest's, or
# "host" for the headers in KDIR.

KDIR ?= /lib/modules/$(shell uname -r)/build
MODULE_SOURCES := Kbuild uapi/linux/gprsim.h $(wildcard kmod/*.[ch] kmod/link/*.[ch])

# $(call kbuild,KERNEL,ARGUMENTS). Linux 6.1 builds a module beside its sources, so each
# kernel gets a tree of links to them.
kbuild = mkdir -p $(addprefix build/kmod/$(1)/,$(sort $(dir $(MODULE_SOURCES)))) && \
	$(foreach dir,$(sort $(dir $(MODULE_SOURCES))),ln -sfr -t build/kmod/$(1)/$(dir) \
		$(foreach file,$(MODULE_SOURCES),$(if $(filter $(dir),$(dir $(file))),$(file))) &&) \
	headers=$(if $(filter host,$(1)),"$(KDIR)",$$(CACHE="$(CACHE)" tools/vm.d/kernel headers $(1))) && \
	env -u CFLAGS -u CPPFLAGS -u LDFLAGS \
		$(MAKE) -s -C "$$headers" M="$(CURDIR)/build/kmod/$(1)" \
		CONFIG_DEBUG_INFO_BTF_MODULES= $(2) modules

# Warnings are errors only where the kernel is a known one. KASAN makes stack frames large.
MODULE_FLAGS_6.1 := W=1 KCFLAGS=-Werror
MODULE_FLAGS_6.12 := $(MODULE_FLAGS_6.1)
MODULE_FLAGS_debug := KCFLAGS=-Wno-frame-larger-than

build/kmod/%/gprsim.ko: $(MODULE_SOURCES)
	@echo "  MODULE  $@"
	+@$(call kbuild,$*,$(MODULE_FLAGS_$*)) && touch $@

.PHONY: module-host module-6.1 module-6.12 module-debug module-sparse
module-host module-6.1 module-6.12 module-debug: module-%: build/kmod/%/gprsim.ko

all: module-6.1

# sparse lacks __has_include; on 6.1, what the sources look for with it is not there.
module-sparse: module-6.1
	+@$(call kbuild,6.1,$(MODULE_FLAGS_6.1) C=2 CF="-Wsparse-error '-D__has_include(file)=0'")
