// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The SGSN's hold on one mobile: its logical link, ciphering, READY and STANDBY,
 * and the procedures that the network begins, which wait their turn as jobs.
 *
 * One timer serves whatever GMM is waiting for: T3313 for a page, T3322 for a
 * detach, T3350 for a new P-TMSI, T3360 for a challenge, T3370 for an identity.
 */
#include <string.h>

#include <osmocom/gsm/gsm_utils.h>

#include "net/core/core.h"

#define GEA4 4

static void send_page(struct retry *retry)
{
	domain_page(container_of(retry, struct domain, retry), true);
}

/* Held data goes. The other jobs stay until the mobile is heard again. */
static void page_unanswered(struct retry *retry)
{
	struct station *station = container_of(retry, struct station, sgsn.domain.retry);

	station->sgsn.jobs &= ~JOB_DELIVER;
	station->end->ops->discard(station->end);
}

static const struct retry_plan paging = { "T3313", SECONDS(5), 3, send_page, page_unanswered };

/* The strongest that both sides have. GEA4 takes the long key of a UMTS challenge. */
static uint8_t choose_gea(const struct station *station)
{
	unsigned int common = station->net->config.gea & station->sgsn.offered_gea;
	uint8_t gea = station->sgsn.domain.challenge.umts ? GEA4 : GEA4 - 1;

	while (gea && !(common & 1U << (gea - 1)))
		gea--;
	return gea;
}

void sgsn_send(struct station *station, struct l3_msg *msg)
{
	if (msg->type == L3_AUTH_CIPH_REQUEST)
		msg->gea = choose_gea(station);
	station_send(station, NULL, msg);
}

static void transmit(struct domain *domain, struct l3_msg *msg)
{
	sgsn_send(domain->station, msg);
}

static void authenticated(struct domain *domain)
{
	struct station *station = domain->station;
	struct link_cipher cipher = { .gea = choose_gea(station) };

	if (cipher.gea == GEA4)
		memcpy(cipher.key, domain->challenge.kc128, sizeof(domain->challenge.kc128));
	else
		memcpy(cipher.key, domain->challenge.kc, sizeof(domain->challenge.kc));
	station->sgsn.gea = cipher.gea;
	station->end->ops->set_cipher(station->end, &cipher);
}

static void verified(struct domain *domain)
{
	if (domain->station->sgsn.procedure == SGSN_AUTHENTICATE)
		sgsn_end_procedure(domain->station);
	else
		sgsn_accept(domain->station);
}

static void unknown(struct domain *domain)
{
	if (domain->station->sgsn.procedure == SGSN_AUTHENTICATE)
		sgsn_forget(domain->station);
	else
		sgsn_reject(domain->station, GMM_CAUSE_GPRS_OTHER_NOTALLOWED, 0);
}

static void failed(struct domain *domain)
{
	if (domain->area)
		sgsn_end_procedure(domain->station);
	else
		sgsn_forget(domain->station);
}

static const struct domain_ops sgsn_ops = {
	.identity_request = L3_GMM_IDENTITY_REQUEST,
	.auth_request = L3_AUTH_CIPH_REQUEST,
	.auth_reject = L3_AUTH_CIPH_REJECT,
	.ask_imsi = { "T3370", SECONDS(6), 5, domain_send_imsi_request, domain_give_up },
	.ask_imei = { "T3370", SECONDS(6), 5, domain_send_imei_request, domain_give_up },
	.authenticate = { "T3360", SECONDS(6), 5, domain_send_challenge, domain_give_up },
	.tmsi_bits = ~TMSI_MASK,
	.send = transmit,
	.authenticated = authenticated,
	.verified = verified,
	.unknown = unknown,
	.failed = failed,
};

void sgsn_init(struct station *station)
{
	domain_init(&station->sgsn.domain, station, &sgsn_ops);
	station->sgsn.tlli = LINK_NO_TLLI;
}

void sgsn_use_tlli(struct station *station, uint32_t tlli)
{
	const struct domain *domain = &station->sgsn.domain;
	uint32_t local = domain->area ? gprs_tmsi2tlli(domain->tmsi, TLLI_LOCAL) : LINK_NO_TLLI;

	station->sgsn.tlli = tlli == LINK_NO_TLLI ? local : tlli;
	station->end->ops->assign(station->end, station->sgsn.tlli,
				  station->sgsn.tlli == local ? LINK_NO_TLLI : local);
}

unsigned int sgsn_step_back(struct station *station)
{
	struct sgsn *sgsn = &station->sgsn;
	unsigned int jobs = sgsn->jobs | (sgsn->procedure == SGSN_DETACH ? JOB_DETACH : 0);

	talloc_free(station->invitation);
	hold_drop(station, AIR_LLC);
	retry_stop(&sgsn->domain.retry);
	station->end->ops->set_cipher(station->end, &(struct link_cipher){});
	sgsn->domain.area = NULL;
	sgsn->procedure = SGSN_IDLE;
	sgsn->jobs = 0;
	sgsn->gea = 0;
	return jobs;
}

void sgsn_forget(struct station *station)
{
	struct sgsn *sgsn = &station->sgsn;

	mme_step_back(station);
	sm_release(station, UINT16_MAX);
	sgsn_step_back(station);
	*sgsn = (struct sgsn){ .domain = sgsn->domain, .tlli = LINK_NO_TLLI };
	station->end->ops->reset(station->end);
}

