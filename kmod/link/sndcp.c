// SPDX-License-Identifier: GPL-2.0-or-later
/* SNDCP in unacknowledged mode (TS 44.065): contexts and segments, with no compression. */
#include "internal.h"

/* SN-UNITDATA, 7.2. Only a first segment has the octet of DCOMP and PCOMP. */
#define SN_FIRST 0x40
#define SN_UNITDATA 0x20
#define SN_MORE 0x10
#define SN_NSAPI 0x0f
#define FIRST_HEADER 4
#define LATER_HEADER 3
#define NPDU_MASK 0x0fff
#define SEGMENT_SHIFT 12

/* XID parameters, 8. */
enum { SN_XID_VERSION, SN_XID_DATA_COMPRESSION, SN_XID_HEADER_COMPRESSION };
#define ENTITY_PROPOSED 0x80 /* an octet with the algorithm follows */
#define ENTITY_NUMBER 0x1f
#define NSAPI_SET_LEN 2

#define IPV6_LINK_MULTICAST 0xff02000000000000ULL

struct sndcp_entity {
	struct link_context context;
	struct lle *lle;
	struct link_buf *partial; /* the N-PDU being reassembled */
	uint16_t awaited; /* its next segment's number and its own, as on the wire */
	uint16_t send_number;
	bool abandoned; /* that N-PDU was, and has been counted */
};

static struct sndcp_entity *find_entity(struct llme *llme, uint8_t nsapi)
{
	if (nsapi < LLME_FIRST_NSAPI || nsapi > LLME_LAST_NSAPI)
		return NULL;
	return llme->entities[nsapi - LLME_FIRST_NSAPI];
}

bool sndcp_is_active(struct llme *llme, uint8_t nsapi)
{
	return find_entity(llme, nsapi);
}

static void abandon_partial(struct llme *llme, struct sndcp_entity *entity)
{
	if (!entity->partial)
		return;
	link_drop(entity->partial, &llme->stats.rx_dropped);
	entity->abandoned = true;
	entity->partial = NULL;
}

int llme_activate(struct llme *llme, const struct link_context *context)
{
	struct sndcp_entity *entity = find_entity(llme, context->nsapi);
	struct lle *lle = llme_lle(llme, context->sapi);

	if (context->nsapi < LLME_FIRST_NSAPI || context->nsapi > LLME_LAST_NSAPI || !lle ||
	    lle == gmm_lle(llme))
		return -EINVAL;
	if (entity) {
		llme->entities[context->nsapi - LLME_FIRST_NSAPI] = NULL;
		llme->ops->context(llme, &entity->context, false);
	} else {
		entity = link_zalloc(sizeof(*entity));
		if (!entity)
			return -ENOMEM;
	}
	entity->context = *context;
	entity->lle = lle;
	llme->entities[context->nsapi - LLME_FIRST_NSAPI] = entity;
	llme->ops->context(llme, &entity->context, true);
	return 0;
}

void llme_deactivate(struct llme *llme, uint8_t nsapi)
{
	struct sndcp_entity *entity = find_entity(llme, nsapi);

	if (!entity)
		return;
	llme->entities[nsapi - LLME_FIRST_NSAPI] = NULL;
	llme_discard_nsapi(llme, nsapi);
	llme->ops->context(llme, &entity->context, false);
	abandon_partial(llme, entity);
	link_free(entity);
}

bool llme_carrier(const struct llme *llme)
{
	for (size_t i = 0; i < ARRAY_SIZE(llme->entities); i++) {
		if (llme->entities[i] && llme->entities[i]->context.sink == LINK_SINK_NETDEV)
			return true;
	}
	return false;
}

/* 5.1.2.19 */
void sndcp_reset(struct llme *llme)
{
	for (size_t i = 0; i < ARRAY_SIZE(llme->entities); i++) {
		if (llme->entities[i]) {
			abandon_partial(llme, llme->entities[i]);
			llme->entities[i]->send_number = 0;
		}
	}
}

