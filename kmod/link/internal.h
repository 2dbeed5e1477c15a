/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the files of the link layer ask of each other. */
#pragma once

#include "llme.h"

#define LLME_SECONDS(n) ((n)*1000000000ULL)
#define DEFAULT_N200 3
#define T200_UNITS 10 /* in a second */

#define IPV4_HEADER 20
#define IPV4_SOURCE 12
#define IPV6_HEADER 40
#define IPV6_SOURCE 8

/* The U format's commands and responses, TS 44.064 6.4 table 4. */
enum u_function {
	U_NULL = 0x0,
	U_DM = 0x1,
	U_DISC = 0x4,
	U_UA = 0x6,
	U_SABM = 0x7,
	U_FRMR = 0x8,
	U_XID = 0xb,
};

/* A SAPI's constants, TS 44.064 8.9.9 table 9; in the order of llme->lle. */
struct sapi_info {
	uint8_t sapi;
	uint8_t t200; /* seconds */
	uint8_t k; /* 0 where there is no acknowledged operation */
	uint16_t n201_u, min_n201_u;
};

extern const struct sapi_info llme_sapis[LLME_SAPIS];

static inline const struct sapi_info *lle_info(const struct llme *llme, const struct lle *lle)
{
	return &llme_sapis[lle - llme->lle];
}

/* NULL for a SAPI that is not served. Those that are, are the first odd numbers. */
static inline struct lle *llme_lle(struct llme *llme, uint8_t sapi)
{
	return sapi % 2 && sapi / 2 < LLME_SAPIS ? &llme->lle[sapi / 2] : NULL;
}

static inline struct lle *gmm_lle(struct llme *llme)
{
	return &llme->lle[0];
}

static inline bool is_user_lle(const struct llme *llme, const struct lle *lle)
{
	return link_is_user_sapi(lle_info(llme, lle)->sapi);
}

/* TS 44.065 7.2 */
#define SNDCP_SEGMENTS 16
#define SNDCP_NPDUS 4096
#define NO_NPDU SNDCP_NPDUS

struct segment {
	struct link_buf *buf; /* without its header */
	uint16_t npdu;
	uint8_t number;
	bool first, more;
};

/* The N-PDU that is being put together, or that last was. */
struct reassembly {
	uint64_t deadline; /* LLME_NEVER once it has been delivered or given up */
	struct link_buf *whole; /* the first @taken segments */
	struct link_buf *early[SNDCP_SEGMENTS]; /* those that wait their turn, by number */
	unsigned int taken;
	uint16_t last; /* bit N: segment N said that it is the last */
	uint16_t npdu;
};

static inline bool is_collecting(const struct reassembly *state)
{
	return state->deadline != LLME_NEVER;
}

/* A PDP context with its SNDCP entity, or an EPS bearer. */
struct context {
	struct link_context link;
	struct lle *lle;
	struct reassembly reassembly;
	uint16_t send_number;
	struct link_filter filters[];
};

#define for_each_context(entry, llme)                                    \
	for (struct context * (entry) = context_after(llme, 0); (entry); \
	     (entry) = context_after(llme, (entry)->link.nsapi))

static inline struct context *context_after(const struct llme *llme, uint8_t nsapi)
{
	for (int i = nsapi ? nsapi + 1 : LLME_FIRST_NSAPI; i <= LLME_LAST_NSAPI; i++) {
		if (llme->contexts[i - LLME_FIRST_NSAPI])
			return llme->contexts[i - LLME_FIRST_NSAPI];
	}
	return NULL;
}

static inline bool context_fits(const struct context *context, size_t len)
{
	return !context->link.mtu || len <= context->link.mtu;
}

/* What packet filters look at. */
struct flow {
	enum link_direction direction;
	uint8_t version; /* 0 if the packet is not IP */
	uint8_t known; /* enum link_match: the members that the packet has */
	uint8_t protocol, tos;
	const uint8_t *remote, *local;
	uint16_t remote_port, local_port;
	uint32_t spi, flow_label;
};

/* llme.c */
/* TS 44.064 8.5.3.1: counters, parameters and N-PDU numbers start again. */
void llme_reset_counters(struct llme *llme);
void llme_update_timer(struct llme *llme);
/* A frame other than NULL left the mobile's end or reached the network's. */
void llme_restart_ready(struct llme *llme);
bool llme_holds_packets(const struct llme *llme);
/* Sends what was held, unless the end is suspended. */
void llme_release_held(struct llme *llme);
void llme_discard_nsapi(struct llme *llme, uint8_t nsapi);

/* llc.c */
void llc_send_ui(struct llme *llme, struct lle *lle, struct link_buf *buf, bool cipher);
int llc_send_u(struct llme *llme, struct lle *lle, enum u_function function, bool command,
	       bool poll, const uint8_t *info, size_t len);

/* xid.c */
/* Answers a command. Returns 1 after a Reset, 0 otherwise, or -EINVAL for one to be ignored. */
int xid_receive_command(struct llme *llme, struct lle *lle, const uint8_t *info, size_t len);
int xid_receive_response(struct llme *llme, struct lle *lle, const uint8_t *info, size_t len);
void xid_t200_expired(struct llme *llme, struct lle *lle);

/* context.c */
/* These three return NULL for none. The second is for a packet from a netdevice. */
struct context *context_find(const struct llme *llme, uint8_t nsapi);
struct context *context_by_address(const struct llme *llme, const uint8_t *data, size_t len);
/* Of @given and the contexts that share its addresses, the one on which to send a packet. */
struct context *context_by_filters(const struct llme *llme, struct context *given,
				   const uint8_t *data, size_t len);
/* Where a packet that arrived on @context goes. */
enum link_sink context_sink(const struct llme *llme, const struct context *context,
			    struct link_address to);
void context_deliver(struct llme *llme, struct context *context, struct link_buf *packet);

/* filter.c */
struct flow flow_of(const uint8_t *data, size_t len, enum link_direction direction);
bool filter_matches(const struct link_filter *filter, const struct flow *flow);

/* bearer.c */
/* As sndcp_send(). */
bool bearer_send(struct llme *llme, struct context *context, struct link_buf *packet);

/* reassembly.c */
/* Takes the segment's buffer. Returns the N-PDU that it completes, or NULL. */
struct link_buf *reassemble(struct llme *llme, struct reassembly *state,
			    const struct segment *segment);
/* Drops and counts an N-PDU that is not complete. Its other segments will be passed over. */
void reassembly_abandon(struct llme *llme, struct reassembly *state);
/* Likewise, but the sender's numbers start again. */
void reassembly_reset(struct llme *llme, struct reassembly *state);

/* sndcp.c */
bool sndcp_fits_frame(const struct context *context, size_t len);
void sndcp_receive(struct llme *llme, struct lle *lle, struct link_buf *buf);
void sndcp_reset(struct llme *llme);
/* Writes the answer to SNDCP's XID block and returns its length, at most @len; or -EINVAL. */
int sndcp_answer_xid(const uint8_t *block, size_t len, uint8_t *answer);

/* Frees @buf and adds one to @counter. Returns false, for the caller to pass on. */
static inline bool link_drop(struct link_buf *buf, uint64_t *counter)
{
	link_buf_free(buf);
	++*counter;
	return false;
}
