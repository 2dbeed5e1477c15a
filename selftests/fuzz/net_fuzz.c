// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The built-in network and the faults, with two real mobiles. Each line of the
 * input is a fault command, or one of these for modem 0:
 *
 *   > HEX   a GMM or SM message, as if the mobile had sent it
 *   } HEX   the same on the dedicated link
 *   + N     N seconds pass
 *   ! N     the user does one of several things
 *   1 ...   a fault command for modem 1 alone
 *
 * Whatever came, the mobiles must attach once all is put right.
 */
#include <stdlib.h>
#include <string.h>

#include <osmocom/core/talloc.h>
#include <osmocom/core/utils.h>

#include "base/log.h"
#include "base/text.h"
#include "fault/fault.h"
#include "unit/stepped.h"

#define MODEMS 2
#define MAX_LINES 64
#define MAX_STEPS 200 /* for each passing of time: "every 1ms" would take too long */

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void pass_time(struct world *world, uint64_t time)
{
	uint64_t until = clock_now(world->env.clock) + time;
	int steps = 0;

	do
		loop_drain(&world->env.loop);
	while (steps++ < MAX_STEPS && clock_step(world->env.clock, until));
	loop_drain(&world->env.loop);
}

static void inject(struct modem *modem, enum air_channel channel, const char *hex)
{
	uint8_t data[AIR_MAX_MESSAGE];
	int len = osmo_hexparse(hex, data, sizeof(data));

	if (len <= 0)
		return;
	if (channel == AIR_LLC)
		modem->radio->mobile_end->ops->send(modem->radio->mobile_end, data, len, true);
	else
		air_send_uplink(modem->radio, channel, data, len);
}

static void use(struct ms *ms, unsigned long action)
{
	static const struct ms_context_config context = { .type = MS_PDP_IPV4V6 };

	switch (action) {
	case 0:
		ms_detach(ms, MS_PS, NULL);
		break;
	case 1:
		ms_attach(ms, MS_PS | MS_CS, NULL);
		break;
	case 2:
		ms_define_context(ms, 1, &context);
		ms_activate(ms, 1, NULL);
		break;
	case 3:
		ms_deactivate(ms, 1, NULL);
		break;
	case 4:
		ms_dial(ms, "5550100", NULL);
		break;
	case 5:
		ms_answer(ms, NULL);
		break;
	case 6:
		ms_hang_up(ms, NULL);
		break;
	default:
		ms_cut_power(ms);
		ms_set_power(ms, MS_POWER_ON, NULL);
	}
}

static void command(struct faults *faults, struct modem *modem, const char *line)
{
	char *copy = talloc_strdup(NULL, line), *output = talloc_strdup(copy, ""), *words[32];
	struct error err;
	int count = text_split(copy, words, ARRAY_SIZE(words), &err);

	if (count > 0)
		fault_command(faults, modem, count, words, &output, &err);
	talloc_free(copy);
}

static void play(struct world *world, struct faults *faults, const char *line)
{
	struct modem *modem = world_modem(world, 0);

	if (*line == '+')
		pass_time(world, SECONDS(strtoul(line + 1, NULL, 10) % 4000));
	else if (*line == '1')
		command(faults, world_modem(world, 1), line + 1);
	else if (*line == '!' && modem->ms)
		use(modem->ms, strtoul(line + 1, NULL, 10));
	else if ((*line == '>' || *line == '}') && modem->ms)
		inject(modem, *line == '>' ? AIR_LLC : AIR_DCCH, line + 1);
	else
		command(faults, NULL, line);
	loop_drain(&world->env.loop);
}

static void check_recovery(struct world *world, struct faults *faults)
{
	struct air *air = world->air;

	command(faults, NULL, "clear");
	for (unsigned int i = 0; i < air->cell_count; i++) {
		struct cell_config config;

		cell_config_defaults(&config);
		config.on = !i;
		cell_apply(air, air->cells[i]->name, &config);
	}
	for (int i = 0; i < MODEMS; i++)
		ms_cut_power(world_modem(world, i)->ms);
	loop_drain(&world->env.loop);
	for (int i = 0; i < MODEMS; i++)
		ms_set_power(world_modem(world, i)->ms, MS_POWER_ON, NULL);
	pass_time(world, MINUTES(2));
	for (int i = 0; i < MODEMS; i++)
		OSMO_ASSERT(ms_status(world_modem(world, i)->ms)->attached);
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
	log_start(NULL, LOGL_FATAL);
	return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct config *config = config_create(NULL);
	char *text = talloc_strndup(config, size ? (const char *)data : "", size);
	struct faults *faults;
	struct world *world;
	struct error err;

	world = stepped_world(config, 0);
	faults = faults_create(config, world);
	for (int i = 0; i < MODEMS; i++)
		OSMO_ASSERT(modem_create(world, i, NULL, &err));
	pass_time(world, SECONDS(1));
	for (int i = 0; text && i < MAX_LINES; i++)
		play(world, faults, strsep(&text, "\n"));
	check_recovery(world, faults);
	talloc_free(faults);
	talloc_free(world);
	talloc_free(config);
	return 0;
}
