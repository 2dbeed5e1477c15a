// SPDX-License-Identifier: GPL-2.0-or-later
/* The control socket, from clients that do what the library never would. */
#include <linux/genetlink.h>

#include <osmocom/core/talloc.h>

#include "kselftest_harness.h"
#include "unit/control_client.h"

FIXTURE(control)
{
	struct served *served;
	int fd;
};

FIXTURE_SETUP(control)
{
	self->served = served_create(1);
	self->fd = served_connect(self->served);
}

FIXTURE_TEARDOWN(control)
{
	close(self->fd);
	talloc_free(self->served);
}

static void post(int fd, const struct nlmsghdr *message)
{
	if (send(fd, message, message->nlmsg_len, MSG_NOSIGNAL) < 0)
		abort();
}

static struct nlmsghdr *for_modem(struct served *served, uint8_t command)
{
	struct nlmsghdr *message = served_message(served, command, 7);

	mnl_attr_put_u32(message, GPRSIM_A_INDEX, 0);
	return message;
}

/* The errno of a refusal whose text holds @words; else 0. */
static int error_with(const struct nlmsghdr *reply, const char *words)
{
	if (!reply || reply->nlmsg_type != NLMSG_ERROR ||
	    !memmem(reply, reply->nlmsg_len, words, strlen(words)))
		return 0;
	return -((const struct nlmsgerr *)mnl_nlmsg_get_payload(reply))->error;
}

static int refusal(FIXTURE_DATA(control) * self, const struct nlmsghdr *message, const char *words)
{
	post(self->fd, message);
	return error_with(served_receive(self->served, self->fd), words);
}

static int command_of(const struct nlmsghdr *reply)
{
	if (!reply || reply->nlmsg_type != GPRSIM_CONTROL_TYPE)
		return -1;
	return ((const struct genlmsghdr *)mnl_nlmsg_get_payload(reply))->cmd;
}

static bool answers(struct served *served, int fd)
{
	post(fd, for_modem(served, GPRSIM_CMD_MODEM_GET));
	return command_of(served_receive(served, fd)) == GPRSIM_CMD_MODEM_GET;
}

static void net(struct served *served, char *action, char *procedure)
{
	char *const words[] = { action, procedure };
	char *output = talloc_strdup(served, "");
	struct error err;

	if (net_command(served->world->net, NO_MODEM, NULL, ARRAY_SIZE(words), words, &output,
			&err))
		abort();
	talloc_free(output);
	served_run(served);
}

TEST_F(control, bad_attributes_are_refused_by_name)
{
	struct served *served = self->served;
	struct nlmsghdr *message;

	EXPECT_EQ(EINVAL, refusal(self, for_modem(served, GPRSIM_CMD_POWER), "power is missing"));
	message = for_modem(served, GPRSIM_CMD_POWER);
	mnl_attr_put_u32(message, GPRSIM_A_POWER, 4);
	EXPECT_EQ(ERANGE, refusal(self, message, "power is 4"));
	message = for_modem(served, GPRSIM_CMD_POWER);
	mnl_attr_put_u8(message, GPRSIM_A_POWER, 0);
	EXPECT_EQ(EINVAL, refusal(self, message, "wrong length"));
	message = for_modem(served, GPRSIM_CMD_DETACH);
	mnl_attr_put_u32(message, GPRSIM_A_INDEX, 0);
	EXPECT_EQ(EINVAL, refusal(self, message, "index is given twice"));
	message = for_modem(served, GPRSIM_CMD_DETACH);
	mnl_attr_put_u32(message, 999, 0);
	EXPECT_EQ(EINVAL, refusal(self, message, "no attribute 999"));
	message = for_modem(served, GPRSIM_CMD_AT);
	mnl_attr_put_str(message, GPRSIM_A_LINE, "AT+CGATT=0");
	EXPECT_EQ(EINVAL, refusal(self, message, "NUL"));
	message = for_modem(served, GPRSIM_CMD_COMMAND);
	for (int i = 0; i <= CONTROL_MAX_WORDS; i++)
		mnl_attr_put_strz(message, GPRSIM_A_WORD, "net");
	EXPECT_EQ(E2BIG, refusal(self, message, "at most 64 words"));
	EXPECT_TRUE(ms_status(world_modem(served->world, 0)->ms)->attached);
}

