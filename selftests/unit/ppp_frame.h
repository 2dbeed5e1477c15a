/* SPDX-License-Identifier: GPL-2.0-or-later */
/* A host's PPP framing. It goes bit by bit, as RFC 1662 has it, and shares nothing with ours. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define HOST_FLAG 0x7e
#define HOST_ESCAPE 0x7d

uint16_t host_fcs(const uint8_t *data, size_t len);
/* Returns the length put in @out, which has room for twice @len and 6 more. */
size_t host_encode(const uint8_t *frame, size_t len, uint32_t accm, uint8_t *out);
