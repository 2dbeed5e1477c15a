// SPDX-License-Identifier: GPL-2.0-or-later
/* Makes a modem's netdevice match its contexts. The default route is never touched. */
#include <errno.h>
#include <net/if.h>
#include <netlink/route/addr.h>
#include <netlink/route/link.h>
#include <netlink/route/route.h>
#include <string.h>

#include "client.h"

/* One address of one context. The functions here return libnl's errors. */
struct endpoint {
	int family;
	size_t len;
	const void *address, *gateway;
	int prefix;
};

static bool is_zero(const void *address, size_t len)
{
	return !memcmp(address, &in6addr_any, len);
}

static size_t list_endpoints(const struct gprsim_modem *modem, struct endpoint *endpoints)
{
	size_t count = 0;

	for (unsigned int i = 0; i < modem->context_count; i++) {
		const struct gprsim_context *context = &modem->contexts[i];

		if (context->ipv4.s_addr)
			endpoints[count++] = (struct endpoint){ AF_INET, 4, &context->ipv4,
								&context->gateway, 32 };
		if (!is_zero(&context->ipv6, 16))
			endpoints[count++] = (struct endpoint){ AF_INET6, 16, &context->ipv6,
								&context->gateway6, 64 };
	}
	return count;
}

static bool is_stale(struct rtnl_addr *address, const struct endpoint *endpoints, size_t count)
{
	const void *octets = nl_addr_get_binary_addr(rtnl_addr_get_local(address));

	for (size_t i = 0; i < count; i++) {
		if (endpoints[i].family == rtnl_addr_get_family(address) &&
		    !memcmp(endpoints[i].address, octets, endpoints[i].len))
			return false;
	}
	return rtnl_addr_get_scope(address) == RT_SCOPE_UNIVERSE;
}

static int remove_stale(struct nl_sock *sock, int ifindex, const struct endpoint *endpoints,
			size_t count)
{
	struct nl_cache *cache;
	int rc = rtnl_addr_alloc_cache(sock, &cache);

	if (rc)
		return rc;
	for (struct nl_object *object = nl_cache_get_first(cache); object && !rc;
	     object = nl_cache_get_next(object)) {
		struct rtnl_addr *address = (struct rtnl_addr *)object;

		if (rtnl_addr_get_ifindex(address) == ifindex &&
		    is_stale(address, endpoints, count))
			rc = rtnl_addr_delete(sock, address, 0);
	}
	nl_cache_free(cache);
	return rc;
}

static int bring_up(struct nl_sock *sock, struct rtnl_link *link)
{
	struct rtnl_link *change = rtnl_link_alloc();
	int rc;

	if (!change)
		return -NLE_NOMEM;
	rtnl_link_set_flags(change, IFF_UP);
	rc = rtnl_link_change(sock, link, change, 0);
	rtnl_link_put(change);
	return rc;
}

static int add_address(struct nl_sock *sock, int ifindex, struct nl_addr *local, int prefix)
{
	struct rtnl_addr *address = rtnl_addr_alloc();
	int rc;

	if (!address)
		return -NLE_NOMEM;
	rtnl_addr_set_ifindex(address, ifindex);
	rtnl_addr_set_local(address, local);
	rtnl_addr_set_prefixlen(address, prefix);
	if (nl_addr_get_family(local) == AF_INET6)
		rtnl_addr_set_flags(address, IFA_F_NODAD);
	rc = rtnl_addr_add(sock, address, NLM_F_REPLACE);
	rtnl_addr_put(address);
	return rc;
}

static int add_route(struct nl_sock *sock, int ifindex, struct nl_addr *gateway)
{
	struct rtnl_route *route = rtnl_route_alloc();
	struct rtnl_nexthop *hop = route ? rtnl_route_nh_alloc() : NULL;
	int rc = -NLE_NOMEM;

	if (hop) {
		rtnl_route_nh_set_ifindex(hop, ifindex);
		rtnl_route_add_nexthop(route, hop);
		rtnl_route_set_dst(route, gateway);
		/* Modems share a gateway, and each needs a route of its own to it. */
		rtnl_route_set_priority(route, ifindex);
		rc = rtnl_route_add(sock, route, NLM_F_REPLACE);
	}
	rtnl_route_put(route);
	return rc;
}

static int add_endpoint(struct nl_sock *sock, int ifindex, const struct endpoint *endpoint)
{
	struct nl_addr *local = nl_addr_build(endpoint->family, endpoint->address, endpoint->len);
	struct nl_addr *gateway = nl_addr_build(endpoint->family, endpoint->gateway, endpoint->len);
	int rc =
		local && gateway ? add_address(sock, ifindex, local, endpoint->prefix) : -NLE_NOMEM;

	if (!rc && !is_zero(endpoint->gateway, endpoint->len))
		rc = add_route(sock, ifindex, gateway);
	nl_addr_put(local);
	nl_addr_put(gateway);
	return rc;
}

static int configure(struct nl_sock *sock, const struct gprsim_modem *modem)
{
	struct endpoint endpoints[2 * GPRSIM_MAX_CID];
	size_t count = list_endpoints(modem, endpoints);
	struct rtnl_link *link;
	int rc = nl_connect(sock, NETLINK_ROUTE) ?:
			 rtnl_link_get_kernel(sock, modem->ifindex, NULL, &link);

	if (rc)
		return rc;
	/* In another namespace, the same number is another device. */
	if (strcmp(rtnl_link_get_name(link), modem->ifname))
		rc = -NLE_NODEV;
	else
		rc = remove_stale(sock, modem->ifindex, endpoints, count);
	if (!rc && count)
		rc = bring_up(sock, link);
	for (size_t i = 0; i < count && !rc; i++)
		rc = add_endpoint(sock, modem->ifindex, &endpoints[i]);
	rtnl_link_put(link);
	return rc;
}

int gprsim_configure_netdev(struct gprsim *sim, const struct gprsim_modem *modem)
{
	struct nl_sock *sock;
	int rc;

	if (!modem->ifindex)
		return 0;
	sock = nl_socket_alloc();
	rc = sock ? configure(sock, modem) : -NLE_NOMEM;
	nl_socket_free(sock);
	if (rc == -NLE_PERM)
		return gprsim__fail(
			sim, -EPERM,
			"permission denied: configuring %s takes CAP_NET_ADMIN; try sudo",
			modem->ifname);
	if (rc == -NLE_NODEV || rc == -NLE_OBJ_NOTFOUND)
		return gprsim__fail(sim, -ENXIO,
				    "%s is not in this network namespace; run this where it is",
				    modem->ifname);
	return rc ? gprsim__fail(sim, -EIO, "cannot configure %s: %s", modem->ifname,
				 nl_geterror(rc)) :
		    0;
}
