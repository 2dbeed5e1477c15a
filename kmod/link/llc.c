// SPDX-License-Identifier: GPL-2.0-or-later
/* LLC frames in unacknowledged operation (TS 44.064): framing, numbering, FCS and ciphering. */
#include "internal.h"

/* The address field, 6.2. */
#define ADDRESS_PD 0x80
#define ADDRESS_CR 0x40
#define ADDRESS_SAPI 0x0f

/* The control field, 6.3. */
#define FORMAT_MASK 0xe0
#define FORMAT_UI 0xc0
#define FORMAT_U 0xe0
#define U_POLL 0x10
#define U_FUNCTION 0x0f
#define UI_E 0x02
#define UI_PM 0x01

#define U_HEADER 2
#define UI_HEADER 3
#define N202 4 /* octets of information that an unprotected frame's FCS covers */

#define MODULUS 512
#define WINDOW 32 /* of duplicate detection, 8.4.2 */

#define TLLI_TYPE(tlli) ((tlli) >> 30)
#define TLLI_FOREIGN 2 /* TS 23.003 2.6 */

/* A frame on its way in. */
struct arrival {
	struct link_buf *buf;
	struct lle *lle;
	uint32_t tlli;
	uint16_t cell;
	bool known_tlli;
	bool ciphered;
	bool user;
};

static uint8_t address(struct llme *llme, struct lle *lle, bool command)
{
	/* 6.2.2: C/R is set in the network's commands and the mobile's responses. */
	return lle_info(llme, lle)->sapi |
	       (command == (llme->side == LLME_NETWORK) ? ADDRESS_CR : 0);
}

static bool is_ui(const struct link_buf *buf)
{
	return (buf->data[1] & FORMAT_MASK) == FORMAT_UI;
}

static inline uint32_t frame_fcs(const struct link_buf *buf)
{
	size_t len = buf->len - FCS_LEN;

	if (is_ui(buf) && !(buf->data[2] & UI_PM) && len > UI_HEADER + N202)
		len = UI_HEADER + N202;
	return fcs_compute(buf->data, len);
}

static inline void store_fcs(struct link_buf *buf)
{
	uint8_t *field = buf->data + buf->len - FCS_LEN;
	uint32_t fcs = frame_fcs(buf);

	field[0] = fcs;
	field[1] = fcs >> 8;
	field[2] = fcs >> 16;
}

static inline bool fcs_matches(const struct link_buf *buf)
{
	const uint8_t *field = buf->data + buf->len - FCS_LEN;

	return frame_fcs(buf) == (uint32_t)(field[0] | field[1] << 8 | field[2] << 16);
}

/* Annex A: the information field and the FCS. @count is N(U) plus the overflow counter. */
static void apply_cipher(struct llme *llme, struct link_buf *buf, uint32_t count, bool sending)
{
	uint32_t sx = 1U << 31 | (uint32_t)(buf->data[0] & ADDRESS_SAPI) << 27;
	enum gea_direction direction =
		sending == (llme->side == LLME_MOBILE) ? GEA_UPLINK : GEA_DOWNLINK;
	uint32_t input = (llme->iov_ui ^ sx) + count;
	uint8_t *data = buf->data + UI_HEADER;

	if (llme->burst)
		gea_apply_in_burst(&llme->gea, llme->burst, input, direction, data,
				   buf->len - UI_HEADER);
	else
		gea_apply(&llme->gea, input, direction, data, buf->len - UI_HEADER);
}

static bool tapped(const struct llme *llme, enum link_tap direction, bool user)
{
	return (llme->path.tap & direction) && (!user || (llme->path.tap & LINK_TAP_USER));
}

/* Leaves @buf, which is in clear, with E cleared and the FCS to match. */
static void tap(struct llme *llme, struct link_buf *buf, uint32_t tlli, uint16_t cell, bool sent,
		bool ciphered)
{
	struct link_frame frame = {
		.tlli = tlli, .cell = cell, .data = buf->data, .len = buf->len
	};

	if (ciphered) {
		buf->data[2] &= ~UI_E;
		store_fcs(buf);
	}
	llme->ops->tap(llme, &frame, sent, ciphered);
}

