// SPDX-License-Identifier: GPL-2.0-or-later
/* The built-in network's side of the air: it decodes what comes and hands it to the right node. */
#include <time.h>

#include "net/core/core.h"
#include "net/core/ggsn.h"

static int station_free(struct station *station)
{
	centre_remove_station(station);
	sm_release(station, UINT16_MAX);
	talloc_free(station->invitation);
	talloc_free(station->mme);
	retry_stop(&station->sgsn.domain.retry);
	retry_stop(&station->msc.domain.retry);
	work_cancel(&station->msc.release);
	station->radio->network_priv = NULL;
	return 0;
}

struct station *station_of(struct net *net, struct air_radio *radio)
{
	return net->air->network_priv == net ? radio->network_priv : NULL;
}

static struct station *station_get(struct net *net, struct air_radio *radio)
{
	struct station *station = radio->network_priv;

	if (station)
		return station;
	station = talloc_zero(net, struct station);
	station->net = net;
	station->radio = radio;
	station->end = radio->network_end;
	INIT_LLIST_HEAD(&station->contexts);
	INIT_LLIST_HEAD(&station->held);
	sgsn_init(station);
	msc_init(station);
	bss_init(station);
	talloc_set_destructor(station, station_free);
	radio->network_priv = station;
	centre_add_station(station);
	return station;
}

static void send_octets(struct station *station, struct air_cell *cell, enum air_channel channel,
			enum l3_type type, const uint8_t *data, size_t len)
{
	if (channel == AIR_NAS)
		mme_send_octets(station, data, len);
	else if (channel == AIR_LLC && l3_protocol(type) == L3_SMS)
		station->end->ops->send_sms(station->end, data, len);
	else if (channel == AIR_LLC)
		station->end->ops->send(station->end, data, len, !l3_may_be_clear(type));
	else
		air_send_downlink(station->net->air, station->radio, cell, channel, data, len);
}

void station_send(struct station *station, struct air_cell *cell, const struct l3_msg *msg)
{
	uint8_t data[AIR_MAX_MESSAGE];
	int len = l3_encode(msg, data, sizeof(data));

	OSMO_ASSERT(len > 0);
	send_octets(station, cell, l3_channel(msg->type), msg->type, data, len);
}

struct domain *station_packet_domain(const struct station *station)
{
	return mme_serves(station) ? mme_domain(station) : (struct domain *)&station->sgsn.domain;
}

void station_add_job(struct station *station, enum sgsn_job job)
{
	if (mme_serves(station))
		mme_add_job(station, job);
	else
		sgsn_add_job(station, job);
}

const struct rule *station_apn_rule(struct station *station, const char *apn)
{
	return rules_match_apn(station->net->rules, station->radio->modem,
			       station_packet_domain(station)->cell, apn);
}

const struct rule *domain_rule(struct domain *domain, enum procedure procedure,
			       enum rule_action action)
{
	struct station *station = domain->station;

	return rules_match(station->net->rules, station->radio->modem, procedure, action,
			   domain->cell);
}

/* TS 24.008 clause 8 */
static void answer_malformed(struct station *station, const struct net_uplink *uplink,
			     const struct l3_msg *msg, enum l3_error error)
{
	static const enum l3_type status_types[] = {
		[L3_MM] = L3_MM_STATUS,	  [L3_RR] = L3_RR_STATUS,   [L3_CC] = L3_CC_STATUS,
		[L3_GMM] = L3_GMM_STATUS, [L3_SM] = L3_SM_STATUS,   [L3_SS] = L3_UNKNOWN,
		[L3_EMM] = L3_EMM_STATUS, [L3_ESM] = L3_ESM_STATUS,
	};
	struct l3_msg status = { .cause = l3_error_cause(error),
				 .ti = msg->ti,
				 .ebi = msg->ebi,
				 .pti = msg->pti,
				 .ti_flag = !msg->ti_flag };
	bool linked = uplink->channel == AIR_LLC ?
			      station->sgsn.tlli != LINK_NO_TLLI :
			      station->msc.connected || uplink->channel == AIR_NAS;

	if (linked && msg->protocol == L3_SMS) {
		(uplink->channel == AIR_LLC ? centre_receive_ps : centre_receive_cs)(station, msg,
										     error);
		return;
	}
	if (!status.cause || !linked || msg->protocol >= ARRAY_SIZE(status_types))
		return;
	status.type = status_types[msg->protocol];
	if (status.type && status.type != msg->type && l3_channel(status.type) == uplink->channel)
		station_send(station, uplink->cell, &status);
}

void station_serve(struct station *station, const struct net_uplink *uplink,
		   const struct l3_msg *msg)
{
	if (uplink->channel == AIR_NAS) {
		mme_receive(station, msg);
	} else if (uplink->channel == AIR_LLC) {
		station->sgsn.domain.cell = uplink->cell;
		sgsn_receive(station, uplink, msg);
	} else {
		station->msc.domain.cell = uplink->cell;
		rr_receive(station, msg);
	}
}

void net_serve(struct net *net, const struct net_uplink *uplink)
{
	struct station *station = station_get(net, uplink->radio);
	struct l3_msg msg;
	enum l3_error error =
		l3_decode(&msg, uplink->channel, L3_UPLINK, uplink->data, uplink->len);

	if (uplink->channel == AIR_LLC && station->sgsn.gea && !uplink->ciphered &&
	    !l3_may_be_clear(msg.type))
		return;
	if (error)
		answer_malformed(station, uplink, &msg, error);
	else if (!hold_back(station, uplink, &msg))
		station_serve(station, uplink, &msg);
}

