// SPDX-License-Identifier: GPL-2.0-or-later
/* The device: its capabilities, radio switch, services and subscriptions. */
#include "host/mbim/internal.h"

#define DEVICE_TYPE_REMOVABLE 2
#define VOICE_CLASS_SEPARATE 2
#define SIM_CLASS_REMOVABLE 2
#define CONTROL_MANUAL_REGISTRATION 1
#define MAX_INFO_LEN 30

static void show_capabilities(struct mbim *mbim, struct mbim_buffer *buffer)
{
	struct mbim_writer out = mbim_write(buffer, MBIM_WORDS(16));

	mbim_put_u32(&out, DEVICE_TYPE_REMOVABLE);
	mbim_put_u32(&out, MBIM_CELLULAR_CLASS_GSM);
	mbim_put_u32(&out, VOICE_CLASS_SEPARATE);
	mbim_put_u32(&out, SIM_CLASS_REMOVABLE);
	mbim_put_u32(&out, MBIM_DATA_CLASS_GPRS);
	mbim_put_u32(&out, 0); /* SMS */
	mbim_put_u32(&out, CONTROL_MANUAL_REGISTRATION);
	mbim_put_u32(&out, 1); /* sessions */
	mbim_put_string(&out, "", 0); /* custom data class */
	mbim_put_string(&out, ms_config(mbim->ms)->imei, GSM23003_IMEI_NUM_DIGITS);
	mbim_put_string(&out, mbim->host->config->revision, MAX_INFO_LEN);
	mbim_put_string(&out, mbim->host->config->model, MAX_INFO_LEN);
}

static void show_radio(struct mbim *mbim, struct mbim_buffer *buffer)
{
	struct mbim_writer out = mbim_write(buffer, MBIM_WORDS(2));

	mbim_put_u32(&out, true); /* there is no hardware switch to be off */
	mbim_put_u32(&out, ms_status(mbim->ms)->power == MS_POWER_ON);
}

static enum mbim_status set_radio(struct mbim *mbim, struct mbim_reader *in,
				  struct ms_request *request)
{
	uint32_t on = mbim_get_u32(in);

	if (on > 1)
		return MBIM_INVALID_PARAMETERS;
	ms_set_power(mbim->ms, on ? MS_POWER_ON : MS_POWER_RADIO_OFF, request);
	return MBIM_PENDING;
}

/* Sets of CIDs have bit N for CID N. */
static uint32_t served_cids(bool with_indications)
{
	uint32_t cids = 0;

	for (uint32_t cid = 0; cid < MBIM_CIDS; cid++) {
		const struct mbim_command *command = mbim_find_command(cid);

		if (command && (command->indicates || !with_indications))
			cids |= 1U << cid;
	}
	return cids;
}

/* A record of the service's UUID, @zeros words that stay so, and the counted @cids. */
static void put_service(struct mbim_writer *out, unsigned int zeros, uint32_t cids)
{
	unsigned int count = __builtin_popcount(cids);
	struct mbim_writer service =
		mbim_write(out->buffer, MBIM_UUID_LEN + MBIM_WORDS(zeros + 1 + count));

	mbim_put_octets(&service, MBIM_UUID_BASIC_CONNECT, MBIM_UUID_LEN);
	service.at += MBIM_WORDS(zeros);
	mbim_put_u32(&service, count);
	for (uint32_t cid = 0; cid < MBIM_CIDS; cid++)
		if (cids & 1U << cid)
			mbim_put_u32(&service, cid);
	mbim_put_record(out, &service);
}

/* There are no device service streams. */
static void show_services(struct mbim *mbim, struct mbim_buffer *buffer)
{
	struct mbim_writer out = mbim_write(buffer, MBIM_WORDS(4));

	mbim_put_u32(&out, 1);
	mbim_put_u32(&out, 0);
	put_service(&out, 2, served_cids(false));
}

static void show_subscriptions(struct mbim *mbim, struct mbim_buffer *buffer)
{
	struct mbim_writer out = mbim_write(buffer, MBIM_WORDS(mbim->subscribed ? 3 : 1));

	mbim_put_u32(&out, !!mbim->subscribed);
	if (mbim->subscribed)
		put_service(&out, 0, mbim->subscribed);
}

/* An entry that names no CID stands for all of its service. */
static uint32_t get_subscription(struct mbim_reader *entry)
{
	bool basic_connect = mbim_get_uuid(entry, MBIM_UUID_BASIC_CONNECT);
	uint32_t count = mbim_get_count(entry, MBIM_WORDS(1)), cids = count ? 0 : ~0U;

	while (count--) {
		uint32_t cid = mbim_get_u32(entry);

		if (cid < MBIM_CIDS)
			cids |= 1U << cid;
	}
	return basic_connect ? cids : 0;
}

static enum mbim_status subscribe(struct mbim *mbim, struct mbim_reader *in,
				  struct ms_request *request)
{
	uint32_t count = mbim_get_count(in, MBIM_WORDS(2)), cids = 0;

	while (count-- && !in->malformed) {
		struct mbim_reader entry = mbim_get_record(in, MBIM_UUID_LEN + MBIM_WORDS(1));

		cids |= get_subscription(&entry);
		in->malformed |= entry.malformed;
	}
	if (in->malformed)
		return MBIM_MALFORMED;
	mbim->subscribed = cids & served_cids(true);
	return MBIM_SUCCESS;
}

const struct mbim_command mbim_device_commands[] = {
	{ MBIM_CID_DEVICE_CAPS, .show = show_capabilities },
	{ MBIM_CID_RADIO_STATE, show_radio, .set = { MBIM_WORDS(1), .run = set_radio },
	  .indicates = mbim_on_status },
	{ MBIM_CID_DEVICE_SERVICES, .show = show_services },
	{ MBIM_CID_SUBSCRIBE_LIST, show_subscriptions, .set = { MBIM_WORDS(1), .run = subscribe },
	  .set_only = true },
	{}
};
