# SPDX-License-Identifier: GPL-2.0-or-later
VERSION := 0.1.0
CACHE ?= $(or $(XDG_CACHE_HOME),$(HOME)/.cache)/gprsim

CFLAGS ?= -O2 -g
WARNINGS := -Wall -Wextra -Wno-unused-parameter -Wshadow -Wmissing-prototypes
SANITIZE := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer

# A warning stops the checks, but not a user's build: a newer compiler always has new ones.
export WERROR ?= $(if $(filter check% test-programs lint,$(MAKECMDGOALS)),1,0)
ifeq ($(WERROR),1)
WARNINGS += -Werror
# What was compiled without it is made to look old, and so is compiled again.
$(if $(wildcard build/lenient),$(shell rm build/lenient && \
	find build -path 'build/*/gprsim.ko' -o -regex 'build/\(obj\|asan\)/.*\.o' | \
	xargs -r touch -d @1))
else
NOTE_LENIENT := touch build/lenient &&
endif

# Each library by its name for pkg-config, and Debian's package of it.
DAEMON_PACKAGES := libosmocore:libosmocore-dev libosmogsm:libosmocore-dev \
	libosmogb:libosmocore-dev talloc:libtalloc-dev libmnl:libmnl-dev \
	libnl-route-3.0:libnl-route-3-dev inih:libinih-dev glib-2.0:libglib2.0-dev \
	slirp:libslirp-dev libmd:libmd-dev libusbredirparser-0.5:libusbredirparser-dev \
	nettle:nettle-dev
CLIENT_PACKAGES := libnl-genl-3.0:libnl-genl-3-dev libnl-route-3.0:libnl-route-3-dev
PACKAGES := $(sort $(DAEMON_PACKAGES) $(CLIENT_PACKAGES))

export PKG_CONFIG ?= pkg-config
pkg = $(shell $(PKG_CONFIG) $(1) $(foreach p,$(2),$(firstword $(subst :, ,$(p)))) 2>/dev/null)
PACKAGE_FLAGS := $(patsubst -I%,-isystem %,$(call pkg,--cflags,$(PACKAGES)))
DAEMON_LIBS := -Wl,--as-needed $(call pkg,--libs,$(DAEMON_PACKAGES))
CLIENT_LIBS := -Wl,--as-needed $(call pkg,--libs,$(CLIENT_PACKAGES))

# These goals install the libraries first, or need none.
NEED_NO_LIBRARY := run check check-debug check-packages check-platforms check-soak \
	bench deb clean uninstall install-dkms install-module module-%
ifneq ($(filter-out $(NEED_NO_LIBRARY),$(or $(MAKECMDGOALS),all)),)
MISSING := $(shell PKG_CONFIG='$(PKG_CONFIG)' tools/missing-libraries $(PACKAGES))
$(if $(MISSING),$(error $(MISSING)))
endif

SOURCE_FLAGS := -std=gnu11 -D_GNU_SOURCE -DGPRSIM_VERSION='"$(VERSION)"' \
	-iquote daemon -iquote kmod -Iuapi -Itools/lib $(PACKAGE_FLAGS)
COMPILE = $(NOTE_LENIENT) $(CC) $(SOURCE_FLAGS) $(CPPFLAGS) $(WARNINGS) -MMD -MP

DAEMON_SOURCES := $(filter-out daemon/main.c,$(sort $(shell find daemon kmod/link -name '*.c')))

.PHONY: FORCE all programs run check lint bench clean
.DELETE_ON_ERROR:
.SECONDARY:
all: programs
programs: build/gprsimd

# KASUMI is table look-ups, which run a third slower once the compiler has made vectors of them.
build/obj/kmod/link/kasumi.o: SOURCE_FLAGS += -fno-tree-vectorize

build/obj/%.o: %.c
	@mkdir -p $(@D)
	@echo "  CC      $<"
	@$(COMPILE) $(CFLAGS) -c -o $@ $<

build/asan/%.o: %.c
	@mkdir -p $(@D)
	@echo "  CC      $< (sanitized)"
	@$(COMPILE) $(SANITIZE) -c -o $@ $<

build/obj/daemon.a: $(DAEMON_SOURCES:%.c=build/obj/%.o)
build/asan/daemon.a: $(DAEMON_SOURCES:%.c=build/asan/%.o)
build/%.a:
	@rm -f $@
	@$(AR) qcsTP $@ $^

build/gprsimd: build/obj/daemon/main.o build/obj/daemon.a
	@echo "  LD      $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(DAEMON_LIBS)

build/asan/gprsimd: build/asan/daemon/main.o build/asan/daemon.a
	@echo "  LD      $@"
	@$(CC) $(SANITIZE) $(LDFLAGS) -o $@ $^ $(DAEMON_LIBS)

# The flags above depend on what is installed, so these build in a make of their own.
BUILD = $(MAKE) --no-print-directory $(if $(filter -j%,$(MAKEFLAGS)),,-j$(shell nproc))

run:
	@tools/install-deps run
	@+$(BUILD) all
	@tools/vm -- tools/demo

check:
	@tools/install-deps
	@+$(BUILD) test-programs
	@MAKEFLAGS= selftests/run

lint:
	@MAKEFLAGS= JOBS=$(shell nproc) tools/lint

bench:
	@tools/install-deps
	@+$(BUILD) bench-programs
	@MAKEFLAGS= tools/bench/run

clean:
	rm -rf build

include $(sort $(wildcard */build.mk */*/build.mk))
-include $(shell find build/obj build/asan build/fuzz -name '*.d' 2>/dev/null)