static void transmit(struct llme *llme, struct link_buf *buf, bool user)
{
	llme->stats.tx_frames++;
	llme->ops->transmit(llme, buf, llme->tlli, llme->path.cell, user && llme->path.direct);
}

void llc_send_ui(struct llme *llme, struct lle *lle, struct link_buf *buf, bool cipher)
{
	uint8_t *header = link_buf_push(buf, UI_HEADER);
	bool user = is_user_lle(llme, lle);
	uint32_t count = lle->vu++;

	cipher = cipher && llme->gea.algorithm;
	header[0] = address(llme, lle, true);
	put_unaligned_be16(FORMAT_UI << 8 | count % MODULUS << 2 | UI_PM, header + 1);
	link_buf_put(buf, FCS_LEN);

	if (!cipher)
		store_fcs(buf);
	if (tapped(llme, LINK_TAP_SENT, user))
		tap(llme, buf, llme->tlli, llme->path.cell, true, cipher);
	if (cipher) {
		header[2] |= UI_E;
		store_fcs(buf);
		apply_cipher(llme, buf, count, true);
	}
	transmit(llme, buf, user);
}

int llc_send_u(struct llme *llme, struct lle *lle, enum u_function function, bool command,
	       bool poll, const uint8_t *info, size_t len)
{
	struct link_buf *buf = link_buf_from(info, len);
	uint8_t *header;

	if (!buf)
		return -ENOMEM;
	header = link_buf_push(buf, U_HEADER);
	header[0] = address(llme, lle, command);
	header[1] = FORMAT_U | (poll ? U_POLL : 0) | function;
	link_buf_put(buf, FCS_LEN);
	store_fcs(buf);
	if (tapped(llme, LINK_TAP_SENT, false))
		tap(llme, buf, llme->tlli, llme->path.cell, true, false);
	transmit(llme, buf, false);
	if (llme->side == LLME_MOBILE && function != U_NULL)
		llme_restart_ready(llme);
	return 0;
}

int llme_send(struct llme *llme, uint8_t sapi, const uint8_t *data, size_t len, bool cipher)
{
	struct lle *lle = llme_lle(llme, sapi);
	struct link_buf *buf;

	if (!lle || is_user_lle(llme, lle))
		return -EINVAL;
	if (len > LLME_MAX_N201_U)
		return -EMSGSIZE;
	buf = link_buf_from(data, len);
	if (!buf)
		return -ENOMEM;
	llc_send_ui(llme, lle, buf, cipher);
	if (llme->side == LLME_MOBILE)
		llme_restart_ready(llme);
	return 0;
}

int llme_send_null(struct llme *llme)
{
	return llc_send_u(llme, gmm_lle(llme), U_NULL, true, false, NULL, 0);
}

static void report(struct llme *llme, const struct arrival *in, enum link_pdu_kind kind)
{
	struct link_pdu pdu = { .kind = kind,
				.tlli = in->tlli,
				.cell = in->cell,
				.ciphered = in->ciphered,
				.sapi = lle_info(llme, in->lle)->sapi };

	if (kind == LINK_PDU_SIGNALLING || kind == LINK_PDU_SMS) {
		pdu.data = in->buf->data;
		pdu.len = in->buf->len;
	}
	llme->ops->pdu(llme, &pdu);
}

/* Takes a sound frame in, and leaves only its information field. */
static inline void admit(struct llme *llme, const struct arrival *in, size_t header)
{
	llme->stats.rx_frames++;
	if (tapped(llme, LINK_TAP_RECEIVED, in->user))
		tap(llme, in->buf, in->tlli, in->cell, false, in->ciphered);
	link_buf_trim(in->buf, in->buf->len - FCS_LEN);
	link_buf_pull(in->buf, header);
}

