/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What the files of the link layer ask of each other. */
#pragma once

#include "llme.h"

#define LLME_SECONDS(n) ((n)*1000000000ULL)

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
	uint16_t n201_u, min_n201_u;
};

extern const struct sapi_info llme_sapis[LLME_SAPIS];

static inline const struct sapi_info *lle_info(const struct llme *llme, const struct lle *lle)
{
	return &llme_sapis[lle - llme->lle];
}

static inline struct lle *gmm_lle(struct llme *llme)
{
	return &llme->lle[0];
}

/* llme.c */
/* NULL for a SAPI that is not served. */
struct lle *llme_lle(struct llme *llme, uint8_t sapi);
/* TS 44.064 8.5.3.1: counters, parameters and N-PDU numbers start again. */
void llme_reset_counters(struct llme *llme);
void llme_update_timer(struct llme *llme);
/* A frame other than NULL left the mobile's end or reached the network's. */
void llme_restart_ready(struct llme *llme);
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

/* sndcp.c */
/* The NSAPI for a packet from a netdevice, or 0. */
uint8_t sndcp_route(struct llme *llme, const struct link_buf *packet);
bool sndcp_is_active(struct llme *llme, uint8_t nsapi);
/* @nsapi is active. Returns false, having counted it, if the packet was dropped. */
bool sndcp_send(struct llme *llme, uint8_t nsapi, struct link_buf *packet);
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
