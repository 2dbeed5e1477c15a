/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The built-in network: an MSC, an SGSN, a GGSN and an HLR, as far as a mobile can tell. */
#pragma once

#include <osmocom/crypt/auth.h>

#include "backend/backend.h"
#include "net/cell.h"

struct net_config {
	struct gi_config gi;
};

struct net_apn {
	char name[100];
};

extern const struct setting net_settings[];
extern const struct setting net_apn_settings[];
void net_config_defaults(struct net_config *config);
/* Checks what no single key can. */
int net_config_check(const struct net_config *config, struct error *err);
void net_apn_defaults(struct net_apn *apn);

/* A talloc object, in charge of @air from now on. With no APN listed, any is accepted. */
struct net *net_create(void *ctx, struct env *env, struct air *air, const struct net_config *config,
		       const struct net_apn *apns, unsigned int apn_count);
/* Takes charge of the air again after a scenario. */
void net_resume(struct net *net);

/* What the HLR knows. The XOR algorithm is that of TS 51.010-1, with type OSMO_AUTH_TYPE_GSM. */
int net_add_subscriber(struct net *net, const char *imsi, const struct osmo_sub_auth_data *auth,
		       struct error *err);
void net_remove_subscriber(struct net *net, const char *imsi);

/*
 * Carries out "gprsim net ARGV...", for the mobile on @radio or, with NULL, for
 * all. Returns -EINVAL for wrong usage, which changes nothing. What it has to say
 * is appended to the talloc string *@output.
 */
int net_command(struct net *net, struct air_radio *radio, int argc, char *const *argv,
		char **output, struct error *err);
