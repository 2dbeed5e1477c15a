// SPDX-License-Identifier: GPL-2.0-or-later
#include "stepped.h"

#include <osmocom/core/utils.h>

struct world *stepped_world(struct config *config, uint64_t seed)
{
	struct world_options options = {
		.backend = "user",
		.speed = CLOCK_STEPPED,
		.seed = seed,
		.no_gi = true,
	};
	struct world *world;
	struct error err;

	config->modem.ports = 0;
	config->modem.netdev = false;
	world = world_create(config, config, &options, &err);
	OSMO_ASSERT(world);
	return world;
}

void stepped_pass(struct world *world, uint64_t duration)
{
	uint64_t until = clock_now(world->env.clock) + duration;

	do
		loop_drain(&world->env.loop);
	while (clock_step(world->env.clock, until));
}
