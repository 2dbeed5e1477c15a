// SPDX-License-Identifier: GPL-2.0-or-later
/* The state of one end as GMM controls it: TLLIs, the cipher, READY, suspension and held data. */
#include "internal.h"

#define DEFAULT_READY_TIME LLME_SECONDS(44) /* T3314, TS 24.008 table 11.3a */
/* Where an IP header lies in a buffer: after the link's headers, and aligned. */
#define IP_HEADER_OFFSET (LLME_HEADROOM + 1)

const struct sapi_info llme_sapis[LLME_SAPIS] = {
	{ .sapi = LINK_SAPI_GMM, .t200 = 5, .n201_u = 400, .min_n201_u = 400 },
	{ .sapi = 3, .t200 = 5, .k = 16, .n201_u = 500, .min_n201_u = LLME_MIN_N201_U },
	{ .sapi = 5, .t200 = 10, .k = 8, .n201_u = 500, .min_n201_u = LLME_MIN_N201_U },
	{ .sapi = LINK_SAPI_SMS, .t200 = 20, .n201_u = 270, .min_n201_u = 270 },
	{ .sapi = 9, .t200 = 20, .k = 4, .n201_u = 500, .min_n201_u = LLME_MIN_N201_U },
	{ .sapi = 11, .t200 = 40, .k = 2, .n201_u = 500, .min_n201_u = LLME_MIN_N201_U },
};

static struct link_buf *copy_in(const uint8_t *data, size_t len, size_t headroom)
{
	struct link_buf *buf;

	if (len > LINK_MAX_FRAME)
		return NULL;
	buf = link_buf_new(headroom + len + LLME_TAILROOM);
	if (!buf)
		return NULL;
	link_buf_reserve(buf, headroom);
	if (len)
		memcpy(link_buf_put(buf, len), data, len);
	return buf;
}

struct link_buf *link_buf_from(const uint8_t *data, size_t len)
{
	return copy_in(data, len, IP_HEADER_OFFSET);
}

struct link_buf *link_buf_from_air(const struct link_frame *frame)
{
	return copy_in(frame->data, frame->len,
		       IP_HEADER_OFFSET - (frame->bearer ? 0 : LLME_HEADROOM));
}

void llme_reset_counters(struct llme *llme)
{
	for (int i = 0; i < LLME_SAPIS; i++)
		llme->lle[i] = (struct lle){ .t200 = LLME_NEVER,
					     .t200_time = llme_sapis[i].t200 * T200_UNITS,
					     .n200 = DEFAULT_N200,
					     .n201_u = llme_sapis[i].n201_u };
	llme->iov_ui = 0;
	sndcp_reset(llme);
}

void llme_init(struct llme *llme, enum llme_side side, const struct llme_ops *ops)
{
	memset(llme, 0, sizeof(*llme));
	llme->ops = ops;
	llme->side = side;
	llme->tlli = LINK_NO_TLLI;
	llme->old_tlli = LINK_NO_TLLI;
	llme->ready_time = DEFAULT_READY_TIME;
	llme->ready_deadline = LLME_NEVER;
	llme->timer = LLME_NEVER;
	link_queue_init(&llme->held);
	llme_reset_counters(llme);
}

static void stop_timers(struct llme *llme)
{
	for (int i = 0; i < LLME_SAPIS; i++)
		llme->lle[i].t200 = LLME_NEVER;
	llme_force_ready(llme, false);
}

void llme_reset(struct llme *llme)
{
	for (int nsapi = LLME_FIRST_NSAPI; nsapi <= LLME_LAST_NSAPI; nsapi++)
		llme_deactivate(llme, nsapi);
	llme_assign(llme, LINK_NO_TLLI, LINK_NO_TLLI);
	gea_set_key(&llme->gea, &(struct link_cipher){});
	llme->suspended = false;
	llme->eps = false;

	/* If the network's end numbered from 0 again alone, the mobile would see duplicates. */
	if (llme->side == LLME_MOBILE)
		llme_reset_counters(llme);
	stop_timers(llme);
}

void llme_assign(struct llme *llme, uint32_t tlli, uint32_t old_tlli)
{
	llme->tlli = tlli;
	llme->old_tlli = old_tlli;
}

int llme_set_cipher(struct llme *llme, const struct link_cipher *cipher)
{
	if (cipher->gea > GEA_MAX)
		return -EINVAL;
	gea_set_key(&llme->gea, cipher);
	return 0;
}

bool llme_ciphers_data(const struct llme *llme)
{
	return llme->gea.algorithm && !llme->eps;
}

void llme_tolerate(struct llme *llme, unsigned int quirks)
{
	llme->quirks = quirks & LINK_QUIRK_ALL;
}

void llme_set_path(struct llme *llme, const struct link_path *path)
{
	llme->path = *path;
}

void llme_update_timer(struct llme *llme)
{
	uint64_t first = llme->ready_deadline;

	for (int i = 0; i < LLME_SAPIS; i++) {
		if (llme->lle[i].t200 < first)
			first = llme->lle[i].t200;
	}
	for_each_context(context, llme) {
		if (context->reassembly.deadline < first)
			first = context->reassembly.deadline;
	}
	if (first == llme->timer)
		return;
	llme->timer = first;
	llme->ops->set_timer(llme, first);
}

