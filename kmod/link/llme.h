/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * One end of a logical link: the management entity (LLME) of TS 44.064 with its
 * logical link entities, and SNDCP (TS 44.065) on top. All of the protocol is
 * here. A back end embeds a struct llme and supplies one timer and the ways out.
 * Each function is the struct link_ops member of its name: see
 * daemon/device/link.h.
 *
 * Locking: the caller serialises all calls on one end. Nothing sleeps. The
 * llme_ops run inside those calls, so they queue what they are given and call
 * neither this end nor its peer.
 *
 * Buffers: a function or an op that is given a struct link_buf owns it from
 * then on, even if it fails. A packet that fits one frame is framed, checked
 * and unframed where it lies, with no copy and no allocation.
 *
 * Timers: READY, each SAPI's T200 and each reassembly have stored deadlines behind
 * the one timer. A frame only moves those later; the timer then fires early, once,
 * and is set again.
 */
#pragma once

#include "compat.h"
#include "fcs.h"
#include "gea.h"

/* What a packet needs around it: the LLC and SNDCP headers, and the FCS. */
#define LLME_HEADROOM 7
#define LLME_TAILROOM FCS_LEN

#define LLME_NEVER (~0ULL)
#define LLME_MAX_HELD 64 /* packets */
#define LLME_MIN_N201_U 140
#define LLME_MAX_N201_U 1520
#define LLME_MAX_PACKET 1520
#define LLME_FIRST_NSAPI 5
#define LLME_LAST_NSAPI 15
#define LLME_SAPIS 6 /* 1, 3, 5, 7, 9 and 11 */
#define LLME_MAX_HEADERS 128 /* how far into a packet its filters look */

enum llme_side { LLME_MOBILE, LLME_NETWORK };

struct llme;

/* None may be NULL. */
struct llme_ops {
	/* Simulated time, in nanoseconds. */
	uint64_t (*now)(struct llme *llme);
	/* Call llme_expire() at @deadline, in place of any earlier wish; LLME_NEVER stops. */
	void (*set_timer)(struct llme *llme, uint64_t deadline);

	/* A frame for the peer's llme_receive() if @direct, else for link_lower_ops.frame. */
	void (*transmit)(struct llme *llme, struct link_buf *frame, uint32_t tlli, uint16_t cell,
			 bool direct);
	/* Likewise a packet in EPS mode, for llme_receive_bearer(). */
	void (*transmit_bearer)(struct llme *llme, struct link_buf *packet, uint8_t bearer,
				uint16_t cell, bool direct);
	/* An IP packet for @sink. It is IPv4 or IPv6, with a whole fixed header. */
	void (*deliver)(struct llme *llme, struct link_buf *packet, enum link_sink sink,
			uint8_t nsapi);
	/*
	 * Whether it takes @packet, which was held, to give it to llme_send_deferred() soon.
	 * Ciphering all that were held takes too long for one call in the kernel.
	 */
	bool (*defer)(struct llme *llme, struct link_buf *packet, uint8_t nsapi);
	/* @context came or went, also by a reset: for the carrier and for Gi's look-up table. */
	void (*context)(struct llme *llme, const struct link_context *context, bool active);

	/* As in link_upper_ops and link_lower_ops. The data lasts only for the call. */
	void (*pdu)(struct llme *llme, const struct link_pdu *pdu);
	void (*ready)(struct llme *llme, bool ready);
	void (*data_waiting)(struct llme *llme);
	void (*tap)(struct llme *llme, const struct link_frame *frame, bool sent, bool ciphered);
};

/* A logical link entity. Its counters hold the overflow counter plus the 9-bit number. */
struct lle {
	uint64_t t200; /* the deadline of an XID command, or LLME_NEVER */
	uint32_t vu, vur;
	uint32_t received; /* bit N: frame V(UR) - 1 - N has come */
	uint16_t n201_u;
	uint16_t proposed_n201_u; /* by that command; 0 if it is a Reset */
	uint16_t t200_time; /* in tenths of a second */
	uint8_t n200, retransmissions;
};

struct context;

/* A back end may read side, path, stats and eps. The rest is private. */
struct llme {
	const struct llme_ops *ops;
	enum llme_side side;
	struct link_path path;
	struct link_stats stats;

	uint32_t tlli, old_tlli;
	uint32_t iov_ui;
	uint8_t quirks;
	bool eps;
	bool suspended;
	bool ready;
	uint8_t held_count;
	uint64_t ready_time, ready_deadline;
	uint64_t timer; /* what set_timer() was last told */
	struct link_queue held;
	struct lle lle[LLME_SAPIS];
	struct context *contexts[LLME_LAST_NSAPI - LLME_FIRST_NSAPI + 1];
	struct gea gea;
	struct gea_burst *burst; /* its owner's, while a burst of user data passes; or NULL */
};

