/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The response of CHAP with MD5, RFC 1994 4.1. */
#pragma once

#include <md5.h>
#include <stdint.h>
#include <string.h>

static inline void chap_response(uint8_t id, const char *secret, const uint8_t *challenge,
				 size_t len, uint8_t response[MD5_DIGEST_LENGTH])
{
	MD5_CTX md5;

	MD5Init(&md5);
	MD5Update(&md5, &id, 1);
	MD5Update(&md5, (const uint8_t *)secret, strlen(secret));
	MD5Update(&md5, challenge, len);
	MD5Final(response, &md5);
}