/* The network's end answers where, and on the TLLI on which, it last heard the mobile. */
static void follow_mobile(struct llme *llme, const struct arrival *in, bool restart_ready)
{
	if (llme->side != LLME_NETWORK)
		return;
	if (in->tlli != llme->tlli && in->tlli != llme->old_tlli)
		llme_assign(llme, in->tlli, llme->tlli);
	llme->path.cell = in->cell;
	if (restart_ready)
		llme_restart_ready(llme);
}

/*
 * A mobile that has been reset numbers from 0 again, in clear, and perhaps on
 * the TLLI it had before. Its first frames may have been lost, but then only an
 * unknown TLLI tells them from duplicates.
 */
static bool mobile_restarted(struct llme *llme, const struct arrival *in, uint32_t nu)
{
	uint32_t expected = in->lle->vur % MODULUS;

	if (llme->side != LLME_NETWORK || in->lle != gmm_lle(llme) || in->ciphered ||
	    (nu && in->known_tlli))
		return false;
	return nu < expected && nu + MODULUS - expected >= WINDOW;
}

/* 8.4.2: a frame is one of the WINDOW before V(UR), or else it is ahead. */
static uint32_t full_count(const struct lle *lle, uint32_t nu)
{
	uint32_t ahead = (nu - lle->vur) % MODULUS;
	uint32_t count = lle->vur + ahead;

	return ahead >= MODULUS - WINDOW && count >= MODULUS ? count - MODULUS : count;
}

/* Notes that frame @count has come. False if it had already. */
static bool note_received(struct lle *lle, uint32_t count)
{
	uint32_t behind = lle->vur - 1 - count, step = count + 1 - lle->vur;

	if (behind < WINDOW) {
		if (lle->received & 1U << behind)
			return false;
		lle->received |= 1U << behind;
		return true;
	}
	lle->received = (step < WINDOW ? lle->received << step : 0) | 1;
	lle->vur = count + 1;
	return true;
}

static bool decipher(struct llme *llme, struct link_buf *buf, uint32_t count)
{
	apply_cipher(llme, buf, count, false);
	if (fcs_matches(buf))
		return true;
	if (!(llme->quirks & LINK_QUIRK_EARLY_OC) || count % MODULUS != MODULUS - 1)
		return false;
	apply_cipher(llme, buf, count, false);
	apply_cipher(llme, buf, count + MODULUS, false);
	return fcs_matches(buf);
}

/* Returns the counter of the reason to drop the frame, or NULL. */
static uint64_t *check_ui(struct llme *llme, struct arrival *in)
{
	uint32_t nu = get_unaligned_be16(in->buf->data + 1) >> 2 & (MODULUS - 1);
	bool unnumbered = (llme->quirks & LINK_QUIRK_FOREIGN_TLLI) && in->lle == gmm_lle(llme) &&
			  TLLI_TYPE(in->tlli) == TLLI_FOREIGN;
	uint32_t count = unnumbered ? nu : full_count(in->lle, nu);

	in->ciphered = in->buf->data[2] & UI_E;
	if (in->ciphered && !llme->gea.algorithm)
		return &llme->stats.rx_dropped;
	if (in->ciphered ? !decipher(llme, in->buf, count) : !fcs_matches(in->buf))
		return &llme->stats.rx_bad_fcs;
	/* TS 24.008 4.7.1.2 lets some signalling be clear, but no user data. */
	if (in->user && !in->ciphered && llme->gea.algorithm)
		return &llme->stats.rx_dropped;

	if (mobile_restarted(llme, in, nu)) {
		llme_reset_counters(llme);
		/* A mobile that comes from EPS is new to LLC, but brings its contexts. */
		if (llme->eps)
			llme_set_cipher(llme, &(struct link_cipher){});
		else
			llme_reset(llme);
		count = nu;
	}
	admit(llme, in, UI_HEADER);
	return unnumbered || note_received(in->lle, count) ? NULL : &llme->stats.rx_duplicate;
}

