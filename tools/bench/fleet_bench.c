// SPDX-License-Identifier: GPL-2.0-or-later
/* How attaching grows from 10,000 modems to 100,000, and the memory that each takes. */
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <osmocom/core/talloc.h>

#include "base/log.h"
#include "cpu_time.h"
#include "fault/fault.h"
#include "control/control.h"

#define RUNS 5
#define SMALL 10000
#define LARGE 100000

struct sample {
	double seconds, kib; /* for each modem */
};

static void need(const void *made, const struct error *err)
{
	if (made)
		return;
	fprintf(stderr, "fleet_bench: %s\n", err->text);
	exit(EXIT_FAILURE);
}

/* The daemon's own parts, from the first modem plugged in to the last attached. */
static struct sample attach(unsigned int count, const char *run_dir)
{
	const struct world_options options = { .backend = "user", .speed = 1, .run_dir = run_dir };
	struct config *config = config_create(NULL);
	struct control *control;
	struct sample sample;
	struct rusage usage;
	struct world *world;
	struct error err;
	double start;

	config->modem.ports = 0;
	config->modem.netdev = false;
	log_start(config, LOGL_ERROR);
	world = world_create(config, config, &options, &err);
	need(world, &err);
	control = control_create(config, world, faults_create(config, world), &err);
	need(control, &err);

	start = cpu_seconds();
	for (unsigned int i = 0; i < count; i++)
		need(modem_create(world, i, NULL, &err), &err);
	for (unsigned int i = 0; i < count; i++)
		while (!ms_status(world_modem(world, i)->ms)->attached)
			loop_run_once(&world->env.loop);
	loop_drain(&world->env.loop);
	sample.seconds = (cpu_seconds() - start) / count;
	getrusage(RUSAGE_SELF, &usage);
	sample.kib = (double)usage.ru_maxrss / count;
	talloc_free(control);
	return sample;
}

/* In a process of its own, so that no run finds memory that another has touched. */
static struct sample measure(unsigned int count, const char *run_dir)
{
	struct sample sample;
	int result[2];

	if (pipe(result))
		exit(EXIT_FAILURE);
	if (!fork()) {
		sample = attach(count, run_dir);
		_exit(write(result[1], &sample, sizeof(sample)) < 0);
	}
	close(result[1]);
	if (read(result[0], &sample, sizeof(sample)) != sizeof(sample))
		exit(EXIT_FAILURE);
	close(result[0]);
	wait(NULL);
	return sample;
}

int main(int argc, char **argv)
{
	if (argc != 2) {
		fputs("Usage: fleet_bench RUN-DIR\n", stderr);
		return 2;
	}
	for (int run = 0; run < RUNS; run++) {
		struct sample small = measure(SMALL, argv[1]), large = measure(LARGE, argv[1]);

		printf("# %.1f us for each of %d modems, %.1f us for each of %d\n",
		       small.seconds * 1e6, SMALL, large.seconds * 1e6, LARGE);
		printf("attach_growth %.3f\nkib_per_modem %.2f\n", large.seconds / small.seconds,
		       large.kib);
		fflush(stdout);
	}
	return 0;
}
