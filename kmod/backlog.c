// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Ciphering many packets at both ends takes milliseconds, so such work waits in the end's
 * backlog, and is done in slices.
 */
#include "packet.h"

/* How long an end ciphers its backlog before softirqs, and so timers, have their turn. */
#define SLICE_NS (250 * NSEC_PER_USEC)
/* A socket of this machine is held back long before; this is for what is forwarded. */
#define MAX_BACKLOG SZ_1M

#define RELEASED_NSAPI(skb) ((skb)->cb[0])

static bool has_backlog(const struct gprsim_end *end)
{
	return !skb_queue_empty(&end->released) || !skb_queue_empty(&end->backlog);
}

/* Sends the first of the backlog, or as much of it as the slice has time for. */
static void send_next(struct burst *burst)
{
	struct gprsim_end *end = burst->end;
	struct sk_buff *skb = __skb_dequeue(&end->released);
	unsigned int len;

	if (skb) {
		llme_send_deferred(&end->llme, RELEASED_NSAPI(skb), skb);
		return;
	}
	skb = __skb_dequeue(&end->backlog);
	len = skb->len;
	burst->dev = skb->dev;
	if (gprsim_burst_send(burst, skb))
		end->backlog_len -= len;
	else
		__skb_queue_head(&end->backlog, skb);
}

static void send_slice(struct work_struct *work)
{
	struct gprsim_end *end = container_of(work, struct gprsim_end, work);
	/* Each end makes its own keystreams. Without these it makes them one by one. */
	struct gea_burst *streams = kvcalloc(2, sizeof(*streams), GFP_KERNEL | __GFP_NOWARN);
	struct burst burst = { .end = end };

	local_bh_disable();
	gprsim_link_lock(end->modem);
	for (int side = LLME_MOBILE; streams && side <= LLME_NETWORK; side++)
		end->modem->ends[side].llme.burst = &streams[side];
	burst.until = ktime_get_ns() + SLICE_NS;
	while (has_backlog(end)) {
		send_next(&burst);
		/* The next packet's frames are of another length. */
		if (streams)
			streams[end->llme.side].ready = 0;
		if (slice_is_over(&burst))
			break;
	}
	if (has_backlog(end))
		schedule_work(work);
	gprsim_link_unlock(end->modem);
	gprsim_burst_finish(&burst);
	local_bh_enable();
	kvfree_sensitive(streams, 2 * sizeof(*streams));
}

/* Also when the stack has made the segments, since it sends them all without a break. */
static bool must_wait(struct gprsim_end *end, const struct sk_buff *skb)
{
	return has_backlog(end) ||
	       (llme_ciphers_data(&end->llme) && (skb_is_gso(skb) || netdev_xmit_more()));
}

/* @skb keeps its socket meanwhile, which so learns not to send faster. */
bool gprsim_backlog_take(struct gprsim_end *end, struct sk_buff *skb)
{
	if (!must_wait(end, skb))
		return false;
	if (end->backlog_len >= MAX_BACKLOG) {
		end->llme.stats.tx_dropped++;
		dev_core_stats_tx_dropped_inc(skb->dev);
		kfree_skb(skb);
		return true;
	}
	end->backlog_len += skb->len;
	__skb_queue_tail(&end->backlog, skb);
	schedule_work(&end->work);
	return true;
}

void gprsim_backlog_add_released(struct gprsim_end *end, struct sk_buff *packet, u8 nsapi)
{
	RELEASED_NSAPI(packet) = nsapi;
	__skb_queue_tail(&end->released, packet);
	schedule_work(&end->work);
}

void gprsim_backlog_init(struct gprsim_end *end)
{
	__skb_queue_head_init(&end->released);
	__skb_queue_head_init(&end->backlog);
	INIT_WORK(&end->work, send_slice);
}

void gprsim_backlog_destroy(struct gprsim_end *end)
{
	gprsim_link_lock(end->modem);
	__skb_queue_purge(&end->released);
	__skb_queue_purge(&end->backlog);
	end->segments_done = 0;
	gprsim_link_unlock(end->modem);
	cancel_work_sync(&end->work);
}
