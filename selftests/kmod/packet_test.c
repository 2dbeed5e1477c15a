// SPDX-License-Identifier: GPL-2.0-or-later
/* Real TCP and UDP between a modem's netdevice and Gi: over LLC, on EPS bearers, and across both.
 */
#include <arpa/inet.h>
#include <ifaddrs.h>
#include <linux/if_link.h>
#include <net/if.h>
#include <netinet/tcp.h>
#include <sched.h>
#include <sys/ioctl.h>

#include <kselftest_harness.h>

#include "link/fcs.h"
#include "peer.h"

#define MOBILE GPRSIM_END_MOBILE
#define NETWORK GPRSIM_END_NETWORK
#define COUNTER(side, name) link_counter(self->daemon, side, GPRSIM_A_STATS_##name)
#define PORT 4000
#define UDP_HEADERS 28
#define TCP_HEADERS 40
#define MTU 1000

static const char *const netdevs[] = { [MOBILE] = "gprs0", [NETWORK] = "gi0" };

FIXTURE(path)
{
	struct peer *daemon;
	int netns[2];
};

static struct sockaddr_in address_of(uint32_t side, uint16_t port)
{
	return (struct sockaddr_in){ .sin_family = AF_INET,
				     .sin_port = htons(port),
				     .sin_addr.s_addr = inet_addr(side == MOBILE ? "198.18.0.2" :
										   "198.18.0.1") };
}

/* Returns this process's namespace, in which the netdevice of @side now leads to the other. */
static int configure(uint32_t side)
{
	const struct sockaddr_in own = address_of(side, 0), other = address_of(!side, 0);
	int fd = socket(AF_INET, SOCK_DGRAM, 0);
	struct ifreq request = {};

	snprintf(request.ifr_name, sizeof(request.ifr_name), "%s", netdevs[side]);
	memcpy(&request.ifr_addr, &own, sizeof(own));
	need(!ioctl(fd, SIOCSIFADDR, &request));
	memcpy(&request.ifr_dstaddr, &other, sizeof(other));
	need(!ioctl(fd, SIOCSIFDSTADDR, &request));
	close(fd);
	bring_up(netdevs[side]);
	return open("/proc/self/ns/net", O_RDONLY);
}

#define activate(daemon, side, nsapi, ...)                                             \
	ask(daemon, LINK_ACTIVATE, END(side), U32(DEV_NSAPI, nsapi), U32(DEV_SAPI, 3), \
	    U32(DEV_IPV4, inet_addr("198.18.0.2")), __VA_ARGS__)

static void set_path(struct peer *daemon, uint32_t side, uint32_t cell)
{
	need(!ask(daemon, LINK_PATH, END(side), U32(DEV_CELL, cell), U32(DEV_TAP, 0),
		  FLAG(DEV_DIRECT)));
}

/* LINK_EPS or LINK_SUSPEND. */
static void set(struct peer *daemon, uint8_t command, uint32_t side, bool on)
{
	const struct attr attrs[] = { END(side), { on ? GPRSIM_A_DEV_ON : 0, 0, "" } };

	need(!peer_ask(daemon, command, 0, attrs, 3));
}

static void set_both(struct peer *daemon, uint8_t command, bool on)
{
	set(daemon, command, MOBILE, on);
	set(daemon, command, NETWORK, on);
}

static void set_eps(struct peer *daemon, bool eps)
{
	set_both(daemon, GPRSIM_CMD_LINK_EPS, eps);
	if (!eps)
		need(!ask(daemon, LINK_FORCE_READY, END(NETWORK), FLAG(DEV_ON)));
}

FIXTURE_SETUP(path)
{
	self->daemon = quiet_daemon(0);
	daemon_add_modem(self->daemon, 0, GPRSIM_PARTS_NETDEV);
	for (uint32_t side = 0; side < 2; side++) {
		need(!ask(self->daemon, LINK_ASSIGN, END(side), U32(DEV_TLLI, 1),
			  U32(DEV_OLD_TLLI, 1)));
		set_path(self->daemon, side, 1);
		need(!activate(self->daemon, side, 5, {}));
	}
	set_eps(self->daemon, true);
	self->netns[MOBILE] = configure(MOBILE);
	enter_quiet_namespace();
	need(!add_gi(self->daemon));
	self->netns[NETWORK] = configure(NETWORK);
}

