// SPDX-License-Identifier: GPL-2.0-or-later
/* Turns what the stack gives a netdevice into what the link takes: whole, flat IP packets. */
#include <net/ip.h>
#include <net/ip6_checksum.h>
#include <net/tcp.h>
#include <net/tso.h>

#include "packet.h"

/* Takes @packet, which is NULL if it could not be made. */
static void send_one(struct burst *burst, struct sk_buff *packet)
{
	unsigned int len = packet ? packet->len : 0;

	if (packet && llme_route_packet(&burst->end->llme, packet)) {
		burst->packets++;
		burst->bytes += len;
	} else {
		dev_core_stats_tx_dropped_inc(burst->dev);
	}
}

/* Returns a packet that the link may frame where it lies, or NULL. Takes @skb. */
static struct sk_buff *flatten(struct sk_buff *skb)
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
	skb->ip_summed = CHECKSUM_NONE;
	skb->encapsulation = 0;
	return skb;
}

/* One pass copies the data and sums it, into a page fragment that GRO can take over. */
static struct sk_buff *make_segment(struct sk_buff *skb, struct tso_t *tso, unsigned int offset,
				    unsigned int len)
{
	unsigned int ip_len = skb_transport_offset(skb), headers = ip_len + tso->tlen;
	struct sk_buff *segment = netdev_alloc_skb(skb->dev, headers + len + LLME_TAILROOM);
	struct tcphdr *tcp;
	__wsum sum;

	if (!segment)
		return NULL;
	tso_build_hdr(skb, skb_put(segment, headers), tso, len, offset + len == skb->len);
	sum = skb_copy_and_csum_bits(skb, offset, skb_put(segment, len), len);
	tcp = (struct tcphdr *)(segment->data + ip_len);
	tcp->check = 0;
	sum = csum_partial(tcp, tso->tlen, sum);
	if (tso->ipv6) {
		tcp->check = csum_ipv6_magic(&ipv6_hdr(skb)->saddr, &ipv6_hdr(skb)->daddr,
					     tso->tlen + len, IPPROTO_TCP, sum);
	} else {
		tcp->check =
			tcp_v4_check(tso->tlen + len, ip_hdr(skb)->saddr, ip_hdr(skb)->daddr, sum);
		ip_send_check((struct iphdr *)segment->data);
	}
	/* The FCS guards a checksum that was made here. Any other, the receiver checks. */
	segment->ip_summed = CHECKSUM_UNNECESSARY;
	return segment;
}

/* Goes on from where the last slice stopped. Takes @skb, unless this one stops too. */
static bool send_segments(struct burst *burst, struct sk_buff *skb)
{
	unsigned int mss = skb_shinfo(skb)->gso_size, *done = &burst->end->segments_done;
	struct tso_t tso;
	unsigned int offset = tso_start(skb, &tso) + *done * mss;

	tso.tcp_seq += *done * mss;
	tso.ip_id += *done;
	for (unsigned int len; offset < skb->len; offset += len) {
		len = min(mss, skb->len - offset);
		if (burst->end->llme.burst)
			burst->end->llme.burst->expected = DIV_ROUND_UP(skb->len - offset, mss);
		send_one(burst, make_segment(skb, &tso, offset, len));
		tso.tcp_seq += len;
		++*done;
		if (offset + len < skb->len && slice_is_over(burst))
			return false;
	}
	*done = 0;
	consume_skb(skb);
	return true;
}

/* False if @skb is empty. @buffer has room for LLME_MAX_HEADERS. */
static bool describe(struct link_burst *whole, const struct sk_buff *skb, u8 *buffer)
{
	*whole = (struct link_burst){ .longest = skb->len, .packets = 1, .bytes = skb->len };
	whole->headers_len = min_t(size_t, skb->len, LLME_MAX_HEADERS);
	whole->headers = skb_header_pointer(skb, 0, whole->headers_len, buffer);
	if (skb_is_gso(skb)) {
		unsigned int headers = skb_tcp_all_headers(skb), mss = skb_shinfo(skb)->gso_size;

		whole->longest = min(skb->len, headers + mss);
		whole->packets = max(DIV_ROUND_UP(skb->len - headers, mss), 1U);
		whole->bytes += (whole->packets - 1) * headers;
	}
	return skb_headlen(skb) && whole->headers;
}

