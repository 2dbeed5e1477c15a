/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What a tty and a WWAN port share: the way to the daemon, and its flow control. */
#pragma once

#include <linux/list.h>
#include <linux/spinlock.h>

struct gprsim_daemon;
struct gprsim_modem;
struct gprsim_port;
struct gprsim_ppp;
struct nlattr;

/* Each but write_packet() is called under the daemon's mutex. */
struct gprsim_port_ops {
	/*
	 * Gives the client all @len octets of the DATA attributes of @message, or
	 * none: -ENOBUFS if it is too far behind, -ENOTCONN if there is no client.
	 */
	int (*write)(struct gprsim_port *port, const struct nlmsghdr *message, size_t len);
	/* The same for a PPP frame, under the modem's lock. May be NULL. */
	int (*write_packet)(struct gprsim_port *port, const u8 *data, size_t len);
	/* @line is TIOCM_CD or TIOCM_RI. May be NULL. */
	void (*set_line)(struct gprsim_port *port, unsigned int line, bool on);
	/* The client may write again. */
	void (*wake)(struct gprsim_port *port);
	void (*remove)(struct gprsim_port *port);
};

struct gprsim_port {
	const struct gprsim_port_ops *ops;
	u32 modem, number;
	char name[32];
	struct list_head entry; /* in the daemon's busy_ports */
	spinlock_t ppp_lock; /* ppp; see ppp.c */
	struct gprsim_ppp *ppp;
	spinlock_t lock; /* the rest; taken with interrupts off */
	struct gprsim_daemon *daemon; /* NULL once unplugged: a client may outstay it */
	unsigned int spent; /* of the credit, since the last FETCH */
	bool starved; /* the client is owed a wake-up */
	bool dtr;
	bool dtr_owed, drop_owed; /* changes of DTR that found no credit */
};

void gprsim_port_init(struct gprsim_port *port, const struct gprsim_port_ops *ops,
		      struct gprsim_modem *modem, u32 number);
void gprsim_port_remove(struct gprsim_port *port);
/* Renews the credit of each port that has spent some. */
void gprsim_ports_collect(struct gprsim_daemon *daemon);

/* The client's side. These three may be called in any context. */
size_t gprsim_port_room(struct gprsim_port *port);
/* Returns how much it took, which with @whole is all or nothing; or -ENODEV. */
ssize_t gprsim_port_input(struct gprsim_port *port, const u8 *data, size_t len, bool whole);
void gprsim_port_set_dtr(struct gprsim_port *port, bool raised);

/* tty.c and wwan.c. The constructors return an ERR_PTR() on failure. */
struct gprsim_port *gprsim_tty_create(struct gprsim_modem *modem, u32 number);
int gprsim_tty_init(void);
void gprsim_tty_exit(void);
struct gprsim_port *gprsim_wwan_create(struct gprsim_modem *modem);
void gprsim_wwan_exit(void);
