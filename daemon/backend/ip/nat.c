// SPDX-License-Identifier: GPL-2.0-or-later
/* libslirp speaks Ethernet and polls; this gives it raw IP and the daemon's loop. */
#include "backend/ip/nat.h"

#include <errno.h>
#include <netinet/icmp6.h>
#include <netinet/if_ether.h>
#include <netinet/ip.h>
#include <poll.h>
#include <string.h>
#include <sys/epoll.h>
#include <unistd.h>

#include <libslirp.h>
#include <osmocom/core/talloc.h>
#include <osmocom/core/timer.h>
#include <osmocom/core/utils.h>

#include "base/base.h"

/* libslirp 4.9 renamed these for the sake of Windows, and deprecates the old names. */
#if SLIRP_CHECK_VERSION(4, 9, 0)
#define CONFIG_VERSION 6
#else
#define CONFIG_VERSION 4
#define slirp_pollfds_fill_socket slirp_pollfds_fill
#define register_poll_socket register_poll_fd
#define unregister_poll_socket unregister_poll_fd
#endif

/* Every mobile has this address, as far as libslirp can tell. */
static const uint8_t mobile_mac[ETH_ALEN] = { 0x02, [5] = 0x01 };

static const struct {
	int slirp;
	short poll; /* epoll has the same values */
} event_names[] = {
	{ SLIRP_POLL_IN, POLLIN },   { SLIRP_POLL_OUT, POLLOUT }, { SLIRP_POLL_PRI, POLLPRI },
	{ SLIRP_POLL_ERR, POLLERR }, { SLIRP_POLL_HUP, POLLHUP },
};

struct nat {
	Slirp *slirp;
	struct gi_config config;
	packet_fn *output;
	void *priv;
	struct loop *loop;
	struct work turn;
	struct osmo_timer_list timer;
	struct osmo_fd epoll;
	struct pollfd *sockets; /* what libslirp last asked to have polled */
	unsigned int socket_count;
};

static void feed(struct nat *nat, uint16_t type, const void *data, size_t len)
{
	struct {
		struct ether_header header;
		uint8_t payload[LINK_MAX_FRAME];
	} frame;

	if (len > sizeof(frame.payload))
		return;
	frame.header = (struct ether_header){ .ether_type = htons(type) };
	memcpy(frame.header.ether_shost, mobile_mac, ETH_ALEN);
	memcpy(frame.payload, data, len);
	slirp_input(nat->slirp, (const uint8_t *)&frame, sizeof(frame.header) + len);
	work_queue(nat->loop, &nat->turn);
}

/* As a router would, this keeps loopback, multicast and the like from going anywhere. */
static bool passes_ipv4(const struct nat *nat, const uint8_t *data)
{
	in_addr_t to = osmo_load32be(data + offsetof(struct iphdr, daddr));
	unsigned int net = to >> IN_CLASSA_NSHIFT;

	if (to == ntohl(nat->config.gateway.s_addr))
		return true;
	return nat->config.uplink && net && net != IN_LOOPBACKNET && !IN_MULTICAST(to) &&
	       !IN_BADCLASS(to);
}

static bool passes_ipv6(const struct nat *nat, const uint8_t *data)
{
	struct ip6_hdr ip;

	memcpy(&ip, data, sizeof(ip));
	if (IN6_ARE_ADDR_EQUAL(&ip.ip6_dst, &nat->config.gateway6))
		return true;
	/* Addresses under ::/8 are the loopback, unspecified and mapped ones. */
	return nat->config.uplink && ip.ip6_nxt != IPPROTO_ICMPV6 && ip.ip6_dst.s6_addr[0] &&
	       !IN6_IS_ADDR_MULTICAST(&ip.ip6_dst) && !IN6_IS_ADDR_LINKLOCAL(&ip.ip6_dst);
}

void nat_input(struct nat *nat, const uint8_t *data, size_t len)
{
	if (len >= sizeof(struct iphdr) && data[0] >> 4 == 4 && passes_ipv4(nat, data))
		feed(nat, ETHERTYPE_IP, data, len);
	else if (len >= sizeof(struct ip6_hdr) && data[0] >> 4 == 6 && passes_ipv6(nat, data))
		feed(nat, ETHERTYPE_IPV6, data, len);
}

