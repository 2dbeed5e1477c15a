# SPDX-License-Identifier: GPL-2.0-or-later
ifneq ($(filter 2.% 3.% 4.% 5.% 6.0,$(VERSION).$(PATCHLEVEL)),)
$(error gprsim's module needs Linux 6.1 or later, not $(VERSION).$(PATCHLEVEL); "gprsimd --backend user" works without it)
endif

obj-m := gprsim.o

gprsim-y := $(addprefix kmod/, \
	backlog.o clock.o daemon.o end.o end_ops.o events.o filters.o gi.o join.o main.o \
	modem.o netdev.o netlink.o packet.o pages.o port.o ppp.o relay.o status.o tty.o wwan.o)
gprsim-y += $(addprefix kmod/link/, \
	address.o bearer.o burst.o context.o fcs.o filter.o gea.o gea12.o hdlc.o kasumi.o llc.o \
	llme.o reassembly.o sndcp.o xid.o)

ccflags-y := -I$(src)/uapi
