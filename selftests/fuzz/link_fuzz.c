// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Frames and requests for both ends of a link. Each step is an octet that chooses the
 * end and the action, an octet of length, and that much data.
 */
#include <string.h>

#include <osmocom/core/talloc.h>
#include <osmocom/core/utils.h>

#include "link/llme.h"
#include "unit/link_pair.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t len);

enum action {
	FRAME,
	RAW_FRAME,
	LONG_FRAME,
	MESSAGE,
	PACKET,
	CIPHER,
	NEGOTIATE,
	RESET,
	SUSPEND,
	CUT,
	CONTEXT,
	TOLERATE,
	WAIT,
	ACTIONS
};

static void act(struct link_pair *pair, struct link_side *side, enum action action,
		struct octets *in)
{
	struct link_end *end = side->end;
	uint8_t value = in->data[0];

	switch (action) {
	case LONG_FRAME:
		in->len *= 6;
		/* fall through */
	case FRAME:
		*in = octets_with_fcs(*in);
		/* fall through */
	case RAW_FRAME:
		side_receive(side, in);
		break;
	case MESSAGE:
		end->ops->send(end, in->data, in->len, value & 1);
		break;
	case PACKET:
		side_send_packet(side, 6 * value, value);
		break;
	case CIPHER:
		pair_cipher(pair, &(struct link_cipher){ .gea = value % (GEA_MAX + 1) });
		break;
	case NEGOTIATE:
		end->ops->negotiate(end, PAIR_SAPI, LLME_MIN_N201_U + 5 * value);
		break;
	case RESET:
		if (side == &pair->network && value) {
			end->ops->send_reset(end, value);
		} else {
			end->ops->reset(end);
			end->ops->assign(end, PAIR_TLLI, LINK_NO_TLLI);
		}
		break;
	case SUSPEND:
		end->ops->suspend(end, value & 1);
		break;
	case CUT:
		side->cut = value & 1;
		break;
	case CONTEXT:
		if (value & 1)
			end->ops->activate(end,
					   &(struct link_context){ .nsapi = PAIR_NSAPI + value / 32,
								   .sapi = PAIR_SAPI,
								   .sink = value >> 1 & 1,
								   .has_ipv4 = true });
		else
			end->ops->deactivate(end, value / 2);
		break;
	case TOLERATE:
		end->ops->tolerate(end, value);
		break;
	default:
		pair_pass(pair, SECONDS(value));
	}
}

/* Whatever went before, a Reset gives a link that carries signalling both ways. */
static void check_recovery(struct link_pair *pair)
{
	static const uint8_t message[] = { 0x08, 0x03 };
	struct link_side *sides[] = { &pair->mobile, &pair->network };

	pair->mobile.cut = pair->network.cut = false;
	pair->network.end->ops->send_reset(pair->network.end, 0);
	pair_pass(pair, 0);
	for (size_t i = 0; i < ARRAY_SIZE(sides); i++) {
		sides[!i]->message.len = 0;
		sides[i]->end->ops->send(sides[i]->end, message, sizeof(message), false);
		pair_pass(pair, 0);
		OSMO_ASSERT(sides[!i]->message.len == sizeof(message));
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t len)
{
	struct link_pair *pair = pair_create();

	for (size_t at = 0; at + 2 <= len; at += 2 + data[at + 1]) {
		struct octets in = { .len = OSMO_MIN(data[at + 1], len - at - 2) };

		memcpy(in.data, data + at + 2, in.len);
		act(pair, data[at] & 1 ? &pair->network : &pair->mobile, data[at] / 2 % ACTIONS,
		    &in);
		pair_pass(pair, 0);
	}
	check_recovery(pair);
	talloc_free(pair);
	return 0;
}
