/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the files of the air share about a radio. */
#pragma once

#include "air/air.h"

struct radio {
	struct air_radio shared;
	struct air_cell *route; /* where the network end sends */
	struct link_path mobile_path, network_path; /* as the link last heard them */
	struct lane *uplink, *downlink; /* only under link conditions */
};

static inline struct radio *to_radio(struct air_radio *radio)
{
	return (struct radio *)radio;
}

/* Calls @op of the network in charge, if there is one and it has that. */
#define NETWORK_CALL(air, op, ...)                                            \
	do {                                                                  \
		if ((air)->network && (air)->network->op)                     \
			(air)->network->op((air)->network_priv, __VA_ARGS__); \
	} while (0)

/* Puts the air below both of the radio's link ends, and above the network's. */
void packet_bind(struct air_radio *radio);
void packet_unbind(struct air_radio *radio);
/* Tells the link ends their cells, and whether user frames may go straight across. */
void packet_update_paths(struct air_radio *shared);
