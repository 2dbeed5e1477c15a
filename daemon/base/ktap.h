/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Users' text, made safe for a line of KTAP. Each changes its argument and returns it. */
#pragma once

#include <stdint.h>
#include <string.h>

/* A control character would end the line, or drive the terminal. */
static inline char *ktap_text(char *text)
{
	for (uint8_t *at = (uint8_t *)text; *at; at++) {
		if (at[0] == 0xc2 && at[1] >= 0x80 && at[1] < 0xa0)
			memset(at, '?', 2);
		else if (*at < ' ' || *at == 0x7f)
			*at = '?';
	}
	return text;
}

/* In a test's name, "#" would begin a directive such as SKIP. */
static inline char *ktap_name(char *text)
{
	for (char *at = text; (at = strchr(at, '#'));)
		*at = '?';
	return ktap_text(text);
}
