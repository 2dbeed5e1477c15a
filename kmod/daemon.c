// SPDX-License-Identifier: GPL-2.0-or-later
/* A daemon's life: from DAEMON_NEW until its socket closes. */
#include <linux/debugfs.h>
#include <linux/module.h>
#include <linux/time_namespace.h>
#include <net/sock.h>

#include "gprsim.h"

DEFINE_MUTEX(gprsim_registry);
DEFINE_XARRAY_ALLOC1(gprsim_daemons);

static struct dentry *debugfs;

/* The daemon stays while its socket is sending, so the caller needs no reference. */
struct gprsim_daemon *gprsim_daemon_of(const struct sock *sk)
{
	struct gprsim_daemon *daemon;
	unsigned long id;

	xa_lock(&gprsim_daemons);
	xa_for_each(&gprsim_daemons, id, daemon) {
		if (daemon->events.sk == sk)
			break;
	}
	xa_unlock(&gprsim_daemons);
	return daemon;
}

static struct gprsim_daemon *daemon_alloc(struct gprsim_call *call, struct eventfd_ctx *doorbell)
{
	struct gprsim_daemon *daemon = kvzalloc(sizeof(*daemon), GFP_KERNEL);

	if (!daemon)
		return NULL;
	daemon->net = sock_net(call->sk);
	daemon->pid = get_pid(task_tgid(current));
	mutex_init(&daemon->mutex);
	gprsim_events_init(&daemon->events, call->sk, call->info->snd_portid, doorbell);
	gprsim_clock_init(&daemon->clock, call_u32(call, SPEED));
	xa_init(&daemon->modems);
	spin_lock_init(&daemon->tracing_lock);
	spin_lock_init(&daemon->ports_lock);
	INIT_LIST_HEAD(&daemon->busy_ports);
	spin_lock_init(&daemon->pages.lock);
	spin_lock_init(&daemon->routes_lock);
	hash_init(daemon->routes);
	xa_init_flags(&daemon->requests, XA_FLAGS_ALLOC1);
	return daemon;
}

static void daemon_free(struct gprsim_daemon *daemon)
{
	gprsim_modems_destroy(daemon);
	gprsim_gi_destroy(daemon);
	gprsim_pages_destroy(&daemon->pages);
	gprsim_clock_destroy(&daemon->clock);
	gprsim_events_destroy(&daemon->events);
	xa_destroy(&daemon->requests);
	mutex_destroy(&daemon->mutex);
	put_pid(daemon->pid);
	kvfree(daemon);
	module_put(THIS_MODULE);
}

static int daemon_add(struct gprsim_call *call)
{
	struct gprsim_daemon *daemon = call->daemon;
	struct timespec64 origin = ktime_to_timespec64(daemon->clock.origin);
	int err;

	if (gprsim_daemon_of(call->sk))
		return refuse(call, -EEXIST, "this socket is a daemon already");
	err = xa_alloc(&gprsim_daemons, &daemon->id, NULL, XA_LIMIT(1, GPRSIM_MAX_DAEMONS),
		       GFP_KERNEL);
	if (err == -EBUSY)
		return refuse(
			call, err,
			"the module serves at most " __stringify(GPRSIM_MAX_DAEMONS) " daemons");
	if (err)
		return err;

	timens_add_monotonic(&origin);
	gprsim_events_hold(&daemon->events);
	err = gprsim_reply(call, ATTR_U32(DAEMON, daemon->id),
			   ATTR_U64(ORIGIN, timespec64_to_ns(&origin)));
	gprsim_events_flush(&daemon->events, false);
	if (err)
		xa_release(&gprsim_daemons, daemon->id);
	else
		xa_store(&gprsim_daemons, daemon->id, daemon, GFP_KERNEL);
	return err;
}

int gprsim_op_daemon_new(struct gprsim_call *call)
{
	struct eventfd_ctx *doorbell = eventfd_ctx_fdget(call_u32(call, EVENTFD));
	int err;

	if (IS_ERR(doorbell))
		return refuse(call, PTR_ERR(doorbell), "that descriptor is not an eventfd");
	if (!try_module_get(THIS_MODULE)) {
		eventfd_ctx_put(doorbell);
		return refuse(call, -ENODEV, "the module is being unloaded");
	}
	call->daemon = daemon_alloc(call, doorbell);
	if (!call->daemon) {
		module_put(THIS_MODULE);
		eventfd_ctx_put(doorbell);
		return -ENOMEM;
	}
	err = daemon_add(call);
	if (err)
		daemon_free(call->daemon);
	return err;
}

int gprsim_op_fetch(struct gprsim_call *call)
{
	struct gprsim_daemon *daemon = call->daemon;

	/* First, so that what it fires does not ask for another. */
	local_bh_disable();
	gprsim_clock_catch_up(&daemon->clock);
	local_bh_enable();
	gprsim_events_answered(&daemon->events);
	atomic_set(&daemon->bulk_events, 0);
	atomic_set(&daemon->other_events, 0);
	gprsim_clock_collect(&daemon->clock);
	gprsim_ports_collect(daemon);
	gprsim_relay_collect(daemon);
	return 0;
}

/* The devices have gone by the time that close() returns, or that the process can be reaped. */
static int socket_closed(struct notifier_block *block, unsigned long event, void *data)
{
	struct gprsim_daemon *daemon, *gone = NULL;
	const struct netlink_notify *closed = data;
	unsigned long id;

	if (event != NETLINK_URELEASE || closed->protocol != NETLINK_GENERIC)
		return NOTIFY_DONE;

	mutex_lock(&gprsim_registry);
	xa_for_each(&gprsim_daemons, id, daemon) {
		if (!net_eq(daemon->net, closed->net))
			continue;
		gprsim_relay_socket_closed(daemon, closed->portid);
		/* The port id is free already, and may be another socket's by now. */
		if (!gone && daemon->events.portid == closed->portid &&
		    sock_flag(daemon->events.sk, SOCK_DEAD))
			gone = daemon;
	}
	if (gone) {
		gprsim_hide_daemon(gone, GPRSIM_REMOVAL_DAEMON_GONE);
		xa_erase(&gprsim_daemons, gone->id);
	}
	mutex_unlock(&gprsim_registry);

	if (gone)
		daemon_free(gone);
	return NOTIFY_DONE;
}

static struct notifier_block socket_notifier = { .notifier_call = socket_closed };

static int timers_show(struct seq_file *file, void *data)
{
	struct gprsim_daemon *daemon;
	unsigned long id;

	mutex_lock(&gprsim_registry);
	xa_for_each(&gprsim_daemons, id, daemon)
		gprsim_clock_show(&daemon->clock, file);
	mutex_unlock(&gprsim_registry);
	return 0;
}
DEFINE_SHOW_ATTRIBUTE(timers);

int __init gprsim_daemons_init(void)
{
	int err = netlink_register_notifier(&socket_notifier);

	if (err)
		return err;
	debugfs = debugfs_create_dir(KBUILD_MODNAME, NULL);
	debugfs_create_file("timers", 0400, debugfs, NULL, &timers_fops);
	debugfs_create_u64("longest_lock_ns", 0600, debugfs, &gprsim_longest_lock);
	return 0;
}

void gprsim_daemons_exit(void)
{
	debugfs_remove(debugfs);
	netlink_unregister_notifier(&socket_notifier);
}
