// SPDX-License-Identifier: GPL-2.0-or-later
/* A port's bytes over a non-blocking descriptor. */
#include "backend/stream.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include <osmocom/core/talloc.h>
#include <osmocom/core/utils.h>

#define READ_SIZE 4096

/* How much of @data is done with. What a client that has gone cannot take is dropped. */
static size_t put(struct stream *stream, const void *data, size_t len)
{
	ssize_t done = stream->is_socket ? send(stream->fd.fd, data, len, MSG_NOSIGNAL) :
					   write(stream->fd.fd, data, len);

	if (done >= 0)
		return done;
	return errno == EAGAIN || errno == EINTR ? 0 : len;
}

bool stream_write(struct port *port, const void *data, size_t len)
{
	struct stream *stream = container_of(port, struct stream, port);
	size_t done;

	if (!stream->connected || len > PORT_MAX_BACKLOG - stream->backlog_len)
		return false;
	stream->written = true;
	done = stream->backlog ? 0 : put(stream, data, len);
	if (done == len)
		return true;
	if (!stream->backlog) {
		stream->backlog = talloc_size(stream, PORT_MAX_BACKLOG);
		OSMO_ASSERT(stream->backlog);
		osmo_fd_write_enable(&stream->fd);
	}
	memcpy(stream->backlog + stream->backlog_len, (const uint8_t *)data + done, len - done);
	stream->backlog_len += len - done;
	return true;
}

static void drop_backlog(struct stream *stream)
{
	TALLOC_FREE(stream->backlog);
	stream->backlog_len = 0;
	osmo_fd_write_disable(&stream->fd);
}

static void send_backlog(struct stream *stream)
{
	size_t done = put(stream, stream->backlog, stream->backlog_len);

	stream->backlog_len -= done;
	memmove(stream->backlog, stream->backlog + done, stream->backlog_len);
	if (!stream->backlog_len)
		drop_backlog(stream);
}

void stream_set_dtr(struct stream *stream, bool raised)
{
	struct port *port = &stream->port;

	if (stream->dtr == raised)
		return;
	stream->dtr = raised;
	if (port->user && port->user->dtr)
		port->user->dtr(port->user_priv, raised);
}

void stream_connect(struct stream *stream)
{
	stream->connected = true;
	stream->written = false;
	osmo_fd_read_enable(&stream->fd);
	stream_set_dtr(stream, true);
}

void stream_disconnect(struct stream *stream)
{
	stream->connected = false;
	osmo_fd_read_disable(&stream->fd);
	drop_backlog(stream);
	stream_set_dtr(stream, false);
}

bool stream_ready(struct stream *stream, unsigned int what)
{
	struct port *port = &stream->port;
	uint8_t data[READ_SIZE];
	ssize_t len;

	if ((what & OSMO_FD_WRITE) && stream->backlog)
		send_backlog(stream);
	if (!(what & OSMO_FD_READ))
		return true;
	len = read(stream->fd.fd, data, sizeof(data));
	if (len <= 0)
		return len && (errno == EAGAIN || errno == EINTR);
	if (port->user)
		port->user->input(port->user_priv, data, len);
	return true;
}
