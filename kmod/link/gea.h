/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The GPRS encryption algorithms, GEA1 to GEA4. */
#pragma once

#include "kasumi.h"

#define GEA_MAX 4

enum gea_direction { GEA_UPLINK, GEA_DOWNLINK };

/* A key, with whatever does not depend on the frame worked out once. */
struct gea {
	uint8_t algorithm; /* 0 for none */
	union {
		uint64_t kc; /* GEA1 and GEA2 */
		struct {
			struct kasumi_key key, modified_key;
		};
	};
};

/* @cipher->gea is at most GEA_MAX. With 0, wipes the key. */
void gea_set_key(struct gea *gea, const struct link_cipher *cipher);
/* Ciphers or deciphers @data in place. There must be an algorithm. */
void gea_apply(const struct gea *gea, uint32_t input, enum gea_direction direction, uint8_t *data,
	       size_t len);
