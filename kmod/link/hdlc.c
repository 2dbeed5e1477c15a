// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * PPP frames on a serial line. Every packet of a data call passes here, so both
 * the FCS and the search for octets to escape take eight octets at a step.
 */
#include "hdlc.h"
#include "compat.h"

#define ALL_STATIONS 0xff
#define UNNUMBERED_INFORMATION 0x03
#define ESCAPE 0x7d
#define ESCAPE_BIT 0x20
#define FCS_GENERATOR 0x8408 /* reflected */
#define FCS_INITIAL 0xffff
#define FCS_GOOD 0xf0b8
#define WORD sizeof(uint64_t)
#define BLOCK_WORDS 16
#define BLOCK (BLOCK_WORDS * WORD)
#define EACH_OCTET(value) (0x0101010101010101ULL * (value))

void hdlc_init(struct hdlc *hdlc)
{
	memset(hdlc, 0, sizeof(*hdlc));
	hdlc->terms.receive_accm = HDLC_DEFAULT_ACCM;
	/* Table N has the effect of an octet that N more follow. */
	for (int octet = 0; octet < 256; octet++) {
		uint16_t fcs = octet;

		for (int i = 0; i < 8; i++) {
			for (int bit = 0; bit < 8; bit++)
				fcs = fcs >> 1 ^ (fcs & 1 ? FCS_GENERATOR : 0);
			hdlc->fcs_table[i][octet] = fcs;
		}
	}
}

static uint16_t add_word(const struct hdlc *hdlc, uint16_t fcs, uint64_t word)
{
	const uint16_t(*table)[256] = hdlc->fcs_table;

	word ^= fcs;
	return table[7][word & 0xff] ^ table[6][word >> 8 & 0xff] ^ table[5][word >> 16 & 0xff] ^
	       table[4][word >> 24 & 0xff] ^ table[3][word >> 32 & 0xff] ^
	       table[2][word >> 40 & 0xff] ^ table[1][word >> 48 & 0xff] ^ table[0][word >> 56];
}

/*
 * The generator, x^16 + x^12 + x^5 + 1, divides its own 64th power, which is the same with words
 * for bits. So a word adds to the FCS what it would 4, 11 and 16 words later, all taken together,
 * and only the last of two or more @blocks needs the tables.
 */
static uint16_t add_blocks(const struct hdlc *hdlc, uint16_t fcs, const uint8_t *data,
			   size_t blocks)
{
	uint64_t ahead[BLOCK_WORDS] = { fcs };

	for (; blocks > 1; blocks--, data += BLOCK) {
#pragma GCC unroll 16
		for (int i = 0; i < BLOCK_WORDS; i++) {
			ahead[i] ^= get_unaligned_le64(data + i * WORD);
			ahead[(i + 4) % BLOCK_WORDS] ^= ahead[i];
			ahead[(i + 11) % BLOCK_WORDS] ^= ahead[i];
		}
	}
	fcs = 0;
	for (int i = 0; i < BLOCK_WORDS; i++)
		fcs = add_word(hdlc, fcs, get_unaligned_le64(data + i * WORD) ^ ahead[i]);
	return fcs;
}

static uint16_t update_fcs(const struct hdlc *hdlc, uint16_t fcs, const uint8_t *data, size_t len)
{
	if (len >= 2 * BLOCK) {
		fcs = add_blocks(hdlc, fcs, data, len / BLOCK);
		data += len - len % BLOCK;
		len %= BLOCK;
	}
	for (; len >= WORD; data += WORD, len -= WORD)
		fcs = add_word(hdlc, fcs, get_unaligned_le64(data));
	while (len--)
		fcs = fcs >> 8 ^ hdlc->fcs_table[0][(fcs ^ *data++) & 0xff];
	return fcs;
}

static uint64_t has_octet_below(uint64_t word, uint8_t limit)
{
	return (word - EACH_OCTET(limit)) & ~word & EACH_OCTET(0x80);
}

static bool in_accm(uint32_t accm, uint8_t octet)
{
	return octet < 32 && accm >> octet & 1;
}

static inline size_t copy_words(uint8_t *out, const uint8_t *data, size_t len, bool controls)
{
	size_t done;

	for (done = 0, len -= len % WORD; done != len; done += WORD) {
		uint64_t word = get_unaligned_le64(data + done);
		/* 0x7c and 0x7f are stopped at too, for one test is quicker than two. */
		uint64_t special = has_octet_below(word ^ EACH_OCTET(0x7c), 4);

		if (controls)
			special |= has_octet_below(word, 32);
		put_unaligned_le64(word, out + done);
		if (special)
			return done + link_lowest_bit(special) / 8;
	}
	return done;
}

/* Copies whole words for as long as they need no escaping, and returns the count of octets. */
static size_t copy_plain(uint8_t *out, const uint8_t *data, size_t len, uint32_t accm)
{
	return accm ? copy_words(out, data, len, true) : copy_words(out, data, len, false);
}

size_t hdlc_find_flag(const uint8_t *data, size_t len)
{
	size_t at = 0, whole = len - len % WORD;

	while (at != whole &&
	       !has_octet_below(get_unaligned_le64(data + at) ^ EACH_OCTET(HDLC_FLAG), 1))
		at += WORD;
	while (at < len && data[at] != HDLC_FLAG)
		at++;
	return at;
}

