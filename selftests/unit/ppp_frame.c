// SPDX-License-Identifier: GPL-2.0-or-later
#include "unit/ppp_frame.h"

uint16_t host_fcs(const uint8_t *data, size_t len)
{
	uint16_t sum = 0xffff;

	while (len--) {
		sum ^= *data++;
		for (int bit = 0; bit < 8; bit++)
			sum = sum & 1 ? sum >> 1 ^ 0x8408 : sum >> 1;
	}
	return ~sum;
}

size_t host_encode(const uint8_t *frame, size_t len, uint32_t accm, uint8_t *out)
{
	uint16_t sum = host_fcs(frame, len);
	size_t at = 0;

	out[at++] = HOST_FLAG;
	for (size_t i = 0; i < len + 2; i++) {
		uint8_t octet = i < len ? frame[i] : sum >> (i - len) * 8;
		bool escape = octet == HOST_FLAG || octet == HOST_ESCAPE ||
			      (octet < 32 && accm >> octet & 1);

		if (escape)
			out[at++] = HOST_ESCAPE;
		out[at++] = escape ? octet ^ 0x20 : octet;
	}
	out[at++] = HOST_FLAG;
	return at;
}
