// SPDX-License-Identifier: GPL-2.0-or-later
/* The AT ports, /dev/ttyGPRS*: serial lines with DTR, carrier and ring. */
#include <linux/tty.h>
#include <linux/tty_driver.h>
#include <linux/tty_flip.h>

#include "gprsim.h"

#define MINORS (2 * GPRSIM_MAX_MODEMS)
#define BUFFER_LIMIT (GPRSIM_PPP_BACKLOG + GPRSIM_PORT_BACKLOG)

/* Lives, and keeps its minor, until both the modem and the last client have gone. */
struct gprsim_tty {
	struct tty_port tty_port;
	struct gprsim_port port;
	u32 minor;
	bool used; /* under tty_mutex */
	atomic_t lines; /* TIOCM_CD, TIOCM_RI and TIOCM_RTS */
	spinlock_t write_lock; /* filling the flip buffer, and had_packets */
	bool had_packets; /* since it was opened */
};

static struct tty_driver *driver;
static DEFINE_XARRAY_ALLOC(minors);

static struct gprsim_tty *from_port(struct gprsim_port *port)
{
	return container_of(port, struct gprsim_tty, port);
}

static struct gprsim_tty *from_tty_port(struct tty_port *tty_port)
{
	return container_of(tty_port, struct gprsim_tty, tty_port);
}

static TTY_BOOL carrier_raised(struct tty_port *tty_port)
{
	return !!(atomic_read(&from_tty_port(tty_port)->lines) & TIOCM_CD);
}

static void set_outputs(struct gprsim_tty *line, unsigned int set, unsigned int clear)
{
	atomic_andnot(clear & TIOCM_RTS, &line->lines);
	atomic_or(set & TIOCM_RTS, &line->lines);
	if ((set | clear) & TIOCM_DTR)
		gprsim_port_set_dtr(&line->port, set & TIOCM_DTR);
}

static void dtr_rts(struct tty_port *tty_port, TTY_BOOL raise)
{
	set_outputs(from_tty_port(tty_port), raise ? TIOCM_DTR | TIOCM_RTS : 0,
		    TIOCM_DTR | TIOCM_RTS);
}

static int activate(struct tty_port *tty_port, struct tty_struct *tty)
{
	struct gprsim_tty *line = from_tty_port(tty_port);

	if (!READ_ONCE(line->port.daemon))
		return -ENODEV;
	spin_lock_bh(&line->write_lock);
	line->had_packets = false;
	spin_unlock_bh(&line->write_lock);
	/* What crossed the last client's close is not for this one. */
	tty_ldisc_flush(tty);
	return 0;
}

/* Even without HUPCL: the daemon has no other way to learn that the client has gone. */
static void shutdown(struct tty_port *tty_port)
{
	dtr_rts(tty_port, false);
}

static void destruct(struct tty_port *tty_port)
{
	struct gprsim_tty *line = from_tty_port(tty_port);

	xa_erase(&minors, line->minor);
	kfree(line);
}

static const struct tty_port_operations tty_port_ops = {
	.carrier_raised = carrier_raised,
	.dtr_rts = dtr_rts,
	.activate = activate,
	.shutdown = shutdown,
	.destruct = destruct,
};

static int line_install(struct tty_driver *tty_driver, struct tty_struct *tty)
{
	struct tty_port *tty_port;
	int err;

	xa_lock(&minors);
	tty_port = tty_port_get(xa_load(&minors, tty->index));
	xa_unlock(&minors);
	if (!tty_port)
		return -ENODEV;
	err = tty_port_install(tty_port, tty_driver, tty);
	if (err) {
		tty_port_put(tty_port);
		return err;
	}
	/* Some kernels keep a minor's settings for the next modem, whose open could then block. */
	if (!from_tty_port(tty_port)->used)
		tty->termios = tty_driver->init_termios;
	from_tty_port(tty_port)->used = true;
	return 0;
}

static void line_cleanup(struct tty_struct *tty)
{
	tty_port_put(tty->port);
}