FIXTURE_TEARDOWN(path)
{
}

/* Two sockets on @port, one at each end, that are connected to each other. */
static void connect_pair(const int netns[2], int type, uint16_t port, int fds[2])
{
	for (uint32_t side = 0; side < 2; side++) {
		struct sockaddr_in own = address_of(side, port);

		need(!setns(netns[side], CLONE_NEWNET));
		fds[side] = socket(AF_INET, type, 0);
		need(!bind(fds[side], (void *)&own, sizeof(own)));
	}
	need(type == SOCK_DGRAM || !listen(fds[NETWORK], 1));
	for (uint32_t side = 0; side < (type == SOCK_DGRAM ? 2 : 1); side++) {
		struct sockaddr_in other = address_of(!side, port);

		need(!connect(fds[side], (void *)&other, sizeof(other)));
	}
	if (type == SOCK_STREAM)
		fds[NETWORK] = accept(fds[NETWORK], NULL, NULL);
}

static void send_datagram(int fd, size_t packet_len)
{
	static const uint8_t data[2000];

	need(send(fd, data, packet_len - UDP_HEADERS, 0) > 0);
}

/* The length of the packet that brought the next one. */
static ssize_t next_datagram(int fd)
{
	wait_for(fd, POLLIN);
	return recv(fd, NULL, 0, MSG_TRUNC) + UDP_HEADERS;
}

static uint8_t octet_at(size_t offset)
{
	return offset ^ offset >> 8 ^ offset >> 16;
}

/* Streams @len octets and checks them. With @daemon, the mode changes all along the way. */
static void stream(int from, int to, size_t len, struct peer *daemon)
{
	static uint8_t data[65536];
	size_t sent = 0, received = 0;

	for (unsigned int round = 0; received < len; round++) {
		size_t chunk = len - sent < sizeof(data) ? len - sent : sizeof(data);
		ssize_t done;

		/* As when the mobile changes its radio; and every third time with no care at all.
		 */
		if (daemon && round % 3)
			set_both(daemon, GPRSIM_CMD_LINK_SUSPEND, true);
		for (size_t i = 0; i < chunk; i++)
			data[i] = octet_at(sent + i);
		done = send(from, data, chunk, MSG_DONTWAIT);
		sent += done > 0 ? done : 0;
		if (daemon) {
			set_eps(daemon, round & 1);
			set_both(daemon, GPRSIM_CMD_LINK_SUSPEND, false);
		}
		wait_for(to, POLLIN);
		done = recv(to, data, sizeof(data), 0);
		need(done > 0);
		for (ssize_t i = 0; i < done; i++)
			need(data[i] == octet_at(received++));
	}
}

/* How many buffers the stack at @side has been given. */
static unsigned int buffers_received(const int netns[2], uint32_t side)
{
	unsigned int count = 0;
	struct ifaddrs *list;

	need(!setns(netns[side], CLONE_NEWNET) && !getifaddrs(&list));
	for (const struct ifaddrs *entry = list; entry; entry = entry->ifa_next) {
		if (entry->ifa_data && !strcmp(entry->ifa_name, netdevs[side]))
			count = ((const struct rtnl_link_stats *)entry->ifa_data)->rx_packets;
	}
	freeifaddrs(list);
	return count;
}

TEST_F(path, a_bearer_hands_large_segments_across_whole)
{
	const size_t len = 1 << 20;
	int fds[2];

	connect_pair(self->netns, SOCK_STREAM, PORT, fds);
	for (uint32_t side = 0; side < 2; side++) {
		uint64_t packets = COUNTER(!side, RX_PACKETS);
		unsigned int buffers = buffers_received(self->netns, !side);

		stream(fds[side], fds[!side], len, NULL);
		packets = COUNTER(!side, RX_PACKETS) - packets;
		EXPECT_GT(packets, len / 1500);
		EXPECT_LT(buffers_received(self->netns, !side) - buffers, packets / 2);
		EXPECT_GT(COUNTER(side, TX_BYTES), len + packets * TCP_HEADERS);
		EXPECT_EQ(0, COUNTER(side, TX_FRAMES));
	}
}

/* Copies the frame that the last message brought, and returns its length. */
static size_t take_frame(struct peer *daemon, uint8_t *frame)
{
	const struct nlattr *data =
		attr_of(peer_next(daemon, GPRSIM_CMD_LINK_FRAME_NTF), GPRSIM_A_DEV_DATA);

	memcpy(frame, mnl_attr_get_payload(data), mnl_attr_get_payload_len(data));
	return mnl_attr_get_payload_len(data);
}

