/* SPDX-License-Identifier: GPL-2.0-or-later */
/* PPP frames on a serial line: RFC 1661 2 and RFC 1662. */
#pragma once

#include <linux/ppp_defs.h>

#include "types.h"

#define HDLC_FLAG 0x7e
#define HDLC_FCS_LEN 2
#define HDLC_MAX_HEADER 4 /* address, control and protocol */
#define HDLC_MAX_PACKET PPP_MRU
#define HDLC_MAX_FRAME (HDLC_MAX_HEADER + HDLC_MAX_PACKET)
/* What a frame of @len octets can grow to. */
#define HDLC_ENCODED_MAX(len) (2 * ((len) + HDLC_FCS_LEN) + 2)
#define HDLC_DEFAULT_ACCM 0xffffffff

/* How frames are to be sent. */
struct hdlc_framing {
	uint32_t accm;
	bool compress_protocol, compress_address;
};

/* What the two ends have agreed on, as far as IP packets need it. */
struct hdlc_terms {
	struct hdlc_framing framing;
	uint32_t receive_accm; /* the control characters to take for line noise */
	bool ipv4, ipv6;
	uint16_t mru; /* the host's, or 0 for PPP_MRU: a longer packet for it is left to the daemon
		       */
};

struct hdlc {
	uint16_t fcs_table[8][256];
	struct hdlc_terms terms;
	size_t len;
	bool escaped;
	bool overrun;
	uint8_t frame[HDLC_MAX_FRAME + HDLC_FCS_LEN];
};

void hdlc_init(struct hdlc *hdlc);
/* Where the first flag is, or @len. The kernel's memchr() goes octet by octet. */
size_t hdlc_find_flag(const uint8_t *data, size_t len);
/* Calls @deliver with each frame whose FCS is right; the others are dropped. */
void hdlc_decode(struct hdlc *hdlc, const uint8_t *data, size_t len,
		 void (*deliver)(void *priv, const uint8_t *frame, size_t len), void *priv);
/* Frames @head and @body as one, escaping what @accm says. Returns the length put in @out. */
size_t hdlc_encode(const struct hdlc *hdlc, uint32_t accm, const uint8_t *head, size_t head_len,
		   const uint8_t *body, size_t body_len, uint8_t *out);
/* The same, with the header of @protocol before @data. */
size_t hdlc_encode_packet(const struct hdlc *hdlc, const struct hdlc_framing *framing,
			  uint16_t protocol, const uint8_t *data, size_t len, uint8_t *out);
/* Steps over a frame's header. Returns its protocol, or 0 if it has none or is too long. */
uint16_t hdlc_take_protocol(const uint8_t **data, size_t *len);
/* The protocol that carries an IP packet, or 0. */
uint16_t hdlc_packet_protocol(const uint8_t *data, size_t len);
/* Whether @len octets of @protocol are an IP packet that @terms let through. */
bool hdlc_carries(const struct hdlc_terms *terms, uint16_t protocol, size_t len);
