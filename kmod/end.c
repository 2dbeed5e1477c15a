// SPDX-License-Identifier: GPL-2.0-or-later
/* What the two ends of a modem's link run on: the clock, the netdevices and the daemon. */
#include <linux/sched/clock.h>

#include "gprsim.h"

/* Events between one FETCH and the next. User data is dropped long before signalling. */
#define BULK_CREDIT 2048
#define OTHER_CREDIT 65536

struct crossing {
	struct llme *to;
	u32 tlli;
	u16 cell;
	u8 bearer; /* for a packet of EPS mode */
};

#define CROSSING(skb) ((struct crossing *)(skb)->cb)

static_assert((int)LLME_MOBILE == GPRSIM_END_MOBILE && (int)LLME_NETWORK == GPRSIM_END_NETWORK);
static_assert((int)LINK_PDU_SMS == GPRSIM_PDU_KIND_SMS);

u64 gprsim_longest_lock;

static struct gprsim_end *to_end(struct llme *llme)
{
	return container_of(llme, struct gprsim_end, llme);
}

static struct gprsim_daemon *to_daemon(struct llme *llme)
{
	return to_end(llme)->modem->daemon;
}

static bool has_credit(struct llme *llme, bool bulk)
{
	struct gprsim_daemon *daemon = to_daemon(llme);

	if (bulk ? atomic_add_unless(&daemon->bulk_events, 1, BULK_CREDIT) :
		   atomic_add_unless(&daemon->other_events, 1, OTHER_CREDIT))
		return true;
	gprsim_events_ring(&daemon->events);
	return false;
}

/* Evaluates to whether the event was queued. */
#define report(llme, cmd, bulk, ...)                                                             \
	(has_credit(llme, bulk) &&                                                               \
	 !gprsim_event(&to_daemon(llme)->events, GPRSIM_CMD_LINK_##cmd##_NTF, 0,                 \
		       ATTR_U32(INDEX, to_end(llme)->modem->index), ATTR_U32(END, (llme)->side), \
		       __VA_ARGS__))

static u64 end_now(struct llme *llme)
{
	return to_end(llme)->modem->now;
}

static void end_set_timer(struct llme *llme, u64 deadline)
{
	gprsim_timer_set(&to_daemon(llme)->clock, &to_end(llme)->timer, deadline);
}

static void cross(struct llme *llme, struct sk_buff *skb, struct crossing crossing)
{
	struct gprsim_modem *modem = to_end(llme)->modem;

	crossing.to = &modem->ends[!llme->side].llme;
	*CROSSING(skb) = crossing;
	__skb_queue_tail(&modem->crossing, skb);
}

/* This and deliver_alone() are out of line, or each direct frame would pay for their stacks. */
static noinline void report_frame(struct llme *llme, struct sk_buff *frame, u32 tlli, u16 cell)
{
	if (!report(llme, FRAME, link_is_user_sapi(frame->data[0]), ATTR_U32(TLLI, tlli),
		    ATTR_U32(CELL, cell), ATTR_DATA(DATA, frame->data, frame->len)))
		llme->stats.tx_dropped++;
	consume_skb(frame);
}

static void end_transmit(struct llme *llme, struct sk_buff *frame, u32 tlli, u16 cell, bool direct)
{
	if (direct)
		cross(llme, frame, (struct crossing){ .tlli = tlli, .cell = cell });
	else
		report_frame(llme, frame, tlli, cell);
}

static void end_transmit_bearer(struct llme *llme, struct sk_buff *packet, u8 bearer, u16 cell,
				bool direct)
{
	if (direct) {
		cross(llme, packet, (struct crossing){ .cell = cell, .bearer = bearer });
		return;
	}
	if (!report(llme, FRAME, true, ATTR_U32(TLLI, 0), ATTR_U32(CELL, cell),
		    ATTR_U32(NSAPI, bearer), ATTR_DATA(DATA, packet->data, packet->len)))
		llme->stats.tx_dropped++;
	consume_skb(packet);
}

struct net_device *gprsim_end_netdev(struct gprsim_end *end)
{
	if (end->llme.side == LLME_MOBILE)
		return end->modem->netdev;
	/* Pairs with the store in gprsim_op_gi_new(). */
	return smp_load_acquire(&end->modem->daemon->gi);
}

static noinline void deliver_alone(struct llme *llme, struct sk_buff *packet, enum link_sink sink,
				   u8 nsapi)
{
	struct gprsim_modem *modem = to_end(llme)->modem;
	struct net_device *dev = gprsim_end_netdev(to_end(llme));

	if (sink == LINK_SINK_DAEMON) {
		bool taken = llme->side == LLME_MOBILE && gprsim_ppp_deliver(modem, nsapi, packet);

		if (!taken && !report(llme, PACKET, true, ATTR_U32(NSAPI, nsapi),
				      ATTR_DATA(DATA, packet->data, packet->len)))
			llme->stats.rx_dropped++;
		consume_skb(packet);
		return;
	}
	if (dev) {
		gprsim_netdev_receive(dev, packet);
	} else {
		llme->stats.rx_dropped++;
		kfree_skb(packet);
	}
}

