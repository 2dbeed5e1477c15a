// SPDX-License-Identifier: GPL-2.0-or-later
/* The daemon's directories. A lock on each lasts until what the daemon put there is gone. */
#include "world/directory.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <ftw.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <osmocom/core/talloc.h>
#include <osmocom/core/utils.h>

#include "run_dir.h"
#include "world/ports.h"
#include "world/sweeper.h"

#define READY "ready"
#define LOCK_TRIES 100
#define LOCK_PAUSE 10000 /* microseconds */
#define MAX_OPEN_DIRECTORIES 16

struct directory {
	char *path;
	int fd;
	bool temporary;
	struct sweeper *sweeper;
	struct world *world;
	struct world_listener listener;
};

static int directory_close(struct directory *directory)
{
	talloc_free(directory->sweeper);
	close(directory->fd);
	return 0;
}

static int make_path(char *path, mode_t mode)
{
	char *slash = strrchr(path, '/');

	if (!mkdir(path, mode) || errno == EEXIST)
		return 0;
	if (errno != ENOENT || !slash || slash == path)
		return -1;
	*slash = '\0';
	make_path(path, slash[1] ? 0755 : mode);
	*slash = '/';
	return mkdir(path, mode) && errno != EEXIST ? -1 : 0;
}

/* Why the directory cannot be used, or NULL. */
static const char *lock(struct directory *directory, mode_t mode)
{
	struct stat status;

	if (make_path(directory->path, mode))
		return strerror(errno);
	directory->fd = open(directory->path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (directory->fd < 0)
		return strerror(errno);
	talloc_set_destructor(directory, directory_close);
	if (faccessat(directory->fd, ".", W_OK, AT_EACCESS) || fstat(directory->fd, &status))
		return strerror(errno);
	/* Someone who made it first, as anyone can in /tmp, could swap the links. */
	if (geteuid() && status.st_uid && status.st_uid != geteuid())
		return "it belongs to another user";
	/* The sweeper of one that has just been killed holds the lock for a moment more. */
	for (int tries = 1; flock(directory->fd, LOCK_EX | LOCK_NB) && errno == EWOULDBLOCK;
	     tries++) {
		if (tries == LOCK_TRIES)
			return "another gprsimd is using it";
		usleep(LOCK_PAUSE);
	}
	return NULL;
}

struct directory *directory_claim(void *ctx, const char *path, mode_t mode, const char *option,
				  struct error *err)
{
	struct directory *directory = talloc_zero(ctx, struct directory);
	const char *obstacle;

	directory->path = talloc_strdup(directory, path);
	INIT_LLIST_HEAD(&directory->listener.entry);
	obstacle = lock(directory, mode);
	if (!obstacle)
		return directory;
	talloc_free(directory);
	return error_set(err, NULL, "cannot use %s: %s; choose another with %s", path, obstacle,
			 option);
}

static bool names_port(const char *name)
{
	if (fnmatch("modem+([0-9]).*", name, FNM_EXTMATCH))
		return false;
	for (const struct port_kind *kind = port_kinds; kind->name; kind++)
		if (!strcmp(strchr(name, '.') + 1, kind->name))
			return true;
	return false;
}

/* By its name and its type. Anything else is the user's, whatever it is called. */
static bool is_ours(const struct directory *directory, const char *name)
{
	struct stat status;

	if (fstatat(directory->fd, name, &status, AT_SYMLINK_NOFOLLOW))
		return false;
	if (!strcmp(name, READY))
		return S_ISREG(status.st_mode) && !status.st_size;
	if (!strcmp(name, CONTROL_SOCKET) || !fnmatch("modem+([0-9]).usb", name, FNM_EXTMATCH))
		return S_ISSOCK(status.st_mode);
	return names_port(name) && S_ISLNK(status.st_mode);
}

static void take_away(const struct directory *directory, const char *name)
{
	if (is_ours(directory, name))
		unlinkat(directory->fd, name, 0);
}

static void sweep(const struct directory *directory)
{
	const struct dirent *entry;
	DIR *dir;

	take_away(directory, READY);
	dir = opendir(directory->path);
	if (!dir)
		return;
	while ((entry = readdir(dir)))
		take_away(directory, entry->d_name);
	closedir(dir);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
	remove(path);
	return 0;
}

static void sweep_for_good(void *priv)
{
	const struct directory *directory = priv;

	sweep(directory);
	if (directory->temporary)
		nftw(directory->path, remove_entry, MAX_OPEN_DIRECTORIES,
		     FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
}

const char *directory_for_temporaries(void)
{
	const char *path = getenv("TMPDIR");

	return path && *path ? path : "/tmp";
}

static int in_the_way(const struct directory *directory, const char *name, struct error *err)
{
	return error_set(err, -EIO, "cannot make %s/%s: %s", directory->path, name,
			 errno == EEXIST ?
				 "a file is in the way; move it, or give another --run-dir" :
				 strerror(errno));
}

static struct directory *claim_temporary(void *ctx, struct error *err)
{
	char *path = talloc_asprintf(ctx, "%s/gprsim-XXXXXX", directory_for_temporaries());
	struct directory *directory;

	if (!mkdtemp(path))
		return error_set(err, NULL,
				 "cannot make a directory in %s: %m; set TMPDIR, or give --run-dir",
				 directory_for_temporaries());
	directory = directory_claim(ctx, path, 0, "--run-dir", err);
	if (directory)
		directory->temporary = true;
	else
		rmdir(path);
	return directory;
}

struct directory *directory_claim_for_run(void *ctx, const char *path, struct error *err)
{
	struct directory *directory = path ? directory_claim(ctx, path, 0755, "--run-dir", err) :
					     claim_temporary(ctx, err);

	if (!directory)
		return NULL;
	sweep(directory);
	/* A script would take it for ours while the daemon starts. */
	if (!faccessat(directory->fd, READY, F_OK, AT_SYMLINK_NOFOLLOW)) {
		errno = EEXIST;
		in_the_way(directory, READY, err);
		talloc_free(directory);
		return NULL;
	}
	directory->sweeper = sweeper_create(directory, directory->fd, sweep_for_good, directory);
	return directory;
}

const char *directory_path(const struct directory *directory)
{
	return directory->path;
}

static int set_link(struct directory *directory, const struct modem *modem,
		    const struct port_kind *kind, const char *target, struct error *err)
{
	char name[32];

	snprintf(name, sizeof(name), "modem%u.%s", modem->index, kind->name);
	take_away(directory, name);
	if (*target && symlinkat(target, directory->fd, name))
		return in_the_way(directory, name, err);
	return 0;
}

/* The old path may be another program's terminal by now. */
static void port_moved(void *priv, const struct port *port)
{
	struct directory *directory = priv;
	struct error err;

	for (unsigned int i = 0; i < directory->world->modem_slots; i++) {
		const struct modem *modem = world_modem(directory->world, i);

		for (const struct port_kind *kind = port_kinds; kind->name; kind++)
			if (modem && modem->device && port_of_kind(modem->device, kind) == port &&
			    set_link(directory, modem, kind, port->path, &err))
				LOGP(DMAIN, LOGL_ERROR, "%s\n", err.text);
	}
}

static int set_links(struct directory *directory, const struct modem *modem, bool present,
		     struct error *err)
{
	const struct port_kind *kind = port_kinds;

	while (kind->name)
		kind++;
	/* Scripts wait for at0, so it comes last. */
	while (kind-- != port_kinds) {
		struct port *port = port_of_kind(modem->device, kind);

		if (!port)
			continue;
		port->moved = port_moved;
		port->moved_priv = directory;
		if (set_link(directory, modem, kind, present ? port->path : "", err))
			return -EIO;
	}
	return 0;
}

static void plugged(struct world_listener *listener, struct modem *modem)
{
	struct error err;

	if (set_links(container_of(listener, struct directory, listener), modem, true, &err))
		LOGP(DMAIN, LOGL_ERROR, "%s\n", err.text);
}

static void unplugging(struct world_listener *listener, struct modem *modem)
{
	set_links(container_of(listener, struct directory, listener), modem, false, NULL);
}

int directory_publish(struct directory *directory, struct world *world, struct error *err)
{
	int fd;

	directory->world = world;
	directory->listener.plugged = plugged;
	directory->listener.unplugging = unplugging;
	world_listen(world, &directory->listener);
	for (unsigned int i = world->modem_slots; i--;) {
		const struct modem *modem = world_modem(world, i);

		if (modem && modem->device && set_links(directory, modem, true, err))
			return -EIO;
	}
	fd = openat(directory->fd, READY, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0644);
	if (fd < 0)
		return in_the_way(directory, READY, err);
	close(fd);
	return 0;
}

void directory_withdraw(struct directory *directory)
{
	world_unlisten(&directory->listener);
	sweep(directory);
}
