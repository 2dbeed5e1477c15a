/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The checksum of ICMPv6: RFC 8200 8.1. */
#pragma once

#include <netinet/ip6.h>
#include <stddef.h>

#include <osmocom/core/bits.h>

/* In network order, for an IPv6 @packet of even @len with no extension header. */
static inline uint16_t icmp6_checksum(const void *packet, size_t len)
{
	uint32_t sum = len - sizeof(struct ip6_hdr) + IPPROTO_ICMPV6;

	/* The addresses and the payload lie side by side. */
	for (size_t i = offsetof(struct ip6_hdr, ip6_src); i < len; i += 2)
		sum += osmo_load16be((const uint8_t *)packet + i);
	while (sum > UINT16_MAX)
		sum = (sum & UINT16_MAX) + (sum >> 16);
	return htons(~sum);
}
