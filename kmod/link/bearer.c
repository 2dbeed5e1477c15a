// SPDX-License-Identifier: GPL-2.0-or-later
/* EPS mode, in which a context is a bearer and its packets cross as they are. */
#include "internal.h"

bool bearer_send(struct llme *llme, struct context *context, struct link_buf *packet)
{
	if (llme->path.cell == LINK_NO_CELL)
		return link_drop(packet, &llme->stats.tx_dropped);
	llme->stats.tx_packets++;
	llme->stats.tx_bytes += packet->len;
	llme->ops->transmit_bearer(llme, packet, context->link.nsapi, llme->path.cell,
				   llme->path.direct);
	return true;
}

void llme_receive_bearer(struct llme *llme, struct link_buf *packet, uint8_t bearer, uint16_t cell)
{
	struct context *context = context_find(llme, bearer);

	if (packet->len > LLME_MAX_PACKET)
		link_drop(packet, &llme->stats.rx_malformed);
	else if (!context || !llme->eps || cell == LINK_NO_CELL || cell != llme->path.cell)
		link_drop(packet, &llme->stats.rx_dropped);
	else
		context_deliver(llme, context, packet);
}
