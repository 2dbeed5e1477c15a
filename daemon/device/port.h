/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * A port of a modem, seen from the modem's side: a tty, a pty or a socket that
 * carries bytes, or a WWAN port that carries whole MBIM transfers. A USB function is one or
 * the other, and its MBIM port carries the sessions' IP packets too.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/types.h>

#include "base/base.h"
#include "link/hdlc.h"

/* Output that a client has not read is kept up to this many bytes. */
#define PORT_MAX_BACKLOG 65536

struct port_user_ops {
	void (*input)(void *priv, const uint8_t *data, size_t len);
	/* Rises when a client opens or connects; falls on last close, B0 or TIOCMBIC. */
	void (*dtr)(void *priv, bool raised);
	/* May be NULL. The host has reset the function. */
	void (*reset)(void *priv);
	/* Needed only where there are @sessions. False if the session is not active. */
	bool (*packet)(void *priv, unsigned int session, const uint8_t *data, size_t len);
};

/* IP packets that a port has dropped, and blocks of them that it could not read. */
struct port_losses {
	uint32_t to_host, from_host, malformed;
};

struct port {
	const struct port_ops *ops;
	const struct port_user_ops *user;
	void *user_priv;
	char path[108]; /* what a client opens */
	/* May be NULL. The path has changed, or is now empty because the port is lost. */
	void (*moved)(void *priv, const struct port *port);
	void *moved_priv;
	bool byte_stream; /* input does not keep the bounds of the client's writes */
	uint8_t sessions; /* whose packets it carries; 0 if a netdevice does that */
	struct port_losses lost;
};

struct port_ops {
	/* Never blocks. Takes all of @data, or none if there is no client or no room. */
	bool (*write)(struct port *port, const void *data, size_t len);
	/* NULL where there is no such line. Dropping DCD hangs up a tty without CLOCAL. */
	void (*set_carrier)(struct port *port, bool on);
	void (*set_ring)(struct port *port, bool on);
	/*
	 * May be NULL. Lets the port itself carry the IP packets of @nsapi that @terms allow.
	 * It may still leave any of them to its user.
	 */
	void (*set_ppp)(struct port *port, uint8_t nsapi, const struct hdlc_terms *terms);
	/* Needed only where there are sessions. Never blocks. */
	void (*send_packet)(struct port *port, unsigned int session, const uint8_t *data,
			    size_t len);
};
