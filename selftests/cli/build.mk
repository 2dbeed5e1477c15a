# SPDX-License-Identifier: GPL-2.0-or-later
test-programs: build/examples/follow

build/examples/follow: build/obj/tools/examples/follow.o build/libgprsim.a
	@mkdir -p $(@D)
	@echo "  LD      $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(CLIENT_LIBS)
