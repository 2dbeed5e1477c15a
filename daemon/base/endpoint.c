// SPDX-License-Identifier: GPL-2.0-or-later
/* Socket addresses as people write them. */
#include "base/endpoint.h"

#include <errno.h>
#include <netdb.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include <osmocom/core/utils.h>

#include "base/text.h"

int endpoint_parse(const char *text, struct osmo_sockaddr *address, struct error *err)
{
	const struct addrinfo hints = { .ai_socktype = SOCK_STREAM };
	const char *colon = strrchr(text, ':');
	size_t len = colon ? colon - text : 0;
	struct addrinfo *found;
	char host[NI_MAXHOST];
	long long port;
	int result;

	if (len >= 2 && text[0] == '[' && text[len - 1] == ']') {
		text++;
		len -= 2;
	}
	if (!len || len >= sizeof(host))
		return error_set(err, -EINVAL, "give HOST:PORT, such as 127.0.0.1:23000");
	result = text_to_int("the port", colon + 1, 1, UINT16_MAX, &port, err);
	if (result < 0)
		return result;
	osmo_strlcpy(host, text, len + 1);
	result = getaddrinfo(host, NULL, &hints, &found);
	if (result)
		return error_set(err, -EINVAL, "cannot find the host \"%s\": %s", host,
				 gai_strerror(result));
	*address = (struct osmo_sockaddr){};
	memcpy(address, found->ai_addr, found->ai_addrlen);
	freeaddrinfo(found);
	osmo_sockaddr_set_port(&address->u.sa, port);
	return 0;
}

static bool is_dead_socket(const struct sockaddr_un *address, int type)
{
	struct stat status;
	bool dead;
	int fd;

	if (lstat(address->sun_path, &status) || !S_ISSOCK(status.st_mode))
		return false;
	fd = socket(AF_UNIX, type, 0);
	if (fd < 0)
		return false;
	dead = connect(fd, (const struct sockaddr *)address, sizeof(*address)) &&
	       errno == ECONNREFUSED;
	close(fd);
	return dead;
}

int endpoint_listen_unix(const char *path, int type, struct error *err)
{
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	int fd, cause;

	if (!*path || OSMO_STRLCPY_ARRAY(address.sun_path, path) >= sizeof(address.sun_path))
		return error_set(err, -EINVAL, "a socket's path has from 1 to %zu bytes",
				 sizeof(address.sun_path) - 1);
	type |= SOCK_NONBLOCK | SOCK_CLOEXEC;
	if (is_dead_socket(&address, type))
		unlink(path);
	fd = socket(AF_UNIX, type, 0);
	/* bind() gives the file the socket's mode, less the umask. */
	if (fd >= 0 && !fchmod(fd, 0600) &&
	    !bind(fd, (struct sockaddr *)&address, sizeof(address)) && !listen(fd, SOMAXCONN))
		return fd;
	cause = errno;
	if (fd >= 0)
		close(fd);
	return error_set(err, -cause, "cannot listen on %s: %s", path,
			 cause == EADDRINUSE ?
				 "a file or a live socket is there; name another path" :
				 strerror(cause));
}
