/* SPDX-License-Identifier: GPL-2.0-or-later */
/* GEA1 and GEA2, for gea.c. */
#pragma once

#include "gea.h"

void gea12_apply(const struct gea *gea, uint32_t input, enum gea_direction direction, uint8_t *data,
		 size_t len);