static void give_frame(struct peer *daemon, uint32_t side, const uint8_t *frame, size_t len)
{
	need(!ask(daemon, LINK_RECEIVE, END(side), U32(DEV_TLLI, 1), U32(DEV_CELL, 1),
		  BYTES(DEV_DATA, frame, len)));
}

/* Leaves EPS mode for LLC frames that hold a whole packet. */
static void use_long_frames(struct peer *daemon)
{
	uint8_t frame[100];

	set_eps(daemon, false);
	need(!ask(daemon, LINK_NEGOTIATE, END(MOBILE), U32(DEV_SAPI, 3), U32(DEV_N201_U, 1520)));
	give_frame(daemon, NETWORK, frame, take_frame(daemon, frame));
	give_frame(daemon, MOBILE, frame, take_frame(daemon, frame));
}

TEST_F(path, each_packet_of_a_large_segment_has_its_frame)
{
	const size_t len = 1 << 20;
	int fds[2];

	use_long_frames(self->daemon);
	connect_pair(self->netns, SOCK_STREAM, PORT, fds);
	for (uint32_t side = 0; side < 2; side++) {
		uint64_t frames = COUNTER(!side, RX_FRAMES);

		stream(fds[side], fds[!side], len, NULL);
		frames = COUNTER(!side, RX_FRAMES) - frames;
		EXPECT_GT(frames, len / 1500);
		EXPECT_LT(frames, len / 1000);
		EXPECT_GT(buffers_received(self->netns, !side), len / 1500);
		EXPECT_EQ(0, COUNTER(!side, RX_BAD_FCS) + COUNTER(!side, RX_DROPPED));
	}
}

/* Has the network take the mobile's frame after the next @skip for one that it has had. */
static void make_duplicate(struct peer *daemon, int fd, unsigned int skip)
{
	uint8_t frame[100];
	uint16_t control;
	uint32_t fcs;
	size_t len;

	need(!ask(daemon, LINK_PATH, END(MOBILE), U32(DEV_CELL, 1), U32(DEV_TAP, 0)));
	send_datagram(fd, 50);
	need(!ask(daemon, FETCH, {}));
	len = take_frame(daemon, frame);
	control = (frame[1] << 8 | frame[2]) + ((skip + 1) << 2);
	frame[1] = control >> 8;
	frame[2] = control;
	fcs = htole32(fcs_compute(frame, len - FCS_LEN));
	memcpy(frame + len - FCS_LEN, &fcs, FCS_LEN);
	give_frame(daemon, NETWORK, frame, len);
	set_path(daemon, MOBILE, 1);
}

TEST_F(path, tcp_makes_up_for_a_frame_lost_anywhere_in_a_large_segment)
{
	int datagrams[2];

	use_long_frames(self->daemon);
	connect_pair(self->netns, SOCK_DGRAM, PORT, datagrams);
	for (unsigned int lost = 0; lost < 10; lost++) {
		int fds[2];

		connect_pair(self->netns, SOCK_STREAM, PORT + lost, fds);
		make_duplicate(self->daemon, datagrams[MOBILE], lost);
		stream(fds[MOBILE], fds[NETWORK], 20000, NULL);
		EXPECT_EQ(lost + 1, COUNTER(NETWORK, RX_DUPLICATE));
	}
}

static void cipher(struct peer *daemon, uint32_t gea)
{
	for (uint32_t side = 0; side < 2; side++)
		need(!ask(daemon, LINK_CIPHER, END(side), U32(DEV_GEA, gea),
			  BYTES(DEV_KEY, "0123456789abcdef", 16)));
}

/* Until this process sleeps, nothing else runs on its processor but interrupts. */
static void take_processor(void)
{
	stay_on_this_processor();
	need(!sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){ 1 }));
}

