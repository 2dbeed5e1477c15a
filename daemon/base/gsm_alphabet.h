/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The GSM default alphabet in Unicode. The table of libosmogsm stops at Latin-1. */
#pragma once

#include <uchar.h>

#define GSM_ESCAPE 0x1b

/* TS 23.038 6.2.1 and 6.2.1.1 */
static const char16_t gsm_alphabet[] = u"@£$¥èéùìòÇ\nØø\rÅåΔ_ΦΓΛΩΠΨΣΘΞ\0ÆæßÉ"
				       u" !\"#¤%&'()*+,-./0123456789:;<=>?"
				       u"¡ABCDEFGHIJKLMNOPQRSTUVWXYZÄÖÑÜ§"
				       u"¿abcdefghijklmnopqrstuvwxyzäöñüà";
static const char16_t gsm_extension[128] = {
	[0x0a] = '\f', [0x14] = '^', [0x28] = '{', [0x29] = '}', [0x2f] = '\\',
	[0x3c] = '[',  [0x3d] = '~', [0x3e] = ']', [0x40] = '|', [0x65] = u'€',
};
