/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The AT front: V.250 command lines and the commands of TS 27.007. */
#pragma once

#include "backend/port.h"
#include "ms/ms.h"

struct at_config {
	char manufacturer[33];
	char model[33];
	char revision[33];
};

extern const struct setting at_settings[];
void at_config_defaults(struct at_config *config);

/* What the fronts need to know of the modem around the mobile. It outlives them. */
struct at_host {
	struct env *env;
	int modem;
	struct ms *ms;
	const struct at_config *config;
	/* The name that the modem's own table has for a network, or NULL. */
	const char *(*network_name)(const struct at_host *host, const struct osmo_plmn_id *plmn);
};

/* What a modem's AT ports share. A talloc object; freeing it frees them. */
struct at_modem *at_modem_create(void *ctx, const struct at_host *host);
/*
 * An interpreter on @port, called @name on the monitor. A talloc object; free it
 * before the port. Any struct port serves, so one in memory runs a single command.
 */
struct at_port *at_port_create(struct at_modem *modem, struct port *port, const char *name);
