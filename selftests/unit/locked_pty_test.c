// SPDX-License-Identifier: GPL-2.0-or-later
/* A pty that its client leaves locked, while other programs open and close ptys of their own. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#include <osmocom/core/select.h>
#include <osmocom/core/talloc.h>

#include "kselftest_harness.h"
#include "world/world.h"

#define NOBODY 65534
#define FLAGS (O_RDWR | O_NOCTTY | O_NONBLOCK)

static struct world *world;
static char link_path[PATH_MAX], old_path[PATH_MAX];
static int earlier_pty;
static bool no_more_ptys;
/* Runs once, when the daemon has given up the locked pty and asks for another. */
static void (*meanwhile)(void);

int posix_openpt(int oflag)
{
	void (*act)(void) = meanwhile;

	meanwhile = NULL;
	if (act)
		act();
	errno = ENOSPC;
	return no_more_ptys ? -1 : open("/dev/ptmx", oflag);
}

static void serve(void)
{
	osmo_select_main(true);
	loop_drain(&world->env.loop);
}

/* Returns a client, once the modem has answered it. The harness's time-out ends a vain wait. */
static int greet(void)
{
	int fd = open(link_path, FLAGS);
	char octet = 0;

	if (fd < 0 || write(fd, "AT\r", 3) != 3)
		return -1;
	while (octet != 'K') {
		serve();
		if (read(fd, &octet, 1) != 1)
			poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, 10);
	}
	return fd;
}

static void leave_locked(void (*act)(void))
{
	int fd = greet();

	OSMO_ASSERT(fd >= 0 && !ioctl(fd, TIOCEXCL) && realpath(link_path, old_path));
	meanwhile = act;
	close(fd);
	while (meanwhile)
		serve();
}

FIXTURE(locked)
{
	struct directory *directory;
};

FIXTURE_SETUP(locked)
{
	struct world_options options = { .backend = "user", .speed = 1, .no_gi = true };
	struct error err;

	/* Root may open a locked pty. */
	ASSERT_TRUE(geteuid() || (!setgid(NOBODY) && !setuid(NOBODY)));
	unsetenv("TMPDIR");
	log_start(NULL, LOGL_FATAL);
	self->directory = directory_claim_for_run(NULL, NULL, &err);
	ASSERT_NE(NULL, self->directory);
	options.run_dir = directory_path(self->directory);
	snprintf(link_path, sizeof(link_path), "%s/modem0.at0", options.run_dir);
	earlier_pty = posix_openpt(FLAGS);
	world = world_create(NULL, config_create(self->directory), &options, &err);
	ASSERT_TRUE(world && modem_create(world, 0, NULL, &err));
	ASSERT_EQ(0, directory_publish(self->directory, world, &err));
}

FIXTURE_TEARDOWN(locked)
{
	directory_withdraw(self->directory);
	talloc_free(world);
	talloc_free(self->directory);
}

static void free_a_lower_number(void)
{
	close(earlier_pty);
}

TEST_F(locked, the_next_client_is_served_though_a_lower_number_came_free)
{
	leave_locked(free_a_lower_number);
	EXPECT_LE(0, greet());
}

static void take_the_number(void)
{
	while (access(old_path, F_OK))
		OSMO_ASSERT(posix_openpt(FLAGS) >= 0);
}

TEST_F(locked, the_link_follows_if_another_program_takes_the_number)
{
	leave_locked(take_the_number);
	EXPECT_LE(0, greet());
}

static void run_out_of_ptys(void)
{
	no_more_ptys = true;
}

TEST_F(locked, the_link_goes_if_there_is_no_new_pty)
{
	struct stat status;

	leave_locked(run_out_of_ptys);
	EXPECT_EQ(-1, lstat(link_path, &status));
}

TEST_HARNESS_MAIN