TEST_F(path, a_burst_is_not_ciphered_in_one_go_with_softirqs_off)
{
	static const uint8_t data[14000];
	uint64_t before;
	int fds[2];

	set_eps(self->daemon, false);
	cipher(self->daemon, 2);
	connect_pair(self->netns, SOCK_STREAM, PORT, fds);
	before = COUNTER(MOBILE, TX_PACKETS);
	take_processor();
	ASSERT_EQ(sizeof(data), send(fds[MOBILE], data, sizeof(data), 0));
	EXPECT_EQ(before, COUNTER(MOBILE, TX_PACKETS));
	ASSERT_EQ(sizeof(data), recv(fds[NETWORK], NULL, sizeof(data), MSG_WAITALL | MSG_TRUNC));

	/* The slices join up, and the modem may go while there are more to do. */
	stream(fds[NETWORK], fds[MOBILE], 100000, NULL);
	EXPECT_EQ(0, COUNTER(MOBILE, TX_DROPPED) + COUNTER(NETWORK, TX_DROPPED));
	for (uint32_t side = 0; side < 2; side++)
		ASSERT_EQ(sizeof(data), send(fds[side], data, sizeof(data), 0));
	EXPECT_EQ(0, ask(self->daemon, MODEM_DEL, U32(DEV_INDEX, 0)));
}

TEST_F(path, nor_are_the_packets_that_were_held)
{
	int fds[2];

	set_eps(self->daemon, false);
	cipher(self->daemon, 2);
	connect_pair(self->netns, SOCK_DGRAM, PORT, fds);
	set(self->daemon, GPRSIM_CMD_LINK_SUSPEND, MOBILE, true);
	for (int len = 100; len < 140; len++)
		send_datagram(fds[MOBILE], len);
	take_processor();
	set(self->daemon, GPRSIM_CMD_LINK_SUSPEND, MOBILE, false);
	EXPECT_EQ(0, COUNTER(MOBILE, TX_PACKETS));
	send_datagram(fds[MOBILE], 140);
	for (int len = 100; len <= 140; len++)
		ASSERT_EQ(len, next_datagram(fds[NETWORK]));
}

TEST_F(path, a_ciphered_packet_follows_the_answer_to_paging_though_there_is_no_ready_state)
{
	uint8_t frame[100];
	int fds[2];

	set_eps(self->daemon, false);
	cipher(self->daemon, 3);
	connect_pair(self->netns, SOCK_DGRAM, PORT, fds);
	ASSERT_EQ(0, ask(self->daemon, LINK_READY_TIME, END(NETWORK), U64(DEV_DURATION, 0)));
	ASSERT_EQ(0, ask(self->daemon, LINK_FORCE_READY, END(NETWORK)));
	send_datagram(fds[NETWORK], 100);
	ASSERT_EQ(0, ask(self->daemon, LINK_SEND, END(MOBILE), TEXT(DEV_DATA, "answer")));
	EXPECT_EQ(1, peer_count(self->daemon, GPRSIM_CMD_LINK_WAITING_NTF));
	give_frame(self->daemon, NETWORK, frame, take_frame(self->daemon, frame));
	EXPECT_EQ(100, next_datagram(fds[MOBILE]));
}

TEST_F(path, tcp_outlasts_changes_of_mode)
{
	int fds[2];

	connect_pair(self->netns, SOCK_STREAM, PORT, fds);
	cipher(self->daemon, 3);
	for (uint32_t side = 0; side < 2; side++) {
		stream(fds[side], fds[!side], 1 << 20, self->daemon);
		EXPECT_GT(COUNTER(side, TX_FRAMES), 0);
		EXPECT_EQ(0, COUNTER(!side, RX_BAD_FCS));
	}
}

TEST_F(path, a_suspended_bearer_holds_its_packets_and_says_so)
{
	int fds[2];

	connect_pair(self->netns, SOCK_DGRAM, PORT, fds);
	for (uint32_t side = 0; side < 2; side++) {
		set(self->daemon, GPRSIM_CMD_LINK_SUSPEND, side, true);
		send_datagram(fds[side], 100);
		send_datagram(fds[side], 101);
		ASSERT_EQ(0, ask(self->daemon, FETCH, {}));
		ASSERT_EQ(1, peer_count(self->daemon, GPRSIM_CMD_LINK_WAITING_NTF));
		EXPECT_EQ(side, u32_of(peer_next(self->daemon, GPRSIM_CMD_LINK_WAITING_NTF),
				       GPRSIM_A_DEV_END));
		EXPECT_EQ(0, COUNTER(!side, RX_PACKETS));
		set(self->daemon, GPRSIM_CMD_LINK_SUSPEND, side, false);
		EXPECT_EQ(100, next_datagram(fds[!side]));
		EXPECT_EQ(101, next_datagram(fds[!side]));
	}
}

