// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * A pty has no modem lines, so they are inferred.
 *
 * The master reports a hang-up for as long as nobody has the slave open. It is
 * therefore polled only while there is a client, and inotify tells of the next.
 * Nothing tells of B0, so the speed is looked at now and then while DCD is on.
 */
#include "backend/user/pty.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#include <osmocom/core/talloc.h>
#include <osmocom/core/timer.h>
#include <osmocom/core/utils.h>

#include "backend/stream.h"

#define SPEED B115200
#define SPEED_CHECK_INTERVAL 200000 /* microseconds; clients hold B0 for a second */
#define SLAVE_FLAGS (O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)

struct pty_watch {
	struct osmo_fd fd;
	struct llist_head ptys;
};

struct pty {
	struct stream stream;
	struct llist_head entry;
	struct pty_watch *watch;
	struct osmo_timer_list speed_timer;
	int watch_id;
	unsigned int opens; /* a guess: inotify merges like events */
	bool stirred; /* opened or closed since last looked at */
	bool reopened; /* after its last close, before the master had shown that */
	bool carrier;
};

static struct pty *to_pty(struct port *port)
{
	return container_of(port, struct pty, stream.port);
}

static bool at_zero_speed(struct pty *pty, struct termios *termios)
{
	return !tcgetattr(pty->stream.fd.fd, termios) && cfgetospeed(termios) == B0;
}

static void check_speed(void *data)
{
	struct pty *pty = data;
	struct termios termios;

	if (!pty->stream.connected)
		return;
	stream_set_dtr(&pty->stream, !at_zero_speed(pty, &termios));
	if (pty->carrier || !pty->stream.dtr)
		osmo_timer_schedule(&pty->speed_timer, 0, SPEED_CHECK_INTERVAL);
}

/* Returns the id of the slave's watch, or -1 and errno. */
static int prepare_slave(struct pty *pty, int master)
{
	char *path = pty->stream.port.path;
	struct termios termios;
	int slave;

	if (unlockpt(master) || ptsname_r(master, path, sizeof(pty->stream.port.path)) ||
	    tcgetattr(master, &termios))
		return -1;
	cfmakeraw(&termios);
	cfsetspeed(&termios, SPEED);
	termios.c_cflag |= CLOCAL | HUPCL;
	/* The master shows no hang-up until the slave has been closed once. */
	slave = open(path, SLAVE_FLAGS);
	if (slave < 0 || close(slave) || tcsetattr(master, TCSANOW, &termios))
		return -1;
	return inotify_add_watch(pty->watch->fd.fd, path, IN_OPEN | IN_CLOSE);
}

static bool is_vacant(struct pty *pty)
{
	struct pollfd master = { .fd = pty->stream.fd.fd };

	return poll(&master, 1, 0) == 1 && master.revents & POLLHUP;
}

static unsigned int number_of(int master)
{
	unsigned int number = UINT_MAX;

	ioctl(master, TIOCGPTN, &number);
	return number;
}

/* Linux gives out the lowest free number, so this takes those below @number for a moment. */
static int open_master_from(unsigned int number)
{
	int *spares = talloc_array(NULL, int, number + 1);
	unsigned int count = 0;
	int master;

	OSMO_ASSERT(spares);
	while (number_of(master = posix_openpt(SLAVE_FLAGS)) < number)
		spares[count++] = master;
	while (count--)
		close(spares[count]);
	talloc_free(spares);
	return master;
}

/*
 * After a client's TIOCEXCL only root can open the slave to undo it, so only a new pty helps.
 * It has the old path, unless another process takes that first.
 */
static void renew(struct pty *pty)
{
	struct osmo_fd *master = &pty->stream.fd;
	struct port *port = &pty->stream.port;
	unsigned int number = number_of(master->fd);

	inotify_rm_watch(pty->watch->fd.fd, pty->watch_id);
	osmo_fd_close(master);
	master->fd = open_master_from(number);
	pty->watch_id = master->fd < 0 ? -1 : prepare_slave(pty, master->fd);
	pty->opens = 0;
	if (pty->watch_id < 0 || osmo_fd_register(master)) {
		LOGP(DMAIN, LOGL_ERROR, "a client left /dev/pts/%u locked, and it is gone: %s\n",
		     number, strerror(errno));
		port->path[0] = '\0';
	} else if (number_of(master->fd) != number) {
		LOGP(DMAIN, LOGL_NOTICE,
		     "a client left /dev/pts/%u locked, so that port is now %s\n", number,
		     port->path);
	} else {
		return;
	}
	if (port->moved)
		port->moved(port->moved_priv, port);
}

/* Unlike a serial port, a pty keeps unread output, its line discipline and its lock. */
static void client_left(struct pty *pty, bool next_is_there)
{
	struct termios termios;
	int slave;

	stream_disconnect(&pty->stream);
	if (!next_is_there && at_zero_speed(pty, &termios)) {
		cfsetspeed(&termios, SPEED);
		tcsetattr(pty->stream.fd.fd, TCSANOW, &termios);
	}
	if (!pty->stream.written)
		return;
	slave = open(pty->stream.port.path, SLAVE_FLAGS);
	if (slave < 0 && errno == EBUSY && !next_is_there && is_vacant(pty))
		renew(pty);
	if (slave < 0)
		return;
	if (!next_is_there) {
		ioctl(slave, TIOCNXCL);
		ioctl(slave, TIOCSETD, &(int){ N_TTY });
	}
	tcflush(slave, TCIFLUSH);
	close(slave);
}

