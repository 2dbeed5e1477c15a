// SPDX-License-Identifier: GPL-2.0-or-later
/* An end's contexts, in either mode: which one a packet is sent on, and where it arrives. */
#include "internal.h"

#define DEFAULT_SAPI 3
#define IPV6_LINK_MULTICAST 0xff02000000000000ULL

static struct context **slot_of(struct llme *llme, uint8_t nsapi)
{
	return &llme->contexts[nsapi - LLME_FIRST_NSAPI];
}

static bool is_nsapi(uint8_t nsapi)
{
	return nsapi >= LLME_FIRST_NSAPI && nsapi <= LLME_LAST_NSAPI;
}

struct context *context_find(const struct llme *llme, uint8_t nsapi)
{
	return is_nsapi(nsapi) ? llme->contexts[nsapi - LLME_FIRST_NSAPI] : NULL;
}

int llme_activate(struct llme *llme, const struct link_context *link)
{
	struct lle *lle = llme_lle(llme, link->sapi ?: DEFAULT_SAPI);
	size_t filters_size = link->filter_count * sizeof(*link->filters);
	struct context *old = context_find(llme, link->nsapi), *context;

	if (!is_nsapi(link->nsapi) || !lle || !is_user_lle(llme, lle) ||
	    link->filter_count > LINK_MAX_FILTERS)
		return -EINVAL;
	context = link_zalloc(sizeof(*context) + filters_size);
	if (!context)
		return -ENOMEM;
	context->reassembly = (struct reassembly){ .deadline = LLME_NEVER, .npdu = NO_NPDU };
	if (old) {
		*slot_of(llme, link->nsapi) = NULL;
		llme->ops->context(llme, &old->link, false);
		*context = *old;
		link_free(old);
	}
	if (filters_size)
		memcpy(context->filters, link->filters, filters_size);
	context->link = *link;
	context->link.filters = context->filters;
	context->lle = lle;
	*slot_of(llme, link->nsapi) = context;
	llme->ops->context(llme, &context->link, true);
	return 0;
}

void llme_deactivate(struct llme *llme, uint8_t nsapi)
{
	struct context *context = context_find(llme, nsapi);

	if (!context)
		return;
	*slot_of(llme, nsapi) = NULL;
	llme_discard_nsapi(llme, nsapi);
	llme->ops->context(llme, &context->link, false);
	reassembly_abandon(llme, &context->reassembly);
	link_free(context);
}

static bool same_address(const struct context *a, const struct context *b, uint8_t version)
{
	return link_address_equal(link_context_address(&a->link, version),
				  link_context_address(&b->link, version));
}

static bool share_addresses(const struct context *a, const struct context *b)
{
	return a == b || ((a->link.has_ipv4 || a->link.has_ipv6) && same_address(a, b, 4) &&
			  same_address(a, b, 6));
}

/* The context whose sink and NSAPI @context delivers to. */
static const struct link_context *sink_of(const struct llme *llme, const struct context *context)
{
	if (!context->link.secondary || context->link.sink != LINK_SINK_NETDEV)
		return &context->link;
	for_each_context(other, llme) {
		if (!other->link.secondary && share_addresses(other, context))
			return &other->link;
	}
	return &context->link;
}

bool llme_carrier(const struct llme *llme)
{
	for_each_context(context, llme) {
		if (sink_of(llme, context)->sink == LINK_SINK_NETDEV)
			return true;
	}
	return false;
}

struct context *context_by_address(const struct llme *llme, const uint8_t *data, size_t len)
{
	bool mobile = llme->side == LLME_MOBILE;
	struct link_address wanted =
		link_packet_address(data, len, mobile ? LINK_SOURCE : LINK_DESTINATION);
	struct context *fallback = NULL;

	for_each_context(context, llme) {
		struct link_address own = link_context_address(&context->link, wanted.version);

		if (!own.version || sink_of(llme, context)->sink != LINK_SINK_NETDEV)
			continue;
		if (link_address_equal(own, wanted))
			return context;
		/* A host also sends from link-local addresses, and for others. */
		if (mobile && !fallback)
			fallback = context;
	}
	return fallback;
}

/* How well a context suits the packets that fit no filter: 0 for not at all. */
static int default_rank(const struct context *context, enum link_direction direction)
{
	for (int i = 0; i < context->link.filter_count; i++) {
		if (context->filters[i].directions & direction)
			return 0;
	}
	return context->link.filter_count ? 1 : 2;
}

/* TS 23.060 9.3 and 15.3 */
struct context *context_by_filters(const struct llme *llme, struct context *given,
				   const uint8_t *data, size_t len)
{
	enum link_direction direction = llme->side == LLME_MOBILE ? LINK_UPLINK : LINK_DOWNLINK;
	struct context *chosen = default_rank(given, direction) ? given : NULL;
	const struct link_filter *best = NULL;
	struct flow flow = {};

	for_each_context(context, llme) {
		if (!share_addresses(context, given))
			continue;
		if (!best && default_rank(context, direction) >
				     (chosen ? default_rank(chosen, direction) : 0))
			chosen = context;
		for (int i = 0; i < context->link.filter_count; i++) {
			const struct link_filter *filter = &context->filters[i];

			if (!flow.direction)
				flow = flow_of(data, len, direction);
			if ((!best || filter->precedence < best->precedence) &&
			    filter_matches(filter, &flow)) {
				best = filter;
				chosen = context;
			}
		}
	}
	return chosen;
}

/* The GGSN is the router on the link (TS 23.060 9.2.1.1), so solicitations are its own. */
static bool is_for_router(const struct llme *llme, struct link_address to)
{
	return to.version == 6 && to.bits == IPV6_LINK_MULTICAST && llme->side == LLME_NETWORK;
}

enum link_sink context_sink(const struct llme *llme, const struct context *context,
			    struct link_address to)
{
	return is_for_router(llme, to) ? LINK_SINK_DAEMON : sink_of(llme, context)->sink;
}

void context_deliver(struct llme *llme, struct context *context, struct link_buf *packet)
{
	struct link_address to = link_packet_address(packet->data, packet->len, LINK_DESTINATION);

	if (!to.version) {
		link_drop(packet, &llme->stats.rx_malformed);
	} else if (!context_fits(context, packet->len)) {
		link_drop(packet, &llme->stats.rx_dropped);
	} else {
		llme->stats.rx_packets++;
		llme->stats.rx_bytes += packet->len;
		llme->ops->deliver(llme, packet, context_sink(llme, context, to),
				   sink_of(llme, context)->nsapi);
	}
}