TEST_F(path, a_bearer_needs_both_ends_in_its_mode_and_on_its_cell)
{
	int fds[2];

	connect_pair(self->netns, SOCK_DGRAM, PORT, fds);
	for (uint32_t side = 0; side < 2; side++) {
		set(self->daemon, GPRSIM_CMD_LINK_EPS, !side, false);
		send_datagram(fds[side], 100);
		set(self->daemon, GPRSIM_CMD_LINK_EPS, !side, true);
		set_path(self->daemon, !side, 2);
		send_datagram(fds[side], 101);
		set_path(self->daemon, !side, 1);
		send_datagram(fds[side], 102);
		EXPECT_EQ(102, next_datagram(fds[!side]));
		EXPECT_EQ(2, COUNTER(!side, RX_DROPPED));
	}
}

TEST_F(path, off_the_direct_path_the_daemon_gets_whole_packets_with_their_checksums)
{
	const struct nlmsghdr *event;
	const struct nlattr *data;
	uint8_t packet[1200];
	int fds[2];

	connect_pair(self->netns, SOCK_DGRAM, PORT, fds);
	ASSERT_EQ(0, ask(self->daemon, LINK_PATH, END(MOBILE), U32(DEV_CELL, 1), U32(DEV_TAP, 7)));
	send_datagram(fds[MOBILE], sizeof(packet));
	ASSERT_EQ(0, ask(self->daemon, FETCH, {}));
	EXPECT_EQ(0, peer_count(self->daemon, GPRSIM_CMD_LINK_TAP_NTF));
	event = peer_next(self->daemon, GPRSIM_CMD_LINK_FRAME_NTF);
	data = attr_of(event, GPRSIM_A_DEV_DATA);
	EXPECT_EQ(5, u32_of(event, GPRSIM_A_DEV_NSAPI));
	ASSERT_EQ(sizeof(packet), mnl_attr_get_payload_len(data));
	memcpy(packet, mnl_attr_get_payload(data), sizeof(packet));
	ASSERT_EQ(0,
		  ask(self->daemon, LINK_RECEIVE, END(NETWORK), U32(DEV_TLLI, 0), U32(DEV_CELL, 1),
		      U32(DEV_NSAPI, 5), BYTES(DEV_DATA, packet, sizeof(packet))));
	EXPECT_EQ(sizeof(packet), next_datagram(fds[NETWORK]));
}

TEST_F(path, packets_above_the_mtu_are_lost_both_ways_in_either_mode)
{
	int fds[2];

	connect_pair(self->netns, SOCK_DGRAM, PORT, fds);
	ASSERT_EQ(0, activate(self->daemon, NETWORK, 5, U32(DEV_MTU, MTU)));
	for (int i = 0; i < 4; i++) {
		set_eps(self->daemon, i / 2);
		send_datagram(fds[i % 2], MTU + 1);
		send_datagram(fds[i % 2], MTU);
		EXPECT_EQ(MTU, next_datagram(fds[!(i % 2)]));
	}
	EXPECT_EQ(2, COUNTER(NETWORK, RX_DROPPED));
	EXPECT_EQ(2, COUNTER(NETWORK, TX_DROPPED));
}

TEST_F(path, the_mtu_holds_for_each_segment_of_a_large_one)
{
	static const uint8_t data[8000];

	for (int i = 0; i < 4; i++) {
		uint16_t dropped =
			i % 2 == MOBILE ? GPRSIM_A_STATS_RX_DROPPED : GPRSIM_A_STATS_TX_DROPPED;
		int fds[2], from = i % 2, unread = 0;
		uint64_t before;

		set_eps(self->daemon, i / 2);
		ASSERT_EQ(0, activate(self->daemon, NETWORK, 5, U32(DEV_MTU, 1500)));
		connect_pair(self->netns, SOCK_STREAM, PORT + i, fds);
		before = link_counter(self->daemon, NETWORK, dropped);
		stream(fds[from], fds[!from], sizeof(data), NULL);
		EXPECT_EQ(before, link_counter(self->daemon, NETWORK, dropped));

		ASSERT_EQ(0, activate(self->daemon, NETWORK, 5, U32(DEV_MTU, 1499)));
		ASSERT_EQ(sizeof(data), send(fds[from], data, sizeof(data), 0));
		for (int ms = 0; link_counter(self->daemon, NETWORK, dropped) < before + 5;
		     ms += 10) {
			ASSERT_LT(ms, PATIENCE_MS);
			usleep(10000);
		}
		ASSERT_EQ(0, ioctl(fds[!from], FIONREAD, &unread));
		EXPECT_EQ(0, unread);
		/* A reset, so that nothing is sent again during the next round. */
		ASSERT_EQ(0, setsockopt(fds[from], SOL_SOCKET, SO_LINGER,
					&(struct linger){ .l_onoff = 1 }, sizeof(struct linger)));
		close(fds[from]);
	}
}

