/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Socket addresses as people write them. */
#pragma once

#include <osmocom/core/socket.h>

#include "base/error.h"

/* "HOST:PORT", where HOST is a name, an IPv4 address or an IPv6 address in brackets. */
int endpoint_parse(const char *text, struct osmo_sockaddr *address, struct error *err);
/* A non-blocking Unix socket of @type at @path, for its owner alone. It replaces a dead one. */
int endpoint_listen_unix(const char *path, int type, struct error *err);