static int line_open(struct tty_struct *tty, struct file *file)
{
	return tty_port_open(tty->port, tty, file);
}

static void line_close(struct tty_struct *tty, struct file *file)
{
	tty_port_close(tty->port, tty, file);
}

static void line_hangup(struct tty_struct *tty)
{
	tty_port_hangup(tty->port);
}

static TTY_SSIZE line_write(struct tty_struct *tty, const u8 *data, TTY_SIZE len)
{
	return len ? gprsim_ppp_input(&from_tty_port(tty->port)->port, data, len) : 0;
}

static unsigned int line_write_room(struct tty_struct *tty)
{
	return gprsim_port_room(&from_tty_port(tty->port)->port);
}

static void line_set_termios(struct tty_struct *tty, const struct ktermios *old)
{
	if (!old || !C_BAUD(tty) != !(old->c_cflag & CBAUD))
		dtr_rts(tty->port, C_BAUD(tty) != B0);
}

static int line_tiocmget(struct tty_struct *tty)
{
	struct gprsim_tty *line = from_tty_port(tty->port);

	return atomic_read(&line->lines) | (READ_ONCE(line->port.dtr) ? TIOCM_DTR : 0) | TIOCM_DSR |
	       TIOCM_CTS;
}

static int line_tiocmset(struct tty_struct *tty, unsigned int set, unsigned int clear)
{
	set_outputs(from_tty_port(tty->port), set, clear);
	return 0;
}

static const struct tty_operations tty_ops = {
	.install = line_install,
	.cleanup = line_cleanup,
	.open = line_open,
	.close = line_close,
	.hangup = line_hangup,
	.write = line_write,
	.write_room = line_write_room,
	.set_termios = line_set_termios,
	.tiocmget = line_tiocmget,
	.tiocmset = line_tiocmset,
};

/* Whether there is a client, which with @len more would be at most @backlog behind. */
static int check_room(struct tty_port *tty_port, size_t len, size_t backlog)
{
	if (!tty_port_initialized(tty_port))
		return -ENOTCONN;
	return tty_buffer_space_avail(tty_port) < BUFFER_LIMIT - backlog + len ? -ENOBUFS : 0;
}

static int port_write(struct gprsim_port *port, const struct nlmsghdr *message, size_t len)
{
	struct gprsim_tty *line = from_port(port);
	struct tty_port *tty_port = &line->tty_port;
	int err;

	/* The mutex covers the moment in which an open has raised DTR but is not finished. */
	mutex_lock(&tty_port->mutex);
	spin_lock_bh(&line->write_lock);
	/* Packets must not crowd out the daemon's LCP and results. */
	err = check_room(tty_port, len, line->had_packets ? BUFFER_LIMIT : GPRSIM_PORT_BACKLOG);
	if (!err) {
		for_each_data(piece, message) {
			if (tty_insert_flip_string(tty_port, nla_data(piece), nla_len(piece)) <
			    nla_len(piece))
				err = -ENOMEM;
		}
		tty_flip_buffer_push(tty_port);
	}
	spin_unlock_bh(&line->write_lock);
	mutex_unlock(&tty_port->mutex);
	return err;
}

static int port_write_packet(struct gprsim_port *port, const u8 *data, size_t len)
{
	struct gprsim_tty *line = from_port(port);
	int err;

	spin_lock(&line->write_lock);
	err = check_room(&line->tty_port, len, GPRSIM_PPP_BACKLOG);
	if (!err) {
		line->had_packets = true;
		if (tty_insert_flip_string(&line->tty_port, data, len) < len)
			err = -ENOMEM;
		tty_flip_buffer_push(&line->tty_port);
	}
	spin_unlock(&line->write_lock);
	return err;
}

static void hang_up(struct gprsim_tty *line, bool unplugged)
{
	struct tty_struct *tty = tty_port_tty_get(&line->tty_port);

	if (tty && unplugged)
		tty_vhangup(tty);
	else if (tty && !C_CLOCAL(tty))
		tty_hangup(tty);
	tty_kref_put(tty);
}

