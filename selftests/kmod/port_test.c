// SPDX-License-Identifier: GPL-2.0-or-later
/* The ttys and the WWAN port, between a client and a daemon that is played here. */
#include <sys/ioctl.h>
#include <termios.h>

#include <kselftest_harness.h>

#include "peer.h"

#define AT0 U32(DEV_INDEX, 0), U32(DEV_PORT, GPRSIM_PORT_AT0)
#define MBIM U32(DEV_INDEX, 0), U32(DEV_PORT, GPRSIM_PORT_MBIM)

FIXTURE(modem)
{
	struct peer *daemon;
	char at0[64], at1[64], mbim[64];
};

FIXTURE_SETUP(modem)
{
	self->daemon = daemon_open(1);
	ASSERT_EQ(0, ask(self->daemon, MODEM_NEW, U32(DEV_INDEX, 0),
			 U32(DEV_PARTS, GPRSIM_PARTS_AT | GPRSIM_PARTS_MBIM)));
	port_path(self->daemon, GPRSIM_A_DEV_AT0_NAME, self->at0);
	port_path(self->daemon, GPRSIM_A_DEV_AT1_NAME, self->at1);
	port_path(self->daemon, GPRSIM_A_DEV_MBIM_NAME, self->mbim);
}

FIXTURE_TEARDOWN(modem)
{
}

static int open_port(const char *path)
{
	int fd = open(path, O_RDWR | O_NOCTTY | O_NONBLOCK);

	need(fd >= 0);
	return fd;
}

static int lines_of(int fd)
{
	int lines;

	need(!ioctl(fd, TIOCMGET, &lines));
	return lines;
}

/* Fetches what the ports have to say: input as it is, "^" for DTR up and "_" for down. */
static const char *transcript(struct peer *daemon, char *text, size_t size)
{
	size_t len = 0;

	need(!ask(daemon, FETCH, {}));
	for (size_t at = 0; at < daemon->len;) {
		const struct nlmsghdr *event = (void *)(daemon->inbox + at);
		const struct nlattr *data = attr_of(event, GPRSIM_A_DEV_DATA);
		size_t more = data ? mnl_attr_get_payload_len(data) : 1;

		need(len + more < size);
		if (data)
			memcpy(text + len, mnl_attr_get_payload(data), more);
		else
			text[len] = attr_of(event, GPRSIM_A_DEV_ON) ? '^' : '_';
		len += more;
		at += MNL_ALIGN(event->nlmsg_len);
	}
	text[len] = '\0';
	return text;
}

#define TRANSCRIPT(daemon) transcript(daemon, (char[256]){}, 256)

TEST_F(modem, input_and_dtr_keep_their_order)
{
	int fd = open_port(self->at0), again = open_port(self->at0), dtr = TIOCM_DTR;
	struct termios settings;

	ASSERT_EQ(3, write(fd, "AT\r", 3));
	close(again);
	ASSERT_EQ(0, ioctl(fd, TIOCMBIC, &dtr));
	EXPECT_EQ(0, lines_of(fd) & TIOCM_DTR);
	ASSERT_EQ(0, ioctl(fd, TIOCMBIS, &dtr));
	ASSERT_EQ(1, write(fd, "x", 1));
	ASSERT_EQ(0, tcgetattr(fd, &settings));
	cfsetspeed(&settings, B0);
	ASSERT_EQ(0, tcsetattr(fd, TCSANOW, &settings));
	cfsetspeed(&settings, B9600);
	settings.c_cflag &= ~HUPCL;
	ASSERT_EQ(0, tcsetattr(fd, TCSANOW, &settings));
	ASSERT_EQ(1, write(fd, "y", 1));
	close(fd);
	EXPECT_STREQ("^AT\r_^x_^y_", TRANSCRIPT(self->daemon));
}

TEST_F(modem, output_reaches_only_the_client_that_has_that_port_open)
{
	int other = open_port(self->at1), fd;
	char text[8] = "";

	EXPECT_EQ(-ENOTCONN, ask(self->daemon, PORT_WRITE, AT0, BYTES(DEV_DATA, "lost", 4)));
	fd = open_port(self->at0);
	ASSERT_EQ(0, ask(self->daemon, PORT_WRITE, AT0, BYTES(DEV_DATA, "stale", 5)));
	close(fd);
	fd = open_port(self->at0);
	ASSERT_EQ(0, ask(self->daemon, PORT_WRITE, AT0, BYTES(DEV_DATA, "O", 1),
			 BYTES(DEV_DATA, "K", 1)));
	wait_for(fd, POLLIN);
	EXPECT_EQ(2, read(fd, text, sizeof(text)));
	EXPECT_STREQ("OK", text);
	EXPECT_EQ(-1, read(other, text, sizeof(text)));
}

