// SPDX-License-Identifier: GPL-2.0-or-later
/* What clients see of the daemons in their network namespace: dumps and multicast events. */
#include <net/sock.h>

#include "counters.h"
#include "gprsim.h"

/* All of a modem's message but its status and what the daemon adds to an event. */
#define MODEM_OVERHEAD (SZ_256 + GPRSIM_STATS_SIZE)

int gprsim_put_stats(struct sk_buff *skb, int type, struct gprsim_end *end)
{
	const u64 *const counters[] = GPRSIM_COUNTERS(&end->llme.stats);
	struct nlattr *nest = nla_nest_start(skb, type);
	int err = 0;

	if (!nest)
		return -EMSGSIZE;
	gprsim_link_lock(end->modem);
	for (int i = GPRSIM_A_STATS_TX_FRAMES; !err && i < ARRAY_SIZE(counters); i++)
		err = nla_put_u64_64bit(skb, i, *counters[i], GPRSIM_A_STATS_PAD);
	gprsim_link_unlock(end->modem);
	nla_nest_end(skb, nest);
	return err;
}

static bool put_clock(struct sk_buff *skb, struct gprsim_daemon *daemon)
{
	return !nla_put_u32(skb, GPRSIM_A_DAEMON, daemon->id) &&
	       !nla_put_u64_64bit(skb, GPRSIM_A_TIME, gprsim_clock_now(&daemon->clock),
				  GPRSIM_A_PAD) &&
	       !nla_put_u32(skb, GPRSIM_A_SPEED, daemon->clock.speed);
}

/* An index means nothing to the client once the netdevice is in another namespace. */
static bool put_netdev(struct sk_buff *skb, struct gprsim_modem *modem)
{
	struct net_device *dev = modem->netdev;
	char name[IFNAMSIZ];

	if (!dev || !net_eq(dev_net(dev), modem->daemon->net))
		return true;
	strscpy(name, dev->name, sizeof(name));
	return !nla_put_u32(skb, GPRSIM_A_IFINDEX, dev->ifindex) &&
	       !nla_put_string(skb, GPRSIM_A_IFNAME, name);
}

static bool put_copy(struct sk_buff *skb, const struct nlattr *attr)
{
	return !attr || !nla_put(skb, attr->nla_type, nla_len(attr), nla_data(attr));
}

static bool put_modem(struct sk_buff *skb, struct gprsim_modem *modem)
{
	return put_clock(skb, modem->daemon) && !nla_put_u32(skb, GPRSIM_A_INDEX, modem->index) &&
	       put_netdev(skb, modem) && put_copy(skb, modem->status) &&
	       !gprsim_put_stats(skb, GPRSIM_A_STATS, &modem->ends[GPRSIM_END_MOBILE]);
}

static bool put_daemon(struct sk_buff *skb, struct gprsim_daemon *daemon)
{
	return put_clock(skb, daemon) && !nla_put_u32(skb, GPRSIM_A_PID, pid_vnr(daemon->pid)) &&
	       (!daemon->run_dir || !nla_put_string(skb, GPRSIM_A_RUN_DIR, daemon->run_dir));
}

/* An event with room for @size octets of attributes; NULL if none listens, or without memory. */
static struct sk_buff *start_event(struct gprsim_daemon *daemon, int group, u8 cmd, size_t size)
{
	struct sk_buff *skb;

	if (!genl_has_listeners(&gprsim_family, daemon->net, group))
		return NULL;
	skb = genlmsg_new(size, GFP_KERNEL | __GFP_NOWARN);
	if (skb)
		genlmsg_put(skb, 0, 0, &gprsim_family, 0, cmd);
	else
		genl_set_err(&gprsim_family, daemon->net, 0, group, -ENOBUFS);
	return skb;
}

/* A listener that does not read loses events, and its socket says so with ENOBUFS. */
static void send_event(struct gprsim_daemon *daemon, int group, struct sk_buff *skb)
{
	nlmsg_end(skb, nlmsg_hdr(skb));
	genlmsg_multicast_netns(&gprsim_family, daemon->net, skb, 0, group, GFP_KERNEL);
}

void gprsim_hide_modem(struct gprsim_modem *modem, enum gprsim_removal reason)
{
	struct sk_buff *skb;

	if (!modem->status)
		return;
	kfree(modem->status);
	modem->status = NULL;
	skb = start_event(modem->daemon, GPRSIM_GROUP_EVENTS, GPRSIM_CMD_MODEM_DEL_NTF, SZ_64);
	if (!skb)
		return;
	nla_put_u32(skb, GPRSIM_A_DAEMON, modem->daemon->id);
	nla_put_u32(skb, GPRSIM_A_INDEX, modem->index);
	nla_put_u32(skb, GPRSIM_A_REMOVAL, reason);
	send_event(modem->daemon, GPRSIM_GROUP_EVENTS, skb);
}

