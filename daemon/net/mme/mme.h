/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The MME, as the rest of the built-in network sees it. It shares the HLR, the gateway
 * and a station's contexts with the SGSN, and only one of the two serves a mobile at a time.
 */
#pragma once

#include "net/core/context.h"
#include "net/net.h"

struct domain;
struct station;

/* mme.c. These may be called for any station. */
bool mme_serves(const struct station *station);
void mme_released(struct station *station);
void mme_describe(const struct station *station, char **output);
/* Members of an object that is open. */
void mme_list(const struct station *station, struct json *data);

/* These are for a station that it serves. @job is an enum sgsn_job. */
struct domain *mme_domain(const struct station *station);
bool mme_connected(const struct station *station);
void mme_add_job(struct station *station, unsigned int job);
/* Detaches the mobile without telling it. */
void mme_lose(struct station *station);

/* mme_link.c */
/* Deciphers the copy that @uplink points to, and notes whether it is authentic. False drops it. */
bool mme_open(struct station *station, struct net_uplink *uplink, uint8_t *copy);
/* For what mme_open() has passed. */
void mme_receive(struct station *station, const struct l3_msg *msg);
/* Protected, if the exchange is secure. */
void mme_send_octets(struct station *station, const uint8_t *data, size_t len);
void mme_send(struct station *station, const struct l3_msg *msg);

/* mme_detach.c. @type is an enum l3_network_detach_type; @cause may be 0 for none. */
void mme_order_detach(struct station *station, uint8_t type, uint8_t cause);

/* mme_service.c */
/* Passes on the MSC's page, if the mobile is reached through the MME. For any station. */
void mme_page_circuit(struct station *station);
/* A CP message of TS 24.011. */
void mme_send_sms(struct station *station, const struct l3_msg *msg);

/* mme_move.c. For any station. */
/* Gives the SGSN the mobile that updates as @ptmsi, if that is made of its GUTI. */
void mme_hand_over(struct station *station, uint32_t ptmsi, const struct l3_msg *request);
/* The mobile has turned to the SGSN. */
void mme_step_back(struct station *station);

/* mme_session.c */
/* Sends what is @msg for a PDP context as what it is for a bearer. */
void bearer_transmit(struct context *context, const struct l3_qos *qos, struct l3_msg *msg);
/* False if the mobile has as many bearers as it can. */
bool bearer_order_dedicated(struct context *linked, const struct l3_qos *qos,
			    const struct tft *tft);
void bearer_order_deactivation(struct station *station, uint16_t ebis, uint8_t cause,
			       bool tear_down);