TEST_F(modem, losing_the_carrier_hangs_up_unless_the_line_is_local)
{
	int fd = open_port(self->at0);
	struct termios settings;

	EXPECT_EQ(0, lines_of(fd) & (TIOCM_CD | TIOCM_RI));
	ASSERT_EQ(0, ask(self->daemon, PORT_CARRIER, AT0, FLAG(DEV_ON)));
	ASSERT_EQ(0, ask(self->daemon, PORT_RING, AT0, FLAG(DEV_ON)));
	EXPECT_EQ(TIOCM_CD | TIOCM_RI, lines_of(fd) & (TIOCM_CD | TIOCM_RI));
	ASSERT_EQ(0, ask(self->daemon, PORT_CARRIER, AT0));
	EXPECT_EQ(TIOCM_RI, lines_of(fd) & (TIOCM_CD | TIOCM_RI));
	ASSERT_EQ(0, ask(self->daemon, PORT_WRITE, AT0, BYTES(DEV_DATA, "x", 1)));
	EXPECT_EQ(POLLIN, wait_for(fd, POLLIN));

	ASSERT_EQ(0, ask(self->daemon, PORT_CARRIER, AT0, FLAG(DEV_ON)));
	ASSERT_EQ(0, tcgetattr(fd, &settings));
	settings.c_cflag &= ~CLOCAL;
	ASSERT_EQ(0, tcsetattr(fd, TCSAFLUSH, &settings));
	ASSERT_EQ(0, ask(self->daemon, PORT_CARRIER, AT0));
	EXPECT_TRUE(wait_for(fd, POLLIN) & POLLHUP);
}

TEST_F(modem, a_writer_waits_for_a_daemon_that_does_not_fetch)
{
	static char block[4096] = { [0 ... 4095] = 'a' }, text[2 * GPRSIM_PORT_BACKLOG];
	struct pollfd room = { .fd = open_port(self->at0), .events = POLLOUT };
	size_t written = 0;
	ssize_t len;

	while ((len = write(room.fd, block, sizeof(block))) > 0) {
		written += len;
		ASSERT_LE(written, GPRSIM_PORT_BACKLOG);
	}
	EXPECT_EQ(EAGAIN, errno);
	EXPECT_EQ(0, poll(&room, 1, 0));
	/* With no room left these are merged, but the fall and the last state are heard. */
	for (int i = 0; i < 100; i++) {
		close(room.fd);
		room.fd = open_port(self->at0);
	}
	transcript(self->daemon, text, sizeof(text));
	EXPECT_EQ(written, strspn(text + 1, "a"));
	EXPECT_STREQ("_^", text + 1 + written);
	EXPECT_EQ(1, poll(&room, 1, 0));
}

/* Writes until it is refused, then reads it all back. Returns how much that was. */
static size_t fill_and_drain(struct peer *daemon, int fd, uint32_t port)
{
	size_t written = 0, got = 0;
	char block[1000] = "";
	int result;

	while (!(result = ask(daemon, PORT_WRITE, U32(DEV_INDEX, 0), U32(DEV_PORT, port),
			      BYTES(DEV_DATA, block, sizeof(block))))) {
		written += sizeof(block);
		need(written < 2 * GPRSIM_PORT_BACKLOG);
	}
	need(result == -ENOBUFS);
	while (got < written) {
		ssize_t len;

		wait_for(fd, POLLIN);
		len = read(fd, block, sizeof(block));
		need(len > 0);
		got += len;
	}
	need(read(fd, block, 1) < 0);
	return got;
}

TEST_F(modem, unread_output_is_bounded_and_whole)
{
	int tty = open_port(self->at0), wwan = open_port(self->mbim);

	for (int round = 0; round < 2; round++) {
		EXPECT_GT(fill_and_drain(self->daemon, tty, GPRSIM_PORT_AT0),
			  GPRSIM_PORT_BACKLOG / 2);
		EXPECT_EQ(65000, fill_and_drain(self->daemon, wwan, GPRSIM_PORT_MBIM));
	}
}