static void receive_ui(struct llme *llme, struct arrival *in)
{
	bool news = llme->side == LLME_NETWORK && (!llme->ready || in->cell != llme->path.cell);
	uint64_t *fault;

	in->user = is_user_lle(llme, in->lle);
	/* A direct frame has not passed the air, which would have seen to this. */
	if (in->user && llme->side == LLME_MOBILE && in->cell != llme->path.cell)
		fault = &llme->stats.rx_dropped;
	else
		fault = check_ui(llme, in);
	if (!fault && in->user && llme->eps)
		fault = &llme->stats.rx_dropped;
	if (fault) {
		link_drop(in->buf, fault);
		return;
	}

	follow_mobile(llme, in, true);
	if (in->user) {
		if (news)
			report(llme, in, LINK_PDU_USER);
		sndcp_receive(llme, in->lle, in->buf);
	} else {
		report(llme, in, in->lle == gmm_lle(llme) ? LINK_PDU_SIGNALLING : LINK_PDU_SMS);
		link_buf_free(in->buf);
	}
	if (llme->side == LLME_NETWORK)
		llme_release_held(llme);
}

static void receive_xid(struct llme *llme, const struct arrival *in, bool command)
{
	int result = command ? xid_receive_command(llme, in->lle, in->buf->data, in->buf->len) :
			       xid_receive_response(llme, in->lle, in->buf->data, in->buf->len);

	if (result < 0)
		llme->stats.rx_malformed++;
	else
		report(llme, in, result ? LINK_PDU_RESET : LINK_PDU_XID);
}

/* U frames, and the I and S frames of the acknowledged operation that is never set up. */
static void receive_control(struct llme *llme, struct arrival *in)
{
	bool command = !(in->buf->data[0] & ADDRESS_CR) == (llme->side == LLME_NETWORK);
	uint8_t control = in->buf->data[1];
	bool u_format = (control & FORMAT_MASK) == FORMAT_U;
	bool null = u_format && (control & U_FUNCTION) == U_NULL;

	admit(llme, in, U_HEADER);
	follow_mobile(llme, in, !null);

	/* 8.5.4: outside acknowledged operation, its commands get DM. */
	switch (u_format ? control & U_FUNCTION : U_SABM) {
	case U_NULL:
		report(llme, in, LINK_PDU_NULL);
		break;
	case U_XID:
		receive_xid(llme, in, command);
		break;
	case U_SABM:
	case U_DISC:
		if (command)
			llc_send_u(llme, in->lle, U_DM, false, u_format && (control & U_POLL), NULL,
				   0);
		break;
	case U_DM:
	case U_UA:
	case U_FRMR:
		break;
	default:
		llme->stats.rx_malformed++;
		break;
	}
	link_buf_free(in->buf);
	if (llme->side == LLME_NETWORK && !null)
		llme_release_held(llme);
}

/* 5.8. Returns the frame's entity, or NULL if it is invalid. */
static struct lle *check_address(struct llme *llme, const struct link_buf *frame)
{
	size_t header;

	if (frame->len < U_HEADER + FCS_LEN || (frame->data[0] & ADDRESS_PD))
		return NULL;
	header = (frame->data[1] & FORMAT_MASK) == FORMAT_U ? U_HEADER : UI_HEADER;
	if (frame->len < header + FCS_LEN || frame->len > header + LLME_MAX_N201_U + FCS_LEN)
		return NULL;
	return llme_lle(llme, frame->data[0] & ADDRESS_SAPI);
}

void llme_receive(struct llme *llme, struct link_buf *frame, uint32_t tlli, uint16_t cell)
{
	struct arrival in = {
		.buf = frame,
		.lle = check_address(llme, frame),
		.tlli = tlli,
		.cell = cell,
		.known_tlli = tlli == llme->tlli || tlli == llme->old_tlli,
	};

	if (tlli == LINK_NO_TLLI || (llme->side == LLME_MOBILE && !in.known_tlli))
		link_drop(frame, &llme->stats.rx_wrong_tlli);
	else if (!in.lle)
		link_drop(frame, &llme->stats.rx_malformed);
	else if (is_ui(frame))
		receive_ui(llme, &in);
	else if (!fcs_matches(frame))
		link_drop(frame, &llme->stats.rx_bad_fcs);
	else
		receive_control(llme, &in);
}
