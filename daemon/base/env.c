// SPDX-License-Identifier: GPL-2.0-or-later
/* Seeded chance, and the monitor's timeline. */
#include "base/env.h"

#include <stdarg.h>
#include <stdio.h>

#define TRACE_MAX_TEXT 1024

void env_init(struct env *env, uint64_t seed)
{
	*env = (struct env){ .random = seed };
	loop_init(&env->loop);
	INIT_LLIST_HEAD(&env->trace_listeners);
}

/* SplitMix64: any state is a good seed. */
uint32_t random_next(uint64_t *state)
{
	uint64_t z = *state += 0x9e3779b97f4a7c15;

	z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
	z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
	return (z ^ (z >> 31)) >> 32;
}

uint32_t random_below(uint64_t *state, uint32_t limit)
{
	return (uint64_t)random_next(state) * limit >> 32;
}

void trace_listen(struct env *env, struct trace_listener *listener)
{
	llist_add_tail(&listener->entry, &env->trace_listeners);
}

void trace_unlisten(struct trace_listener *listener)
{
	llist_del_init(&listener->entry);
}

bool trace_wanted(const struct env *env)
{
	return !llist_empty(&env->trace_listeners);
}

void trace(struct env *env, int modem, enum trace_kind kind, const char *source, const char *fmt,
	   ...)
{
	char text[TRACE_MAX_TEXT];
	struct trace_record record = {
		.modem = modem, .kind = kind, .source = source, .text = text
	};
	struct trace_listener *listener, *next;
	va_list args;

	if (!trace_wanted(env))
		return;
	va_start(args, fmt);
	vsnprintf(text, sizeof(text), fmt, args);
	va_end(args);
	record.time = clock_now(env->clock);
	llist_for_each_entry_safe(listener, next, &env->trace_listeners, entry)
		listener->record(listener, &record);
}