static void end_deliver(struct llme *llme, struct sk_buff *packet, enum link_sink sink, u8 nsapi)
{
	if (!gprsim_join_take(to_end(llme)->modem, packet))
		deliver_alone(llme, packet, sink, nsapi);
}

/* Off the direct path a scenario may be watching, for which packets must keep their place. */
static bool end_defer(struct llme *llme, struct sk_buff *packet, u8 nsapi)
{
	if (!llme->path.direct || !llme_ciphers_data(llme))
		return false;
	gprsim_backlog_add_released(to_end(llme), packet, nsapi);
	return true;
}

static void end_context(struct llme *llme, const struct link_context *context, bool active)
{
	struct gprsim_modem *modem = to_end(llme)->modem;

	if (llme->side == LLME_MOBILE || context->sink != LINK_SINK_NETDEV)
		return;
	if (active)
		modem->route_failed = gprsim_gi_add_routes(to_end(llme), context);
	else
		gprsim_gi_remove_routes(to_end(llme), context);
}

static void warn_unless(bool reported)
{
	if (!reported)
		pr_warn_ratelimited("gprsim: a daemon has lost an event of its link\n");
}

static void end_pdu(struct llme *llme, const struct link_pdu *pdu)
{
	warn_unless(report(llme, PDU, false, ATTR_U32(PDU_KIND, pdu->kind),
			   ATTR_U32(SAPI, pdu->sapi), ATTR_U32(TLLI, pdu->tlli),
			   ATTR_U32(CELL, pdu->cell), ATTR_FLAG(CIPHERED, pdu->ciphered),
			   ATTR_DATA(DATA, pdu->len ? pdu->data : (const u8 *)"", pdu->len)));
}

static void end_ready(struct llme *llme, bool ready)
{
	warn_unless(report(llme, READY, false, ATTR_FLAG(ON, ready)));
}

static void end_data_waiting(struct llme *llme)
{
	warn_unless(report(llme, WAITING, false, {}));
}

static void end_tap(struct llme *llme, const struct link_frame *frame, bool sent, bool ciphered)
{
	bool user = link_is_user_sapi(frame->data[0]);

	warn_unless(report(llme, TAP, user, ATTR_U32(TLLI, frame->tlli),
			   ATTR_U32(CELL, frame->cell), ATTR_FLAG(SENT, sent),
			   ATTR_FLAG(CIPHERED, ciphered),
			   ATTR_DATA(DATA, frame->data, frame->len)) ||
		    user);
}

static const struct llme_ops end_ops = {
	.now = end_now,
	.set_timer = end_set_timer,
	.transmit = end_transmit,
	.transmit_bearer = end_transmit_bearer,
	.deliver = end_deliver,
	.defer = end_defer,
	.context = end_context,
	.pdu = end_pdu,
	.ready = end_ready,
	.data_waiting = end_data_waiting,
	.tap = end_tap,
};

void gprsim_link_lock(struct gprsim_modem *modem) __acquires(&modem->lock)
{
	spin_lock_bh(&modem->lock);
	modem->locked_at = local_clock();
	modem->now = gprsim_clock_now(&modem->daemon->clock);
}

void gprsim_link_cross(struct gprsim_modem *modem)
{
	struct sk_buff *frame;

	while ((frame = __skb_dequeue(&modem->crossing))) {
		struct crossing crossing = *CROSSING(frame);

		if (crossing.to->burst)
			crossing.to->burst->expected = skb_queue_len(&modem->crossing) + 1;
		if (crossing.bearer)
			llme_receive_bearer(crossing.to, frame, crossing.bearer, crossing.cell);
		else
			llme_receive(crossing.to, frame, crossing.tlli, crossing.cell);
	}
}

void gprsim_link_unlock(struct gprsim_modem *modem) __releases(&modem->lock)
{
	u64 held;

	gprsim_link_cross(modem);
	modem->ends[LLME_MOBILE].llme.burst = NULL;
	modem->ends[LLME_NETWORK].llme.burst = NULL;
	/* Two processors may race, which costs a statistic one sample. */
	held = local_clock() - modem->locked_at;
	if (held > READ_ONCE(gprsim_longest_lock))
		WRITE_ONCE(gprsim_longest_lock, held);
	spin_unlock_bh(&modem->lock);
}

static void end_expired(struct gprsim_timer *timer)
{
	struct gprsim_end *end = container_of(timer, struct gprsim_end, timer);

	gprsim_link_lock(end->modem);
	llme_expire(&end->llme);
	gprsim_link_unlock(end->modem);
}

void gprsim_ends_init(struct gprsim_modem *modem)
{
	spin_lock_init(&modem->lock);
	__skb_queue_head_init(&modem->crossing);
	for (int side = LLME_MOBILE; side <= LLME_NETWORK; side++) {
		modem->ends[side].modem = modem;
		gprsim_backlog_init(&modem->ends[side]);
		gprsim_timer_init(&modem->ends[side].timer, end_expired);
		llme_init(&modem->ends[side].llme, side, &end_ops);
	}
}
