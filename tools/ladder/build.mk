# SPDX-License-Identifier: GPL-2.0-or-later

# "gprsim ladder" is a program of its own, as it alone needs the daemon's codec.
programs: build/gprsim-ladder

LADDER_SOURCES := $(wildcard tools/ladder/*.c)

build/gprsim-ladder: $(LADDER_SOURCES:%.c=build/obj/%.o) build/obj/daemon.a
	@echo "  LD      $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(DAEMON_LIBS)
