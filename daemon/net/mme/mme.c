// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The MME's hold on one mobile: its connection and radio bearers (TS 24.301 5.3.1), and
 * the procedures that the network begins, which wait their turn as the SGSN's jobs do.
 */
#include "net/mme/internal.h"

bool mme_serves(const struct station *station)
{
	return station->mme && station->mme->serves;
}

struct domain *mme_domain(const struct station *station)
{
	return &station->mme->domain;
}

bool mme_connected(const struct station *station)
{
	return station->mme->connected;
}

/* The daemon never sees the module's packets, so it asks how many there have been. */
static uint64_t packets_crossed(struct station *station)
{
	struct link_stats stats;

	station->end->ops->get_stats(station->end, &stats);
	return stats.tx_packets + stats.rx_packets;
}

void mme_keep_connection(struct station *station)
{
	uint64_t inactivity = station->net->config.inactivity;

	if (inactivity)
		timer_start(&station->mme->inactivity, inactivity);
}

static void inactive(struct timer *timer)
{
	struct mme *mme = container_of(timer, struct mme, inactivity);
	struct station *station = mme->domain.station;
	uint64_t packets = packets_crossed(station);

	/* A mobile whose request a rule has swallowed is left to give up by itself. */
	if (!mme->bearers_up)
		return;
	if (packets == mme->packets && !mme->procedure && !bearer_busy(station))
		mme_release(station);
	else
		mme_keep_connection(station);
	mme->packets = packets;
}

static int mme_free(struct mme *mme)
{
	retry_stop(&mme->domain.retry);
	timer_stop(&mme->inactivity);
	return 0;
}

struct mme *mme_get(struct station *station)
{
	struct mme *mme = station->mme;

	if (mme)
		return mme;
	mme = talloc_zero(station, struct mme);
	domain_init(&mme->domain, station, &mme_ops);
	timer_init(&mme->inactivity, station->net->env, station->radio->modem, NULL, inactive);
	mme->current = NAS_NO_CONTEXT;
	mme->proposed = NAS_NO_CONTEXT;
	talloc_set_destructor(mme, mme_free);
	station->mme = mme;
	return mme;
}

static void indicate(struct station *station, int kind)
{
	air_indicate(station->radio, station->mme->domain.cell,
		     &(struct air_indication){ .kind = kind });
}

void mme_raise_bearers(struct station *station)
{
	struct mme *mme = station->mme;

	if (!mme->bearers_up) {
		indicate(station, AIR_BEARERS_UP);
		mme->packets = packets_crossed(station);
	}
	mme->bearers_up = true;
	mme->jobs &= ~JOB_DELIVER;
	air_route(station->radio, mme->domain.cell);
	station->end->ops->suspend(station->end, false);
	mme_keep_connection(station);
}

static void abandon_procedure(struct mme *mme)
{
	retry_stop(&mme->domain.retry);
	TALLOC_FREE(mme->request);
	mme->procedure = MME_IDLE;
}

void mme_released(struct station *station)
{
	struct mme *mme = station->mme;

	if (!mme || !mme->connected)
		return;
	mme->connected = false;
	mme->bearers_up = false;
	mme->secure = false;
	timer_stop(&mme->inactivity);
	hold_drop(station, AIR_NAS);
	if (mme->serves)
		station->end->ops->suspend(station->end, true);
	if (mme->procedure == MME_DETACH)
		mme_detach_done(station);
	else if (mme->serves && !mme->domain.area)
		mme_forget(station);
	abandon_procedure(mme);
	mme_run_jobs(station);
}

void mme_release(struct station *station)
{
	if (station->mme->connected)
		indicate(station, AIR_CONNECTION_RELEASE);
	mme_released(station);
}

/* The keys stay, as the mobile's do. */
void mme_forget(struct station *station)
{
	struct mme *mme = station->mme;

	sm_release(station, UINT16_MAX);
	station->end->ops->discard(station->end);
	abandon_procedure(mme);
	mme->domain.area = NULL;
	mme->jobs = 0;
}

void mme_lose(struct station *station)
{
	mme_forget(station);
	mme_release(station);
}

void mme_end_procedure(struct station *station)
{
	struct mme *mme = station->mme;

	abandon_procedure(mme);
	mme_run_jobs(station);
	centre_alert(station);
	if (!mme->bearers_up)
		mme_release(station);
}

void mme_run_jobs(struct station *station)
{
	struct mme *mme = station->mme;

	if (!mme->jobs || !mme->domain.area || mme->procedure)
		return;
	if (!mme->connected) {
		mme_page(station);
		return;
	}
	/* Until a request that a rule delays has been served. */
	if (!mme->secure || (!mme->bearers_up && !llist_empty(&station->held)))
		return;
	mme_raise_bearers(station);
	if (take_job(&mme->jobs, JOB_INFORM))
		domain_inform(&mme->domain, L3_EMM_INFORMATION);
	if (take_job(&mme->jobs, JOB_SMS))
		centre_ready(station);
	if (take_job(&mme->jobs, JOB_SESSION)) {
		bearer_start_offers(station);
		sm_start_orders(station);
	}
	if (take_job(&mme->jobs, JOB_DETACH)) {
		mme_start_detach(station);
	} else if (take_job(&mme->jobs, JOB_AUTHENTICATE)) {
		mme->procedure = MME_AUTHENTICATE;
		mme_secure(station, NULL, true);
	} else if (take_job(&mme->jobs, JOB_REALLOCATE)) {
		mme_reallocate(station);
	}
}

void mme_add_job(struct station *station, unsigned int job)
{
	if (!station->mme->domain.area)
		return;
	station->mme->jobs |= job;
	mme_run_jobs(station);
}

static const char *guti_text(const struct mme *mme, char text[L3_GUTI_TEXT_SIZE])
{
	struct l3_guti guti = mme_guti(mme, mme->domain.tmsi);

	return l3_guti_text(&guti, text, L3_GUTI_TEXT_SIZE);
}

void mme_describe(const struct station *station, char **output)
{
	const struct mme *mme = station->mme;
	char text[L3_GUTI_TEXT_SIZE];

	if (mme && mme->domain.area)
		say(output, "  MME: IMSI %s, GUTI %s, cell %s, %s, EEA%u\n", mme->domain.imsi,
		    guti_text(mme, text), mme->domain.area->name,
		    mme->connected ? "connected" : "idle", mme->current.eea);
	else if (mme)
		say(output, "  MME: detached\n");
}

void mme_list(const struct station *station, struct json *data)
{
	const struct mme *mme = station->mme;
	char text[L3_GUTI_TEXT_SIZE];
	bool attached = mme && mme->domain.area;

	if (!mme)
		return;
	json_open(data, "mme", '{');
	json_bool(data, "attached", attached);
	json_string(data, "imsi", attached ? mme->domain.imsi : NULL);
	json_string(data, "guti", attached ? guti_text(mme, text) : NULL);
	json_string(data, "cell", attached ? mme->domain.area->name : NULL);
	json_bool(data, "connected", mme->connected);
	json_int(data, "eea", mme->current.eea);
	json_close(data, '}');
}
