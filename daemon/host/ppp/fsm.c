// SPDX-License-Identifier: GPL-2.0-or-later
/* The option negotiation automaton of RFC 1661 4, and the packets of 5. */
#include <string.h>

#include "host/ppp/internal.h"

#define MAX_TERMINATE 2
#define MAX_FAILURE 5
#define TERMINATE_TIME 1 /* second */
#define OPTION_HEADER_LEN 2

/* 4.4, above the next state. This-Layer-Started is left out: the port is always there. */
enum action {
	NEXT_STATE = 0xf,
	TLD = 1 << 4,
	IRC = 1 << 5,
	ZRC = 1 << 6,
	SCR = 1 << 7,
	SCA = 1 << 8,
	SCN = 1 << 9,
	STR = 1 << 10,
	STA = 1 << 11,
	SCJ = 1 << 12,
	SER = 1 << 13,
	TLU = 1 << 14,
	TLF = 1 << 15,
};

/* 4.1, with the states by their numbers. An event that cannot happen changes nothing. */
/* clang-format off */
static const uint16_t transitions[PPP_EVENTS][PPP_STATES] = {
	/*		    Initial, Starting, Closed, Stopped, Closing, Stopping,
	 *		    Req-Sent, Ack-Rcvd, Ack-Sent, Opened
	 */
	[PPP_UP]	= { 2, IRC | SCR | 6, 2, 3, 4, 5,
			    6, 7, 8, 9 },
	[PPP_DOWN]	= { 0, 1, 0, 1, 0, 1,
			    1, 1, 1, TLD | 1 },
	[PPP_OPEN]	= { 1, 1, IRC | SCR | 6, 3, 5, 5,
			    6, 7, 8, 9 },
	[PPP_CLOSE]	= { 0, TLF | 0, 2, 2, 4, 4,
			    IRC | STR | 4, IRC | STR | 4, IRC | STR | 4, TLD | IRC | STR | 4 },
	[PPP_TO_PLUS]	= { 0, 1, 2, 3, STR | 4, STR | 5,
			    SCR | 6, SCR | 6, SCR | 8, 9 },
	[PPP_TO_MINUS]	= { 0, 1, 2, 3, TLF | 2, TLF | 3,
			    TLF | 3, TLF | 3, TLF | 3, 9 },
	[PPP_RCR_PLUS]	= { 0, 1, STA | 2, IRC | SCR | SCA | 8, 4, 5,
			    SCA | 8, SCA | TLU | 9, SCA | 8, TLD | SCR | SCA | 8 },
	[PPP_RCR_MINUS]	= { 0, 1, STA | 2, IRC | SCR | SCN | 6, 4, 5,
			    SCN | 6, SCN | 7, SCN | 6, TLD | SCR | SCN | 6 },
	[PPP_RCA]	= { 0, 1, STA | 2, STA | 3, 4, 5,
			    IRC | 7, SCR | 6, IRC | TLU | 9, TLD | SCR | 6 },
	[PPP_RCN]	= { 0, 1, STA | 2, STA | 3, 4, 5,
			    IRC | SCR | 6, SCR | 6, IRC | SCR | 8, TLD | SCR | 6 },
	[PPP_RTR]	= { 0, 1, STA | 2, STA | 3, STA | 4, STA | 5,
			    STA | 6, STA | 6, STA | 6, TLD | ZRC | STA | 5 },
	[PPP_RTA]	= { 0, 1, 2, 3, TLF | 2, TLF | 3,
			    6, 6, 8, TLD | SCR | 6 },
	[PPP_RUC]	= { 0, 1, SCJ | 2, SCJ | 3, SCJ | 4, SCJ | 5,
			    SCJ | 6, SCJ | 7, SCJ | 8, SCJ | 9 },
	[PPP_RXJ_PLUS]	= { 0, 1, 2, 3, 4, 5,
			    6, 6, 8, 9 },
	[PPP_RXJ_MINUS]	= { 0, 1, TLF | 2, TLF | 3, TLF | 2, TLF | 3,
			    TLF | 3, TLF | 3, TLF | 3, TLD | IRC | STR | 5 },
	[PPP_RXR]	= { 0, 1, 2, 3, 4, 5,
			    6, 7, 8, SER | 9 },
};
/* clang-format on */

struct reply {
	enum ppp_code code;
	size_t len;
	uint8_t data[PPP_MAX_DATA];
};

static void send_packet(struct ppp_fsm *fsm, enum ppp_code code, uint8_t id, const void *data,
			size_t len)
{
	ppp_send_control(fsm->ppp, fsm->protocol->number, code, id, data, len);
}

static size_t put_option(uint8_t *out, uint8_t type, const void *value, size_t len)
{
	out[0] = type;
	out[1] = OPTION_HEADER_LEN + len;
	if (len)
		memcpy(out + OPTION_HEADER_LEN, value, len);
	return out[1];
}

