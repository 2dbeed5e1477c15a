// SPDX-License-Identifier: GPL-2.0-or-later
/* Puts the segments of an N-PDU in order and together: TS 44.065 6.7.1.2, 6.7.3 and 6.7.4. */
#include "internal.h"

/* From each segment to the next. 6.7.3 leaves the value open; a slow link needs this long. */
#define REASSEMBLY_TIME LLME_SECONDS(60)
/* The N-PDUs before the present one whose segments are taken for late ones. */
#define LATE_NPDUS 32

static void finish(struct reassembly *state)
{
	for (int i = 0; i < SNDCP_SEGMENTS; i++) {
		if (state->early[i])
			link_buf_free(state->early[i]);
	}
	*state = (struct reassembly){ .deadline = LLME_NEVER, .npdu = state->npdu };
}

void reassembly_abandon(struct llme *llme, struct reassembly *state)
{
	if (!is_collecting(state))
		return;
	if (state->whole)
		link_buf_free(state->whole);
	llme->stats.rx_dropped++;
	finish(state);
}

void reassembly_reset(struct llme *llme, struct reassembly *state)
{
	reassembly_abandon(llme, state);
	state->npdu = NO_NPDU;
}

/* Whether a later segment belongs to an N-PDU that has been delivered or given up. */
static bool is_late(const struct reassembly *state, uint16_t npdu)
{
	if (npdu == state->npdu)
		return !is_collecting(state);
	return is_collecting(state) && (uint16_t)(state->npdu - npdu) % SNDCP_NPDUS <= LATE_NPDUS;
}

/* The sender may have begun to number again, so a first segment is known by its octets. */
static bool is_duplicate(const struct reassembly *state, const struct segment *segment)
{
	const struct link_buf *buf = segment->buf, *whole = state->whole;

	if (segment->first)
		return whole && whole->len >= buf->len && !memcmp(whole->data, buf->data, buf->len);
	if (state->taken && segment->number == state->taken % SNDCP_SEGMENTS)
		return false;
	return segment->number <= state->taken || state->early[segment->number];
}

/* Adds the segments that are next in turn. Returns the N-PDU if that completes it. */
static struct link_buf *advance(struct llme *llme, struct reassembly *state)
{
	unsigned int next;

	while (state->early[next = state->taken % SNDCP_SEGMENTS]) {
		struct link_buf *buf = state->early[next];
		struct link_buf *whole = state->whole ?: link_buf_new(LLME_MAX_PACKET);

		state->whole = whole;
		if (!whole || whole->len + buf->len > LLME_MAX_PACKET) {
			reassembly_abandon(llme, state);
			return NULL;
		}
		memcpy(link_buf_put(whole, buf->len), buf->data, buf->len);
		link_buf_free(buf);
		state->early[next] = NULL;
		state->taken++;
		if (state->last & 1U << next) {
			finish(state);
			return whole;
		}
	}
	return NULL;
}

struct link_buf *reassemble(struct llme *llme, struct reassembly *state,
			    const struct segment *segment)
{
	unsigned int number = segment->first ? 0 : segment->number;

	if (!segment->first && is_late(state, segment->npdu)) {
		link_buf_free(segment->buf);
		return NULL;
	}
	if (segment->npdu != state->npdu) {
		reassembly_abandon(llme, state);
	} else if (!segment->first && !number && state->taken % SNDCP_SEGMENTS) {
		/* The numbers have come round, so the gap could be filled with the wrong segment.
		 */
		reassembly_abandon(llme, state);
		link_buf_free(segment->buf);
		return NULL;
	}
	if (is_duplicate(state, segment)) {
		link_drop(segment->buf, &llme->stats.rx_duplicate);
		return NULL;
	}
	if (segment->first && (state->whole || !segment->more))
		reassembly_abandon(llme, state);
	if (segment->first && !segment->more)
		return segment->buf;

	state->npdu = segment->npdu;
	state->early[number] = segment->buf;
	state->last |= !segment->more << number;
	state->deadline = llme->ops->now(llme) + REASSEMBLY_TIME;
	if (state->deadline < llme->timer)
		llme_update_timer(llme);
	return advance(llme, state);
}
