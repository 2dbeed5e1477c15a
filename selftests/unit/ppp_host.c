// SPDX-License-Identifier: GPL-2.0-or-later
#include <string.h>

#include <osmocom/core/utils.h>

#include "unit/ppp_host.h"

#define MAX_FRAME 4096

void host_send(struct terminal *terminal, const char *frame)
{
	uint8_t octets[MAX_FRAME] = { 0xff, 0x03 }, encoded[2 * MAX_FRAME + 6];
	int len = osmo_hexparse(frame, octets + 2, sizeof(octets) - 2);

	OSMO_ASSERT(len >= 0);
	terminal_send(terminal, encoded, host_encode(octets, 2 + len, UINT32_MAX, encoded));
}

static char *describe(char *out, const uint8_t *frame, size_t len)
{
	if (len < 3 || host_fcs(frame, len - 2) != (frame[len - 2] | frame[len - 1] << 8))
		return stpcpy(out, "bad FCS");
	for (size_t i = frame[0] == 0xff ? 2 : 0; i < len - 2; i++)
		out += sprintf(out, "%02x", frame[i]);
	return out;
}

const char *host_read(struct terminal *terminal)
{
	uint8_t frame[TERMINAL_SIZE];
	char *out = terminal->text;
	bool inside = false;
	size_t len = 0;

	for (size_t i = 0; i < terminal->len; i++) {
		uint8_t octet = terminal->unread[i];

		if (octet == HOST_FLAG) {
			if (inside)
				out = describe(out, frame, len);
			else if (out > terminal->text)
				*out++ = '|';
			inside = !inside;
			len = 0;
		} else if (inside) {
			frame[len++] = octet == HOST_ESCAPE ? terminal->unread[++i] ^ 0x20 : octet;
		} else if (octet >= ' ') {
			if (out > terminal->text && terminal->unread[i - 1] == '\n')
				*out++ = '|';
			*out++ = (char)octet;
		}
	}
	*out = '\0';
	terminal->len = 0;
	return terminal->text;
}

const char *host_ask(struct terminal *terminal, const char *frame)
{
	host_send(terminal, frame);
	return host_read(terminal);
}

/* Sends the first of @frames back with another @code. */
static const char *turn_round(struct terminal *terminal, const char *frames, char code)
{
	char frame[256] = {};

	memcpy(frame, frames, OSMO_MIN(strcspn(frames, "|"), sizeof(frame) - 1));
	frame[5] = code;
	return host_ask(terminal, frame);
}

const char *host_ack(struct terminal *terminal, const char *frames)
{
	return turn_round(terminal, frames, '2');
}

const char *host_open_lcp(struct terminal *terminal, unsigned int refusals)
{
	const char *request = host_ask(terminal, "c021 01 01 0004");
	char refusal[32];

	while (refusals--) {
		snprintf(refusal, sizeof(refusal), "c021 03 %.2s 0008 0304c023", request + 6);
		request = host_ask(terminal, refusal);
	}
	return host_ack(terminal, request);
}

const char *host_open_ipcp(struct terminal *terminal)
{
	const char *frames = host_ask(terminal, "8021 01 01 000a 0306 00000000");
	const char *nak = strstr(frames, "|802103");
	char offer[32];

	if (!nak)
		return frames;
	OSMO_STRLCPY_ARRAY(offer, nak + 1);
	host_ack(terminal, frames);
	return turn_round(terminal, offer, '1');
}
