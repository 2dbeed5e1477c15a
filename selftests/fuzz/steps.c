// SPDX-License-Identifier: GPL-2.0-or-later
#include "fuzz/steps.h"

#include "unit/stepped.h"

#define MAX_STEPS 64

void take_steps(struct modem *modem, step_fn *take, const uint8_t *data, size_t size)
{
	size_t at = 0;

	for (int i = 0; i < MAX_STEPS && at + 2 < size; i++) {
		size_t len = OSMO_MIN((size_t)data[at + 1], size - at - 2);

		if (len)
			take(modem, data[at], data + at + 2, len);
		stepped_pass(modem->world, 0);
		at += 2 + len;
	}
}
