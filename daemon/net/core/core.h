/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * Inside the built-in network.
 *
 * Only the HLR is looked up by identity. What a VLR and an SGSN would file under
 * a TMSI hangs on the radio that it was given to, as a struct station, so no
 * message needs a search. A mobile cannot tell: an identity from another radio
 * is merely unknown, and the network asks for the IMSI.
 */
#pragma once

#include <osmocom/core/talloc.h>

#include "l3/l3.h"
#include "net/core/context.h"
#include "net/core/hlr.h"
#include "net/core/retry.h"
#include "net/core/rules.h"
#include "net/mme/mme.h"
#include "net/net.h"
#include "net/sms/centre.h"

#define NO_TMSI 0xffffffff
#define TMSI_MASK 0x3fffffff /* TS 23.003 2.4: the top two bits tell the domain */
#define NO_KEY 7 /* as a CKSN */

struct net {
	struct env *env;
	struct air *air;
	struct net_config config;
	struct hlr *hlr;
	struct ggsn *ggsn;
	struct rules *rules;
	struct centre *centre;
	uint32_t tmsi_count;
	int64_t epoch; /* the date when the simulated clock read zero */
	bool (*filter)(void *priv, const struct net_uplink *uplink);
	void *filter_priv;
};

/* What the MSC, the SGSN and the MME each keep of a mobile, and check in the same way. */
struct domain {
	const struct domain_ops *ops;
	struct station *station;
	struct air_cell *cell; /* where it was last heard */
	struct air_cell *area; /* where it registered; NULL if it is not registered */
	struct retry retry;
	char imsi[GSM23003_IMSI_MAX_DIGITS + 1];
	uint32_t tmsi, old_tmsi; /* both count until the new one is acknowledged */
	bool umts_capable;
	bool must_authenticate;
	uint8_t cksn; /* of the challenge, once that is answered */
	uint8_t next_cksn;
	struct challenge challenge;
};

struct domain_ops {
	enum l3_type identity_request, auth_request, auth_reject;
	struct retry_plan ask_imsi, ask_imei, authenticate;
	uint32_t tmsi_bits;
	bool eps; /* it cannot do without keys, and asks for the equipment once it has them */
	void (*send)(struct domain *domain, struct l3_msg *msg);
	/* The challenge was answered, and its keys hold from now on. May be NULL. */
	void (*authenticated)(struct domain *domain);
	void (*verified)(struct domain *domain);
	void (*unknown)(struct domain *domain);
	/* No answer, or a wrong one. */
	void (*failed)(struct domain *domain);
};

enum sgsn_procedure {
	SGSN_IDLE,
	SGSN_ATTACH,
	SGSN_RAU,
	SGSN_DETACH,
	SGSN_AUTHENTICATE,
	SGSN_REALLOCATE,
};

/* What the SGSN does as soon as the mobile is READY and free. */
enum sgsn_job {
	JOB_DETACH = 1 << 0,
	JOB_AUTHENTICATE = 1 << 1,
	JOB_REALLOCATE = 1 << 2,
	JOB_SESSION = 1 << 3,
	JOB_INFORM = 1 << 4,
	JOB_DELIVER = 1 << 5,
	JOB_SMS = 1 << 6,
};

static inline bool take_job(unsigned int *jobs, enum sgsn_job job)
{
	bool due = *jobs & job;

	*jobs &= ~job;
	return due;
}

struct sgsn {
	struct domain domain;
	enum sgsn_procedure procedure;
	unsigned int jobs; /* enum sgsn_job */
	uint32_t tlli;
	uint32_t signature;
	bool ready, suspended;
	bool combined; /* the request, and then the accept, is for both domains */
	bool periodic;
	uint8_t offered_gea, gea;
	uint8_t cause; /* of an accept for GPRS only; or 0 */
	uint8_t detach_type, detach_cause;
};

enum msc_purpose { MSC_NONE, MSC_LU, MSC_SERVICE, MSC_PAGED, MSC_REESTABLISH };

struct msc {
	struct domain domain;
	bool connected;
	bool follow_on;
	bool releasing; /* once GPRS is resumed */
	struct work release;
	enum msc_purpose purpose;
	struct call *call; /* NULL if there is none */
	struct dialogue *dialogue; /* of USSD; likewise */
};

