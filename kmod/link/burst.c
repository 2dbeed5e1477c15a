// SPDX-License-Identifier: GPL-2.0-or-later
/* Packets with the same headers, which find their way to the peer's netdevice once for all. */
#include "internal.h"

/* The context that carries @burst at once and directly, or NULL. */
static struct context *sender(const struct llme *llme, const struct link_burst *burst)
{
	struct context *context;

	if (llme_holds_packets(llme) || !llme->path.direct || llme->path.cell == LINK_NO_CELL ||
	    burst->longest > LLME_MAX_PACKET)
		return NULL;
	context = context_by_address(llme, burst->headers, burst->headers_len);
	if (context)
		context = context_by_filters(llme, context, burst->headers, burst->headers_len);
	return context && context_fits(context, burst->longest) ? context : NULL;
}

static bool reaches_netdev(const struct llme *llme, const struct llme *peer,
			   const struct context *from, const struct link_burst *burst)
{
	const struct context *to = context_find(peer, from->link.nsapi);
	struct link_address address =
		link_packet_address(burst->headers, burst->headers_len, LINK_DESTINATION);

	return to && peer->eps == llme->eps && peer->path.cell == llme->path.cell &&
	       context_fits(to, burst->longest) &&
	       context_sink(peer, to, address) == LINK_SINK_NETDEV;
}

bool llme_pass_burst(struct llme *llme, struct llme *peer, const struct link_burst *burst)
{
	struct context *from = llme->eps ? sender(llme, burst) : NULL;

	if (!from || !reaches_netdev(llme, peer, from, burst))
		return false;
	llme->stats.tx_packets += burst->packets;
	llme->stats.tx_bytes += burst->bytes;
	peer->stats.rx_packets += burst->packets;
	peer->stats.rx_bytes += burst->bytes;
	return true;
}

struct context *llme_burst_context(const struct llme *llme, const struct llme *peer,
				   const struct link_burst *burst)
{
	struct context *from = llme->eps ? NULL : sender(llme, burst);

	if (!from || llme->tlli == LINK_NO_TLLI ||
	    ((llme->path.tap | peer->path.tap) & LINK_TAP_USER) ||
	    !sndcp_fits_frame(from, burst->longest))
		return NULL;
	return reaches_netdev(llme, peer, from, burst) ? from : NULL;
}