void ppp_ask(struct ppp_fsm *fsm, uint8_t type, const void *value, size_t len)
{
	if (!(fsm->rejected & 1U << type))
		fsm->request_len += put_option(fsm->request + fsm->request_len, type, value, len);
}

static void count_restart(struct ppp_fsm *fsm, int seconds)
{
	if (fsm->restarts)
		fsm->restarts--;
	osmo_timer_schedule(&fsm->timer, seconds, 0);
}

static void send_configure_request(struct ppp_fsm *fsm)
{
	/* 5.1: a repeat may keep its identifier, so that a slow host's reply still counts. */
	if (!fsm->awaiting_reply)
		fsm->id++;
	fsm->awaiting_reply = true;
	fsm->request_len = 0;
	fsm->protocol->request(fsm);
	send_packet(fsm, PPP_CONFIGURE_REQUEST, fsm->id, fsm->request, fsm->request_len);
	count_restart(fsm, PPP_RESTART_TIME);
}

static void send_terminate_request(struct ppp_fsm *fsm)
{
	const char *reason = fsm->ppp->reason;

	fsm->awaiting_reply = false;
	send_packet(fsm, PPP_TERMINATE_REQUEST, ++fsm->id, reason, strlen(reason));
	count_restart(fsm, TERMINATE_TIME);
}

static void send_echo_reply(struct ppp_fsm *fsm, const struct ppp_packet *request)
{
	uint8_t data[PPP_MAX_DATA];

	if (request->code != PPP_ECHO_REQUEST || request->len < sizeof(fsm->ppp->magic))
		return;
	memcpy(data, request->data, request->len);
	osmo_store32be(fsm->ppp->magic, data);
	send_packet(fsm, PPP_ECHO_REPLY, request->id, data, request->len);
}

static void answer(struct ppp_fsm *fsm, unsigned int actions, const struct ppp_packet *packet,
		   const struct reply *reply)
{
	if (reply && actions & (SCA | SCN)) {
		if (reply->code == PPP_CONFIGURE_ACK)
			fsm->failures = 0;
		fsm->failures += reply->code == PPP_CONFIGURE_NAK;
		send_packet(fsm, reply->code, packet->id, reply->data, reply->len);
	}
	if (actions & STA)
		send_packet(fsm, PPP_TERMINATE_ACK, packet->id, NULL, 0);
	if (actions & SCJ)
		send_packet(fsm, PPP_CODE_REJECT, ++fsm->ppp->reject_id,
			    packet->data - PPP_HEADER_LEN, packet->len + PPP_HEADER_LEN);
	if (actions & SER)
		send_echo_reply(fsm, packet);
}

static void run(struct ppp_fsm *fsm, enum ppp_event event, const struct ppp_packet *packet,
		const struct reply *reply)
{
	const struct ppp_control_protocol *protocol = fsm->protocol;
	unsigned int actions = transitions[event][fsm->state];

	fsm->state = actions & NEXT_STATE;
	if (actions & TLD && protocol->down)
		protocol->down(fsm);
	if (actions & IRC)
		fsm->restarts = actions & STR ? MAX_TERMINATE : PPP_MAX_CONFIGURE;
	if (actions & SCR)
		send_configure_request(fsm);
	if (actions & STR)
		send_terminate_request(fsm);
	if (packet)
		answer(fsm, actions, packet, reply);
	if (fsm->state < PPP_CLOSING || fsm->state == PPP_OPENED)
		osmo_timer_del(&fsm->timer);
	if (actions & TLU && protocol->up)
		protocol->up(fsm);
	if (actions & TLF)
		protocol->finished(fsm);
	/*
	 * Hosts go straight on from a Terminate-Ack to AT commands, so the pause is nil
	 * here. Only the carrier waits for the Ack to get through.
	 */
	if (actions & ZRC)
		run(fsm, PPP_TO_MINUS, NULL, NULL);
}

void ppp_fsm_event(struct ppp_fsm *fsm, enum ppp_event event)
{
	run(fsm, event, NULL, NULL);
}

static void timer_expired(void *data)
{
	struct ppp_fsm *fsm = data;

	ppp_fsm_event(fsm, fsm->restarts ? PPP_TO_PLUS : PPP_TO_MINUS);
}

static bool options_well_formed(const struct ppp_packet *packet)
{
	for (size_t at = 0; at < packet->len; at += packet->data[at + 1])
		if (packet->len - at < OPTION_HEADER_LEN ||
		    packet->data[at + 1] < OPTION_HEADER_LEN ||
		    packet->data[at + 1] > packet->len - at)
			return false;
	return true;
}

static size_t get_option(const uint8_t *data, struct ppp_option *option)
{
	option->type = data[0];
	option->len = data[1] - OPTION_HEADER_LEN;
	memcpy(option->value, data + OPTION_HEADER_LEN, option->len);
	return data[1];
}

