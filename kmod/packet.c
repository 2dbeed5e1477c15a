// SPDX-License-Identifier: GPL-2.0-or-later
/* Turns what the stack gives a netdevice into what the link takes: whole, flat IP packets. */
#include "gprsim.h"

/* Returns a packet that the link may frame where it lies, or NULL. Takes @skb. */
static struct sk_buff *flatten(struct sk_buff *skb, bool summed_here)
{
	if (skb_shared(skb) || skb_cloned(skb) || skb_is_nonlinear(skb) ||
	    skb_headroom(skb) < LLME_HEADROOM || skb_tailroom(skb) < LLME_TAILROOM) {
		struct sk_buff *copy =
			skb_copy_expand(skb, NET_SKB_PAD, LLME_TAILROOM, GFP_ATOMIC | __GFP_NOWARN);

		consume_skb(skb);
		skb = copy;
	}
	if (!skb || (skb->ip_summed == CHECKSUM_PARTIAL && skb_checksum_help(skb))) {
		kfree_skb(skb);
		return NULL;
	}
	/* The FCS guards a checksum that was made here. Any other, the receiver checks. */
	skb->ip_summed = summed_here ? CHECKSUM_UNNECESSARY : CHECKSUM_NONE;
	skb->csum_level = 0;
	skb->encapsulation = 0;
	return skb;
}

void gprsim_packet_send(struct gprsim_end *end, struct sk_buff *skb)
{
	bool summed_here = skb->ip_summed == CHECKSUM_PARTIAL && !skb->encapsulation;
	struct sk_buff *packets = skb, *packet, *next;
	unsigned int sent = 0, bytes = 0;
	struct net_device *dev = skb->dev;

	/* The link may hold a packet for as long as it is suspended. */
	skb_orphan(skb);
	if (skb_is_gso(skb)) {
		/* With no features, one pass copies each segment and sums it. */
		packets = skb_gso_segment(skb, 0);
		if (IS_ERR_OR_NULL(packets)) {
			dev_core_stats_tx_dropped_inc(dev);
			kfree_skb(skb);
			return;
		}
		consume_skb(skb);
	} else {
		skb_mark_not_on_list(skb);
	}

	gprsim_link_lock(end->modem);
	skb_list_walk_safe(packets, packet, next) {
		unsigned int len = packet->len;

		skb_mark_not_on_list(packet);
		packet = flatten(packet, summed_here);
		if (packet && llme_route_packet(&end->llme, packet)) {
			sent++;
			bytes += len;
		} else {
			dev_core_stats_tx_dropped_inc(dev);
		}
	}
	gprsim_link_unlock(end->modem);
	dev_sw_netstats_tx_add(dev, sent, bytes);
}