static void end_frame(struct hdlc *hdlc,
		      void (*deliver)(void *priv, const uint8_t *frame, size_t len), void *priv)
{
	/* 4.3: an escape before the flag aborts the frame. */
	if (!hdlc->escaped && !hdlc->overrun && hdlc->len > HDLC_FCS_LEN &&
	    update_fcs(hdlc, FCS_INITIAL, hdlc->frame, hdlc->len) == FCS_GOOD)
		deliver(priv, hdlc->frame, hdlc->len - HDLC_FCS_LEN);
	hdlc->len = 0;
	hdlc->escaped = false;
	hdlc->overrun = false;
}

static void add_octet(struct hdlc *hdlc, uint8_t octet)
{
	if (hdlc->len == sizeof(hdlc->frame))
		hdlc->overrun = true;
	else
		hdlc->frame[hdlc->len++] = hdlc->escaped ? octet ^ ESCAPE_BIT : octet;
	hdlc->escaped = false;
}

void hdlc_decode(struct hdlc *hdlc, const uint8_t *data, size_t len,
		 void (*deliver)(void *priv, const uint8_t *frame, size_t len), void *priv)
{
	const uint8_t *end = data + len;

	while (data < end) {
		uint8_t octet = *data++;
		size_t room, left = end - data;

		if (octet == HDLC_FLAG)
			end_frame(hdlc, deliver, priv);
		else if (octet == ESCAPE && !hdlc->escaped)
			hdlc->escaped = true;
		else if (!in_accm(hdlc->terms.receive_accm, octet))
			add_octet(hdlc, octet);
		if (hdlc->escaped)
			continue;

		room = sizeof(hdlc->frame) - hdlc->len;
		len = copy_plain(hdlc->frame + hdlc->len, data, left < room ? left : room,
				 hdlc->terms.receive_accm);
		hdlc->len += len;
		data += len;
	}
}

static uint8_t *stuff(uint8_t *out, uint32_t accm, const uint8_t *data, size_t len)
{
	const uint8_t *end = data + len;

	while (data < end) {
		uint8_t octet = *data++;

		if (octet == HDLC_FLAG || octet == ESCAPE || in_accm(accm, octet)) {
			*out++ = ESCAPE;
			octet ^= ESCAPE_BIT;
		}
		*out++ = octet;
		len = copy_plain(out, data, end - data, accm);
		out += len;
		data += len;
	}
	return out;
}

size_t hdlc_encode(const struct hdlc *hdlc, uint32_t accm, const uint8_t *head, size_t head_len,
		   const uint8_t *body, size_t body_len, uint8_t *out)
{
	uint16_t fcs =
		~update_fcs(hdlc, update_fcs(hdlc, FCS_INITIAL, head, head_len), body, body_len);
	uint8_t tail[HDLC_FCS_LEN] = { fcs & 0xff, fcs >> 8 };
	uint8_t *at = out;

	*at++ = HDLC_FLAG;
	at = stuff(at, accm, head, head_len);
	at = stuff(at, accm, body, body_len);
	at = stuff(at, accm, tail, sizeof(tail));
	*at++ = HDLC_FLAG;
	return at - out;
}

size_t hdlc_encode_packet(const struct hdlc *hdlc, const struct hdlc_framing *framing,
			  uint16_t protocol, const uint8_t *data, size_t len, uint8_t *out)
{
	uint8_t head[HDLC_MAX_HEADER];
	size_t head_len = 0;

	if (!framing->compress_address) {
		head[head_len++] = ALL_STATIONS;
		head[head_len++] = UNNUMBERED_INFORMATION;
	}
	if (!framing->compress_protocol || protocol > 0xff)
		head[head_len++] = protocol >> 8;
	head[head_len++] = protocol & 0xff;
	return hdlc_encode(hdlc, framing->accm, head, head_len, data, len, out);
}

uint16_t hdlc_take_protocol(const uint8_t **data, size_t *len)
{
	const uint8_t *frame = *data;
	uint16_t protocol;
	size_t at = 0;

	/* Either compression is taken whether or not it was agreed on. */
	if (*len >= 2 && frame[0] == ALL_STATIONS && frame[1] == UNNUMBERED_INFORMATION)
		at = 2;
	protocol = at < *len ? frame[at++] : 0;
	if (!(protocol & 1) && at < *len)
		protocol = protocol << 8 | frame[at++];
	*data += at;
	*len -= at;
	return (protocol & 1) && *len <= HDLC_MAX_PACKET ? protocol : 0;
}

uint16_t hdlc_packet_protocol(const uint8_t *data, size_t len)
{
	uint8_t version = len ? data[0] >> 4 : 0;

	if (version == 4)
		return PPP_IP;
	return version == 6 ? PPP_IPV6 : 0;
}

/* RFC 1661 6.1: whatever MRU it names, an end takes 1500 octets. */
bool hdlc_carries(const struct hdlc_terms *terms, uint16_t protocol, size_t len)
{
	if (!len || len > HDLC_MAX_PACKET)
		return false;
	return protocol == PPP_IP ? terms->ipv4 : protocol == PPP_IPV6 && terms->ipv6;
}
