// SPDX-License-Identifier: GPL-2.0-or-later
/* SNDCP in unacknowledged mode (TS 44.065): segments, with no compression. */
#include "internal.h"

/* SN-UNITDATA, 7.2. Only a first segment has the octet of DCOMP and PCOMP. */
#define SN_FIRST 0x40
#define SN_UNITDATA 0x20
#define SN_MORE 0x10
#define SN_NSAPI 0x0f
#define FIRST_HEADER 4
#define LATER_HEADER 3
#define NPDU_MASK (SNDCP_NPDUS - 1)
#define SEGMENT_SHIFT 12

/* XID parameters, 8. */
enum { SN_XID_VERSION, SN_XID_DATA_COMPRESSION, SN_XID_HEADER_COMPRESSION };
#define ENTITY_PROPOSED 0x80 /* an octet with the algorithm follows */
#define ENTITY_NUMBER 0x1f
#define NSAPI_SET_LEN 2

/* 5.1.2.19 */
void sndcp_reset(struct llme *llme)
{
	for_each_context(context, llme) {
		reassembly_reset(llme, &context->reassembly);
		context->send_number = 0;
	}
}

static inline void send_segment(struct llme *llme, struct context *context, struct link_buf *buf,
				unsigned int segment, bool more)
{
	uint8_t *header = link_buf_push(buf, segment ? LATER_HEADER : FIRST_HEADER);

	*header++ =
		(segment ? 0 : SN_FIRST) | SN_UNITDATA | (more ? SN_MORE : 0) | context->link.nsapi;
	if (!segment)
		*header++ = 0;
	put_unaligned_be16(segment << SEGMENT_SHIFT | (context->send_number & NPDU_MASK), header);
	llc_send_ui(llme, context->lle, buf, true);
}

bool sndcp_fits_frame(const struct context *context, size_t len)
{
	return FIRST_HEADER + len <= context->lle->n201_u;
}

/* 6.7.1.1. The last segment, which is often the only one, goes in the packet's own buffer. */
static bool send_segments(struct llme *llme, struct context *context, struct link_buf *packet)
{
	size_t room = context->lle->n201_u - FIRST_HEADER;
	unsigned int segment = 0;

	while (packet->len > room) {
		struct link_buf *part = link_buf_from(packet->data, room);

		if (!part)
			return link_drop(packet, &llme->stats.tx_dropped);
		send_segment(llme, context, part, segment++, true);
		link_buf_pull(packet, room);
		room = context->lle->n201_u - LATER_HEADER;
	}
	send_segment(llme, context, packet, segment, false);
	return true;
}

bool sndcp_send(struct llme *llme, struct context *context, struct link_buf *packet)
{
	size_t len = packet->len;
	bool sent;

	if (llme->path.cell == LINK_NO_CELL || llme->tlli == LINK_NO_TLLI)
		return link_drop(packet, &llme->stats.tx_dropped);
	sent = send_segments(llme, context, packet);
	context->send_number++;
	if (!sent)
		return false;
	llme->stats.tx_packets++;
	llme->stats.tx_bytes += len;
	if (llme->side == LLME_MOBILE)
		llme_restart_ready(llme);
	return true;
}

void sndcp_receive(struct llme *llme, struct lle *lle, struct link_buf *buf)
{
	uint8_t flags = buf->len ? buf->data[0] : 0;
	size_t header = flags & SN_FIRST ? FIRST_HEADER : LATER_HEADER;
	struct context *context = context_find(llme, flags & SN_NSAPI);
	struct link_buf *packet;
	uint16_t numbers;

	if (buf->len < header || !(flags & SN_UNITDATA) || ((flags & SN_FIRST) && buf->data[1])) {
		link_drop(buf, &llme->stats.rx_malformed);
		return;
	}
	if (!context || context->lle != lle) {
		link_drop(buf, &llme->stats.rx_dropped);
		return;
	}
	numbers = get_unaligned_be16(buf->data + header - sizeof(numbers));
	link_buf_pull(buf, header);

	/* reassemble() would do the same with a whole packet, but more slowly. */
	if ((flags & (SN_FIRST | SN_MORE)) == SN_FIRST && !is_collecting(&context->reassembly)) {
		context_deliver(llme, context, buf);
		return;
	}
	packet = reassemble(llme, &context->reassembly,
			    &(struct segment){ .buf = buf,
					       .npdu = numbers & NPDU_MASK,
					       .number = numbers >> SEGMENT_SHIFT,
					       .first = flags & SN_FIRST,
					       .more = flags & SN_MORE });
	if (packet)
		context_deliver(llme, context, packet);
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
