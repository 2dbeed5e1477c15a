// SPDX-License-Identifier: GPL-2.0-or-later
/* Between a port's client and the daemon. */
#include <linux/termios.h>

#include "gprsim.h"

/* What an event costs beyond its data, so that many small writes are bounded too. */
#define EVENT_COST 64

void gprsim_port_init(struct gprsim_port *port, const struct gprsim_port_ops *ops,
		      struct gprsim_modem *modem, u32 number)
{
	port->ops = ops;
	port->daemon = modem->daemon;
	port->modem = modem->index;
	port->number = number;
	INIT_LIST_HEAD(&port->entry);
	spin_lock_init(&port->ppp_lock);
	spin_lock_init(&port->lock);
}

void gprsim_port_remove(struct gprsim_port *port)
{
	spin_lock_irq(&port->lock);
	spin_lock(&port->daemon->ports_lock);
	list_del_init(&port->entry);
	spin_unlock(&port->daemon->ports_lock);
	port->daemon = NULL;
	spin_unlock_irq(&port->lock);
	port->ops->remove(port);
}

static size_t room(const struct gprsim_port *port)
{
	return max(GPRSIM_PORT_BACKLOG - EVENT_COST - (int)port->spent, 0);
}

static void spend(struct gprsim_port *port, size_t len)
{
	struct gprsim_daemon *daemon = port->daemon;
	bool first = !port->spent;

	port->spent = min_t(size_t, port->spent + EVENT_COST + len, GPRSIM_PORT_BACKLOG);
	if (room(port) < GPRSIM_MAX_DATA)
		port->starved = true;
	if (!first)
		return;
	spin_lock(&daemon->ports_lock);
	list_add_tail(&port->entry, &daemon->busy_ports);
	spin_unlock(&daemon->ports_lock);
	gprsim_events_ring(&daemon->events);
}

size_t gprsim_port_room(struct gprsim_port *port)
{
	unsigned long flags;
	size_t left;

	spin_lock_irqsave(&port->lock, flags);
	left = room(port);
	spin_unlock_irqrestore(&port->lock, flags);
	return left;
}

static ssize_t take_input(struct gprsim_port *port, const u8 *data, size_t len, bool whole)
{
	size_t taken = min3(len, room(port), (size_t)GPRSIM_MAX_DATA);

	if (!port->daemon)
		return -ENODEV;
	if (!taken || port->dtr_owed || (whole && taken < len) ||
	    gprsim_event(&port->daemon->events, GPRSIM_CMD_PORT_INPUT_NTF, 0,
			 ATTR_U32(INDEX, port->modem), ATTR_U32(PORT, port->number),
			 ATTR_DATA(DATA, data, taken)))
		taken = 0;
	port->starved |= taken < len;
	spend(port, taken);
	return taken;
}

ssize_t gprsim_port_input(struct gprsim_port *port, const u8 *data, size_t len, bool whole)
{
	unsigned long flags;
	ssize_t taken;

	spin_lock_irqsave(&port->lock, flags);
	taken = take_input(port, data, len, whole);
	spin_unlock_irqrestore(&port->lock, flags);
	return taken;
}

static bool send_dtr(struct gprsim_port *port, bool raised)
{
	return room(port) && !gprsim_event(&port->daemon->events, GPRSIM_CMD_PORT_DTR_NTF, 0,
					   ATTR_U32(INDEX, port->modem),
					   ATTR_U32(PORT, port->number), ATTR_FLAG(ON, raised));
}

/* However often DTR moved meanwhile, the daemon hears that it fell, and where it is now. */
static void report_dtr(struct gprsim_port *port)
{
	if (port->drop_owed && send_dtr(port, false))
		port->drop_owed = false;
	port->dtr_owed = port->drop_owed || (port->dtr && !send_dtr(port, true));
	spend(port, 0);
}

void gprsim_port_set_dtr(struct gprsim_port *port, bool raised)
{
	unsigned long flags;

	spin_lock_irqsave(&port->lock, flags);
	if (port->daemon && port->dtr != raised) {
		port->dtr = raised;
		port->drop_owed |= !raised;
		report_dtr(port);
	}
	spin_unlock_irqrestore(&port->lock, flags);
}

void gprsim_ports_collect(struct gprsim_daemon *daemon)
{
	struct gprsim_port *port, *next;
	LIST_HEAD(busy);

	spin_lock_irq(&daemon->ports_lock);
	list_splice_init(&daemon->busy_ports, &busy);
	spin_unlock_irq(&daemon->ports_lock);

	/* A port does not touch its entry until its credit is renewed. */
	list_for_each_entry_safe(port, next, &busy, entry) {
		bool starved;

		spin_lock_irq(&port->lock);
		list_del_init(&port->entry);
		port->spent = 0;
		starved = port->starved;
		port->starved = false;
		if (port->dtr_owed)
			report_dtr(port);
		spin_unlock_irq(&port->lock);
		if (starved)
			port->ops->wake(port);
	}
}

int gprsim_op_port_write(struct gprsim_call *call)
{
	const struct nlmsghdr *message = call->info->nlhdr;
	size_t len = 0;
	int err;

	for_each_data(piece, message)
		len += nla_len(piece);
	err = len > GPRSIM_PORT_BACKLOG ? -ENOBUFS :
					  call->port->ops->write(call->port, message, len);
	if (err == -ENOBUFS)
		return refuse(call, err, "the port's client is too far behind");
	if (err == -ENOTCONN)
		return refuse(call, err, "the port is not open");
	return err;
}

static int set_line(struct gprsim_call *call, unsigned int line)
{
	if (!call->port->ops->set_line)
		return refuse(call, -EOPNOTSUPP, "only a tty has control lines");
	call->port->ops->set_line(call->port, line, call_attr(call, ON));
	return 0;
}

int gprsim_op_port_carrier(struct gprsim_call *call)
{
	return set_line(call, TIOCM_CD);
}

int gprsim_op_port_ring(struct gprsim_call *call)
{
	return set_line(call, TIOCM_RI);
}