uint8_t sndcp_route(struct llme *llme, const struct link_buf *packet)
{
	bool mobile = llme->side == LLME_MOBILE;
	struct link_address wanted = link_packet_address(packet->data, packet->len,
							 mobile ? LINK_SOURCE : LINK_DESTINATION);
	uint8_t fallback = 0;

	for (size_t i = 0; i < ARRAY_SIZE(llme->entities); i++) {
		const struct sndcp_entity *entity = llme->entities[i];
		struct link_address own;

		if (!entity || entity->context.sink != LINK_SINK_NETDEV)
			continue;
		own = link_context_address(&entity->context, wanted.version);
		if (!own.version)
			continue;
		if (link_address_equal(own, wanted))
			return entity->context.nsapi;
		/* A host also sends from link-local addresses, and for others. */
		if (mobile && !fallback)
			fallback = entity->context.nsapi;
	}
	return fallback;
}

static void send_segment(struct llme *llme, struct sndcp_entity *entity, struct link_buf *buf,
			 unsigned int segment, bool more)
{
	uint8_t *header = link_buf_push(buf, segment ? LATER_HEADER : FIRST_HEADER);

	*header++ = (segment ? 0 : SN_FIRST) | SN_UNITDATA | (more ? SN_MORE : 0) |
		    entity->context.nsapi;
	if (!segment)
		*header++ = 0;
	put_unaligned_be16(segment << SEGMENT_SHIFT | (entity->send_number & NPDU_MASK), header);
	llc_send_ui(llme, entity->lle, buf, true);
}

/* 6.7.1.1. The last segment, which is often the only one, goes in the packet's own buffer. */
static bool send_segments(struct llme *llme, struct sndcp_entity *entity, struct link_buf *packet)
{
	size_t room = entity->lle->n201_u - FIRST_HEADER;
	unsigned int segment = 0;

	while (packet->len > room) {
		struct link_buf *part = link_buf_from(packet->data, room);

		if (!part)
			return link_drop(packet, &llme->stats.tx_dropped);
		send_segment(llme, entity, part, segment++, true);
		link_buf_pull(packet, room);
		room = entity->lle->n201_u - LATER_HEADER;
	}
	send_segment(llme, entity, packet, segment, false);
	return true;
}

bool sndcp_send(struct llme *llme, uint8_t nsapi, struct link_buf *packet)
{
	struct sndcp_entity *entity = find_entity(llme, nsapi);
	size_t len = packet->len;
	bool sent;

	if (llme->path.cell == LINK_NO_CELL || llme->tlli == LINK_NO_TLLI)
		return link_drop(packet, &llme->stats.tx_dropped);
	sent = send_segments(llme, entity, packet);
	entity->send_number++;
	if (!sent)
		return false;
	llme->stats.tx_packets++;
	llme->stats.tx_bytes += len;
	if (llme->side == LLME_MOBILE)
		llme_restart_ready(llme);
	return true;
}

static void deliver(struct llme *llme, struct sndcp_entity *entity, struct link_buf *packet)
{
	struct link_address to = link_packet_address(packet->data, packet->len, LINK_DESTINATION);
	struct link_context context = entity->context;

	if (!to.version) {
		link_drop(packet, &llme->stats.rx_malformed);
		return;
	}
	/* The GGSN is the router on the link (TS 23.060 9.2.1.1), so solicitations are its own. */
	if (llme->side == LLME_NETWORK && to.version == 6 && to.bits == IPV6_LINK_MULTICAST)
		context.sink = LINK_SINK_DAEMON;
	llme->stats.rx_packets++;
	llme->stats.rx_bytes += packet->len;
	llme->ops->deliver(llme, packet, &context);
}

