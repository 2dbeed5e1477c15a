/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A daemon's clock, and the timers on it: the daemon's own, which it knows by
 * number, and those of the link ends. They wait in one queue, so that equal
 * deadlines fire in the order they were set, behind one soft hrtimer.
 *
 * Under load that waits for ksoftirqd. So a hard one, which fires nothing itself,
 * wakes the daemon at its deadlines, and the FETCH catches up.
 */
#pragma once

#include <linux/completion.h>
#include <linux/hrtimer.h>
#include <linux/timerqueue.h>
#include <linux/xarray.h>

struct gprsim_clock {
	u32 speed; /* 0 if stepped */
	ktime_t origin;
	atomic64_t stepped_time;
	struct completion stepped;
	struct hrtimer hrtimer, waker;
	struct xarray numbered; /* under the daemon's mutex */
	spinlock_t lock; /* the rest, and the timers */
	struct timerqueue_head queue;
	struct list_head expired; /* numbered timers of which the daemon has not heard yet */
	ktime_t alarm; /* the deadline that the hrtimer is set for */
};

struct gprsim_timer {
	struct timerqueue_node node;
	/*
	 * Runs in softirq context without the clock's lock, so it may cross a stop,
	 * and its memory must outlast an RCU grace period. NULL for a numbered timer.
	 */
	void (*expired)(struct gprsim_timer *timer);
};

struct seq_file;

void gprsim_clock_init(struct gprsim_clock *clock, u32 speed);
/* The link ends' timers must have been stopped. */
void gprsim_clock_destroy(struct gprsim_clock *clock);
u64 gprsim_clock_now(struct gprsim_clock *clock);
/*
 * Fires what is due on a running clock, with bottom halves off and no link locked.
 * Heavy traffic leaves all softirqs to ksoftirqd, and the hrtimer waits with them.
 */
void gprsim_clock_catch_up(struct gprsim_clock *clock);
/* Queues an event for each expired timer. */
void gprsim_clock_collect(struct gprsim_clock *clock);
void gprsim_clock_show(struct gprsim_clock *clock, struct seq_file *file);

void gprsim_timer_init(struct gprsim_timer *timer, void (*expired)(struct gprsim_timer *timer));
/* Starts or restarts. A deadline of S64_MAX or more stops. */
void gprsim_timer_set(struct gprsim_clock *clock, struct gprsim_timer *timer, u64 deadline);