void net_reply(struct net *net, const struct net_uplink *uplink, const uint8_t *data, size_t len)
{
	struct station *station = station_get(net, uplink->radio);
	enum air_channel channel = uplink->channel == AIR_RACH ? AIR_CCCH : uplink->channel;
	uint32_t tlli = station->sgsn.tlli;
	bool other_tlli = channel == AIR_LLC && uplink->tlli != tlli;
	struct l3_msg msg;

	l3_decode(&msg, channel, L3_DOWNLINK, data, len);
	if (other_tlli)
		sgsn_use_tlli(station, uplink->tlli);
	send_octets(station, uplink->cell, channel, msg.type, data, len);
	if (other_tlli && tlli == LINK_NO_TLLI)
		sgsn_forget(station);
	else if (other_tlli)
		sgsn_use_tlli(station, tlli);
}

void net_set_filter(struct net *net, bool (*filter)(void *priv, const struct net_uplink *uplink),
		    void *priv)
{
	net->filter = filter;
	net->filter_priv = priv;
}

bool net_has_filter(const struct net *net)
{
	return net->filter;
}

struct net_uplink net_uplink_from_pdu(struct air_radio *radio, struct air_cell *cell,
				      const struct link_pdu *pdu)
{
	return (struct net_uplink){ .radio = radio,
				    .cell = cell,
				    .channel = AIR_LLC,
				    .tlli = pdu->tlli,
				    .ciphered = pdu->ciphered,
				    .data = pdu->data,
				    .len = pdu->len };
}

static void take(struct net *net, const struct net_uplink *uplink)
{
	if (!net->filter || !net->filter(net->filter_priv, uplink))
		net_serve(net, uplink);
}

static void on_receive(void *priv, struct air_radio *radio, struct air_cell *cell,
		       enum air_channel channel, const uint8_t *data, size_t len)
{
	struct net_uplink uplink = {
		.radio = radio, .cell = cell, .channel = channel, .data = data, .len = len
	};
	uint8_t opened[AIR_MAX_MESSAGE];

	if (channel == AIR_NAS) {
		uplink.data = memcpy(opened, data, len);
		if (!len || !mme_open(station_get(priv, radio), &uplink, opened))
			return;
	}
	take(priv, &uplink);
}

static void on_pdu(void *priv, struct air_radio *radio, struct air_cell *cell,
		   const struct link_pdu *pdu)
{
	const struct net_uplink uplink = net_uplink_from_pdu(radio, cell, pdu);
	struct station *station = station_get(priv, radio);

	if (!cell)
		return;
	sgsn_heard(station, cell, pdu);
	if ((pdu->kind == LINK_PDU_SIGNALLING || pdu->kind == LINK_PDU_SMS) && pdu->len)
		take(priv, &uplink);
	sgsn_run_jobs(station);
}

static void on_released(void *priv, struct air_radio *radio)
{
	rr_released(station_get(priv, radio));
	mme_released(station_get(priv, radio));
}

static void on_resumed(void *priv, struct air_radio *radio, bool confirmed)
{
	rr_resumed(station_get(priv, radio), confirmed);
}

static void on_ready(void *priv, struct air_radio *radio, bool ready)
{
	station_get(priv, radio)->sgsn.ready = ready;
}

static void on_packet(void *priv, struct air_radio *radio, uint8_t nsapi, const uint8_t *data,
		      size_t len)
{
	sm_packet(station_get(priv, radio), nsapi, data, len);
}

static void on_data_waiting(void *priv, struct air_radio *radio)
{
	station_add_job(station_get(priv, radio), JOB_DELIVER);
}

static void on_radio_gone(void *priv, struct air_radio *radio)
{
	talloc_free(radio->network_priv);
}

static const struct air_network_ops network_ops = {
	.receive = on_receive,
	.released = on_released,
	.resumed = on_resumed,
	.pdu = on_pdu,
	.ready = on_ready,
	.packet = on_packet,
	.data_waiting = on_data_waiting,
	.radio_gone = on_radio_gone,
};

static int net_free(struct net *net)
{
	if (net->air->network_priv == net)
		air_set_network(net->air, NULL, NULL);
	return 0;
}

struct net *net_create(void *ctx, struct env *env, struct air *air, const struct net_config *config,
		       const struct net_apn *apns, unsigned int apn_count)
{
	struct net *net = talloc_zero(ctx, struct net);

	net->env = env;
	net->air = air;
	net->config = *config;
	net->hlr = hlr_create(net, env);
	net->ggsn = ggsn_create(net, &net->config, apns, apn_count);
	net->rules = rules_create(net, env);
	net->centre = centre_create(net);
	net->epoch = time(NULL) - (int64_t)(clock_now(env->clock) / SECONDS(1));
	talloc_set_destructor(net, net_free);
	air_set_network(air, &network_ops, net);
	return net;
}

int net_add_subscriber(struct net *net, const char *imsi, const struct osmo_sub_auth_data *auth,
		       struct error *err)
{
	return hlr_add(net->hlr, imsi, auth, err);
}

void net_remove_subscriber(struct net *net, const char *imsi)
{
	hlr_remove(net->hlr, imsi);
}

void net_describe_rules(struct net *net, int modem, char **output)
{
	rules_describe(net->rules, modem, output);
}

void net_list_rules(struct net *net, int modem, struct json *data)
{
	rules_list(net->rules, modem, data);
}

unsigned int net_rule_room(struct net *net, int modem, const char *name)
{
	return rules_room(net->rules, modem, name);
}

void net_forget_modem(struct net *net, int modem)
{
	rules_forget_modem(net->rules, modem);
	centre_forget_modem(net, modem);
}
