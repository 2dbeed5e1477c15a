// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * How late the module's timers and a timerfd are, taking turns. Prints the 99th
 * percentile of each in microseconds, until this process has heard.
 */
#include <err.h>
#include <stdlib.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include <osmocom/core/select.h>

#include "backend/kernel/socket.h"
#include "base/env.h"

#define SAMPLES 400
/* More than a time slice, or being preempted while setting a timer would count as lateness. */
#define LEAD MSECS(10)

struct bench {
	struct env env;
	struct kernel_socket *socket;
	struct osmo_fd timerfd;
	uint64_t origin;
	uint64_t heard; /* on CLOCK_MONOTONIC */
};

static void module_event(void *priv, const struct kernel_message *event)
{
	struct bench *bench = priv;

	if (event->command == GPRSIM_CMD_TIMER_NTF)
		bench->heard = clock_monotonic();
}

static int timerfd_ready(struct osmo_fd *fd, unsigned int what)
{
	struct bench *bench = fd->data;
	uint64_t count;

	if (read(fd->fd, &count, sizeof(count)) > 0)
		bench->heard = clock_monotonic();
	return 0;
}

static void set_module_timer(struct bench *bench, uint64_t deadline)
{
	struct nlmsghdr *message = kernel_start(bench->socket, GPRSIM_CMD_TIMER_START);

	mnl_attr_put_u32(message, GPRSIM_A_DEV_TIMER, 0);
	mnl_attr_put_u32(message, GPRSIM_A_DEV_GENERATION, 0);
	mnl_attr_put_u64(message, GPRSIM_A_DEV_TIME, deadline - bench->origin);
	if (kernel_call(bench->socket, NULL))
		errx(1, "the module refused a timer");
}

static void set_timerfd(struct bench *bench, uint64_t deadline)
{
	struct itimerspec alarm = { .it_value = { (time_t)(deadline / SECONDS(1)),
						  (long)(deadline % SECONDS(1)) } };

	timerfd_settime(bench->timerfd.fd, TFD_TIMER_ABSTIME, &alarm, NULL);
}

/* Returns the deadline, once this process has heard that it passed. */
static uint64_t run_timer(struct bench *bench, void (*set)(struct bench *bench, uint64_t deadline))
{
	uint64_t deadline = clock_monotonic() + LEAD + random_below(&bench->env.random, MSECS(4));

	bench->heard = 0;
	set(bench, deadline);
	while (!bench->heard)
		loop_run_once(&bench->env.loop);
	return deadline;
}

static int compare(const void *a, const void *b)
{
	uint64_t left = *(const uint64_t *)a, right = *(const uint64_t *)b;

	return (left > right) - (left < right);
}

static double p99(uint64_t *samples)
{
	size_t rank = SAMPLES * 99 / 100;

	qsort(samples, SAMPLES, sizeof(*samples), compare);
	return (double)samples[rank - 1] / 1000;
}

static void open_both(struct bench *bench)
{
	struct nlmsghdr *message;
	struct error error;

	env_init(&bench->env, 1);
	bench->socket = kernel_socket_open(NULL, &bench->env.loop, module_event, bench, &error);
	if (!bench->socket)
		errx(1, "%s", error.text);
	message = kernel_start(bench->socket, GPRSIM_CMD_DAEMON_NEW);
	mnl_attr_put_u32(message, GPRSIM_A_DEV_SPEED, 1);
	mnl_attr_put_u32(message, GPRSIM_A_DEV_EVENTFD, kernel_socket_doorbell(bench->socket));
	if (kernel_call(bench->socket, &error))
		errx(1, "%s", error.text);
	bench->origin = kernel_u64(kernel_reply(bench->socket), GPRSIM_A_DEV_ORIGIN);

	osmo_fd_setup(&bench->timerfd, timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK), OSMO_FD_READ,
		      timerfd_ready, bench, 0);
	if (osmo_fd_register(&bench->timerfd))
		err(1, "timerfd");
}

int main(void)
{
	uint64_t heard[SAMPLES], peer[SAMPLES];
	struct bench bench = {};

	open_both(&bench);
	for (int i = 0; i < SAMPLES; i++) {
		uint64_t deadline = run_timer(&bench, set_module_timer);

		heard[i] = bench.heard - deadline;
		deadline = run_timer(&bench, set_timerfd);
		peer[i] = bench.heard - deadline;
	}
	printf("%.0f %.0f\n", p99(heard), p99(peer));
	return 0;
}