void gprsim_hide_daemon(struct gprsim_daemon *daemon, enum gprsim_removal reason)
{
	struct gprsim_modem *modem;
	struct sk_buff *skb;
	unsigned long index;

	if (!daemon->serving)
		return;
	daemon->serving = false;
	kfree(daemon->run_dir);
	daemon->run_dir = NULL;
	gprsim_relay_fail_all(daemon);
	xa_for_each(&daemon->modems, index, modem)
		gprsim_hide_modem(modem, reason);
	skb = start_event(daemon, GPRSIM_GROUP_EVENTS, GPRSIM_CMD_DAEMON_DEL_NTF, SZ_64);
	if (!skb)
		return;
	nla_put_u32(skb, GPRSIM_A_DAEMON, daemon->id);
	send_event(daemon, GPRSIM_GROUP_EVENTS, skb);
}

int gprsim_op_daemon_serve(struct gprsim_call *call)
{
	struct gprsim_daemon *daemon = call->daemon;
	char *run_dir = NULL;

	if (call_attr(call, ON) && call_attr(call, RUN_DIR)) {
		run_dir = nla_strdup(call_attr(call, RUN_DIR), GFP_KERNEL);
		if (!run_dir)
			return -ENOMEM;
	}
	mutex_lock(&gprsim_registry);
	gprsim_hide_daemon(daemon, GPRSIM_REMOVAL_DAEMON_GONE);
	daemon->serving = call_attr(call, ON);
	daemon->run_dir = run_dir;
	WRITE_ONCE(daemon->tracing, false);
	mutex_unlock(&gprsim_registry);
	gprsim_check_tracing(daemon);
	return 0;
}

/* Linux 6.1 does not tell a family when a socket joins a group, so this looks at each message. */
void gprsim_check_tracing(struct gprsim_daemon *daemon)
{
	bool wanted = genl_has_listeners(&gprsim_family, daemon->net, GPRSIM_GROUP_TRACE);

	if (wanted == READ_ONCE(daemon->tracing))
		return;
	/* The lock keeps a client's call and the daemon's from reporting out of order. */
	spin_lock(&daemon->tracing_lock);
	if (wanted != daemon->tracing &&
	    !gprsim_event(&daemon->events, GPRSIM_CMD_TRACING_NTF, 0, ATTR_FLAG(ON, wanted)))
		WRITE_ONCE(daemon->tracing, wanted);
	spin_unlock(&daemon->tracing_lock);
}

static void announce(struct gprsim_modem *modem, struct genl_info *info)
{
	struct sk_buff *skb = start_event(modem->daemon, GPRSIM_GROUP_EVENTS, info->genlhdr->cmd,
					  MODEM_OVERHEAD + genlmsg_len(info->genlhdr));
	struct nlattr *attr;
	int left;

	if (!skb)
		return;
	put_modem(skb, modem);
	nlmsg_for_each_attr(attr, info->nlhdr, GENL_HDRLEN, left) {
		if (nla_type(attr) != GPRSIM_A_INDEX && nla_type(attr) != GPRSIM_A_STATUS)
			put_copy(skb, attr);
	}
	send_event(modem->daemon, GPRSIM_GROUP_EVENTS, skb);
}

int gprsim_op_publish_status(struct gprsim_call *call)
{
	struct nlattr **attrs = call->info->attrs, *status = attrs[GPRSIM_A_STATUS];
	struct gprsim_modem *modem;

	modem = xa_load(&call->daemon->modems, nla_get_u32(attrs[GPRSIM_A_INDEX]));
	if (!modem)
		return refuse(call, -ENODEV, "this daemon has no modem with that index");
	if (!call->daemon->serving)
		return refuse(call, -EINVAL, "this daemon serves no clients");
	if (nla_len(status) > GPRSIM_MAX_STATUS)
		return refuse(call, -EMSGSIZE,
			      "a status has at most " __stringify(GPRSIM_MAX_STATUS) " octets");
	status = kmemdup(status, status->nla_len, GFP_KERNEL);
	if (!status)
		return -ENOMEM;
	mutex_lock(&gprsim_registry);
	kfree(modem->status);
	modem->status = status;
	announce(modem, call->info);
	mutex_unlock(&gprsim_registry);
	return 0;
}

int gprsim_op_publish_trace(struct gprsim_call *call)
{
	const struct genlmsghdr *message = call->info->genlhdr;
	struct sk_buff *skb = start_event(call->daemon, GPRSIM_GROUP_TRACE, GPRSIM_CMD_TRACE_NTF,
					  SZ_64 + genlmsg_len(message));

	if (!skb)
		return 0;
	nla_put_u32(skb, GPRSIM_A_DAEMON, call->daemon->id);
	nla_put_nohdr(skb, genlmsg_len(message), genlmsg_data(message));
	send_event(call->daemon, GPRSIM_GROUP_TRACE, skb);
	return 0;
}

