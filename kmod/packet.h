/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What packet.c and backlog.c share. */
#pragma once

#include "gprsim.h"

/* What one turn with the link's lock came to. */
struct burst {
	struct gprsim_end *end;
	struct net_device *dev;
	unsigned int packets, bytes;
	u64 until; /* the end of its slice, or 0 if it has none */
};

/* Not while keystreams are ready, which would be made again. */
static inline bool slice_is_over(const struct burst *burst)
{
	const struct gea_burst *streams = burst->end->llme.burst;

	return burst->until && !(streams && streams->ready) && ktime_get_ns() >= burst->until;
}

/* Takes @skb, and returns true, unless the slice ends first; the next one then goes on with it. */
bool gprsim_burst_send(struct burst *burst, struct sk_buff *skb);
/* With bottom halves off, after the link has been unlocked. */
void gprsim_burst_finish(const struct burst *burst);

/* Whether @skb must wait in the backlog, which then has it. */
bool gprsim_backlog_take(struct gprsim_end *end, struct sk_buff *skb);
