// SPDX-License-Identifier: GPL-2.0-or-later
/* A raw-IP netdevice, which is what both a modem and Gi have. */
#include <linux/ethtool.h>
#include <linux/if_arp.h>
#include <linux/tcp.h>

#include "gprsim.h"

#define FEATURES (NETIF_F_SG | NETIF_F_HW_CSUM | NETIF_F_TSO | NETIF_F_TSO6)
#define MAX_RECEIVED 1024 /* for NAPI; joined packets count as one, as in netif_rx()'s queue */

struct raw_ip {
	struct napi_struct napi;
	struct sk_buff_head received;
	struct sk_buff_head polled; /* NAPI's own, taken from received in one go */
	struct gprsim_end *(*route)(void *owner, struct sk_buff *skb);
	void *owner;
};

static int raw_ip_poll(struct napi_struct *napi, int budget)
{
	struct raw_ip *raw = container_of(napi, struct raw_ip, napi);
	struct sk_buff *skb;
	int done;

	if (skb_queue_len(&raw->polled) < budget) {
		spin_lock(&raw->received.lock);
		skb_queue_splice_tail_init(&raw->received, &raw->polled);
		spin_unlock(&raw->received.lock);
	}
	for (done = 0; done < budget && (skb = __skb_dequeue(&raw->polled)); done++)
		napi_gro_receive(napi, skb);
	if (done < budget)
		napi_complete_done(napi, done);
	return done;
}

static void purge(struct raw_ip *raw)
{
	skb_queue_purge(&raw->received);
	__skb_queue_purge(&raw->polled);
}

static int raw_ip_init(struct net_device *dev)
{
	struct raw_ip *raw = netdev_priv(dev);

	dev->tstats = netdev_alloc_pcpu_stats(struct pcpu_sw_netstats);
	if (!dev->tstats)
		return -ENOMEM;
	skb_queue_head_init(&raw->received);
	__skb_queue_head_init(&raw->polled);
	/* That keeps it out of the NAPI hash, so that deleting it needs no grace period. */
	set_bit(NAPI_STATE_NO_BUSY_POLL, &raw->napi.state);
	netif_napi_add(dev, &raw->napi, raw_ip_poll);
	return 0;
}

static void raw_ip_uninit(struct net_device *dev)
{
	struct raw_ip *raw = netdev_priv(dev);

	__netif_napi_del(&raw->napi);
	purge(raw);
}

static void raw_ip_free(struct net_device *dev)
{
	free_percpu(dev->tstats);
}

static int raw_ip_open(struct net_device *dev)
{
	struct raw_ip *raw = netdev_priv(dev);

	napi_enable(&raw->napi);
	return 0;
}

static int raw_ip_stop(struct net_device *dev)
{
	struct raw_ip *raw = netdev_priv(dev);

	napi_disable(&raw->napi);
	purge(raw);
	return 0;
}

static netdev_tx_t raw_ip_xmit(struct sk_buff *skb, struct net_device *dev)
{
	struct raw_ip *raw = netdev_priv(dev);
	struct gprsim_end *end = raw->route(raw->owner, skb);

	if (end) {
		gprsim_packet_send(end, skb);
	} else {
		dev_core_stats_tx_dropped_inc(dev);
		kfree_skb(skb);
	}
	return NETDEV_TX_OK;
}

static void hand_over(struct net_device *dev, struct sk_buff *skb)
{
	/* It is new, or gprsim_packet_send() has scrubbed it. */
	skb->dev = dev;
	skb->priority = 0;
	skb->protocol = htons(skb->data[0] >> 4 == 4 ? ETH_P_IP : ETH_P_IPV6);
	skb_clear_hash(skb);
	skb_set_queue_mapping(skb, 0);
	skb_reset_mac_header(skb);
	skb_reset_network_header(skb);
	skb_reset_mac_len(skb);
}

void gprsim_netdev_forward(struct net_device *dev, struct sk_buff *skb)
{
	unsigned int len = skb->len;

	hand_over(dev, skb);
	if (__netif_rx(skb) == NET_RX_SUCCESS)
		dev_sw_netstats_rx_add(dev, len);
}

/* As the packets that crossed, also where they have been joined. */
static void count_received(struct net_device *dev, const struct sk_buff *skb)
{
	struct pcpu_sw_netstats *stats = this_cpu_ptr(dev->tstats);
	unsigned int more = skb_is_gso(skb) ? skb_shinfo(skb)->gso_segs - 1 : 0;

	u64_stats_update_begin(&stats->syncp);
	u64_stats_add(&stats->rx_packets, 1 + more);
	u64_stats_add(&stats->rx_bytes, skb->len + (more ? more * skb_tcp_all_headers(skb) : 0));
	u64_stats_update_end(&stats->syncp);
}

void gprsim_netdev_receive(struct net_device *dev, struct sk_buff *skb)
{
	struct raw_ip *raw = netdev_priv(dev);
	u32 waiting = skb_queue_len_lockless(&raw->received) + skb_queue_len_lockless(&raw->polled);

	if (!netif_running(dev) || waiting >= MAX_RECEIVED) {
		dev_core_stats_rx_dropped_inc(dev);
		kfree_skb(skb);
		return;
	}
	hand_over(dev, skb);
	count_received(dev, skb);
	spin_lock(&raw->received.lock);
	__skb_queue_tail(&raw->received, skb);
	spin_unlock(&raw->received.lock);
	napi_schedule(&raw->napi);
}

static const struct net_device_ops raw_ip_ops = {
	.ndo_init = raw_ip_init,
	.ndo_uninit = raw_ip_uninit,
	.ndo_open = raw_ip_open,
	.ndo_stop = raw_ip_stop,
	.ndo_start_xmit = raw_ip_xmit,
	.ndo_features_check = gprsim_packet_features,
	.ndo_get_stats64 = dev_get_tstats64,
};

static const struct ethtool_ops raw_ip_ethtool_ops = {
	.get_link = ethtool_op_get_link,
};

static void raw_ip_setup(struct net_device *dev)
{
	dev->netdev_ops = &raw_ip_ops;
	dev->ethtool_ops = &raw_ip_ethtool_ops;
	dev->priv_destructor = raw_ip_free;
	dev->needs_free_netdev = true;
	dev->type = ARPHRD_NONE;
	dev->flags = IFF_POINTOPOINT | IFF_NOARP | IFF_MULTICAST;
	dev->priv_flags |= IFF_NO_QUEUE;
	dev->mtu = LINK_MTU;
	dev->min_mtu = ETH_MIN_MTU;
	dev->max_mtu = LINK_MTU;
	dev->needed_headroom = LLME_HEADROOM;
	dev->needed_tailroom = LLME_TAILROOM;
	dev->features = FEATURES;
	dev->hw_features = FEATURES;
	netdev_set_lltx(dev);
}

struct net_device *gprsim_netdev_alloc(const char *name, struct net *net,
				       struct gprsim_end *(*route)(void *owner,
								   struct sk_buff *skb),
				       void *owner)
{
	struct net_device *dev;
	struct raw_ip *raw;

	dev = alloc_netdev(sizeof(*raw), name, NET_NAME_ENUM, raw_ip_setup);
	if (!dev)
		return NULL;
	dev_net_set(dev, net);
	raw = netdev_priv(dev);
	raw->route = route;
	raw->owner = owner;
	return dev;
}