struct station {
	struct net *net;
	struct air_radio *radio;
	struct link_end *end;
	struct sgsn sgsn;
	struct msc msc;
	struct mme *mme; /* NULL until it is heard on LTE */
	struct llist_head contexts;
	struct invitation *invitation; /* to activate one; or NULL */
	struct llist_head held; /* requests that a rule delays */
};

/* net.c */
/* NULL for a radio that has not been heard. */
struct station *station_of(struct net *net, struct air_radio *radio);
/* On the channel of its type: @cell for the CCCH and DCCH, the link's end for GMM and SM. */
void station_send(struct station *station, struct air_cell *cell, const struct l3_msg *msg);
void station_serve(struct station *station, const struct net_uplink *uplink,
		   const struct l3_msg *msg);
/* These go to the SGSN or the MME, whichever serves the mobile. */
struct domain *station_packet_domain(const struct station *station);
void station_add_job(struct station *station, enum sgsn_job job);
/* The rule that rejects a context with @apn; or NULL. */
const struct rule *station_apn_rule(struct station *station, const char *apn);
/* The rule that strikes @procedure on the cell where @domain last heard the mobile; or NULL. */
const struct rule *domain_rule(struct domain *domain, enum procedure procedure,
			       enum rule_action action);

/* hold.c */
/* Whether a rule has the network ignore or delay this message. */
bool hold_back(struct station *station, const struct net_uplink *uplink, const struct l3_msg *msg);
/* Delayed messages die with their link, be it the dedicated or the logical one. */
void hold_drop(struct station *station, enum air_channel channel);
void hold_serve_all(struct station *station);

/* domain.c */
void domain_init(struct domain *domain, struct station *station, const struct domain_ops *ops);
/* Takes the mobile to be @imsi; what was known of another subscriber goes. */
void domain_bind(struct domain *domain, const char *imsi);
bool domain_gave(const struct domain *domain, uint32_t tmsi);
void domain_new_tmsi(struct domain *domain);
/*
 * Identifies the mobile, which calls itself @id or, with NULL, is known. Then
 * authenticates it unless it has the right key under @cksn. Ends in one of the ops.
 */
void domain_verify(struct domain *domain, const struct osmo_mobile_identity *id, uint8_t cksn);
/* Starts ciphering with the keys that the domain has, by a challenge without a RAND. */
void domain_resume_ciphering(struct domain *domain);
/* Takes the answers to those, and ignores any other message. */
void domain_receive(struct domain *domain, const struct l3_msg *msg);
void domain_send_imsi_request(struct retry *retry);
void domain_send_imei_request(struct retry *retry);
void domain_send_challenge(struct retry *retry);
void domain_give_up(struct retry *retry);
/* On every cell of the area where the mobile registered. */
void domain_page(struct domain *domain, bool packet);
/* Adds the equivalent networks to an accept, if the mobile is in one of them. */
void domain_put_equivalents(const struct domain *domain, struct l3_msg *accept);
/* Sends the network's name and time as @type. */
void domain_inform(struct domain *domain, enum l3_type type);

/* sgsn.c */
void sgsn_init(struct station *station);
void sgsn_receive(struct station *station, const struct net_uplink *uplink,
		  const struct l3_msg *msg);
/* Any frame came, be it signalling or not. */
void sgsn_heard(struct station *station, struct air_cell *cell, const struct link_pdu *pdu);
void sgsn_send(struct station *station, struct l3_msg *msg);
void sgsn_add_job(struct station *station, enum sgsn_job job);
void sgsn_run_jobs(struct station *station);
void sgsn_suspend(struct station *station, bool suspended);
/* Answers on @tlli from now on. With LINK_NO_TLLI, only the P-TMSI's local TLLI counts. */
void sgsn_use_tlli(struct station *station, uint32_t tlli);
void sgsn_end_procedure(struct station *station);
/* Detaches the mobile without telling it. */
void sgsn_forget(struct station *station);
/* The mobile has gone to LTE with its contexts. Returns the jobs that were left. */
unsigned int sgsn_step_back(struct station *station);
/* For a mobile on @tlli that takes itself for attached: sends @msg on a fresh link. */
void sgsn_answer_stranger(struct station *station, uint32_t tlli, struct l3_msg *msg);