/* A reply has only the options of its own kind, and the gravest kind wins. */
static void add_to_reply(struct reply *reply, enum ppp_code code, const struct ppp_option *option)
{
	if (code > reply->code) {
		reply->code = code;
		reply->len = 0;
	}
	if (code == reply->code &&
	    reply->len + OPTION_HEADER_LEN + option->len <= sizeof(reply->data))
		reply->len += put_option(reply->data + reply->len, option->type, option->value,
					 option->len);
}

static void receive_request(struct ppp_fsm *fsm, const struct ppp_packet *packet)
{
	const struct ppp_control_protocol *protocol = fsm->protocol;
	bool may_nak = fsm->failures < MAX_FAILURE;
	struct reply reply = { .code = PPP_CONFIGURE_ACK };
	struct ppp_option option;

	if (protocol->reset)
		protocol->reset(fsm);
	for (size_t at = 0; at < packet->len;) {
		const uint8_t *original = packet->data + at;
		enum ppp_code code;

		at += get_option(original, &option);
		code = protocol->judge(fsm, &option);
		/* 4.6: negotiation is not converging. */
		if (code == PPP_CONFIGURE_NAK && !may_nak) {
			code = PPP_CONFIGURE_REJECT;
			get_option(original, &option);
		}
		add_to_reply(&reply, code, &option);
	}
	if (may_nak && protocol->missing && protocol->missing(fsm, &option))
		add_to_reply(&reply, PPP_CONFIGURE_NAK, &option);
	run(fsm, reply.code == PPP_CONFIGURE_ACK ? PPP_RCR_PLUS : PPP_RCR_MINUS, packet, &reply);
}

static void receive_reply(struct ppp_fsm *fsm, const struct ppp_packet *packet)
{
	bool ack = packet->code == PPP_CONFIGURE_ACK;
	struct ppp_option option;

	if (!fsm->awaiting_reply || packet->id != fsm->id)
		return;
	/* 5.2: an Ack repeats the request exactly. */
	if (ack &&
	    (packet->len != fsm->request_len || memcmp(packet->data, fsm->request, packet->len)))
		return;
	fsm->awaiting_reply = false;
	for (size_t at = 0; !ack && at < packet->len;) {
		at += get_option(packet->data + at, &option);
		/* A host that goes on suggesting other values is left with the defaults. */
		if (option.type < 32 &&
		    (packet->code == PPP_CONFIGURE_REJECT || ++fsm->naks > 2 * PPP_MAX_CONFIGURE))
			fsm->rejected |= 1U << option.type;
		if (fsm->protocol->refused)
			fsm->protocol->refused(fsm, packet->code, &option);
	}
	run(fsm, ack ? PPP_RCA : PPP_RCN, packet, NULL);
}

static enum ppp_event classify(struct ppp_fsm *fsm, const struct ppp_packet *packet)
{
	if (packet->code > fsm->protocol->last_code)
		return PPP_RUC;
	switch (packet->code) {
	case PPP_TERMINATE_REQUEST:
		return PPP_RTR;
	case PPP_TERMINATE_ACK:
		return PPP_RTA;
	case PPP_CODE_REJECT:
		return packet->len && packet->data[0] <= PPP_CODE_REJECT ? PPP_RXJ_MINUS :
									   PPP_RXJ_PLUS;
	case PPP_PROTOCOL_REJECT:
		/* 5.7: it counts only on an open link. */
		if (packet->len < 2 || fsm->state != PPP_OPENED)
			return PPP_RXR;
		return ppp_protocol_rejected(fsm->ppp, osmo_load16be(packet->data)) ? PPP_RXJ_PLUS :
										      PPP_RXJ_MINUS;
	case PPP_ECHO_REQUEST:
	case PPP_ECHO_REPLY:
	case PPP_DISCARD_REQUEST:
		return PPP_RXR;
	default:
		return PPP_RUC;
	}
}

void ppp_fsm_receive(struct ppp_fsm *fsm, const struct ppp_packet *packet)
{
	if (packet->code < PPP_CONFIGURE_REQUEST || packet->code > PPP_CONFIGURE_REJECT)
		run(fsm, classify(fsm, packet), packet, NULL);
	else if (!options_well_formed(packet))
		return;
	else if (packet->code == PPP_CONFIGURE_REQUEST)
		receive_request(fsm, packet);
	else
		receive_reply(fsm, packet);
}

void ppp_fsm_init(struct ppp_fsm *fsm, struct ppp *ppp, const struct ppp_control_protocol *protocol)
{
	fsm->ppp = ppp;
	fsm->protocol = protocol;
	osmo_timer_setup(&fsm->timer, timer_expired, fsm);
	ppp_fsm_event(fsm, PPP_OPEN);
}