TEST_F(control, bad_headers_are_refused)
{
	struct served *served = self->served;
	struct nlmsghdr *message = for_modem(served, GPRSIM_CMD_DETACH);

	for (size_t len = 1; len < message->nlmsg_len; len++) {
		send(self->fd, message, len, 0);
		EXPECT_EQ(EINVAL, error_with(served_receive(served, self->fd), "exactly one"));
	}
	message->nlmsg_len -= 2;
	EXPECT_EQ(EINVAL, refusal(self, message, "does not fit"));
	message->nlmsg_len = GPRSIM_MAX_MESSAGE + 4;
	EXPECT_EQ(EMSGSIZE, refusal(self, message, "at most 131072"));
	message = for_modem(served, GPRSIM_CMD_DETACH);
	message->nlmsg_type++;
	EXPECT_EQ(EINVAL, refusal(self, message, "must have type"));
	EXPECT_EQ(EOPNOTSUPP,
		  refusal(self, for_modem(served, GPRSIM_CMD_STATUS_NTF), "not a request"));
	EXPECT_TRUE(answers(served, self->fd));
}

TEST_F(control, waiting_requests_are_bounded_and_go_with_their_client)
{
	struct served *served = self->served;
	size_t before;
	int fd;

	net(served, "silent", "detach");
	before = talloc_total_size(served->control);
	fd = served_connect(served);
	for (int i = 0; i < 64; i++) {
		post(fd, for_modem(served, GPRSIM_CMD_DETACH));
		ASSERT_EQ(NULL, served_receive(served, fd));
	}
	post(fd, for_modem(served, GPRSIM_CMD_DETACH));
	EXPECT_EQ(EBUSY, error_with(served_receive(served, fd), "64 requests"));
	close(fd);
	EXPECT_TRUE(answers(served, self->fd));
	EXPECT_EQ(before, talloc_total_size(served->control));
}

TEST_F(control, clients_are_bounded)
{
	struct served *served = self->served;
	int last = -1, fd;

	for (int i = 1; i < 256; i++)
		last = served_connect(served);
	EXPECT_TRUE(answers(served, last));
	fd = served_connect(served);
	EXPECT_EQ(EBUSY, error_with(served_receive(served, fd), "too many clients"));
	close(last);
	served_run(served);
	EXPECT_TRUE(answers(served, served_connect(served)));
}

TEST_F(control, a_listener_that_never_reads_costs_a_bounded_amount)
{
	struct served *served = self->served;
	struct nlmsghdr *message = served_message(served, GPRSIM_CMD_SUBSCRIBE, 1);
	const struct nlmsghdr *reply;
	unsigned int kept = 0;

	mnl_attr_put_u32(message, GPRSIM_A_GROUPS, GPRSIM_GROUPS_TRACE);
	post(self->fd, message);
	ASSERT_EQ(GPRSIM_CMD_OUTCOME, command_of(served_receive(served, self->fd)));
	for (int i = 0; i < 10000; i++)
		trace(&served->world->env, 0, TRACE_STATE, "test", "%900d", i);
	EXPECT_GT(2 << 20, talloc_total_size(served->control));
	EXPECT_TRUE(answers(served, served_connect(served)));
	while (command_of(reply = served_receive(served, self->fd)) == GPRSIM_CMD_TRACE_NTF)
		kept++;
	EXPECT_LT(1000, kept);
	EXPECT_EQ(ENOBUFS, error_with(reply, "lost"));
	trace(&served->world->env, 0, TRACE_STATE, "test", "again");
	EXPECT_EQ(GPRSIM_CMD_TRACE_NTF, command_of(served_receive(served, self->fd)));
}

TEST_F(control, a_long_dump_waits_for_its_reader)
{
	struct served *served = self->served;
	struct nlmsghdr *message = served_message(served, GPRSIM_CMD_MODEM_GET, 1);
	const struct nlmsghdr *reply;
	unsigned int count = 0;
	struct error err;
	size_t before;

	for (int i = 1; i < 600; i++)
		ASSERT_NE(NULL, modem_create(served->world, i, NULL, &err));
	before = talloc_total_size(served->control);
	message->nlmsg_flags |= NLM_F_DUMP;
	post(self->fd, message);
	served_run(served);
	EXPECT_GT(before + GPRSIM_MAX_STATUS, talloc_total_size(served->control));
	talloc_free(world_modem(served->world, 599));
	while (command_of(reply = served_receive(served, self->fd)) == GPRSIM_CMD_MODEM_GET)
		count++;
	EXPECT_EQ(599, count);
	EXPECT_EQ(NLMSG_DONE, reply->nlmsg_type);
}

TEST_HARNESS_MAIN
