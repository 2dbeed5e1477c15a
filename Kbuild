# SPDX-License-Identifier: GPL-2.0-or-later
obj-m := gprsim.o

gprsim-y := $(addprefix kmod/, \
	clock.o daemon.o end.o end_ops.o events.o gi.o main.o modem.o netdev.o netlink.o \
	packet.o port.o ppp.o relay.o status.o tty.o wwan.o)
gprsim-y += $(addprefix kmod/link/, \
	address.o fcs.o gea.o gea12.o hdlc.o kasumi.o llc.o llme.o sndcp.o xid.o)

ccflags-y := -I$(src)/uapi
