/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Reads back what gprsimd --pcap wrote. */
#pragma once

#include <stdio.h>

#include "air/capture.h"

#define READER_MAX_RECORD 4096

struct reader {
	FILE *file;
	bool swapped;
	unsigned long count; /* of records read */
	uint64_t origin;
	struct air_cell cell;
	uint8_t data[READER_MAX_RECORD];
};

int reader_start(struct reader *reader, FILE *file, struct error *err);
/*
 * Returns 1, or 0 at the end, which may lie inside a record that is still being
 * written. @record lasts until the next call; its time counts from the first. Its
 * cell has an ARFCN, and an identifier that is zero unless it is an uplink LLC frame.
 */
int reader_next(struct reader *reader, struct capture_record *record, struct error *err);
