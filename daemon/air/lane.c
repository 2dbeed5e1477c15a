// SPDX-License-Identifier: GPL-2.0-or-later
/* Loses, paces and delays LLC frames on the simulated clock. */
#include "air/lane.h"

#include <string.h>

#include <osmocom/core/talloc.h>
#include <osmocom/core/utils.h>

/* Past either bound a frame is dropped, as by a full buffer in the BSS. */
#define MAX_FRAMES 1024
#define MAX_BACKLOG SECONDS(10)

struct lane {
	struct air_radio *radio;
	struct lane_config config;
	struct llist_head frames;
	unsigned int count;
	uint64_t busy_until;
	struct timer timer;
};

struct held_frame {
	struct llist_head entry;
	uint64_t arrival;
	struct link_frame frame;
	uint8_t data[];
};

static void deliver_until(struct lane *lane, uint64_t time)
{
	struct held_frame *held, *next;

	llist_for_each_entry_safe(held, next, &lane->frames, entry) {
		if (held->arrival > time) {
			timer_start(&lane->timer, held->arrival - time);
			return;
		}
		llist_del(&held->entry);
		lane->count--;
		lane->config.deliver(lane->radio, &held->frame);
		talloc_free(held);
	}
}

static void frame_due(struct timer *timer)
{
	deliver_until(container_of(timer, struct lane, timer), clock_now(timer->env->clock));
}

static int lane_free(struct lane *lane)
{
	timer_stop(&lane->timer);
	return 0;
}

struct lane *lane_create(struct air_radio *radio, const struct lane_config *config)
{
	struct lane *lane = talloc_zero(radio, struct lane);

	lane->radio = radio;
	lane->config = *config;
	INIT_LLIST_HEAD(&lane->frames);
	timer_init(&lane->timer, radio->air->env, radio->modem, NULL, frame_due);
	talloc_set_destructor(lane, lane_free);
	return lane;
}

void lane_send(struct lane *lane, const struct link_frame *frame)
{
	uint64_t now = clock_now(lane->timer.env->clock);
	struct held_frame *held;

	if (lane->count == MAX_FRAMES || lane->busy_until > now + MAX_BACKLOG)
		return;
	lane->busy_until = OSMO_MAX(lane->busy_until, now);
	if (lane->config.rate)
		lane->busy_until += SECONDS(8 * frame->len) / lane->config.rate;
	if (random_below(&lane->config.seed, 1000000) < lane->config.loss)
		return;

	held = talloc_size(lane, sizeof(*held) + frame->len);
	held->arrival = lane->busy_until + lane->config.delay;
	held->frame = *frame;
	held->frame.data = memcpy(held->data, frame->data, frame->len);
	llist_add_tail(&held->entry, &lane->frames);
	if (!lane->count++)
		timer_start(&lane->timer, held->arrival - now);
}

void lane_flush(struct lane *lane)
{
	if (!lane)
		return;
	deliver_until(lane, UINT64_MAX);
	talloc_free(lane);
}
