// SPDX-License-Identifier: GPL-2.0-or-later
/* struct link_ops on an llme, and the llme's reports through the loop's queue. */
#include "backend/user/link.h"

#include <osmocom/core/talloc.h>

#include "backend/link_report.h"
#include "base/base.h"

/* A user frame or a bearer's packet on its way straight to the other end. */
struct crossing {
	struct user_end *to;
	struct msgb *frame;
	uint32_t tlli;
	uint16_t cell;
	uint8_t bearer;
};

static struct user_end *end_of(struct llme *llme)
{
	return container_of(llme, struct user_end, llme);
}

static struct llme *llme_of(struct link_end *end)
{
	return &container_of(end, struct user_end, end)->llme;
}

static void post(struct llme *llme, const struct link_report *report)
{
	struct user_end *end = end_of(llme);

	link_report_post(&end->timer.env->loop, end->owner, &end->end, report);
}

static uint64_t op_now(struct llme *llme)
{
	return clock_now(end_of(llme)->timer.env->clock);
}

static void op_set_timer(struct llme *llme, uint64_t deadline)
{
	struct timer *timer = &end_of(llme)->timer;
	uint64_t now = op_now(llme);

	if (deadline == LLME_NEVER)
		timer_stop(timer);
	else
		timer_start(timer, deadline > now ? deadline - now : 0);
}

static void timer_expired(struct timer *timer)
{
	llme_expire(&container_of(timer, struct user_end, timer)->llme);
}

static void arrive(const struct crossing *crossing)
{
	struct llme *llme = &crossing->to->llme;

	if (crossing->bearer)
		llme_receive_bearer(llme, crossing->frame, crossing->bearer, crossing->cell);
	else
		llme_receive(llme, crossing->frame, crossing->tlli, crossing->cell);
}

static void run_crossing(void *owner, void *data)
{
	arrive(data);
}

static void transmit(struct user_end *end, struct crossing crossing, bool direct)
{
	if (direct) {
		crossing.to = end->peer;
		talloc_steal(end->owner, crossing.frame);
		memcpy(loop_post(&end->timer.env->loop, end->owner, run_crossing, sizeof(crossing)),
		       &crossing, sizeof(crossing));
		return;
	}
	post(&end->llme, &(struct link_report){ .kind = LINK_REPORT_FRAME,
						.tlli = crossing.tlli,
						.cell = crossing.cell,
						.nsapi = crossing.bearer,
						.data = crossing.frame->data,
						.len = crossing.frame->len });
	msgb_free(crossing.frame);
}

static void op_transmit(struct llme *llme, struct msgb *frame, uint32_t tlli, uint16_t cell,
			bool direct)
{
	transmit(end_of(llme), (struct crossing){ .frame = frame, .tlli = tlli, .cell = cell },
		 direct);
}

static void op_transmit_bearer(struct llme *llme, struct msgb *packet, uint8_t bearer,
			       uint16_t cell, bool direct)
{
	transmit(end_of(llme), (struct crossing){ .frame = packet, .cell = cell, .bearer = bearer },
		 direct);
}

static void op_deliver(struct llme *llme, struct msgb *packet, enum link_sink sink, uint8_t nsapi)
{
	if (sink == LINK_SINK_NETDEV)
		end_of(llme)->sink->packet(end_of(llme), packet->data, packet->len);
	else
		post(llme, &(struct link_report){ .kind = LINK_REPORT_PACKET,
						  .nsapi = nsapi,
						  .data = packet->data,
						  .len = packet->len });
	msgb_free(packet);
}

static bool op_defer(struct llme *llme, struct msgb *packet, uint8_t nsapi)
{
	return false;
}

static void op_context(struct llme *llme, const struct link_context *context, bool active)
{
	if (context->sink == LINK_SINK_NETDEV)
		end_of(llme)->sink->context(end_of(llme), context, active);
}

static void op_pdu(struct llme *llme, const struct link_pdu *pdu)
{
	post(llme, &(struct link_report){ .kind = LINK_REPORT_PDU,
					  .pdu = pdu->kind,
					  .sapi = pdu->sapi,
					  .tlli = pdu->tlli,
					  .cell = pdu->cell,
					  .ciphered = pdu->ciphered,
					  .data = pdu->data,
					  .len = pdu->len });
}

static void op_ready(struct llme *llme, bool ready)
{
	post(llme, &(struct link_report){ .kind = LINK_REPORT_READY, .ready = ready });
}

static void op_data_waiting(struct llme *llme)
{
	post(llme, &(struct link_report){ .kind = LINK_REPORT_WAITING });
}

static void op_tap(struct llme *llme, const struct link_frame *frame, bool sent, bool ciphered)
{
	post(llme, &(struct link_report){ .kind = LINK_REPORT_TAP,
					  .tlli = frame->tlli,
					  .cell = frame->cell,
					  .sent = sent,
					  .ciphered = ciphered,
					  .data = frame->data,
					  .len = frame->len });
}

static const struct llme_ops user_llme_ops = {
	.now = op_now,
	.set_timer = op_set_timer,
	.transmit = op_transmit,
	.transmit_bearer = op_transmit_bearer,
	.deliver = op_deliver,
	.defer = op_defer,
	.context = op_context,
	.pdu = op_pdu,
	.ready = op_ready,
	.data_waiting = op_data_waiting,
	.tap = op_tap,
};

