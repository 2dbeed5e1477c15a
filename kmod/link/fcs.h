/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The 24-bit frame check sequence of TS 44.064 5.5. */
#pragma once

#include "types.h"

#define FCS_LEN 3

/* The FCS of @data. It is sent low octet first. */
uint32_t fcs_compute(const uint8_t *data, size_t len);