static bool matches(const struct nlattr *filter, u32 value)
{
	return !filter || nla_get_u32(filter) == value;
}

static bool is_meant(const struct gprsim_daemon *daemon, const struct sock *client,
		     struct nlattr **attrs)
{
	return daemon->serving && net_eq(daemon->net, sock_net(client)) &&
	       (!attrs || matches(attrs[GPRSIM_A_DAEMON], daemon->id));
}

int gprsim_find_daemon(struct gprsim_call *call)
{
	struct gprsim_daemon *daemon;
	unsigned long id;

	xa_for_each(&gprsim_daemons, id, daemon) {
		if (!is_meant(daemon, call->sk, call->info->attrs))
			continue;
		if (call->daemon)
			return refuse(call, -ENOTUNIQ, "several daemons are running; name one");
		call->daemon = daemon;
	}
	return call->daemon ? 0 : refuse(call, -ESRCH, "no such daemon is running; start gprsimd");
}

int gprsim_op_modem_get(struct gprsim_call *call)
{
	struct gprsim_modem *modem;
	struct sk_buff *skb;
	void *header;
	int err;

	err = gprsim_find_daemon(call);
	if (err)
		return err;
	modem = xa_load(&call->daemon->modems, nla_get_u32(call->info->attrs[GPRSIM_A_INDEX]));
	if (!modem || !modem->status)
		return refuse(call, -ENODEV, "there is no such modem, or it is unplugged");
	skb = genlmsg_new(MODEM_OVERHEAD + modem->status->nla_len, GFP_KERNEL);
	if (!skb)
		return -ENOMEM;
	header = genlmsg_put_reply(skb, call->info, &gprsim_family, 0, GPRSIM_CMD_MODEM_GET);
	put_modem(skb, modem);
	genlmsg_end(skb, header);
	return genlmsg_reply(skb, call->info);
}

struct dump {
	unsigned long daemon, modem; /* where to go on */
};

/* Adds @modem, or without one @daemon. False if it does not fit. */
static bool dump_one(struct sk_buff *skb, struct netlink_callback *cb, struct gprsim_daemon *daemon,
		     struct gprsim_modem *modem)
{
	void *header =
		genlmsg_put(skb, NETLINK_CB(cb->skb).portid, cb->nlh->nlmsg_seq, &gprsim_family,
			    NLM_F_MULTI, modem ? GPRSIM_CMD_MODEM_GET : GPRSIM_CMD_DAEMON_GET);

	if (header && (modem ? put_modem(skb, modem) : put_daemon(skb, daemon))) {
		genlmsg_end(skb, header);
		return true;
	}
	genlmsg_cancel(skb, header);
	return false;
}

static bool dump_modems_of(struct sk_buff *skb, struct netlink_callback *cb,
			   struct gprsim_daemon *daemon)
{
	struct dump *dump = (struct dump *)cb->ctx;
	struct nlattr **attrs = dump_attrs(cb);
	struct gprsim_modem *modem;
	unsigned long index;

	xa_for_each_start(&daemon->modems, index, modem, dump->modem) {
		if (!modem->status || (attrs && !matches(attrs[GPRSIM_A_INDEX], index)))
			continue;
		dump->modem = index;
		if (!dump_one(skb, cb, daemon, modem))
			return false;
	}
	dump->modem = 0;
	return true;
}

static int dump_all(struct sk_buff *skb, struct netlink_callback *cb, bool modems)
{
	struct dump *dump = (struct dump *)cb->ctx;
	struct gprsim_daemon *daemon;
	unsigned long id;

	mutex_lock(&gprsim_registry);
	xa_for_each_start(&gprsim_daemons, id, daemon, dump->daemon) {
		if (id != dump->daemon)
			*dump = (struct dump){ .daemon = id };
		if (is_meant(daemon, skb->sk, dump_attrs(cb)) &&
		    !(modems ? dump_modems_of(skb, cb, daemon) : dump_one(skb, cb, daemon, NULL)))
			break;
		dump->daemon = id + 1;
	}
	mutex_unlock(&gprsim_registry);
	return skb->len;
}

/* Makes each buffer hold the longest message, so that a dump always advances. */
int gprsim_dump_start(struct netlink_callback *cb)
{
	cb->min_dump_alloc = MODEM_OVERHEAD + GPRSIM_MAX_STATUS;
	return 0;
}

int gprsim_dump_daemons(struct sk_buff *skb, struct netlink_callback *cb)
{
	return dump_all(skb, cb, false);
}

int gprsim_dump_modems(struct sk_buff *skb, struct netlink_callback *cb)
{
	return dump_all(skb, cb, true);
}
