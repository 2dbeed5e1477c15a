/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The module's objects. A daemon is a netlink socket with a clock, a queue of
 * events, modems and perhaps a Gi netdevice. A modem is a platform device with
 * its ports and netdevice, and both ends of its logical link.
 *
 * Locks, outermost first:
 *
 *   daemon->mutex       held for each of that daemon's messages
 *   gprsim_registry     the list of daemons, and all that clients see of them
 *   port->ppp_lock      a data call's input; taken in softirq context
 *   modem->lock         both ends of the link; taken in softirq context
 *   clock->lock, daemon->routes_lock, daemon->tracing_lock, pages->lock, port->lock,
 *                       a tty's write_lock
 *   daemon->ports_lock, events->lock
 *
 * Packets and timers reach a modem under RCU.
 */
#pragma once

#include <linux/gprsim.h>
#include <linux/hashtable.h>
#include <linux/platform_device.h>

#include "clock.h"
#include "compat.h"
#include "events.h"
#include "link/llme.h"
#include "port.h"

#define GPRSIM_PORTS (GPRSIM_PORT_MBIM + 1)

enum { GPRSIM_GROUP_EVENTS, GPRSIM_GROUP_TRACE };

/* It begins zeroed, but for its lock. */
struct gprsim_pages {
	spinlock_t lock; /* the rest */
	struct page *ring[32];
	unsigned int at, left; /* the one in use, and its free octets */
};

struct gprsim_daemon {
	u32 id;
	struct net *net;
	struct pid *pid;
	struct mutex mutex; /* see above */
	struct gprsim_events events;
	struct gprsim_clock clock;
	struct xarray modems; /* by index; a removal takes the registry as well as the mutex */

	spinlock_t tracing_lock; /* changes to tracing */
	bool tracing; /* what the daemon was last told */

	/* What the link ends have spent of their credits; see end.c. */
	atomic_t bulk_events, other_events;

	spinlock_t ports_lock; /* busy_ports */
	struct list_head busy_ports;

	struct gprsim_pages pages;

	struct net_device *gi;
	struct net *gi_net;
	spinlock_t routes_lock; /* changes to routes */
	DECLARE_HASHTABLE(routes, 10);

	/* Under the registry. */
	bool serving;
	char *run_dir;
	struct xarray requests;
	u32 next_request, request_count;
	bool cancels_owed;
};

struct gprsim_end {
	struct llme llme;
	struct gprsim_modem *modem;
	struct gprsim_timer timer;

	/* From its netdevice, and yet to be ciphered; see backlog.c. */
	struct sk_buff_head backlog;
	unsigned int backlog_len; /* in octets */
	unsigned int segments_done; /* of the first */
	struct sk_buff_head released; /* by the link, which had held them; these go first */
	struct work_struct work;
};

struct gprsim_modem {
	struct gprsim_daemon *daemon;
	u32 index;
	struct platform_device *pdev; /* NULL if it has neither port nor netdevice */
	struct gprsim_port *ports[GPRSIM_PORTS];
	struct nlattr *status; /* under the registry; clients see no modem without one */
	struct rcu_head rcu;

	spinlock_t lock; /* the rest */
	u64 now; /* when the lock was taken */
	u64 locked_at; /* the same, by local_clock() */
	struct net_device *netdev;
	struct gprsim_end ends[2];
	struct sk_buff_head crossing; /* frames on their way from one end to the other */
	struct gprsim_join *join; /* while a large segment crosses; see join.c */
	bool route_failed;
};

/* One netlink message being handled, and what its attributes name. */
struct gprsim_call {
	struct genl_info *info;
	struct sock *sk;
	struct gprsim_daemon *daemon;
	struct gprsim_modem *modem;
	struct gprsim_port *port;
	struct llme *llme;
};

#define call_attr(call, name) ((call)->info->attrs[GPRSIM_A_DEV_##name])
#define call_u32(call, name) nla_get_u32(call_attr(call, name))

