// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Layer 3 into a live mobile. The first octet of an input chooses the set-up.
 * Then come steps. The built-in network takes the mobile into the deep states,
 * and can be muted so that the input answers in its place.
 */
#include <osmocom/core/talloc.h>

#include "base/log.h"
#include "fuzz/steps.h"
#include "unit/stepped.h"

enum step {
	SEND_LLC,
	SEND_DCCH,
	SEND_CCCH,
	BROADCAST,
	MUTE,
	WAIT,
	SWITCH_CELL,
	ACTIVATE,
	DEACTIVATE,
	DIAL,
	USSD,
	DETACH,
	RESTART,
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
	return uplink->channel != AIR_RACH;
}

static void change_air(struct modem *modem, enum step step, const uint8_t *data, size_t len)
{
	struct air_radio *radio = modem->radio;
	struct air_cell *cell = radio->cell ? radio->cell : radio->air->cells[0];

	if (step == SEND_LLC) {
		radio->network_end->ops->send(radio->network_end, data, len, true);
	} else if (step == SEND_DCCH || step == SEND_CCCH) {
		air_send_downlink(radio->air, radio, cell, step == SEND_DCCH ? AIR_DCCH : AIR_CCCH,
				  data, len);
	} else if (step == BROADCAST) {
		memcpy(cell->bcch[data[0] % cell->broadcasts], data + 1,
		       OSMO_MIN(len - 1, AIR_BLOCK_LEN));
		air_cell_changed(radio->air, cell);
	} else {
		cell = radio->air->cells[data[0] % radio->air->cell_count];
		cell->on = !cell->on;
		air_cell_changed(radio->air, cell);
	}
}

static void take_step(struct modem *modem, uint8_t what, const uint8_t *data, size_t len)
{
	enum step step = what % STEPS;

	switch (step) {
	case MUTE:
		net_set_filter(modem->world->net, data[0] & 1 ? swallow : NULL, NULL);
		break;
	case WAIT:
		stepped_pass(modem->world, SECONDS(data[0]));
		break;
	case ACTIVATE:
		ms_activate(modem->ms, 1, NULL);
		break;
	case DEACTIVATE:
		ms_deactivate(modem->ms, 1, NULL);
		break;
	case DIAL:
		ms_dial(modem->ms, data[0] & 1 ? "112" : "5550100", NULL);
		break;
	case USSD:
		ms_ussd(modem->ms, "*100#", NULL);
		break;
	case DETACH:
		ms_detach(modem->ms, data[0] & (MS_PS | MS_CS), NULL);
		break;
	case RESTART:
		ms_cut_power(modem->ms);
		if (data[0] & 1)
			ms_remove_sim(modem->ms);
		else
			ms_insert_sim(modem->ms, modem->sim);
		ms_set_power(modem->ms, MS_POWER_ON, NULL);
		break;
	default:
		change_air(modem, step, data, len);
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
	config->modem.ms.release = data[0] & 1 ? MS_R97 : MS_R99;
	config->modem.ms.ms_class = data[0] & 2 ? MS_CLASS_CG : MS_CLASS_B;
	config->modem.sim.algorithm = data[0] & 4 ? SIM_MILENAGE : SIM_COMP128V1;
	config->cells[0].config.nmo = data[0] & 8 ? 1 : 2;
	world = stepped_world(config, 0);
	modem = modem_create(world, 0, NULL, &err);
	OSMO_ASSERT(modem);
	ms_define_context(modem->ms, 1, &(struct ms_context_config){ .type = MS_PDP_IPV4V6 });
	if (data[0] & 16)
		net_set_filter(world->net, swallow, NULL);
	stepped_pass(world, 0);

	take_steps(modem, take_step, data + 1, size - 1);
	talloc_free(world);
	talloc_free(config);
	return 0;
}
