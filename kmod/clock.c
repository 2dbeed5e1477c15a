// SPDX-License-Identifier: GPL-2.0-or-later
/* Simulated time: real, scaled or stepped. */
#include <linux/seq_file.h>

#include "gprsim.h"

/*
 * Timers fired in one softirq, and the pause before the rest, so that a flood of them lets
 * other work in. An hrtimer that is set for the past runs again within the same softirq.
 */
#define TIMERS_PER_RUN 256
#define PAUSE_NS (50 * NSEC_PER_USEC)

struct numbered_timer {
	struct gprsim_timer timer;
	struct list_head entry; /* in the clock's expired list */
	u64 fired_at;
	u32 number, generation;
	int modem;
	char name[GPRSIM_MAX_TIMER_NAME + 1];
};

static struct gprsim_daemon *clock_daemon(struct gprsim_clock *clock)
{
	return container_of(clock, struct gprsim_daemon, clock);
}

u64 gprsim_clock_now(struct gprsim_clock *clock)
{
	u64 now;

	if (!clock->speed)
		return atomic64_read(&clock->stepped_time);
	if (check_mul_overflow((u64)ktime_sub(ktime_get(), clock->origin), (u64)clock->speed, &now))
		now = U64_MAX;
	return min_t(u64, now, KTIME_MAX - 1);
}

/* Brings the alarm forward. An alarm whose timer was stopped goes off once, for nothing. */
static void set_alarm(struct gprsim_clock *clock, ktime_t not_before)
{
	struct timerqueue_node *first = timerqueue_getnext(&clock->queue);
	ktime_t due;

	if (!clock->speed || !first || first->expires >= clock->alarm)
		return;
	WRITE_ONCE(clock->alarm, first->expires);
	due = ktime_add_safe(clock->origin, DIV_ROUND_UP_ULL(clock->alarm, clock->speed));
	due = max(due, not_before);
	hrtimer_start(&clock->hrtimer, due, HRTIMER_MODE_ABS_SOFT);
	if (!container_of(first, struct gprsim_timer, node)->expired)
		hrtimer_start(&clock->waker, due, HRTIMER_MODE_ABS);
}

static void set_timer(struct gprsim_clock *clock, struct gprsim_timer *timer, u64 deadline)
{
	if (timerqueue_node_queued(&timer->node))
		timerqueue_del(&clock->queue, &timer->node);
	if (deadline >= KTIME_MAX)
		return;
	timer->node.expires = deadline;
	timerqueue_add(&clock->queue, &timer->node);
	set_alarm(clock, 0);
}

void gprsim_timer_init(struct gprsim_timer *timer, void (*expired)(struct gprsim_timer *timer))
{
	timerqueue_init(&timer->node);
	timer->expired = expired;
}

void gprsim_timer_set(struct gprsim_clock *clock, struct gprsim_timer *timer, u64 deadline)
{
	spin_lock_bh(&clock->lock);
	set_timer(clock, timer, deadline);
	spin_unlock_bh(&clock->lock);
}

static struct gprsim_timer *first_due(struct gprsim_clock *clock, u64 time)
{
	struct timerqueue_node *first = timerqueue_getnext(&clock->queue);

	return first && first->expires <= time ? container_of(first, struct gprsim_timer, node) :
						 NULL;
}

static bool fire_one(struct gprsim_clock *clock, u64 now)
{
	struct numbered_timer *numbered;
	struct gprsim_timer *timer;
	bool called = false;

	spin_lock(&clock->lock);
	timer = first_due(clock, now);
	if (timer) {
		timerqueue_del(&clock->queue, &timer->node);
		called = timer->expired;
	}
	if (timer && !called) {
		numbered = container_of(timer, struct numbered_timer, timer);
		numbered->fired_at = now;
		list_add_tail(&numbered->entry, &clock->expired);
		if (clock->speed)
			gprsim_events_ring(&clock_daemon(clock)->events);
	}
	spin_unlock(&clock->lock);
	if (called)
		timer->expired(timer);
	return timer;
}

static void fire_due(struct gprsim_clock *clock, u64 now)
{
	unsigned int budget = clock->speed ? TIMERS_PER_RUN : 1;

	rcu_read_lock();
	while (budget && fire_one(clock, now))
		budget--;
	rcu_read_unlock();

	spin_lock(&clock->lock);
	WRITE_ONCE(clock->alarm, KTIME_MAX);
	set_alarm(clock, budget ? 0 : ktime_add_ns(ktime_get(), PAUSE_NS));
	spin_unlock(&clock->lock);
}

void gprsim_clock_catch_up(struct gprsim_clock *clock)
{
	u64 now = gprsim_clock_now(clock);

	if (now >= READ_ONCE(clock->alarm))
		fire_due(clock, now);
}

static enum hrtimer_restart alarm_rang(struct hrtimer *hrtimer)
{
	struct gprsim_clock *clock = container_of(hrtimer, struct gprsim_clock, hrtimer);

	fire_due(clock, gprsim_clock_now(clock));
	if (!clock->speed)
		complete(&clock->stepped);
	return HRTIMER_NORESTART;
}

static enum hrtimer_restart wake_daemon(struct hrtimer *hrtimer)
{
	gprsim_events_ring(
		&clock_daemon(container_of(hrtimer, struct gprsim_clock, waker))->events);
	return HRTIMER_NORESTART;
}