/* Calls no op. */
void llme_init(struct llme *llme, enum llme_side side, const struct llme_ops *ops);
/* Also frees all that the end holds, stops its timer and wipes its key: call it last. */
void llme_reset(struct llme *llme);
/* Harmless if early, or if it crossed a set_timer(). */
void llme_expire(struct llme *llme);

/* Those that return int check their arguments: 0, -EINVAL, -EMSGSIZE or -ENOMEM. */
void llme_assign(struct llme *llme, uint32_t tlli, uint32_t old_tlli);
int llme_set_cipher(struct llme *llme, const struct link_cipher *cipher);
void llme_set_eps(struct llme *llme, bool eps);
void llme_suspend(struct llme *llme, bool suspended);
void llme_discard(struct llme *llme);
void llme_tolerate(struct llme *llme, unsigned int quirks);
void llme_set_ready_time(struct llme *llme, uint64_t duration);
void llme_force_ready(struct llme *llme, bool ready);
void llme_set_path(struct llme *llme, const struct link_path *path);
int llme_activate(struct llme *llme, const struct link_context *link);
void llme_deactivate(struct llme *llme, uint8_t nsapi);
/* Whether user data is ciphered now. */
bool llme_ciphers_data(const struct llme *llme);
/* Whether a context's sink is the netdevice. Up to date inside ops->context(). */
bool llme_carrier(const struct llme *llme);

/* On SAPI 1 or 7. */
int llme_send(struct llme *llme, uint8_t sapi, const uint8_t *data, size_t len, bool cipher);
int llme_send_null(struct llme *llme);
int llme_negotiate(struct llme *llme, uint8_t sapi, uint16_t n201_u);
int llme_send_reset(struct llme *llme, uint32_t iov_ui);

/* A copy of @data with LLME_HEADROOM and LLME_TAILROOM, or NULL. */
struct link_buf *link_buf_from(const uint8_t *data, size_t len);
/* A copy to be received, or NULL. An IP header that is in it is aligned. */
struct link_buf *link_buf_from_air(const struct link_frame *frame);

/* @packet has LLME_HEADROOM and LLME_TAILROOM. False if it was dropped, which is counted. */
bool llme_send_packet(struct llme *llme, uint8_t nsapi, struct link_buf *packet);
/* Likewise for a packet from the netdevice or Gi, which finds its context by address. */
bool llme_route_packet(struct llme *llme, struct link_buf *packet);
/* As llme_send_packet(), but the mobile has answered for it already, and is not paged. */
void llme_send_deferred(struct llme *llme, uint8_t nsapi, struct link_buf *packet);
void llme_receive(struct llme *llme, struct link_buf *frame, uint32_t tlli, uint16_t cell);
void llme_receive_bearer(struct llme *llme, struct link_buf *packet, uint8_t bearer, uint16_t cell);

/* Packets from a netdevice that have the same headers, and are still in the stack's buffer. */
struct link_burst {
	const uint8_t *headers; /* the first LLME_MAX_HEADERS octets, or all */
	size_t headers_len;
	size_t longest;
	unsigned int packets, bytes;
};

/*
 * Whether @burst would now go from @llme straight to @peer's netdevice, in EPS mode, with
 * nothing held or dropped. If so, both ends have counted it and the caller hands it over.
 * If not, nothing has happened, and its packets are for llme_route_packet().
 */
bool llme_pass_burst(struct llme *llme, struct llme *peer, const struct link_burst *burst);
/*
 * Likewise outside EPS mode, with each packet in one frame that is not tapped. Returns the context
 * on which sndcp_send() may be given them, until the next other call on either end; or NULL.
 */
struct context *llme_burst_context(const struct llme *llme, const struct llme *peer,
				   const struct link_burst *burst);
/* Returns false, having counted it, if the packet was dropped. */
bool sndcp_send(struct llme *llme, struct context *context, struct link_buf *packet);

/* What Gi finds a network end by: an IPv4 address, or the first half of an IPv6 one. */
struct link_address {
	uint64_t bits;
	uint8_t version; /* 4 or 6; 0 for none */
};

enum link_address_field { LINK_SOURCE, LINK_DESTINATION };

struct link_address link_packet_address(const uint8_t *data, size_t len,
					enum link_address_field field);
struct link_address link_context_address(const struct link_context *context, uint8_t version);

static inline bool link_address_equal(struct link_address a, struct link_address b)
{
	return a.version == b.version && a.bits == b.bits;
}
