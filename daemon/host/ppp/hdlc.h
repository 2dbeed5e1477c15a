/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Asynchronous HDLC-like framing: RFC 1662. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define HDLC_FCS_LEN 2
/* Address, control, protocol and information. */
#define HDLC_MAX_FRAME (4 + 1500)
/* What a frame of @len octets can grow to. */
#define HDLC_ENCODED_MAX(len) (2 * ((len) + HDLC_FCS_LEN) + 2)
#define HDLC_DEFAULT_ACCM 0xffffffff

struct hdlc {
	uint16_t fcs_table[8][256];
	uint32_t receive_accm; /* the control characters to take for line noise */
	size_t len;
	bool escaped;
	bool overrun;
	uint8_t frame[HDLC_MAX_FRAME + HDLC_FCS_LEN];
};

void hdlc_init(struct hdlc *hdlc);
/* Calls @deliver with each frame whose FCS is right; the others are dropped. */
void hdlc_decode(struct hdlc *hdlc, const uint8_t *data, size_t len,
		 void (*deliver)(void *priv, const uint8_t *frame, size_t len), void *priv);
/* Frames @head and @body as one, escaping what @accm says. Returns the length put in @out. */
size_t hdlc_encode(const struct hdlc *hdlc, uint32_t accm, const uint8_t *head, size_t head_len,
		   const uint8_t *body, size_t body_len, uint8_t *out);
