/* SPDX-License-Identifier: GPL-2.0-or-later */
/* One direction of one radio's LLC frames under link conditions: rate, loss and delay. */
#pragma once

#include "air/air.h"

struct lane_config {
	uint32_t rate; /* bit/s, or 0 for no limit */
	uint64_t delay;
	uint32_t loss; /* per million */
	uint64_t seed;
	void (*deliver)(struct air_radio *radio, const struct link_frame *frame);
};

/* A talloc child of @radio. */
struct lane *lane_create(struct air_radio *radio, const struct lane_config *config);
void lane_send(struct lane *lane, const struct link_frame *frame);
/* Delivers at once what is on its way, and frees @lane. */
void lane_flush(struct lane *lane);
