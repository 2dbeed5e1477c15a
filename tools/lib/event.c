// SPDX-License-Identifier: GPL-2.0-or-later
/* Notifications, on a channel of their own so that requests can go on beside them. */
#include <errno.h>
#include <netlink/genl/ctrl.h>

#include "client.h"

static int group_id(struct gprsim *sim, const char *name)
{
	return genl_ctrl_resolve_grp(sim->events.netlink, GPRSIM_FAMILY_NAME, name);
}

static int join(struct gprsim *sim, int group)
{
	if (group < 0)
		return gprsim__gone(sim);
	if (!setsockopt(sim->events.fd, SOL_NETLINK, NETLINK_ADD_MEMBERSHIP, &group, sizeof(group)))
		return 0;
	if (errno == EPERM)
		return gprsim__fail(sim, -EPERM,
				    "permission denied: the trace takes CAP_NET_ADMIN; try sudo");
	return gprsim__fail(sim, -errno, "cannot listen to the module: %m");
}

static int ask_daemon(struct gprsim *sim, struct channel *channel, unsigned int groups)
{
	struct nl_msg *message = gprsim__message(sim, GPRSIM_CMD_SUBSCRIBE, GPRSIM_NO_MODEM, 0);

	if (message)
		nla_put_u32(message, GPRSIM_A_GROUPS, groups);
	return gprsim__request(sim, channel, message);
}

/* "events" is joined in any case, as it tells when the daemon has gone. */
static int join_groups(struct gprsim *sim, unsigned int groups)
{
	int events = group_id(sim, GPRSIM_MCGRP_EVENTS), trace = group_id(sim, GPRSIM_MCGRP_TRACE);
	int rc = join(sim, events);

	if (rc || !(groups & GPRSIM_GROUPS_TRACE))
		return rc;
	/* Once the daemon has answered, it has heard from the module that someone listens. */
	return join(sim, trace) ?: ask_daemon(sim, &sim->requests, groups);
}

int gprsim_subscribe(struct gprsim *sim, unsigned int groups)
{
	int rc = gprsim__open_events(sim);

	if (rc)
		return rc;
	sim->groups = groups;
	if (sim->events.netlink)
		return join_groups(sim, groups);
	rc = ask_daemon(sim, &sim->events, groups);
	/* Only a subscriber can lose events, and these came before the call's end. */
	return rc == -ENOBUFS ? 0 : rc;
}

int gprsim_event_fd(const struct gprsim *sim)
{
	return sim->events.fd;
}

static bool decode_event(struct gprsim_event *event, const struct reply *reply)
{
	struct nlattr *const *attrs = reply->attrs;

	switch (reply->command) {
	case GPRSIM_CMD_STATUS_NTF:
		event->type = GPRSIM_EVENT_STATUS;
		break;
	case GPRSIM_CMD_MODEM_ADD_NTF:
		event->type = GPRSIM_EVENT_ADDED;
		break;
	case GPRSIM_CMD_MODEM_DEL_NTF:
		event->type = GPRSIM_EVENT_REMOVED;
		break;
	case GPRSIM_CMD_TRACE_NTF:
		event->type = GPRSIM_EVENT_TRACE;
		break;
	default:
		return false;
	}
	gprsim__modem(&event->modem, attrs);
	event->change = gprsim__u32(attrs[GPRSIM_A_CHANGE]);
	gprsim__outcome(&event->reason, attrs[GPRSIM_A_OUTCOME]);
	event->by_network = attrs[GPRSIM_A_BY_NETWORK];
	event->cid = gprsim__u32(attrs[GPRSIM_A_CID]);
	event->kind = gprsim__u32(attrs[GPRSIM_A_TRACE_KIND]);
	gprsim__string(event->source, sizeof(event->source), attrs[GPRSIM_A_SOURCE]);
	gprsim__string(event->text, sizeof(event->text), attrs[GPRSIM_A_TEXT]);
	return true;
}

int gprsim_next_event(struct gprsim *sim, struct gprsim_event *event)
{
	int64_t deadline = gprsim__deadline(sim);
	struct reply reply;

	for (;;) {
		int rc = gprsim__receive(sim, &sim->events, 0, deadline, &reply);

		if (rc < 0)
			return rc;
		if (rc || (sim->daemon && gprsim__u32(reply.attrs[GPRSIM_A_DAEMON]) != sim->daemon))
			continue;
		if (reply.command == GPRSIM_CMD_DAEMON_DEL_NTF)
			return gprsim__gone(sim);
		if (decode_event(event, &reply) &&
		    (event->type == GPRSIM_EVENT_TRACE || sim->groups & GPRSIM_GROUPS_EVENTS))
			return 0;
	}
}