#define PORTS(port)                                                        \
	FILTER({ GPRSIM_A_FILTER_LOCAL_PORT_LOW, 2, &(uint16_t){ port } }, \
	       { GPRSIM_A_FILTER_LOCAL_PORT_HIGH, 2, &(uint16_t){ port } })

/* The secondary context's MTU shows which packets it was chosen for. */
TEST_F(path, filters_choose_the_context_in_either_mode)
{
	int plain[2], filtered[2];

	connect_pair(self->netns, SOCK_DGRAM, PORT, plain);
	connect_pair(self->netns, SOCK_DGRAM, PORT + 1, filtered);
	ASSERT_EQ(0, activate(self->daemon, MOBILE, 6, FLAG(DEV_SECONDARY), PORTS(PORT + 1)));
	ASSERT_EQ(0, activate(self->daemon, NETWORK, 6, FLAG(DEV_SECONDARY), PORTS(PORT + 1),
			      U32(DEV_MTU, MTU)));
	for (int i = 0; i < 4; i++) {
		set_eps(self->daemon, i / 2);
		send_datagram(plain[i % 2], MTU + 1);
		send_datagram(filtered[i % 2], MTU + 1);
		send_datagram(filtered[i % 2], MTU);
		EXPECT_EQ(MTU + 1, next_datagram(plain[!(i % 2)]));
		EXPECT_EQ(MTU, next_datagram(filtered[!(i % 2)]));
	}
	/* Gi still finds the mobile once the first context has gone. */
	ASSERT_EQ(0, ask(self->daemon, LINK_DEACTIVATE, END(NETWORK), U32(DEV_NSAPI, 5)));
	send_datagram(filtered[NETWORK], 100);
	EXPECT_EQ(100, next_datagram(filtered[MOBILE]));
}

TEST_F(path, a_bad_filter_is_refused_with_a_reason)
{
	const struct attr one = FILTER({});
	const struct attr bad[] = {
		{ GPRSIM_A_DEV_FILTER | NLA_F_NESTED, 0, "" },
		FILTER({ GPRSIM_A_FILTER_REMOTE, 4, "abcd" }),
		FILTER({ GPRSIM_A_FILTER_TOS_MASK, 1, "a" }),
		FILTER({ GPRSIM_A_FILTER_LOCAL, 5, "abcde" },
		       { GPRSIM_A_FILTER_LOCAL_MASK, 5, "abcde" }),
		FILTER({ GPRSIM_A_FILTER_LOCAL, 4, "abcd" },
		       { GPRSIM_A_FILTER_LOCAL_MASK, 16, "0123456789abcdef" }),
	};
	struct attr many[4 + GPRSIM_MAX_FILTERS + 1] = { END(MOBILE), U32(DEV_NSAPI, 6),
							 U32(DEV_SAPI, 3) };

	for (size_t i = 0; i < sizeof(bad) / sizeof(*bad); i++) {
		EXPECT_EQ(-EINVAL, activate(self->daemon, MOBILE, 6, bad[i]));
		EXPECT_NE(NULL, strstr(self->daemon->why, "a filter"));
	}
	for (int i = 0; i <= GPRSIM_MAX_FILTERS; i++)
		many[4 + i] = one;
	EXPECT_EQ(0, peer_ask(self->daemon, GPRSIM_CMD_LINK_ACTIVATE, 0, many,
			      4 + GPRSIM_MAX_FILTERS));
	EXPECT_EQ(-EINVAL, peer_ask(self->daemon, GPRSIM_CMD_LINK_ACTIVATE, 0, many,
				    4 + GPRSIM_MAX_FILTERS + 1));
	EXPECT_STREQ("a context has at most 16 filters", self->daemon->why);
}

TEST_HARNESS_MAIN