void gprsim_clock_init(struct gprsim_clock *clock, u32 speed)
{
	clock->speed = speed;
	clock->origin = ktime_get();
	clock->alarm = KTIME_MAX;
	init_completion(&clock->stepped);
	hrtimer_setup(&clock->hrtimer, alarm_rang, CLOCK_MONOTONIC, HRTIMER_MODE_ABS_SOFT);
	hrtimer_setup(&clock->waker, wake_daemon, CLOCK_MONOTONIC, HRTIMER_MODE_ABS);
	xa_init(&clock->numbered);
	spin_lock_init(&clock->lock);
	timerqueue_init_head(&clock->queue);
	INIT_LIST_HEAD(&clock->expired);
}

void gprsim_clock_destroy(struct gprsim_clock *clock)
{
	struct numbered_timer *timer;
	unsigned long number;

	/* With the queue empty, a callback that is running does not set the alarm again. */
	spin_lock_bh(&clock->lock);
	timerqueue_init_head(&clock->queue);
	spin_unlock_bh(&clock->lock);
	hrtimer_cancel(&clock->hrtimer);
	hrtimer_cancel(&clock->waker);
	xa_for_each(&clock->numbered, number, timer)
		kfree(timer);
	xa_destroy(&clock->numbered);
}

void gprsim_clock_collect(struct gprsim_clock *clock)
{
	struct gprsim_events *events = &clock_daemon(clock)->events;
	struct numbered_timer *timer, *next;

	spin_lock_bh(&clock->lock);
	list_for_each_entry_safe(timer, next, &clock->expired, entry) {
		if (gprsim_event(events, GPRSIM_CMD_TIMER_NTF, 0, ATTR_U32(TIMER, timer->number),
				 ATTR_U32(GENERATION, timer->generation),
				 ATTR_U64(TIME, timer->fired_at))) {
			gprsim_events_ring(events);
			break;
		}
		list_del_init(&timer->entry);
	}
	spin_unlock_bh(&clock->lock);
}

void gprsim_clock_show(struct gprsim_clock *clock, struct seq_file *file)
{
	struct numbered_timer *timer;
	unsigned long number;

	xa_for_each(&clock->numbered, number, timer) {
		bool fired;

		spin_lock_bh(&clock->lock);
		fired = !list_empty(&timer->entry);
		if (fired || timerqueue_node_queued(&timer->timer.node)) {
			seq_printf(file, "daemon %u modem %d %s deadline %lld",
				   clock_daemon(clock)->id, timer->modem,
				   *timer->name ? timer->name : "-", timer->timer.node.expires);
			if (fired)
				seq_printf(file, " fired %llu", timer->fired_at);
			seq_putc(file, '\n');
		}
		spin_unlock_bh(&clock->lock);
	}
}

static struct numbered_timer *find_or_add(struct gprsim_clock *clock, u32 number)
{
	struct numbered_timer *timer = xa_load(&clock->numbered, number);

	if (timer)
		return timer;
	timer = kzalloc(sizeof(*timer), GFP_KERNEL);
	if (!timer)
		return NULL;
	timer->number = number;
	gprsim_timer_init(&timer->timer, NULL);
	INIT_LIST_HEAD(&timer->entry);
	if (xa_insert(&clock->numbered, number, timer, GFP_KERNEL)) {
		kfree(timer);
		return NULL;
	}
	return timer;
}

int gprsim_op_timer_start(struct gprsim_call *call)
{
	struct gprsim_clock *clock = &call->daemon->clock;
	struct numbered_timer *timer = find_or_add(clock, call_u32(call, TIMER));

	if (!timer)
		return -ENOMEM;
	spin_lock_bh(&clock->lock);
	list_del_init(&timer->entry);
	timer->generation = call_u32(call, GENERATION);
	timer->modem = call_attr(call, INDEX) ? call_u32(call, INDEX) : -1;
	*timer->name = '\0';
	if (call_attr(call, TIMER_NAME))
		nla_strscpy(timer->name, call_attr(call, TIMER_NAME), sizeof(timer->name));
	set_timer(clock, &timer->timer, nla_get_u64(call_attr(call, TIME)));
	spin_unlock_bh(&clock->lock);
	return 0;
}

int gprsim_op_timer_stop(struct gprsim_call *call)
{
	struct gprsim_clock *clock = &call->daemon->clock;
	struct numbered_timer *timer = xa_load(&clock->numbered, call_u32(call, TIMER));

	if (!timer)
		return refuse(call, -ENOENT, "that timer was never started");
	spin_lock_bh(&clock->lock);
	list_del_init(&timer->entry);
	set_timer(clock, &timer->timer, KTIME_MAX);
	spin_unlock_bh(&clock->lock);
	return 0;
}

/* Moves to the first deadline up to the given time, and fires that one timer. */
int gprsim_op_clock_step(struct gprsim_call *call)
{
	u64 until = min_t(u64, nla_get_u64(call_attr(call, TIME)), KTIME_MAX - 1), now;
	struct gprsim_clock *clock = &call->daemon->clock;
	struct gprsim_timer *due;

	if (clock->speed)
		return refuse(call, -EINVAL, "only a clock of speed 0 can be stepped");
	spin_lock_bh(&clock->lock);
	due = first_due(clock, until);
	now = max_t(u64, gprsim_clock_now(clock), due ? due->node.expires : until);
	atomic64_set(&clock->stepped_time, now);
	spin_unlock_bh(&clock->lock);

	if (due) {
		hrtimer_start(&clock->hrtimer, clock->origin, HRTIMER_MODE_ABS_SOFT);
		wait_for_completion(&clock->stepped);
		gprsim_clock_collect(clock);
	}
	return gprsim_reply(call, ATTR_U64(TIME, now), ATTR_FLAG(FIRED, due));
}
