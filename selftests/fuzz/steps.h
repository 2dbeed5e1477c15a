/* SPDX-License-Identifier: GPL-2.0-or-later */
/* An input as steps: an octet that says what to do, a length, and that many octets. */
#pragma once

#include "world/world.h"

typedef void step_fn(struct modem *modem, uint8_t what, const uint8_t *data, size_t len);

/* Lets @modem's world settle after each. @take gets no step that is empty. */
void take_steps(struct modem *modem, step_fn *take, const uint8_t *data, size_t size);