void sgsn_answer_stranger(struct station *station, uint32_t tlli, struct l3_msg *msg)
{
	sgsn_forget(station);
	sgsn_use_tlli(station, tlli);
	sgsn_send(station, msg);
	sgsn_forget(station);
}

void sgsn_end_procedure(struct station *station)
{
	retry_stop(&station->sgsn.domain.retry);
	station->sgsn.procedure = SGSN_IDLE;
	if (station->sgsn.domain.old_tmsi == NO_TMSI)
		sgsn_use_tlli(station, LINK_NO_TLLI);
	sgsn_run_jobs(station);
	centre_alert(station);
}

void sgsn_run_jobs(struct station *station)
{
	struct sgsn *sgsn = &station->sgsn;

	if (!sgsn->jobs || !sgsn->domain.area || sgsn->procedure || sgsn->suspended)
		return;
	if (!sgsn->ready) {
		if (sgsn->domain.retry.plan != &paging)
			retry_start(&sgsn->domain.retry, &paging);
		return;
	}
	retry_stop(&sgsn->domain.retry);
	take_job(&sgsn->jobs, JOB_DELIVER);
	if (take_job(&sgsn->jobs, JOB_INFORM))
		domain_inform(&sgsn->domain, L3_GMM_INFORMATION);
	if (take_job(&sgsn->jobs, JOB_SMS))
		centre_ready(station);
	if (take_job(&sgsn->jobs, JOB_SESSION))
		sm_start_orders(station);
	if (take_job(&sgsn->jobs, JOB_DETACH)) {
		sgsn_start_detach(station);
	} else if (take_job(&sgsn->jobs, JOB_AUTHENTICATE)) {
		sgsn->procedure = SGSN_AUTHENTICATE;
		domain_verify(&sgsn->domain, NULL, NO_KEY);
	} else if (take_job(&sgsn->jobs, JOB_REALLOCATE)) {
		sgsn_reallocate(station);
	}
}

void sgsn_add_job(struct station *station, enum sgsn_job job)
{
	if (!station->sgsn.domain.area)
		return;
	station->sgsn.jobs |= job;
	sgsn_run_jobs(station);
}

void sgsn_suspend(struct station *station, bool suspended)
{
	if (station->sgsn.suspended == suspended)
		return;
	station->sgsn.suspended = suspended;
	if (!mme_serves(station))
		station->end->ops->suspend(station->end, suspended);
	sgsn_run_jobs(station);
}

/* TS 23.060 6.6.2: traffic from a mobile that is not attached gets it to attach. */
static void send_away(struct station *station, uint32_t tlli)
{
	struct l3_msg msg = { .type = L3_DETACH_REQUEST_MT, .network_detach_type = L3_REATTACH };

	sgsn_answer_stranger(station, tlli, &msg);
}

void sgsn_heard(struct station *station, struct air_cell *cell, const struct link_pdu *pdu)
{
	struct sgsn *sgsn = &station->sgsn;

	sgsn->domain.cell = cell;
	if (pdu->kind == LINK_PDU_USER && !sgsn->domain.area && !sgsn->procedure &&
	    !mme_serves(station)) {
		send_away(station, pdu->tlli);
	} else if (sgsn->domain.retry.plan == &paging) {
		sgsn->ready = true;
		station->end->ops->force_ready(station->end, true);
	}
}

void sgsn_receive(struct station *station, const struct net_uplink *uplink,
		  const struct l3_msg *msg)
{
	struct sgsn *sgsn = &station->sgsn;

	if (msg->protocol == L3_SM || msg->protocol == L3_SMS) {
		/* TS 24.008 4.7.3.1.6: its use of the new P-TMSI stands for a lost COMPLETE. */
		if (sgsn->domain.area && sgsn->procedure == SGSN_ATTACH)
			sgsn_complete(station, SGSN_ATTACH);
		if (sgsn->domain.area && msg->protocol == L3_SMS)
			centre_receive_ps(station, msg, L3_OK);
		else if (sgsn->domain.area)
			sm_serve(station, msg);
		else if (!sgsn->procedure && !mme_serves(station))
			send_away(station, uplink->tlli);
		return;
	}
	switch (msg->type) {
	case L3_ATTACH_REQUEST:
		sgsn_attach_request(station, uplink->tlli, msg);
		break;
	case L3_RAU_REQUEST:
		sgsn_rau_request(station, uplink->tlli, msg);
		break;
	case L3_ATTACH_COMPLETE:
		sgsn_complete(station, SGSN_ATTACH);
		break;
	case L3_RAU_COMPLETE:
		sgsn_complete(station, SGSN_RAU);
		break;
	case L3_PTMSI_REALLOC_COMPLETE:
		sgsn_complete(station, SGSN_REALLOCATE);
		break;
	case L3_DETACH_REQUEST_MO:
		sgsn_detach_request(station, uplink->tlli, msg);
		break;
	case L3_DETACH_ACCEPT_MO:
		if (sgsn->procedure == SGSN_DETACH)
			sgsn_detach_done(station);
		break;
	default:
		domain_receive(&sgsn->domain, msg);
	}
}