TEST_F(modem, mbim_transfers_keep_their_boundaries)
{
	static char big[GPRSIM_MAX_DATA + 1];
	int fd = open_port(self->mbim), accepted = 0;
	struct pollfd room = { .fd = fd, .events = POLLOUT };

	ASSERT_EQ(3, write(fd, "one", 3));
	ASSERT_EQ(3, write(fd, "two", 3));
	EXPECT_EQ(-1, write(fd, big, sizeof(big)));
	EXPECT_EQ(EMSGSIZE, errno);
	EXPECT_STREQ("^onetwo", TRANSCRIPT(self->daemon));
	EXPECT_EQ(2, peer_count(self->daemon, GPRSIM_CMD_PORT_INPUT_NTF));

	ASSERT_EQ(0, ask(self->daemon, PORT_WRITE, MBIM, BYTES(DEV_DATA, "ab", 2),
			 BYTES(DEV_DATA, "c", 1)));
	ASSERT_EQ(0, ask(self->daemon, PORT_WRITE, MBIM, BYTES(DEV_DATA, "de", 2)));
	EXPECT_EQ(3, read(fd, big, sizeof(big)));
	EXPECT_EQ(2, read(fd, big, sizeof(big)));

	while (write(fd, big, 4096) == 4096)
		ASSERT_LE(++accepted, GPRSIM_PORT_BACKLOG / 4096);
	EXPECT_EQ(0, poll(&room, 1, 0));
	daemon_fetch(self->daemon);
	EXPECT_EQ(accepted, peer_count(self->daemon, GPRSIM_CMD_PORT_INPUT_NTF));
	EXPECT_EQ(1, poll(&room, 1, 0));
}

static tcflag_t flags_of(const char *path, tcflag_t clear)
{
	int fd = open_port(path);
	struct termios settings;

	need(!tcgetattr(fd, &settings));
	settings.c_cflag &= ~clear;
	need(!tcsetattr(fd, TCSANOW, &settings));
	close(fd);
	return settings.c_cflag;
}

TEST_F(modem, settings_outlast_a_close_but_not_the_modem)
{
	char path[64] = "";

	flags_of(self->at0, CLOCAL);
	EXPECT_FALSE(flags_of(self->at0, 0) & CLOCAL);
	/* The name comes free only once the kernel has finished with the closed tty. */
	while (strcmp(path, self->at0) > 0 || !*path) {
		ASSERT_EQ(0, ask(self->daemon, MODEM_DEL, U32(DEV_INDEX, 0)));
		ASSERT_EQ(0, ask(self->daemon, MODEM_NEW, U32(DEV_INDEX, 0),
				 U32(DEV_PARTS, GPRSIM_PARTS_AT)));
		port_path(self->daemon, GPRSIM_A_DEV_AT0_NAME, path);
	}
	EXPECT_TRUE(flags_of(path, 0) & CLOCAL);
}

TEST_F(modem, unplugging_hangs_up_and_keeps_the_name_from_the_next_modem)
{
	int tty = open_port(self->at0), wwan = open_port(self->mbim);
	char path[64];

	ASSERT_EQ(0, ask(self->daemon, PORT_WRITE, MBIM, BYTES(DEV_DATA, "unread", 6)));
	ASSERT_EQ(0, ask(self->daemon, MODEM_DEL, U32(DEV_INDEX, 0)));
	EXPECT_TRUE(wait_for(tty, POLLIN) & POLLHUP);
	EXPECT_TRUE(wait_for(wwan, POLLIN) & POLLHUP);
	EXPECT_EQ(-1, write(tty, "x", 1));
	EXPECT_EQ(-1, write(wwan, "x", 1));
	EXPECT_EQ(-1, access(self->at0, F_OK));

	ASSERT_EQ(0,
		  ask(self->daemon, MODEM_NEW, U32(DEV_INDEX, 0), U32(DEV_PARTS, GPRSIM_PARTS_AT)));
	EXPECT_STRNE(self->at0, port_path(self->daemon, GPRSIM_A_DEV_AT0_NAME, path));
	ASSERT_EQ(1, write(open_port(path), "x", 1));
	close(tty);
	EXPECT_STREQ("^x", TRANSCRIPT(self->daemon));
}

TEST_HARNESS_MAIN