static void look_for_client(struct pty *pty)
{
	struct pollfd master = { .fd = pty->stream.fd.fd, .events = POLLIN };

	if (pty->reopened)
		client_left(pty, true);
	pty->stirred = false;
	pty->reopened = false;
	poll(&master, 1, 0);
	pty->opens = master.revents & POLLHUP ? 0 : OSMO_MAX(pty->opens, 1U);
	/* A client that has already gone may have left a command. */
	if (!pty->stream.connected && master.revents != POLLHUP) {
		stream_connect(&pty->stream);
		check_speed(pty);
	}
}

static void note_event(struct pty *pty, uint32_t mask)
{
	pty->stirred = true;
	if (mask & IN_OPEN)
		pty->reopened |= !pty->opens++ && pty->stream.connected;
	else if ((mask & IN_CLOSE) && pty->opens)
		pty->opens--;
}

static int watch_ready(struct osmo_fd *fd, unsigned int what)
{
	struct pty_watch *watch = fd->data;
	struct inotify_event event; /* a file's events have no name */
	struct pty *pty;

	while (read(fd->fd, &event, sizeof(event)) == sizeof(event)) {
		llist_for_each_entry(pty, &watch->ptys, entry) {
			if (event.wd == pty->watch_id || (event.mask & IN_Q_OVERFLOW))
				note_event(pty, event.mask);
		}
	}
	llist_for_each_entry(pty, &watch->ptys, entry) {
		if (pty->stirred)
			look_for_client(pty);
	}
	return 0;
}

static int master_ready(struct osmo_fd *fd, unsigned int what)
{
	struct pty *pty = fd->data;

	if (!pty->stream.dtr)
		check_speed(pty);
	if (!stream_ready(&pty->stream, what))
		client_left(pty, false);
	return 0;
}

/* Only CAP_SYS_ADMIN may hang a tty up. Without it, a client goes by NO CARRIER and LCP. */
static void hang_up(struct pty *pty)
{
	struct termios termios;
	int slave;

	if (tcgetattr(pty->stream.fd.fd, &termios) || (termios.c_cflag & CLOCAL))
		return;
	slave = open(pty->stream.port.path, SLAVE_FLAGS);
	if (slave < 0)
		return;
	/* A hang-up turns echo on, which would feed the modem its own output. */
	if (!ioctl(slave, TIOCVHANGUP))
		tcsetattr(pty->stream.fd.fd, TCSANOW, &termios);
	close(slave);
}

static void pty_set_carrier(struct port *port, bool on)
{
	struct pty *pty = to_pty(port);
	bool dropped = pty->carrier && !on;

	pty->carrier = on;
	if (on)
		osmo_timer_schedule(&pty->speed_timer, 0, SPEED_CHECK_INTERVAL);
	else if (dropped && pty->stream.dtr)
		hang_up(pty);
}

static const struct port_ops pty_ops = {
	.write = stream_write,
	.set_carrier = pty_set_carrier,
};

static int pty_free(struct pty *pty)
{
	osmo_timer_del(&pty->speed_timer);
	inotify_rm_watch(pty->watch->fd.fd, pty->watch_id);
	llist_del(&pty->entry);
	osmo_fd_close(&pty->stream.fd);
	return 0;
}

struct port *pty_create(void *ctx, struct pty_watch *watch, struct error *err)
{
	struct pty *pty = talloc_zero(ctx, struct pty);
	int master = posix_openpt(SLAVE_FLAGS);

	OSMO_ASSERT(pty);
	pty->watch = watch;
	pty->watch_id = master < 0 ? -1 : prepare_slave(pty, master);
	if (pty->watch_id < 0) {
		error_say(
			err,
			"cannot make a pty: %s; raise ulimit -n and kernel.pty.max, or set ports = none",
			strerror(errno));
		if (master >= 0)
			close(master);
		talloc_free(pty);
		return NULL;
	}
	pty->stream.port.ops = &pty_ops;
	pty->stream.port.byte_stream = true;
	osmo_timer_setup(&pty->speed_timer, check_speed, pty);
	osmo_fd_setup(&pty->stream.fd, master, 0, master_ready, pty, 0);
	OSMO_ASSERT(!osmo_fd_register(&pty->stream.fd));
	llist_add_tail(&pty->entry, &watch->ptys);
	talloc_set_destructor(pty, pty_free);
	return &pty->stream.port;
}

static int watch_free(struct pty_watch *watch)
{
	osmo_fd_close(&watch->fd);
	return 0;
}

struct pty_watch *pty_watch_create(void *ctx, struct error *err)
{
	int fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);
	struct pty_watch *watch;

	if (fd < 0)
		return error_set(err, NULL,
				 "cannot watch the ptys: %s; raise fs.inotify.max_user_instances",
				 strerror(errno));
	watch = talloc_zero(ctx, struct pty_watch);
	OSMO_ASSERT(watch);
	INIT_LLIST_HEAD(&watch->ptys);
	/* Before any pty, so that a change of client is seen before the new one's input. */
	osmo_fd_setup(&watch->fd, fd, OSMO_FD_READ, watch_ready, watch, 0);
	OSMO_ASSERT(!osmo_fd_register(&watch->fd));
	talloc_set_destructor(watch, watch_free);
	return watch;
}
