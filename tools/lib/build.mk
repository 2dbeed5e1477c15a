# SPDX-License-Identifier: GPL-2.0-or-later
LIBRARY_OBJECTS := $(patsubst %.c,build/obj/%.o,$(wildcard tools/lib/*.c))
LIBRARY_SONAME := libgprsim.so.0

programs: build/libgprsim.a build/$(LIBRARY_SONAME)

$(LIBRARY_OBJECTS): SOURCE_FLAGS += -fPIC -fvisibility=hidden

# Unlike the daemon's archives this one is installed, so it holds its members.
build/libgprsim.a: $(LIBRARY_OBJECTS)
	@rm -f $@
	@$(AR) qcs $@ $^

build/$(LIBRARY_SONAME): $(LIBRARY_OBJECTS)
	@echo "  LD      $@"
	@$(CC) $(CFLAGS) $(LDFLAGS) -shared -Wl,-soname,$(@F) -o $@ $^ $(CLIENT_LIBS)
