// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * What a client sends on the control socket, as lines whose first character tells
 * what the rest is. Whatever came before, a new client must get an answer.
 */
#include <string.h>
#include <unistd.h>

#include <osmocom/core/talloc.h>

#include "unit/control_client.h"

#define MAX_TIMERS_PER_WAIT 100

enum {
	WORDS = 'w', /* of a command; with 'W', for modem 0 */
	AT_LINE = 'a',
	SCENARIO = 's', /* with semicolons for its newlines */
	REQUEST = 'r', /* a command's number as a letter, then attributes */
	WAIT = 't',
	RECONNECT = 'x',
	/* Anything else is a whole packet. */
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Here and below, @text is a copy that ends with a NUL. */
static void put_words(struct nlmsghdr *message, char *text)
{
	for (int count = 0; text && count <= CONTROL_MAX_WORDS; count++)
		mnl_attr_put_strz(message, GPRSIM_A_WORD, strsep(&text, " "));
}

static void put_scenario(struct nlmsghdr *message, char *text, size_t len)
{
	for (char *end = text; (end = memchr(end, ';', text + len - end));)
		*end = '\n';
	mnl_attr_put_strz(message, GPRSIM_A_WORD, "run");
	mnl_attr_put_strz(message, GPRSIM_A_WORD, "fuzz.scn");
	mnl_attr_put(message, GPRSIM_A_TEXT, len, text);
}

/* NULL if the line is a packet already. */
static struct nlmsghdr *compose(struct served *served, char kind, char *text, size_t len)
{
	uint8_t command = kind == AT_LINE ? GPRSIM_CMD_AT :
			  kind == REQUEST ? *text - 'a' + 1 :
					    GPRSIM_CMD_COMMAND;
	struct nlmsghdr *message = served_message(served, command, 1);

	if (kind != WORDS && command != GPRSIM_CMD_SUBSCRIBE)
		mnl_attr_put_u32(message, GPRSIM_A_INDEX, 0);
	if (kind == WORDS || kind == 'W')
		put_words(message, text);
	else if (kind == AT_LINE)
		mnl_attr_put_strz(message, GPRSIM_A_LINE, text);
	else if (kind == SCENARIO)
		put_scenario(message, text, len);
	else if (kind == REQUEST && len)
		memcpy(mnl_nlmsg_put_extra_header(message, len - 1), text + 1, len - 1);
	else
		return NULL;
	return message;
}

static void let_time_pass(struct served *served)
{
	struct clock *clock = served->world->env.clock;
	uint64_t until = clock_now(clock) + SECONDS(20);

	for (int i = 0; i < MAX_TIMERS_PER_WAIT && clock_step(clock, until); i++)
		served_run(served);
}

static void send_line(struct served *served, int fd, const uint8_t *line, size_t len)
{
	char *text = talloc_zero_size(served, len);
	const struct nlmsghdr *message;

	memcpy(text, line + 1, len - 1);
	message = compose(served, *line, text, len - 1);
	if (message)
		send(fd, message, message->nlmsg_len, MSG_NOSIGNAL);
	else
		send(fd, line, len, MSG_NOSIGNAL);
	talloc_free(text);
}

static void check_usable(struct served *served)
{
	struct nlmsghdr *message = served_message(served, GPRSIM_CMD_DAEMON_GET, 1);
	int fd = served_connect(served);
	const struct nlmsghdr *reply;

	message->nlmsg_flags |= NLM_F_DUMP;
	send(fd, message, message->nlmsg_len, MSG_NOSIGNAL);
	reply = served_receive(served, fd);
	OSMO_ASSERT(reply && reply->nlmsg_type == GPRSIM_CONTROL_TYPE);
	close(fd);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct served *served = served_create(1);
	int fd = served_connect(served);

	size = OSMO_MIN(size, GPRSIM_MAX_TEXT);
	for (size_t at = 0, len; at < size; at += len + 1) {
		const uint8_t *line = data + at, *end = memchr(line, '\n', size - at);

		len = (end ?: data + size) - line;
		if (*line == RECONNECT) {
			close(fd);
			fd = served_connect(served);
		} else if (*line == WAIT) {
			let_time_pass(served);
		} else if (len) {
			send_line(served, fd, line, len);
		}
		while (served_receive(served, fd))
			;
	}
	check_usable(served);
	close(fd);
	talloc_free(served);
	return 0;
}
