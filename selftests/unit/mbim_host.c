// SPDX-License-Identifier: GPL-2.0-or-later
#include <stdarg.h>
#include <string.h>

#include <osmocom/core/talloc.h>

#include "base/log.h"
#include "stepped.h"
#include "base/text.h"
#include "host/mbim/mbim.h"
#include "mbim_host.h"

static const struct mbim_reply nothing = { .status = ~0U };

static uint32_t word(const uint8_t *data, size_t n)
{
	return osmo_load32le(data + MBIM_WORDS(n));
}

/* Returns whether that was the last fragment, and if so completes @reply. */
static bool join(struct mbim_host *host, const uint8_t *data, size_t len, struct mbim_reply *reply)
{
	size_t head = reply->type == MBIM_INDICATION ? MBIM_INDICATION_LEN : MBIM_COMMAND_LEN;
	struct mbim_buffer *whole = &host->partial;

	OSMO_ASSERT(len > MBIM_FRAGMENT_HEADER_LEN && len <= host->max_transfer);
	OSMO_ASSERT(word(data, 4) == host->next_fragment);
	reply->fragments = word(data, 3);
	memcpy(whole->data + whole->len, data + MBIM_FRAGMENT_HEADER_LEN,
	       len - MBIM_FRAGMENT_HEADER_LEN);
	whole->len += len - MBIM_FRAGMENT_HEADER_LEN;
	if (++host->next_fragment < reply->fragments)
		return false;

	reply->cid = word(whole->data, 4);
	reply->status = reply->type == MBIM_INDICATION ? 0 : word(whole->data, 5);
	reply->len = osmo_load32le(whole->data + head - MBIM_WORDS(1));
	reply->info = talloc_memdup(host, whole->data + head, reply->len);
	OSMO_ASSERT(head + reply->len == whole->len && !(reply->len % MBIM_WORDS(1)));
	whole->len = 0;
	host->next_fragment = 0;
	return true;
}

static bool port_write(struct port *port, const void *data, size_t len)
{
	struct mbim_host *host = container_of(port, struct mbim_host, port);
	struct mbim_reply reply = { .type = word(data, 0), .id = word(data, 2) };

	OSMO_ASSERT(word(data, 1) == len);
	if (reply.type == MBIM_COMMAND_DONE || reply.type == MBIM_INDICATION) {
		if (!join(host, data, len, &reply))
			return true;
	} else {
		OSMO_ASSERT(len == MBIM_WORDS(4) && !host->next_fragment);
		reply.status = word(data, 3);
	}
	if (host->received < MBIM_HOST_INBOX)
		host->inbox[host->received++] = reply;
	return true;
}

static int destroy(struct mbim_host *host)
{
	talloc_free(host->world);
	return 0;
}

struct mbim_host *mbim_host_create(const char *config)
{
	static const struct port_ops ops = { .write = port_write };
	struct mbim_host *host = talloc_zero(NULL, struct mbim_host);
	struct error err;

	log_start(NULL, LOGL_FATAL);
	host->config = config_create(host);
	OSMO_ASSERT(!config_read_text(host->config, "test", config, &err));
	host->world = stepped_world(host->config, 0);
	host->modem = modem_create(host->world, 0, NULL, &err);
	OSMO_ASSERT(host->modem);
	host->port.ops = &ops;
	host->max_transfer = MBIM_MAX_TRANSFER;
	host->modem->mbim = mbim_create(host->modem, &host->modem->host, &host->port);
	talloc_set_destructor(host, destroy);
	mbim_host_wait(host, 0);
	return host;
}

void mbim_host_wait(struct mbim_host *host, uint64_t duration)
{
	stepped_pass(host->world, duration);
}

void mbim_host_wait_wall(int ms)
{
	osmo_gettimeofday_override_add(ms / 1000, ms % 1000 * 1000L);
	osmo_timers_update();
}

void mbim_host_net(struct mbim_host *host, const char *line)
{
	char *words[8], *output = talloc_strdup(host, "");
	struct error err;
	int count = text_split(talloc_strdup(host, line), words, ARRAY_SIZE(words), &err);

	host->received = 0;
	OSMO_ASSERT(!net_command(host->world->net, NO_MODEM, NULL, count, words, &output, &err));
	mbim_host_wait(host, 0);
}

void mbim_host_transfer(struct mbim_host *host, const void *data, size_t len)
{
	/* A copy of the exact size, so that the sanitizer sees a read past its end. */
	void *copy = malloc(len + !len);

	host->received = 0;
	host->port.user->input(host->port.user_priv, memcpy(copy, data, len), len);
	free(copy);
	mbim_host_wait(host, 0);
}

