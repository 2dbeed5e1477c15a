/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * One first-in, first-out queue of deferred work, on top of osmo_select.
 *
 * Whatever crosses between the mobile, the air, the link and the network goes
 * through this queue. No layer is therefore re-entered, both back ends see
 * events in the same order, and an empty queue means that nothing more happens
 * until the clock moves or a file descriptor wakes.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>

#include <osmocom/core/linuxlist.h>

struct loop {
	struct llist_head queue;
};

struct work {
	struct llist_head entry;
	void (*run)(struct work *work);
};

void loop_init(struct loop *loop);
/* Runs queued work until there is none. Not to be called from work. */
void loop_drain(struct loop *loop);
/* Runs a share of the work. With none queued, first waits for a descriptor or an osmo_timer. */
void loop_run_once(struct loop *loop);

void work_init(struct work *work, void (*run)(struct work *work));
/* Does nothing if @work is already queued. */
void work_queue(struct loop *loop, struct work *work);
void work_cancel(struct work *work);

/*
 * Queues one call of @run(@owner, data) and returns data: @size zeroed bytes for
 * the caller to fill. Freeing @owner, a talloc object, cancels the call.
 */
void *loop_post(struct loop *loop, void *owner, void (*run)(void *owner, void *data), size_t size);
