/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A pcap file of link type 252, "exported PDU", which stock Wireshark decodes.
 * Each record names its dissector, and shows a cell as 127.0.0.ARFCN and modem N
 * as 127.1.0.0 + N. A broadcast goes to 127.255.255.255.
 */
#pragma once

#include "air/air.h"

struct capture_record {
	uint64_t time;
	int modem;
	const struct air_cell *cell;
	enum air_channel channel;
	bool uplink;
	uint32_t tlli; /* for AIR_LLC */
	const uint8_t *data;
	size_t len;
};

/* A talloc object. */
struct capture *capture_open(void *ctx, const char *path, struct error *err);
void capture_write(struct capture *capture, const struct capture_record *record);