/* The first DATA attribute of a valid @message after @previous, which may be NULL. */
static inline struct nlattr *next_data(const struct nlmsghdr *message, struct nlattr *previous)
{
	struct nlattr *from = previous ?: nlmsg_attrdata(message, GENL_HDRLEN);
	int left = (const u8 *)message + message->nlmsg_len - (const u8 *)from;

	if (previous)
		from = nla_next(previous, &left);
	return nla_find(from, left, GPRSIM_A_DEV_DATA);
}

#define for_each_data(attr, message) \
	for (struct nlattr *attr = next_data(message, NULL); attr; attr = next_data(message, attr))

/* Gives the reason for a refusal, and evaluates to @err. */
#define refuse(call, err, text)                             \
	({                                                  \
		NL_SET_ERR_MSG((call)->info->extack, text); \
		err;                                        \
	})

/* A reply to a daemon keeps its place among the events. */
#define gprsim_reply(call, ...)                                                                  \
	gprsim_event(&(call)->daemon->events, (call)->info->genlhdr->cmd, (call)->info->snd_seq, \
		     __VA_ARGS__)

/* netlink.c */
extern struct genl_family gprsim_family;
int gprsim_netlink_init(void);

/* daemon.c */
extern struct mutex gprsim_registry;
extern struct xarray gprsim_daemons;
struct gprsim_daemon *gprsim_daemon_of(const struct sock *sk);
int gprsim_daemons_init(void);
void gprsim_daemons_exit(void);
int gprsim_op_daemon_new(struct gprsim_call *call);
int gprsim_op_fetch(struct gprsim_call *call);

/* clock.c */
int gprsim_op_timer_start(struct gprsim_call *call);
int gprsim_op_timer_stop(struct gprsim_call *call);
int gprsim_op_clock_step(struct gprsim_call *call);

/* modem.c */
int gprsim_modems_init(void);
void gprsim_modems_exit(void);
/* Those of a daemon that has gone. */
void gprsim_modems_destroy(struct gprsim_daemon *daemon);
int gprsim_op_modem_new(struct gprsim_call *call);
int gprsim_op_modem_del(struct gprsim_call *call);

/* port.c */
int gprsim_op_port_write(struct gprsim_call *call);
int gprsim_op_port_carrier(struct gprsim_call *call);
int gprsim_op_port_ring(struct gprsim_call *call);

/* ppp.c */
/* As gprsim_port_input(), but for the packets of a data call. */
ssize_t gprsim_ppp_input(struct gprsim_port *port, const u8 *data, size_t len);
/* Under the modem's lock. False if no port's data call takes @packet. */
bool gprsim_ppp_deliver(struct gprsim_modem *modem, u8 nsapi, const struct sk_buff *packet);
void gprsim_ppp_stop(struct gprsim_modem *modem, struct gprsim_port *port);
int gprsim_op_port_ppp(struct gprsim_call *call);

/* end.c */
/* The longest that any link has been locked, and softirqs so off, in nanoseconds. */
extern u64 gprsim_longest_lock;
void gprsim_ends_init(struct gprsim_modem *modem);
/* These enclose every call on an end. Unlocking carries the direct frames across. */
void gprsim_link_lock(struct gprsim_modem *modem) __acquires(&modem->lock);
void gprsim_link_unlock(struct gprsim_modem *modem) __releases(&modem->lock);
/* Carries them across now. */
void gprsim_link_cross(struct gprsim_modem *modem);

/* The netdevice behind an end, or NULL. */
struct net_device *gprsim_end_netdev(struct gprsim_end *end);

/* end_ops.c */
int gprsim_op_link(struct gprsim_call *call);
int gprsim_op_link_stats(struct gprsim_call *call);

/* filters.c */
/* Fills up to LINK_MAX_FILTERS zeroed @filters from the message. Returns how many, or -EINVAL. */
int gprsim_read_filters(struct gprsim_call *call, struct link_filter *filters);

