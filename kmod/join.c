// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The short way across LLC for a large TCP segment. Each of its packets is framed, checked and
 * unframed as any other, but all in one buffer, and what arrives is joined up again at once.
 * That saves a buffer for each packet, and GRO's search for what it belongs to. As across a
 * veth, TCP's checksum stays to be made by whoever needs it.
 */
#include <net/ip.h>
#include <net/ip6_checksum.h>
#include <net/tcp.h>
#include <net/tso.h>

#include "gprsim.h"

struct gprsim_join {
	struct sk_buff *frame; /* lent to the link for each packet in turn */
	struct sk_buff *whole; /* with fragments for all, of which @len octets are filled */
	unsigned int headers, len;
	const skb_frag_t *next; /* after the one that has @room octets left, at @at */
	unsigned int room;
	u8 *at;
	bool arrived;
};

static void append(struct gprsim_join *join, const u8 *data, unsigned int len)
{
	join->len += len;
	while (len > join->room) {
		memcpy(join->at, data, join->room);
		data += join->room;
		len -= join->room;
		join->at = skb_frag_address(join->next);
		join->room = skb_frag_size(join->next++);
	}
	memcpy(join->at, data, len);
	join->at += len;
	join->room -= len;
}

bool gprsim_join_take(struct gprsim_modem *modem, struct sk_buff *packet)
{
	struct gprsim_join *join = modem->join;
	unsigned int skip;

	if (!join || packet != join->frame)
		return false;
	skip = join->len ? join->headers : 0;
	append(join, packet->data + skip, packet->len - skip);
	join->arrived = true;
	skb_unref(packet);
	return true;
}

/* Makes the first packet's headers those of all @count. The last one's are still in the frame. */
static int finish(struct gprsim_join *join, const struct sk_buff *skb, unsigned int count)
{
	unsigned int ip_len = skb_transport_offset(skb), tcp_len = join->len - ip_len;
	struct sk_buff *whole = join->whole;
	struct tcphdr *tcp;

	if (pskb_trim(whole, join->len) ||
	    !skb_partial_csum_set(whole, ip_len, offsetof(struct tcphdr, check)))
		return -ENOMEM;
	skb_reset_network_header(whole);
	tcp = (struct tcphdr *)(whole->data + ip_len);
	if (join->arrived)
		tcp_flag_word(tcp) = tcp_flag_word((struct tcphdr *)(join->frame->data + ip_len));
	if (skb->protocol == htons(ETH_P_IPV6)) {
		struct ipv6hdr *ip = ipv6_hdr(whole);

		ip->payload_len = htons(tcp_len);
		tcp->check = ~tcp_v6_check(tcp_len, &ip->saddr, &ip->daddr, 0);
	} else {
		struct iphdr *ip = ip_hdr(whole);

		ip->tot_len = htons(join->len);
		ip_send_check(ip);
		tcp->check = ~tcp_v4_check(tcp_len, ip->saddr, ip->daddr, 0);
	}
	if (count > 1) {
		skb_shinfo(whole)->gso_type = skb_shinfo(skb)->gso_type;
		skb_shinfo(whole)->gso_size = skb_shinfo(skb)->gso_size;
		skb_shinfo(whole)->gso_segs = count;
	}
	return 0;
}

/* Between the first packet and the last, that is all that changes in the headers. */
static void count_on(struct sk_buff *frame, struct tso_t *tso, unsigned int ip_len)
{
	struct iphdr *ip = (struct iphdr *)frame->data;

	((struct tcphdr *)(frame->data + ip_len))->seq = htonl(tso->tcp_seq);
	if (tso->ipv6)
		return;
	csum_replace2(&ip->check, ip->id, htons(tso->ip_id));
	ip->id = htons(tso->ip_id++);
}

/* Without NETIF_F_HIGHDMA, all of @skb is mapped. */
static void copy_data(u8 *to, const struct sk_buff *skb, struct tso_t *tso, unsigned int len)
{
	for (unsigned int part; len; to += part, len -= part) {
		part = min_t(unsigned int, len, tso->size);
		memcpy(to, tso->data, part);
		tso_build_data(skb, tso, part);
	}
}

/* Stops after a packet that does not arrive. Returns how many it has sent. */
static unsigned int send_packets(struct gprsim_join *join, struct gprsim_end *end,
				 struct context *context, struct sk_buff *skb)
{
	unsigned int mss = skb_shinfo(skb)->gso_size, offset = join->headers, sent = 0;
	struct sk_buff *frame = join->frame;
	struct tso_t tso;

	tso_start(skb, &tso);
	end->modem->join = join;
	do {
		unsigned int len = min(mss, skb->len - offset);
		bool last = offset + len == skb->len;

		__skb_set_length(frame, join->headers + len);
		if (sent && !last) {
			count_on(frame, &tso, join->headers - tso.tlen);
		} else {
			tso_build_hdr(skb, frame->data, &tso, len, last);
			if (!tso.ipv6)
				ip_send_check((struct iphdr *)frame->data);
		}
		copy_data(frame->data + join->headers, skb, &tso, len);
		join->arrived = false;
		sndcp_send(&end->llme, context, skb_get(frame));
		gprsim_link_cross(end->modem);
		offset += len;
		sent++;
	} while (join->arrived && offset < skb->len);
	end->modem->join = NULL;
	return sent;
}

unsigned int gprsim_join_send(struct gprsim_end *end, struct context *context, struct sk_buff *skb,
			      struct net_device *to)
{
	struct gprsim_join join = { .headers = skb_tcp_all_headers(skb) };
	unsigned int sent = 0;

	join.frame = netdev_alloc_skb(to, join.headers + skb_shinfo(skb)->gso_size + LLME_TAILROOM);
	join.whole = netdev_alloc_skb(to, join.headers);
	if (join.frame && join.whole) {
		join.at = skb_put(join.whole, join.headers);
		join.room = join.headers;
		join.next = skb_shinfo(join.whole)->frags;
		if (gprsim_pages_add(&end->modem->daemon->pages, join.whole,
				     skb->len - join.headers))
			sent = send_packets(&join, end, context, skb);
	}
	if (join.len && !finish(&join, skb, sent - !join.arrived))
		gprsim_netdev_receive(to, join.whole);
	else
		kfree_skb(join.whole);
	consume_skb(join.frame);
	return sent;
}
