// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Attaches modem 0 and prints what becomes of it, until it is detached.
 *
 *   cc follow.c $(pkg-config --cflags --libs libgprsim) -o follow
 *   ./follow [RUN-DIR]
 */
#include <errno.h>
#include <gprsim.h>
#include <stdio.h>

#define MODEM 0

static int follow(struct gprsim *sim, const char *run_dir)
{
	struct gprsim_event event;
	int rc = gprsim_open(sim, run_dir);

	/* Subscribe first, so that the attach's own events are not missed. */
	if (!rc)
		rc = gprsim_subscribe(sim, GPRSIM_GROUPS_EVENTS);
	if (!rc)
		rc = gprsim_attach(sim, MODEM);
	while (!rc || rc == -ENOBUFS) {
		rc = gprsim_next_event(sim, &event);
		if (rc || event.type != GPRSIM_EVENT_STATUS || event.modem.index != MODEM)
			continue;
		if (event.change == GPRSIM_CHANGE_DETACHED) {
			printf("detached by the %s, cause %u\n",
			       event.by_network ? "network" : "user", event.reason.cause);
			return 0;
		}
		printf("%s in routing area %s-%u-%u\n", event.modem.gmm_state, event.modem.plmn,
		       event.modem.lac, event.modem.rac);
		fflush(stdout);
	}
	fprintf(stderr, "follow: %s\n", gprsim_outcome(sim)->text);
	return 1;
}

int main(int argc, char **argv)
{
	struct gprsim *sim = gprsim_new();
	int status = sim ? follow(sim, argc > 1 ? argv[1] : NULL) : 1;

	gprsim_free(sim);
	return status;
}
