// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The host's side of a data call. The first octet says how far the link is
 * brought up. Then each record is a kind, a length and that many octets.
 */
#include <string.h>

#include "host/at/internal.h"
#include "unit/ppp_host.h"

enum stage { DIALLED, CHAP, PAP, NETWORK, OPEN, STAGES };
enum kind { FRAME, LONG_FRAME, BYTES, ACK, WAIT, DEACTIVATE, KINDS };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t len);

/* With the right FCS, which a fuzzer would not find. A long one is padded to about the MRU. */
static void send_frame(struct terminal *terminal, const uint8_t *data, size_t len, size_t padding)
{
	uint8_t frame[UINT8_MAX + 1400], encoded[2 * sizeof(frame) + 6];

	memcpy(frame, data, len);
	memset(frame + len, 2, padding);
	terminal_send(terminal, encoded, host_encode(frame, len + padding, UINT32_MAX, encoded));
}

static void play(struct terminal *terminal, enum kind kind, const uint8_t *data, size_t len)
{
	const char *request;

	switch (kind) {
	case FRAME:
	case LONG_FRAME:
		send_frame(terminal, data, len, kind == FRAME ? 0 : 1400);
		break;
	case BYTES:
		terminal_send(terminal, data, len);
		break;
	case ACK:
		request = host_read(terminal);
		if (strspn(request, "0123456789abcdef") == strcspn(request, "|") &&
		    strcspn(request, "|") >= 12 && strcspn(request, "|") < 128)
			host_ack(terminal, request);
		break;
	case WAIT:
		desk_wait(terminal->desk, SECONDS(3));
		break;
	default:
		desk_net(terminal->desk, "deactivate");
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t len)
{
	enum stage stage = len ? data[0] % STAGES : DIALLED;
	struct desk *desk = desk_create("");
	struct terminal *terminal = &desk->terminal[0];
	size_t size;

	OSMO_ASSERT(!strcmp(terminal_ask(terminal, "AT+CGDCONT=1,\"IPV4V6\";D*99#"), "CONNECT"));
	if (stage > DIALLED)
		host_open_lcp(terminal, OSMO_MIN(stage, NETWORK) - CHAP);
	if (stage == OPEN)
		host_open_ipcp(terminal);
	for (size_t at = 1; at + 2 <= len && terminal->at->state == AT_PORT_ONLINE;
	     at += 2 + size) {
		size = OSMO_MIN(data[at + 1], len - at - 2);
		play(terminal, data[at] % KINDS, data + at + 2, size);
	}

	terminal_dtr(terminal, false);
	OSMO_ASSERT(!strcmp(terminal_ask(&desk->terminal[1], "AT+CGACT?"), "+CGACT: 1,0|OK"));
	talloc_free(desk);
	return 0;
}
