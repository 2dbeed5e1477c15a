// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * NAS into a live mobile and a live MME. The first octet of an input chooses the set-up.
 * Then come steps. Messages are signed by the end that they seem to come from, or nothing
 * would get past the MAC.
 */
#include <osmocom/core/talloc.h>

#include "base/log.h"
#include "fuzz/steps.h"
#include "ms/mobile.h"
#include "unit/stepped.h"

enum step {
	SIGNED_DOWN,
	SIGNED_UP,
	RAW_DOWN,
	RAW_UP,
	INDICATE,
	MUTE,
	WAIT,
	SWITCH_CELL,
	ACTIVATE,
	DEACTIVATE,
	DIAL,
	DETACH,
	ATTACH,
	STEPS
};

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
	log_start(NULL, LOGL_FATAL);
	return 0;
}

static bool swallow(void *priv, const struct net_uplink *uplink)
{
	return uplink->channel == AIR_NAS;
}

static void send_nas(struct modem *modem, enum step step, const uint8_t *data, size_t len)
{
	struct nas_context *context = &modem->ms->eps->nas.current;
	struct air_radio *radio = modem->radio;
	bool sign = step == SIGNED_UP && nas_in_use(context);
	struct nas_pdu pdu;

	if (!radio->cell || !radio->cell->lte ||
	    !nas_seal_octets(&pdu, context, L3_UPLINK, sign ? NAS_CIPHERED : NAS_PLAIN, data, len))
		return;
	if (step == SIGNED_DOWN)
		net_reply(modem->world->net,
			  &(struct net_uplink){
				  .radio = radio, .cell = radio->cell, .channel = AIR_NAS },
			  data, len);
	else if (step == RAW_DOWN)
		air_send_nas_downlink(radio, radio->cell, &pdu);
	else
		air_send_nas_uplink(radio, &pdu);
}

static void take_step(struct modem *modem, uint8_t what, const uint8_t *data, size_t len)
{
	enum step step = what % STEPS;
	struct air *air = modem->radio->air;
	struct air_cell *cell = air->cells[data[0] % air->cell_count];

	switch (step) {
	case INDICATE:
		air_indicate(modem->radio, modem->radio->cell ?: cell,
			     &(struct air_indication){ .kind = data[0] % 3 });
		break;
	case MUTE:
		net_set_filter(modem->world->net, data[0] & 1 ? swallow : NULL, NULL);
		break;
	case WAIT:
		stepped_pass(modem->world, SECONDS(data[0]));
		break;
	case SWITCH_CELL:
		cell->on = !cell->on;
		air_cell_changed(air, cell);
		break;
	case ACTIVATE:
		ms_activate(modem->ms, 1 + data[0] % 2, NULL);
		break;
	case DEACTIVATE:
		ms_deactivate(modem->ms, 1 + data[0] % 2, NULL);
		break;
	case DIAL:
		ms_dial(modem->ms, data[0] & 1 ? "112" : "5550100", NULL);
		break;
	case DETACH:
		ms_detach(modem->ms, data[0] & (MS_PS | MS_CS), NULL);
		break;
	case ATTACH:
		ms_attach(modem->ms, MS_PS | MS_CS, NULL);
		break;
	default:
		send_nas(modem, step, data, len);
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct config *config;
	struct world *world;
	struct modem *modem;
	struct error err;

	if (!size)
		return 0;
	config = config_create(NULL);
	config->modem.ms.rats =
		(struct ms_rats){ MS_RAT_LTE | (data[0] & 1 ? MS_RAT_GPRS : 0), MS_RAT_LTE };
	config->modem.ms.ms_class = data[0] & 2 ? MS_CLASS_CG : MS_CLASS_B;
	world = stepped_world(config, 0);
	modem = modem_create(world, 0, NULL, &err);
	OSMO_ASSERT(modem);
	ms_define_context(modem->ms, 2, &(struct ms_context_config){ .type = MS_PDP_IPV4 });
	if (data[0] & 4)
		net_set_filter(world->net, swallow, NULL);
	stepped_pass(world, 0);
	OSMO_ASSERT(data[0] & 4 || ms_status(modem->ms)->eps.eia);

	take_steps(modem, take_step, data + 1, size - 1);
	talloc_free(world);
	talloc_free(config);
	return 0;
}