static void check(int result, const char *what)
{
	if (result < 0)
		LOGP(DBACKEND, LOGL_ERROR, "the link refused %s: %s\n", what, strerror(-result));
}

static void end_assign(struct link_end *end, uint32_t tlli, uint32_t old_tlli)
{
	llme_assign(llme_of(end), tlli, old_tlli);
}

static void end_reset(struct link_end *end)
{
	llme_reset(llme_of(end));
}

static void end_set_eps(struct link_end *end, bool eps)
{
	llme_set_eps(llme_of(end), eps);
}

static void end_set_cipher(struct link_end *end, const struct link_cipher *cipher)
{
	check(llme_set_cipher(llme_of(end), cipher), "a cipher");
}

static void end_suspend(struct link_end *end, bool suspended)
{
	llme_suspend(llme_of(end), suspended);
}

static void end_discard(struct link_end *end)
{
	llme_discard(llme_of(end));
}

static void end_tolerate(struct link_end *end, unsigned int quirks)
{
	llme_tolerate(llme_of(end), quirks);
}

static void end_set_ready_time(struct link_end *end, uint64_t duration)
{
	llme_set_ready_time(llme_of(end), duration);
}

static void end_force_ready(struct link_end *end, bool ready)
{
	llme_force_ready(llme_of(end), ready);
}

static void end_activate(struct link_end *end, const struct link_context *context)
{
	check(llme_activate(llme_of(end), context), "a context");
}

static void end_deactivate(struct link_end *end, uint8_t nsapi)
{
	llme_deactivate(llme_of(end), nsapi);
}

static void end_send(struct link_end *end, const uint8_t *data, size_t len, bool cipher)
{
	check(llme_send(llme_of(end), LINK_SAPI_GMM, data, len, cipher), "a message");
}

static void end_send_sms(struct link_end *end, const uint8_t *data, size_t len)
{
	check(llme_send(llme_of(end), LINK_SAPI_SMS, data, len, true), "a short message");
}

static void end_send_null(struct link_end *end)
{
	check(llme_send_null(llme_of(end)), "a NULL frame");
}

static void end_negotiate(struct link_end *end, uint8_t sapi, uint16_t n201_u)
{
	check(llme_negotiate(llme_of(end), sapi, n201_u), "an XID command");
}

static void end_send_reset(struct link_end *end, uint32_t iov_ui)
{
	check(llme_send_reset(llme_of(end), iov_ui), "a reset");
}

/* A packet for the link. One that is too long is counted instead. */
static struct msgb *copy_in(struct llme *llme, const uint8_t *data, size_t len)
{
	struct msgb *buf = link_buf_from(data, len);

	llme->stats.tx_dropped += !buf;
	return buf;
}

static void end_send_packet(struct link_end *end, uint8_t nsapi, const uint8_t *data, size_t len)
{
	struct llme *llme = llme_of(end);
	struct msgb *packet = copy_in(llme, data, len);

	if (packet)
		llme_send_packet(llme, nsapi, packet);
}

void user_end_route(struct user_end *end, const uint8_t *data, size_t len)
{
	struct msgb *packet = copy_in(&end->llme, data, len);

	if (packet)
		llme_route_packet(&end->llme, packet);
}

static void end_set_path(struct link_end *end, const struct link_path *path)
{
	llme_set_path(llme_of(end), path);
}

static void end_receive(struct link_end *end, const struct link_frame *frame)
{
	struct llme *llme = llme_of(end);
	struct msgb *buf = link_buf_from_air(frame);

	if (!buf)
		llme->stats.rx_malformed++;
	else
		arrive(&(struct crossing){ end_of(llme), buf, frame->tlli, frame->cell,
					   frame->bearer });
}

static void end_get_stats(struct link_end *end, struct link_stats *stats)
{
	*stats = llme_of(end)->stats;
}

static const struct link_ops user_link_ops = {
	.assign = end_assign,
	.reset = end_reset,
	.set_eps = end_set_eps,
	.set_cipher = end_set_cipher,
	.suspend = end_suspend,
	.discard = end_discard,
	.tolerate = end_tolerate,
	.set_ready_time = end_set_ready_time,
	.force_ready = end_force_ready,
	.activate = end_activate,
	.deactivate = end_deactivate,
	.send = end_send,
	.send_sms = end_send_sms,
	.send_null = end_send_null,
	.negotiate = end_negotiate,
	.send_reset = end_send_reset,
	.send_packet = end_send_packet,
	.set_path = end_set_path,
	.receive = end_receive,
	.get_stats = end_get_stats,
};

void user_end_init(struct user_end *end, void *owner, struct env *env, enum llme_side side,
		   struct user_end *peer, const struct user_sink_ops *sink)
{
	end->end = (struct link_end){ .ops = &user_link_ops };
	end->owner = owner;
	end->peer = peer;
	end->sink = sink;
	timer_init(&end->timer, env, NO_MODEM, NULL, timer_expired);
	llme_init(&end->llme, side, &user_llme_ops);
}

void user_end_release(struct user_end *end)
{
	llme_reset(&end->llme);
}