void llme_set_ready_time(struct llme *llme, uint64_t duration)
{
	llme->ready_time = duration;
}

static inline void set_ready(struct llme *llme, bool ready)
{
	llme->ready = ready && llme->ready_time;
	llme->ready_deadline = LLME_NEVER;
	if (llme->ready && llme->ready_time != LINK_READY_FOREVER) {
		uint64_t now = llme->ops->now(llme);

		if (llme->ready_time < LLME_NEVER - now)
			llme->ready_deadline = now + llme->ready_time;
	}
}

void llme_restart_ready(struct llme *llme)
{
	bool was_ready = llme->ready;

	set_ready(llme, true);
	if (llme->ready_deadline < llme->timer)
		llme_update_timer(llme);
	if (llme->ready != was_ready)
		llme->ops->ready(llme, llme->ready);
}

void llme_force_ready(struct llme *llme, bool ready)
{
	set_ready(llme, ready);
	llme_update_timer(llme);
	if (llme->ready)
		llme_release_held(llme);
}

void llme_expire(struct llme *llme)
{
	uint64_t now = llme->ops->now(llme);

	llme->timer = LLME_NEVER;
	if (llme->ready_deadline <= now) {
		set_ready(llme, false);
		llme->ops->ready(llme, false);
	}
	for (int i = 0; i < LLME_SAPIS; i++) {
		if (llme->lle[i].t200 <= now)
			xid_t200_expired(llme, &llme->lle[i]);
	}
	for_each_context(context, llme) {
		if (context->reassembly.deadline <= now)
			reassembly_abandon(llme, &context->reassembly);
	}
	llme_update_timer(llme);
}

static bool must_page(const struct llme *llme)
{
	return llme->side == LLME_NETWORK && !llme->ready && !llme->eps;
}

bool llme_holds_packets(const struct llme *llme)
{
	return llme->suspended || must_page(llme);
}

static bool send_now(struct llme *llme, struct context *context, struct link_buf *packet)
{
	return llme->eps ? bearer_send(llme, context, packet) : sndcp_send(llme, context, packet);
}

/* A held packet has its NSAPI in front. */
static bool hold(struct llme *llme, uint8_t nsapi, struct link_buf *packet)
{
	if (llme->held_count == LLME_MAX_HELD)
		return link_drop(packet, &llme->stats.tx_dropped);
	*(uint8_t *)link_buf_push(packet, 1) = nsapi;
	link_enqueue(&llme->held, packet);
	if (!llme->held_count++)
		llme->ops->data_waiting(llme);
	return true;
}

void llme_release_held(struct llme *llme)
{
	if (llme->suspended)
		return;
	for (; llme->held_count; llme->held_count--) {
		struct link_buf *packet = link_dequeue(&llme->held);
		uint8_t nsapi = packet->data[0];

		link_buf_pull(packet, 1);
		if (!llme->ops->defer(llme, packet, nsapi))
			send_now(llme, context_find(llme, nsapi), packet);
	}
}

void llme_send_deferred(struct llme *llme, uint8_t nsapi, struct link_buf *packet)
{
	struct context *context = context_find(llme, nsapi);

	if (!context)
		link_drop(packet, &llme->stats.tx_dropped);
	else if (llme->suspended)
		hold(llme, nsapi, packet);
	else
		send_now(llme, context, packet);
}

void llme_discard(struct llme *llme)
{
	for (; llme->held_count; llme->held_count--)
		link_drop(link_dequeue(&llme->held), &llme->stats.tx_dropped);
}

void llme_discard_nsapi(struct llme *llme, uint8_t nsapi)
{
	for (int left = llme->held_count; left; left--) {
		struct link_buf *packet = link_dequeue(&llme->held);

		if (packet->data[0] == nsapi) {
			link_drop(packet, &llme->stats.tx_dropped);
			llme->held_count--;
		} else {
			link_enqueue(&llme->held, packet);
		}
	}
}

void llme_suspend(struct llme *llme, bool suspended)
{
	bool resumed = llme->suspended && !suspended;

	llme->suspended = suspended;
	if (!resumed || !llme->held_count)
		return;
	if (must_page(llme))
		llme->ops->data_waiting(llme);
	else
		llme_release_held(llme);
}

void llme_set_eps(struct llme *llme, bool eps)
{
	bool entered = eps && !llme->eps;

	llme->eps = eps;
	if (!entered)
		return;
	for_each_context(context, llme)
		reassembly_reset(llme, &context->reassembly);
	stop_timers(llme);
	llme_release_held(llme);
}

static bool send_packet(struct llme *llme, struct context *context, struct link_buf *packet)
{
	if (context)
		context = context_by_filters(llme, context, packet->data, packet->len);
	if (!context || !packet->len || packet->len > LLME_MAX_PACKET ||
	    !context_fits(context, packet->len))
		return link_drop(packet, &llme->stats.tx_dropped);
	if (llme_holds_packets(llme))
		return hold(llme, context->link.nsapi, packet);
	return send_now(llme, context, packet);
}

bool llme_send_packet(struct llme *llme, uint8_t nsapi, struct link_buf *packet)
{
	return send_packet(llme, context_find(llme, nsapi), packet);
}

bool llme_route_packet(struct llme *llme, struct link_buf *packet)
{
	return send_packet(llme, context_by_address(llme, packet->data, packet->len), packet);
}
