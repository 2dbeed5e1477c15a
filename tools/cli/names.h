/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The words for the enumerations of linux/gprsim.h, in text, JSON and arguments alike. */
#pragma once

/* Each list is in its enumeration's order, and ends with NULL. */
extern const char *const power_names[];
extern const char *const registration_names[];
extern const char *const class_names[];
extern const char *const pdp_type_names[];
extern const char *const auth_names[];
extern const char *const context_state_names[];
extern const char *const result_names[];
extern const char *const sim_lock_names[];

/* "unknown" for a number that only a newer daemon has. */
const char *name_of(const char *const *names, unsigned int value);