/* 6.7.1.2. A segment that is lost or out of order costs its N-PDU. */
static void reassemble(struct llme *llme, struct sndcp_entity *entity, struct link_buf *buf,
		       uint8_t flags, uint16_t numbers)
{
	struct link_buf *whole;

	if (flags & SN_FIRST) {
		entity->partial = link_buf_new(LLME_MAX_PACKET);
		if (!entity->partial)
			llme->stats.rx_dropped++;
	} else if (entity->partial && (numbers != entity->awaited ||
				       entity->partial->len + buf->len > LLME_MAX_PACKET)) {
		abandon_partial(llme, entity);
	} else if (!entity->partial && !(flags & SN_MORE) &&
		   (!entity->abandoned || ((numbers ^ entity->awaited) & NPDU_MASK))) {
		/* Its start never came, so it has not been counted yet. */
		llme->stats.rx_dropped++;
	}

	whole = entity->partial;
	if (whole) {
		memcpy(link_buf_put(whole, buf->len), buf->data, buf->len);
		entity->awaited = numbers + (1 << SEGMENT_SHIFT);
		entity->abandoned = false;
	}
	link_buf_free(buf);
	if (whole && !(flags & SN_MORE)) {
		entity->partial = NULL;
		deliver(llme, entity, whole);
	}
}

void sndcp_receive(struct llme *llme, struct lle *lle, struct link_buf *buf)
{
	uint8_t flags = buf->len ? buf->data[0] : 0;
	size_t header = flags & SN_FIRST ? FIRST_HEADER : LATER_HEADER;
	struct sndcp_entity *entity = find_entity(llme, flags & SN_NSAPI);
	uint16_t numbers;

	if (buf->len < header || !(flags & SN_UNITDATA) || ((flags & SN_FIRST) && buf->data[1])) {
		link_drop(buf, &llme->stats.rx_malformed);
		return;
	}
	if (!entity || entity->lle != lle) {
		link_drop(buf, &llme->stats.rx_dropped);
		return;
	}
	numbers = get_unaligned_be16(buf->data + header - sizeof(numbers));
	link_buf_pull(buf, header);

	if (flags & SN_FIRST)
		abandon_partial(llme, entity);
	if ((flags & (SN_FIRST | SN_MORE)) == SN_FIRST)
		deliver(llme, entity, buf);
	else
		reassemble(llme, entity, buf, flags, numbers);
}

/* 6.5.1.2 and 6.6.1.2: a compression entity is refused by giving it no NSAPI. */
static int refuse_entities(const uint8_t *list, size_t len, uint8_t *answer)
{
	size_t at = 0, out = 0;

	while (at < len) {
		size_t header = list[at] & ENTITY_PROPOSED ? 3 : 2, body;

		if (len - at < header)
			return -EINVAL;
		body = list[at + header - 1];
		if (body < NSAPI_SET_LEN || body > len - at - header)
			return -EINVAL;
		answer[out++] = list[at] & ENTITY_NUMBER;
		answer[out++] = NSAPI_SET_LEN;
		put_unaligned_be16(0, answer + out);
		out += NSAPI_SET_LEN;
		at += header + body;
	}
	return out;
}

int sndcp_answer_xid(const uint8_t *block, size_t len, uint8_t *answer)
{
	size_t out = 0;

	for (size_t at = 0; at < len; at += 2 + block[at + 1]) {
		int value_len;

		if (len - at < 2 || block[at + 1] > len - at - 2)
			return -EINVAL;
		if (block[at] > SN_XID_HEADER_COMPRESSION || !block[at + 1])
			continue;
		if (block[at] == SN_XID_VERSION) {
			answer[out + 2] = 0;
			value_len = 1;
		} else {
			value_len =
				refuse_entities(block + at + 2, block[at + 1], answer + out + 2);
			if (value_len < 0)
				return value_len;
		}
		answer[out] = block[at];
		answer[out + 1] = value_len;
		out += 2 + value_len;
	}
	return out;
}
