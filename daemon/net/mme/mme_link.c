// SPDX-License-Identifier: GPL-2.0-or-later
/* NAS messages in and out of the MME, and what must be protected: TS 24.301 4.4.4.3. */
#include "net/mme/internal.h"

void mme_send_octets(struct station *station, const uint8_t *data, size_t len)
{
	struct mme *mme = mme_get(station);
	struct nas_pdu pdu;

	if (!mme->connected || !nas_seal_octets(&pdu, &mme->current, L3_DOWNLINK,
						mme->secure ? NAS_CIPHERED : NAS_PLAIN, data, len))
		return;
	air_send_nas_downlink(station->radio, mme->domain.cell, &pdu);
	mme_keep_connection(station);
}

void mme_send(struct station *station, const struct l3_msg *msg)
{
	uint8_t data[AIR_MAX_MESSAGE];
	int len = l3_encode(msg, data, sizeof(data));

	OSMO_ASSERT(len > 0);
	mme_send_octets(station, data, len);
}

static bool is_initial(enum l3_type type)
{
	return type == L3_EPS_ATTACH_REQUEST || type == L3_TAU_REQUEST ||
	       type == L3_SERVICE_REQUEST || type == L3_EXTENDED_SERVICE_REQUEST ||
	       type == L3_EPS_DETACH_REQUEST_MO;
}

static bool precedes_security(enum l3_type type)
{
	return type == L3_EMM_IDENTITY_RESPONSE || type == L3_EPS_AUTH_RESPONSE ||
	       type == L3_EPS_AUTH_FAILURE || type == L3_SECURITY_MODE_REJECT ||
	       type == L3_EPS_DETACH_ACCEPT;
}

bool mme_open(struct station *station, struct net_uplink *uplink, uint8_t *copy)
{
	struct mme *mme = mme_get(station);
	enum nas_header header = nas_header_of(copy);
	struct nas_context *context = header == NAS_NEW_CIPHERED ? &mme->proposed : &mme->current;
	struct l3_msg msg;

	uplink->ciphered = nas_open(context, L3_UPLINK, copy, uplink->len) == NAS_AUTHENTIC;
	if (!uplink->ciphered && nas_is_ciphered(header))
		return false;
	l3_decode(&msg, AIR_NAS, L3_UPLINK, copy, uplink->len);
	if (!uplink->ciphered && !is_initial(msg.type) &&
	    (mme->secure || !precedes_security(msg.type)))
		return false;
	if (header == NAS_NEW_CIPHERED)
		mme->current = mme->proposed;
	mme->secure = uplink->ciphered;
	mme->connected = true;
	mme->domain.cell = uplink->cell;
	mme_keep_connection(station);
	return true;
}

static void receive_registered(struct station *station, const struct l3_msg *msg)
{
	if (msg->protocol == L3_ESM)
		bearer_serve(station, msg);
	else if (msg->type == L3_UPLINK_NAS_TRANSPORT)
		mme_receive_sms(station, msg);
	else
		domain_receive(&station->mme->domain, msg);
}

void mme_receive(struct station *station, const struct l3_msg *msg)
{
	struct mme *mme = station->mme;

	switch (msg->type) {
	case L3_EPS_ATTACH_REQUEST:
		mme_attach_request(station, msg);
		break;
	case L3_TAU_REQUEST:
		mme_update_request(station, msg);
		break;
	case L3_SERVICE_REQUEST:
	case L3_EXTENDED_SERVICE_REQUEST:
		mme_service_request(station, msg);
		break;
	case L3_EPS_DETACH_REQUEST_MO:
		mme_detach_request(station, msg);
		break;
	case L3_EPS_DETACH_ACCEPT:
		if (mme->procedure == MME_DETACH)
			mme_detach_done(station);
		break;
	case L3_SECURITY_MODE_COMPLETE:
	case L3_SECURITY_MODE_REJECT:
		mme_security_answered(station, msg->type == L3_SECURITY_MODE_COMPLETE);
		break;
	case L3_ESM_INFORMATION_RESPONSE:
		mme_information_response(station, msg);
		break;
	case L3_EPS_ATTACH_COMPLETE:
		mme_complete(station, MME_ATTACH, msg);
		break;
	case L3_TAU_COMPLETE:
		mme_complete(station, MME_UPDATE, msg);
		break;
	case L3_GUTI_REALLOC_COMPLETE:
		mme_complete(station, MME_REALLOCATE, msg);
		break;
	default:
		if (mme->domain.area)
			receive_registered(station, msg);
		else
			domain_receive(&mme->domain, msg);
	}
}