static void answer_arp(struct nat *nat, const uint8_t *request)
{
	struct ether_arp arp;

	memcpy(&arp, request, sizeof(arp));
	arp.arp_op = htons(ARPOP_REPLY);
	memcpy(arp.arp_sha, mobile_mac, ETH_ALEN);
	memcpy(arp.arp_spa, arp.arp_tpa, sizeof(arp.arp_spa));
	feed(nat, ETHERTYPE_ARP, &arp, sizeof(arp));
}

static bool is_solicitation(const uint8_t *data, size_t len)
{
	return len >= sizeof(struct ip6_hdr) + sizeof(struct nd_neighbor_solicit) &&
	       data[offsetof(struct ip6_hdr, ip6_nxt)] == IPPROTO_ICMPV6 &&
	       data[sizeof(struct ip6_hdr)] == ND_NEIGHBOR_SOLICIT;
}

/* An advertisement has the layout of a solicitation: RFC 4861 4.3 and 4.4. */
static void answer_solicitation(struct nat *nat, const uint8_t *request)
{
	struct {
		struct ip6_hdr ip;
		struct nd_neighbor_advert advert;
	} packet;

	memcpy(&packet, request, sizeof(packet));
	packet.ip.ip6_plen = htons(sizeof(packet.advert));
	packet.ip.ip6_dst = packet.ip.ip6_src;
	packet.ip.ip6_src = packet.advert.nd_na_target;
	packet.advert.nd_na_hdr = (struct icmp6_hdr){ .icmp6_type = ND_NEIGHBOR_ADVERT };
	packet.advert.nd_na_cksum = icmp6_checksum(&packet, sizeof(packet));
	feed(nat, ETHERTYPE_IPV6, &packet, sizeof(packet));
}

/* Later versions of libslirp pad a short frame to Ethernet's minimum. */
static size_t without_padding(const uint8_t *packet, size_t len)
{
	size_t own = packet[0] >> 4 == 4 ?
			     osmo_load16be(packet + offsetof(struct iphdr, tot_len)) :
			     osmo_load16be(packet + offsetof(struct ip6_hdr, ip6_plen)) +
				     sizeof(struct ip6_hdr);

	return OSMO_MIN(own, len);
}

static ssize_t frame_out(const void *frame, size_t len, void *opaque)
{
	uint16_t type = osmo_load16be((const uint8_t *)frame + 2 * ETH_ALEN);
	const uint8_t *payload = (const uint8_t *)frame + ETH_HLEN;
	struct nat *nat = opaque;

	if (type == ETHERTYPE_ARP)
		answer_arp(nat, payload);
	else if (type == ETHERTYPE_IPV6 && is_solicitation(payload, len - ETH_HLEN))
		answer_solicitation(nat, payload);
	else
		nat->output(nat->priv, payload, without_padding(payload, len - ETH_HLEN));
	return len;
}

static int add_socket(int fd, int events, void *opaque)
{
	struct nat *nat = opaque;
	struct pollfd entry = { .fd = fd };

	for (size_t i = 0; i < ARRAY_SIZE(event_names); i++)
		entry.events |= events & event_names[i].slirp ? event_names[i].poll : 0;
	if (nat->socket_count == talloc_array_length(nat->sockets)) {
		nat->sockets =
			talloc_realloc(nat, nat->sockets, struct pollfd, 2 * nat->socket_count + 1);
		OSMO_ASSERT(nat->sockets);
	}
	nat->sockets[nat->socket_count] = entry;
	return nat->socket_count++;
}

static int socket_events(int index, void *opaque)
{
	struct nat *nat = opaque;
	int events = 0;

	for (size_t i = 0; i < ARRAY_SIZE(event_names); i++)
		events |= nat->sockets[index].revents & event_names[i].poll ? event_names[i].slirp :
									      0;
	return events;
}

/* Returns the milliseconds until libslirp's timers are next due. */
static uint32_t list_sockets(struct nat *nat)
{
	uint32_t timeout = UINT32_MAX;

	nat->socket_count = 0;
	slirp_pollfds_fill_socket(nat->slirp, &timeout, add_socket, nat);
	return timeout;
}

/* What libslirp asks for when its timers have nothing to do, in milliseconds. */
#define IDLE_TIMEOUT 1000

