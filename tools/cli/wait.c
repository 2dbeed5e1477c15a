// SPDX-License-Identifier: GPL-2.0-or-later
/* gprsim wait. It follows the events, so a state that lasts only a moment counts too. */
#include <errno.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "base/text.h"
#include "cli.h"

/* Between looks for a daemon that has not started yet, in microseconds. */
#define DAEMON_POLL 50000
#define FIRST_LOOK 5000 /* milliseconds */

enum state {
	ATTACHED,
	DETACHED,
	CONNECTED,
	DISCONNECTED,
	REGISTERED,
	HOME,
	ROAMING,
	SEARCHING,
	DENIED,
	READY,
	STANDBY,
	ON,
	OFF,
	GMM_STATE,
};

static const char *const state_names[] = {
	"attached",  "detached", "connected", "disconnected", "registered", "home", "roaming",
	"searching", "denied",	 "ready",     "standby",      "on",	    "off",  NULL,
};

/* TS 24.008 4.1.3.1 */
static const char *const gmm_states[] = {
	"GMM-NULL",
	"GMM-DEREGISTERED",
	"GMM-REGISTERED-INITIATED",
	"GMM-REGISTERED",
	"GMM-DEREGISTERED-INITIATED",
	"GMM-ROUTING-AREA-UPDATING-INITIATED",
	NULL,
};

static const char *const gmm_substates[] = {
	"NORMAL-SERVICE",
	"LIMITED-SERVICE",
	"ATTACH-NEEDED",
	"ATTEMPTING-TO-ATTACH",
	"NO-IMSI",
	"NO-CELL-AVAILABLE",
	"SUSPENDED",
	"UPDATE-NEEDED",
	"ATTEMPTING-TO-UPDATE",
	"ATTEMPTING-TO-UPDATE-MM",
	"IMSI-DETACH-INITIATED",
	NULL,
};

struct waiter {
	struct cli *cli;
	enum state state;
	const char *name;
	char last[256]; /* what the modem was when last seen */
};

static int parse_state(const char *name, struct error *err)
{
	const char *dot = strchrnul(name, '.');
	char state[64];

	if (strncasecmp(name, "GMM-", 4))
		return text_to_choice("the state", name, state_names, err);
	snprintf(state, sizeof(state), "%.*s", (int)(dot - name), name);
	if (text_to_choice("the GMM state", state, gmm_states, err) < 0 ||
	    (*dot && text_to_choice("the substate", dot + 1, gmm_substates, err) < 0))
		return -EINVAL;
	return GMM_STATE;
}

static bool in_gmm_state(const char *now, const char *wanted)
{
	size_t len = strlen(wanted);

	return !strncasecmp(now, wanted, len) && (!now[len] || now[len] == '.');
}

static bool either_side(const struct gprsim_modem *modem, enum gprsim_registration registration)
{
	return modem->cs == registration || modem->ps == registration;
}

static bool reached(struct waiter *waiter, const struct gprsim_modem *modem)
{
	const bool holds[] = {
		[ATTACHED] = modem->attached,
		[DETACHED] = !modem->attached,
		[CONNECTED] = status_connected(modem),
		[DISCONNECTED] = !status_connected(modem),
		[REGISTERED] = status_registered(modem->cs) || status_registered(modem->ps),
		[HOME] = either_side(modem, GPRSIM_REGISTRATION_HOME),
		[ROAMING] = either_side(modem, GPRSIM_REGISTRATION_ROAMING),
		[SEARCHING] = either_side(modem, GPRSIM_REGISTRATION_SEARCHING),
		[DENIED] = either_side(modem, GPRSIM_REGISTRATION_DENIED),
		[READY] = modem->ready,
		[STANDBY] = modem->attached && !modem->ready,
		[ON] = modem->power == GPRSIM_POWER_ON,
		[OFF] = modem->power != GPRSIM_POWER_ON,
		[GMM_STATE] = in_gmm_state(modem->gmm_state, waiter->name),
	};

	status_summary(modem, waiter->last, sizeof(waiter->last));
	return holds[waiter->state];
}

static int await_daemon(struct cli *cli)
{
	int rc;

	while ((rc = cli_open(cli)) == -ENOENT && cli->timeout != GPRSIM_FOREVER &&
	       cli_renew_timeout(cli))
		usleep(DAEMON_POLL);
	/* However short the wait is to be, the present state deserves a look. */
	if (cli->timeout != GPRSIM_FOREVER && cli->timeout < FIRST_LOOK)
		gprsim_set_timeout(cli->sim, FIRST_LOOK);
	return rc;
}

/* These two return 1 once the state is reached. */
static int look(struct waiter *waiter)
{
	struct cli *cli = waiter->cli;
	struct gprsim_modem modem;
	int rc = gprsim_get(cli->sim, cli->modem, &modem);

	if (rc == -ENODEV && cli->timeout != GPRSIM_FOREVER) {
		strcpy(waiter->last, "not there");
		return 0;
	}
	return rc ?: reached(waiter, &modem);
}

static int follow(struct waiter *waiter)
{
	struct cli *cli = waiter->cli;
	struct gprsim_event event;
	int rc = cli_renew_timeout(cli) ? gprsim_next_event(cli->sim, &event) : -ETIMEDOUT;

	if (rc == -ENOBUFS)
		return look(waiter);
	if (rc || event.modem.index != cli->modem)
		return rc;
	return event.type == GPRSIM_EVENT_REMOVED ? look(waiter) : reached(waiter, &event.modem);
}

int run_wait(struct cli *cli)
{
	struct waiter waiter = { .cli = cli };
	int rc = cli_expect(cli, 1, "one state") ?: parse_state(cli->argv[0], &cli->err);

	if (rc < 0)
		return rc;
	waiter.state = rc;
	waiter.name = cli->argv[0];
	rc = await_daemon(cli) ?: gprsim_subscribe(cli->sim, GPRSIM_GROUPS_EVENTS) ?: look(&waiter);
	while (!rc)
		rc = follow(&waiter);
	if (rc == -ETIMEDOUT && *waiter.last)
		error_say(&cli->err, "timed out after %g s waiting for %s; modem %d is %s",
			  cli->timeout / 1000.0, waiter.name, cli->modem, waiter.last);
	return rc < 0 ? rc : 0;
}
