/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Simulated time, in nanoseconds from the daemon's start, and the protocol
 * timers on it. A back end supplies the clock. What the host paces, such as the
 * guard time of "+++", uses osmo_timer on the wall clock instead.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#include <osmocom/core/linuxlist.h>
#include <osmocom/core/linuxrbtree.h>

#define MSECS(n) ((uint64_t)(n)*1000000)
#define SECONDS(n) (MSECS(n) * 1000)
#define MINUTES(n) (SECONDS(n) * 60)

#define CLOCK_STEPPED 0 /* as a speed: time moves only in clock_step() */
#define CLOCK_MAX_SPEED 100000

struct env;

struct timer {
	struct env *env;
	const char *name; /* "T3310"; NULL keeps it off the monitor */
	void (*expired)(struct timer *timer);
	uint64_t deadline;
	int modem; /* for the monitor, or NO_MODEM */
	bool running;
	union { /* the clock's own; zeroed by timer_init() */
		struct rb_node node;
		struct {
			uint32_t id;
			uint32_t generation;
		};
	};
};

struct clock {
	const struct clock_ops *ops;
	unsigned int speed;
};

struct clock_ops {
	uint64_t (*now)(struct clock *clock);
	/* Arms a stopped timer for its deadline. Equal deadlines fire in the order armed. */
	void (*arm)(struct clock *clock, struct timer *timer);
	void (*disarm)(struct clock *clock, struct timer *timer);
	bool (*step)(struct clock *clock, uint64_t until);
};

/* CLOCK_MONOTONIC, in nanoseconds. */
uint64_t clock_monotonic(void);
uint64_t clock_now(struct clock *clock);
/*
 * Moves a stepped clock to the first deadline at or before @until, fires that
 * one timer and returns true. With none due, moves to @until and returns false.
 * Drain the loop before and after.
 */
bool clock_step(struct clock *clock, uint64_t until);

void timer_init(struct timer *timer, struct env *env, int modem, const char *name,
		void (*expired)(struct timer *timer));
/* Starts or restarts. A timer must be stopped before its memory goes. */
void timer_start(struct timer *timer, uint64_t duration);
void timer_stop(struct timer *timer);
/* 0 for a timer that is not running. */
uint64_t timer_remaining(const struct timer *timer);
/* For clocks: @timer, which the clock no longer holds, has run out. */
void timer_fire(struct timer *timer);
