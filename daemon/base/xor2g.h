/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The XOR test algorithm of TS 51.010-1 annex 4, which libosmogsm lacks. */
#pragma once

#include <stdint.h>

static inline void xor2g(const uint8_t ki[16], const uint8_t rand[16], uint8_t sres[4],
			 uint8_t kc[8])
{
	for (int i = 0; i < 4; i++)
		sres[i] = rand[i] ^ ki[i];
	for (int i = 0; i < 8; i++)
		kc[i] = rand[4 + i] ^ ki[4 + i];
}
