// SPDX-License-Identifier: GPL-2.0-or-later
/* Protocol timers, on whichever clock the back end supplies. */
#include "base/clock.h"

#include <time.h>

#include "base/env.h"

uint64_t clock_monotonic(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return SECONDS(now.tv_sec) + now.tv_nsec;
}

uint64_t clock_now(struct clock *clock)
{
	return clock->ops->now(clock);
}

bool clock_step(struct clock *clock, uint64_t until)
{
	return clock->ops->step(clock, until);
}

void timer_init(struct timer *timer, struct env *env, int modem, const char *name,
		void (*expired)(struct timer *timer))
{
	*timer = (struct timer){ .env = env, .modem = modem, .name = name, .expired = expired };
}

void timer_start(struct timer *timer, uint64_t duration)
{
	struct clock *clock = timer->env->clock;

	if (timer->running)
		clock->ops->disarm(clock, timer);
	/* The module's clock is signed. */
	if (__builtin_add_overflow(clock_now(clock), duration, &timer->deadline) ||
	    timer->deadline > INT64_MAX)
		timer->deadline = INT64_MAX;
	timer->running = true;
	clock->ops->arm(clock, timer);
	if (timer->name)
		trace(timer->env, timer->modem, TRACE_TIMER, timer->name, "started, %g s",
		      (double)duration / SECONDS(1));
}

void timer_stop(struct timer *timer)
{
	if (!timer->running)
		return;
	timer->env->clock->ops->disarm(timer->env->clock, timer);
	timer->running = false;
	if (timer->name)
		trace(timer->env, timer->modem, TRACE_TIMER, timer->name, "stopped");
}

uint64_t timer_remaining(const struct timer *timer)
{
	uint64_t now;

	if (!timer->running)
		return 0;
	now = clock_now(timer->env->clock);
	return timer->deadline > now ? timer->deadline - now : 0;
}

void timer_fire(struct timer *timer)
{
	timer->running = false;
	if (timer->name)
		trace(timer->env, timer->modem, TRACE_TIMER, timer->name, "expired");
	timer->expired(timer);
}