/* In EPS mode @skb may cross as it is, with its segments and checksums still to be made. */
static bool pass_whole(struct burst *burst, struct sk_buff *skb, struct gprsim_end *peer,
		       struct net_device *to)
{
	u8 buffer[LLME_MAX_HEADERS];
	struct link_burst whole;

	if (!describe(&whole, skb, buffer) ||
	    !llme_pass_burst(&burst->end->llme, &peer->llme, &whole))
		return false;
	burst->packets++;
	burst->bytes += skb->len;
	skb_orphan(skb);
	gprsim_netdev_forward(to, skb);
	return true;
}

/* Leaves to send_segments() those that cannot go so. */
static void send_joined(struct burst *burst, struct sk_buff *skb, struct gprsim_end *peer,
			struct net_device *to)
{
	struct gprsim_end *end = burst->end;
	u8 buffer[LLME_MAX_HEADERS];
	struct link_burst whole;
	struct context *context;

	if (!(to->features & NETIF_F_GRO) || !describe(&whole, skb, buffer) || whole.packets < 2)
		return;
	context = llme_burst_context(&end->llme, &peer->llme, &whole);
	if (!context)
		return;
	end->segments_done = gprsim_join_send(end, context, skb, to);
	burst->packets += end->segments_done;
	burst->bytes += min_t(size_t, whole.bytes, end->segments_done * whole.longest);
}

bool gprsim_burst_send(struct burst *burst, struct sk_buff *skb)
{
	struct gprsim_end *end = burst->end, *peer = &end->modem->ends[!end->llme.side];
	struct net_device *to = gprsim_end_netdev(peer);

	if (!end->segments_done && to && netif_running(to)) {
		if (end->llme.eps && pass_whole(burst, skb, peer, to))
			return true;
		if (skb_is_gso(skb) && !end->llme.eps && !llme_ciphers_data(&end->llme))
			send_joined(burst, skb, peer, to);
	}
	if (skb_is_gso(skb))
		return send_segments(burst, skb);
	skb_orphan(skb);
	send_one(burst, flatten(skb));
	return true;
}

void gprsim_burst_finish(const struct burst *burst)
{
	gprsim_clock_catch_up(&burst->end->modem->daemon->clock);
	if (burst->packets)
		dev_sw_netstats_tx_add(burst->dev, burst->packets, burst->bytes);
}

netdev_features_t gprsim_packet_features(struct sk_buff *skb, struct net_device *dev,
					 netdev_features_t features)
{
	size_t plain =
		skb->protocol == htons(ETH_P_IP) ? sizeof(struct iphdr) : sizeof(struct ipv6hdr);

	if (skb_is_gso(skb) &&
	    (skb->encapsulation || skb_network_offset(skb) || !skb_transport_header_was_set(skb) ||
	     skb_transport_offset(skb) != plain || (skb_shinfo(skb)->gso_type & SKB_GSO_DODGY)))
		features &= ~NETIF_F_GSO_MASK;
	return features;
}

void gprsim_packet_send(struct gprsim_end *end, struct sk_buff *skb)
{
	struct burst burst = { .end = end, .dev = skb->dev };

	/*
	 * The link may keep a packet for long, while suspended or as a segment, and it must not
	 * keep with it a route, a tracked connection or a socket, and so a namespace. The
	 * socket goes in gprsim_burst_send().
	 */
	skb_scrub_packet(skb, true);
	skb_mark_not_on_list(skb);
	gprsim_link_lock(end->modem);
	if (!gprsim_backlog_take(end, skb))
		gprsim_burst_send(&burst, skb);
	gprsim_link_unlock(end->modem);
	gprsim_burst_finish(&burst);
}