static void take_turn(struct work *work)
{
	struct nat *nat = container_of(work, struct nat, turn);
	uint32_t timeout;

	list_sockets(nat);
	slirp_pollfds_poll(nat->slirp, poll(nat->sockets, nat->socket_count, 0) < 0, socket_events,
			   nat);
	/* Once more without the sockets: a solicitation made while sending is still queued. */
	slirp_pollfds_poll(nat->slirp, true, socket_events, nat);

	/* One-shot, so that a socket that libslirp stops asking for does not keep waking us. */
	timeout = list_sockets(nat);
	for (unsigned int i = 0; i < nat->socket_count; i++) {
		struct epoll_event event = { .events = nat->sockets[i].events | EPOLLONESHOT };

		if (epoll_ctl(nat->epoll.fd, EPOLL_CTL_MOD, nat->sockets[i].fd, &event))
			epoll_ctl(nat->epoll.fd, EPOLL_CTL_ADD, nat->sockets[i].fd, &event);
	}
	if (timeout < IDLE_TIMEOUT)
		osmo_timer_schedule(&nat->timer, 0, timeout * 1000);
}

static void timer_due(void *data)
{
	struct nat *nat = data;

	work_queue(nat->loop, &nat->turn);
}

static int socket_ready(struct osmo_fd *fd, unsigned int what)
{
	struct epoll_event events[64];

	if (epoll_wait(fd->fd, events, ARRAY_SIZE(events), 0) > 0)
		timer_due(fd->data);
	return 0;
}

static void bad_packet(const char *text, void *opaque)
{
	LOGP(DBACKEND, LOGL_DEBUG, "libslirp: %s\n", text);
}

static int64_t wall_clock(void *opaque)
{
	return (int64_t)clock_monotonic();
}

/* libslirp's one timer is for router advertisements, which are the GGSN's to send. */
static void *no_timer(SlirpTimerId id, void *data, void *opaque)
{
	return NULL;
}

static void no_timer_free(void *timer, void *opaque)
{
}

static void no_timer_mod(void *timer, int64_t expiry, void *opaque)
{
}

/* Each turn lists the sockets afresh, and a turn follows all input. */
static void no_socket_news(int fd, void *opaque)
{
}

static const SlirpCb callbacks = {
	.send_packet = frame_out,
	.guest_error = bad_packet,
	.clock_get_ns = wall_clock,
	.timer_new_opaque = no_timer,
	.timer_free = no_timer_free,
	.timer_mod = no_timer_mod,
	.register_poll_socket = no_socket_news,
	.unregister_poll_socket = no_socket_news,
	.notify = timer_due,
};

static int nat_free(struct nat *nat)
{
	slirp_cleanup(nat->slirp);
	work_cancel(&nat->turn);
	osmo_timer_del(&nat->timer);
	osmo_fd_close(&nat->epoll);
	return 0;
}

struct nat *nat_create(void *ctx, struct loop *loop, const struct gi_config *config,
		       packet_fn *output, void *priv, struct error *err)
{
	in_addr_t mask = htonl(~(UINT32_MAX >> config->prefix_len));
	SlirpConfig slirp_config = {
		.version = CONFIG_VERSION,
		.restricted = !config->uplink,
		.in_enabled = true,
		.vnetwork.s_addr = config->gateway.s_addr & mask,
		.vnetmask.s_addr = mask,
		.vhost.s_addr = config->gateway.s_addr & mask,
		.vnameserver = config->gateway,
		.in6_enabled = true,
		.vprefix_addr6 = config->gateway6,
		.vprefix_len = config->prefix6_len,
		.vhost6 = config->gateway6,
		.vnameserver6 = config->gateway6,
		.if_mtu = LINK_MTU,
		.if_mru = LINK_MTU,
		.disable_host_loopback = true,
		.disable_dns = !config->uplink,
		.disable_dhcp = true,
	};
	int epoll = epoll_create1(EPOLL_CLOEXEC);
	struct nat *nat;

	if (epoll < 0)
		return error_set(err, NULL, "cannot start libslirp: %s", strerror(errno));
	nat = talloc(ctx, struct nat);
	OSMO_ASSERT(nat);
	*nat = (struct nat){ .config = *config, .output = output, .priv = priv, .loop = loop };
	work_init(&nat->turn, take_turn);
	osmo_timer_setup(&nat->timer, timer_due, nat);
	osmo_fd_setup(&nat->epoll, epoll, OSMO_FD_READ, socket_ready, nat, 0);
	OSMO_ASSERT(!osmo_fd_register(&nat->epoll));
	/* The name server must not be the router, or its answers keep the resolver's address. */
	slirp_config.vhost6.s6_addr[8] ^= 1;
	nat->slirp = slirp_new(&slirp_config, &callbacks, nat);
	OSMO_ASSERT(nat->slirp);
	talloc_set_destructor(nat, nat_free);
	return nat;
}