void mbim_host_open(struct mbim_host *host, uint32_t max_transfer)
{
	const uint32_t open[] = { htole32(MBIM_OPEN), htole32(MBIM_WORDS(4)), htole32(++host->id),
				  htole32(max_transfer) };

	host->max_transfer = OSMO_MIN(max_transfer, MBIM_MAX_TRANSFER);
	mbim_host_transfer(host, open, sizeof(open));
}

void mbim_host_fragment(struct mbim_host *host, uint32_t count, uint32_t number, size_t start,
			size_t len)
{
	const uint32_t header[] = { htole32(MBIM_COMMAND), htole32(MBIM_FRAGMENT_HEADER_LEN + len),
				    htole32(host->id), htole32(count), htole32(number) };
	uint8_t transfer[sizeof(header) + MBIM_MAX_MESSAGE];

	memcpy(transfer, header, sizeof(header));
	memcpy(transfer + sizeof(header), host->command.data + start, len);
	mbim_host_transfer(host, transfer, sizeof(header) + len);
}

const struct mbim_reply *mbim_host_send(struct mbim_host *host)
{
	host->id++;
	mbim_host_fragment(host, 1, 0, 0, host->command.len);
	return mbim_host_answer(host, host->id);
}

static size_t store_string(uint8_t *out, const char16_t *text)
{
	size_t len = 0;

	for (; *text; len += sizeof(*text))
		osmo_store16le(*text++, out + len);
	return len;
}

void mbim_host_build(struct mbim_host *host, uint32_t cid, uint32_t type, const char *fields, ...)
{
	uint8_t *info = host->command.data + MBIM_COMMAND_LEN, *at = info;
	size_t end = 0, len;
	va_list args;

	memset(&host->command, 0, sizeof(host->command));
	for (const char *field = fields; *field; field++)
		end += *field == 'u' ? MBIM_UUID_LEN : MBIM_WORDS(*field == 's' ? 2 : 1);
	va_start(args, fields);
	for (; *fields; fields++) {
		if (*fields == 'u') {
			at = mempcpy(at, va_arg(args, const char *), MBIM_UUID_LEN);
		} else if (*fields == 'w') {
			osmo_store32le(va_arg(args, uint32_t), at);
			at += MBIM_WORDS(1);
		} else {
			len = store_string(info + end, va_arg(args, const char16_t *));
			osmo_store32le(len ? end : 0, at);
			osmo_store32le(len, at + MBIM_WORDS(1));
			at += MBIM_WORDS(2);
			end += len + len % MBIM_WORDS(1);
		}
	}
	va_end(args);
	at = mempcpy(host->command.data, MBIM_UUID_BASIC_CONNECT, MBIM_UUID_LEN);
	osmo_store32le(cid, at);
	osmo_store32le(type, at + MBIM_WORDS(1));
	osmo_store32le(end, at + MBIM_WORDS(2));
	host->command.len = MBIM_COMMAND_LEN + end;
}

const struct mbim_reply *mbim_host_answer(const struct mbim_host *host, uint32_t id)
{
	for (unsigned int i = host->received; i--;)
		if (host->inbox[i].type != MBIM_INDICATION && host->inbox[i].id == id)
			return &host->inbox[i];
	return &nothing;
}

const struct mbim_reply *mbim_host_indication(const struct mbim_host *host, uint32_t cid)
{
	for (unsigned int i = host->received; i--;)
		if (host->inbox[i].type == MBIM_INDICATION && host->inbox[i].cid == cid)
			return &host->inbox[i];
	return &nothing;
}

uint32_t mbim_reply_word(const struct mbim_reply *reply, size_t n)
{
	return MBIM_WORDS(n) < reply->len ? word(reply->info, n) : ~0U;
}

struct mbim_reply mbim_reply_record(const struct mbim_reply *reply, size_t n)
{
	size_t offset = mbim_reply_word(reply, n), len = mbim_reply_word(reply, n + 1);

	OSMO_ASSERT(offset + len <= reply->len && !(offset % MBIM_WORDS(1)));
	return (struct mbim_reply){ .len = len, .info = reply->info + offset };
}

bool mbim_reply_has(const struct mbim_reply *reply, size_t n, const char16_t *text)
{
	struct mbim_reply string = mbim_reply_record(reply, n);
	uint8_t wanted[MBIM_MAX_MESSAGE];

	return store_string(wanted, text) == string.len && !memcmp(wanted, string.info, string.len);
}