/* sgsn_register.c */
void sgsn_attach_request(struct station *station, uint32_t tlli, const struct l3_msg *msg);
void sgsn_rau_request(struct station *station, uint32_t tlli, const struct l3_msg *msg);
void sgsn_accept(struct station *station);
/* @backoff is for T3346; 0 for none. */
void sgsn_reject(struct station *station, uint8_t cause, uint64_t backoff);
void sgsn_reallocate(struct station *station);
void sgsn_complete(struct station *station, enum sgsn_procedure procedure);

/* sgsn_detach.c */
void sgsn_detach_request(struct station *station, uint32_t tlli, const struct l3_msg *msg);
/* @type is an enum l3_network_detach_type; @cause may be 0 for none. */
void sgsn_order_detach(struct station *station, uint8_t type, uint8_t cause);
/* Whether the mobile stays attached for packets after such a detach, on either radio. */
bool detach_keeps_packets(uint8_t type, uint8_t cause);
void sgsn_start_detach(struct station *station);
void sgsn_detach_done(struct station *station);

/* sm.c */
void sm_serve(struct station *station, const struct l3_msg *msg);
/* On the transaction @ti, as struct context has it. */
void sm_transmit(struct station *station, uint8_t ti, struct l3_msg *msg);

/* sm_order.c. A mobile has one invitation at a time. A @filter that matches nothing is none. */
/* Returns 0, or the cause for which no address like @wanted can be offered. */
uint8_t sm_invite(struct station *station, const char *apn, const struct l3_address *wanted);
/* On LTE the bearer is activated outright. False if there is no room for it. */
bool sm_invite_secondary(struct context *linked, const struct l3_qos *qos,
			 const struct link_filter *filter);
/* Ends the invitation on @ti, and gives its template if @tft is not NULL. False if there is none.
 */
bool sm_take_invitation(struct station *station, uint8_t ti, struct tft *tft);
/* A class that @qos leaves at 0 stays. */
void sm_order_modification(struct context *context, const struct l3_qos *qos,
			   const struct link_filter *filter);
void sm_end_modification(struct context *context, bool accepted);
void sm_order_deactivation(struct station *station, uint16_t nsapis, uint8_t cause, bool tear_down);
void sm_start_orders(struct station *station);

/* rr.c */
void bss_init(struct station *station);
void rr_receive(struct station *station, const struct l3_msg *msg);
/* Ends the link, and any call on it. */
void rr_release(struct station *station);
/* A transaction is over: ends the link unless another is going on. */
void rr_release_if_idle(struct station *station);
void rr_released(struct station *station);
void rr_resumed(struct station *station, bool confirmed);
/* Releases the link unless the mobile goes on. */
void rr_await(struct station *station);
void rr_page(struct station *station);

/* msc.c */
void msc_init(struct station *station);
void msc_receive(struct station *station, const struct l3_msg *msg);
void msc_send(struct station *station, const struct l3_msg *msg);
/*
 * Where cells ask for no IMSI attach, a mobile that is switched on in the area on
 * its SIM says nothing to the MSC. This takes it to be there, if the SGSN has it.
 */
void msc_presume(struct station *station);
/* The MME, or the SGSN in network operation mode I, registers the mobile here with a new TMSI. */
void msc_register_combined(struct station *station);

/* ussd.c */
void ussd_serve(struct station *station, const struct l3_msg *msg);
/* Sends @text as a notification, or with @ask as a question. Returns NULL, or why not now. */
const char *ussd_begin(struct station *station, const char *text, bool ask);
/* Begins the dialogue for which the mobile was paged; false if there is none. */
bool ussd_offer(struct station *station);
void ussd_drop(struct station *station);

/* call.c */
void call_receive(struct station *station, const struct l3_msg *msg);
/* Pages the mobile for a call from @number. */
void call_mobile(struct station *station, const char *number);
/* Sets up the call for which the mobile was paged; false if there is none. */
bool call_offer(struct station *station);
bool call_is_active(const struct station *station);
void call_hang_up(struct station *station);
void call_drop(struct station *station);