/* packet.c */
/* Leaves it to the stack to segment all but its own TCP behind a plain IP header. */
netdev_features_t gprsim_packet_features(struct sk_buff *skb, struct net_device *dev,
					 netdev_features_t features);
/* Takes @skb, as a netdevice was given it, and sends the IP packets in it from @end. */
void gprsim_packet_send(struct gprsim_end *end, struct sk_buff *skb);

/* backlog.c */
void gprsim_backlog_init(struct gprsim_end *end);
void gprsim_backlog_add_released(struct gprsim_end *end, struct sk_buff *packet, u8 nsapi);
/* Sleeps. The end has been reset, so that nothing joins the backlog again. */
void gprsim_backlog_destroy(struct gprsim_end *end);

/* join.c */
/* Sends the first packets of @skb, if not all, to @to, the peer's. Returns how many. */
unsigned int gprsim_join_send(struct gprsim_end *end, struct context *context, struct sk_buff *skb,
			      struct net_device *to);
/* Takes @packet, which has arrived, if it is one of those. */
bool gprsim_join_take(struct gprsim_modem *modem, struct sk_buff *packet);

/* pages.c */
/* Gives @skb, which has none, fragments of @len octets to be filled. With bottom halves off. */
bool gprsim_pages_add(struct gprsim_pages *pages, struct sk_buff *skb, unsigned int len);
void gprsim_pages_destroy(struct gprsim_pages *pages);

/* netdev.c */
/* A raw-IP netdevice that is yet to be registered. It is freed when it is unregistered. */
struct net_device *gprsim_netdev_alloc(const char *name, struct net *net,
				       struct gprsim_end *(*route)(void *owner,
								   struct sk_buff *skb),
				       void *owner);
/* Takes an IP packet for the stack, with bottom halves off. */
void gprsim_netdev_receive(struct net_device *dev, struct sk_buff *skb);
/* Likewise for one that is as another netdevice was given it, and so is not for GRO. */
void gprsim_netdev_forward(struct net_device *dev, struct sk_buff *skb);

/* gi.c */
int gprsim_gi_add_routes(struct gprsim_end *end, const struct link_context *context);
void gprsim_gi_remove_routes(struct gprsim_end *end, const struct link_context *context);
void gprsim_gi_destroy(struct gprsim_daemon *daemon);
int gprsim_op_gi_new(struct gprsim_call *call);

/* status.c */
#define GPRSIM_STATS_SIZE (GPRSIM_A_STATS_MAX * nla_total_size_64bit(sizeof(u64)))
int gprsim_put_stats(struct sk_buff *skb, int type, struct gprsim_end *end);
/* These three need the registry. The first finds the daemon that a client means. */
int gprsim_find_daemon(struct gprsim_call *call);
void gprsim_hide_modem(struct gprsim_modem *modem, enum gprsim_removal reason);
void gprsim_hide_daemon(struct gprsim_daemon *daemon, enum gprsim_removal reason);
/* Tells the daemon if the group "trace" has gained or lost its listeners. */
void gprsim_check_tracing(struct gprsim_daemon *daemon);
int gprsim_op_daemon_serve(struct gprsim_call *call);
int gprsim_op_publish_status(struct gprsim_call *call);
int gprsim_op_publish_trace(struct gprsim_call *call);
int gprsim_op_modem_get(struct gprsim_call *call);
int gprsim_dump_start(struct netlink_callback *cb);
int gprsim_dump_daemons(struct sk_buff *skb, struct netlink_callback *cb);
int gprsim_dump_modems(struct sk_buff *skb, struct netlink_callback *cb);

/* relay.c */
/* These two need the registry. */
void gprsim_relay_socket_closed(struct gprsim_daemon *daemon, u32 portid);
void gprsim_relay_fail_all(struct gprsim_daemon *daemon);
void gprsim_relay_collect(struct gprsim_daemon *daemon);
int gprsim_op_request(struct gprsim_call *call);
int gprsim_op_answer(struct gprsim_call *call);