static void port_set_line(struct gprsim_port *port, unsigned int bit, bool on)
{
	struct gprsim_tty *line = from_port(port);

	if (on) {
		atomic_or(bit, &line->lines);
		wake_up_interruptible(&line->tty_port.open_wait);
	} else if (atomic_fetch_andnot(bit, &line->lines) & bit & TIOCM_CD) {
		hang_up(line, false);
	}
}

static void port_wake(struct gprsim_port *port)
{
	tty_port_tty_wakeup(&from_port(port)->tty_port);
}

static void port_remove(struct gprsim_port *port)
{
	struct gprsim_tty *line = from_port(port);

	tty_unregister_device(driver, line->minor);
	hang_up(line, true);
	tty_port_put(&line->tty_port);
}

static const struct gprsim_port_ops port_ops = {
	.write = port_write,
	.write_packet = port_write_packet,
	.set_line = port_set_line,
	.wake = port_wake,
	.remove = port_remove,
};

/* For udev, which gives each port its role by this. */
static ssize_t port_number_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct gprsim_port *port = dev_get_drvdata(dev);

	return sysfs_emit(buf, "%u\n", port->number);
}
static DEVICE_ATTR_RO(port_number);

static struct attribute *line_attrs[] = { &dev_attr_port_number.attr, NULL };
ATTRIBUTE_GROUPS(line);

struct gprsim_port *gprsim_tty_create(struct gprsim_modem *modem, u32 number)
{
	struct gprsim_tty *line = kzalloc(sizeof(*line), GFP_KERNEL);
	struct device *dev;
	int err;

	if (!line)
		return ERR_PTR(-ENOMEM);
	gprsim_port_init(&line->port, &port_ops, modem, number);
	tty_port_init(&line->tty_port);
	line->tty_port.ops = &tty_port_ops;
	tty_buffer_set_limit(&line->tty_port, BUFFER_LIMIT);
	spin_lock_init(&line->write_lock);

	err = xa_alloc(&minors, &line->minor, &line->tty_port, XA_LIMIT(0, MINORS - 1), GFP_KERNEL);
	if (err) {
		tty_port_destroy(&line->tty_port);
		kfree(line);
		return ERR_PTR(err);
	}
	dev = tty_register_device_attr(driver, line->minor, &modem->pdev->dev, &line->port,
				       line_groups);
	if (IS_ERR(dev)) {
		tty_port_put(&line->tty_port);
		return ERR_CAST(dev);
	}
	strscpy(line->port.name, dev_name(dev), sizeof(line->port.name));
	return &line->port;
}

int __init gprsim_tty_init(void)
{
	int err;

	driver = tty_alloc_driver(MINORS, TTY_DRIVER_REAL_RAW | TTY_DRIVER_DYNAMIC_DEV);
	if (IS_ERR(driver))
		return PTR_ERR(driver);
	driver->driver_name = KBUILD_MODNAME;
	driver->name = "ttyGPRS";
	driver->type = TTY_DRIVER_TYPE_SERIAL;
	driver->subtype = SERIAL_TYPE_NORMAL;
	/* Raw, or the line discipline would echo the modem's echo back to it. */
	driver->init_termios = tty_std_termios;
	driver->init_termios.c_iflag = 0;
	driver->init_termios.c_oflag = 0;
	driver->init_termios.c_lflag = 0;
	driver->init_termios.c_cflag = B115200 | CS8 | CREAD | HUPCL | CLOCAL;
	driver->init_termios.c_ispeed = 115200;
	driver->init_termios.c_ospeed = 115200;
	tty_set_operations(driver, &tty_ops);
	err = tty_register_driver(driver);
	if (err)
		tty_driver_kref_put(driver);
	return err;
}

void gprsim_tty_exit(void)
{
	tty_unregister_driver(driver);
	tty_driver_kref_put(driver);
}
