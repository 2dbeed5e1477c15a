/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * One end of a modem's logical link: LLC (TS 44.064) and SNDCP (TS 44.065).
 *
 * Each modem has the mobile's end and the network's. GMM and SM sit above an
 * end and the air below it. A call takes effect before it returns; what it
 * causes is reported through the loop's queue, in the order it happened, and
 * identically in both back ends.
 */
#pragma once

#include <netinet/in.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LINK_NO_TLLI 0xffffffff
#define LINK_NO_CELL 0
#define LINK_SAPI_GMM 1
#define LINK_READY_FOREVER UINT64_MAX
#define LINK_MAX_FRAME 1560
#define LINK_MTU 1500

enum link_pdu_kind {
	LINK_PDU_SIGNALLING, /* a UI frame on SAPI 1 */
	LINK_PDU_NULL,
	LINK_PDU_XID, /* already applied and answered; no data */
	LINK_PDU_RESET, /* an XID with Reset, likewise */
	LINK_PDU_USER, /* network end: a user frame on a new cell or out of STANDBY; no data */
};

struct link_pdu {
	enum link_pdu_kind kind;
	uint32_t tlli;
	uint16_t cell;
	bool ciphered;
	const uint8_t *data;
	size_t len;
};

struct link_frame {
	uint32_t tlli;
	uint16_t cell; /* the end's cell when the frame was made */
	const uint8_t *data;
	size_t len;
};

/* Any member may be NULL. */
struct link_upper_ops {
	/*
	 * The mobile's end takes only its own TLLIs. The network's end takes any,
	 * and starts afresh on one it was not assigned. Clear frames are passed
	 * up even while ciphering is on: GMM knows which messages may be clear.
	 */
	void (*pdu)(void *priv, const struct link_pdu *pdu);
	/* The READY timer started from rest, or ran out. */
	void (*ready)(void *priv, bool ready);
	/* An IP packet of a context whose sink is LINK_SINK_DAEMON. */
	void (*packet)(void *priv, uint8_t nsapi, const uint8_t *data, size_t len);
	/* User data began to be held: the end is suspended, or is the network's and in STANDBY. */
	void (*data_waiting)(void *priv);
};

struct link_lower_ops {
	/* A frame to carry. User frames come here only while the path is not direct. */
	void (*frame)(void *priv, const struct link_frame *frame);
	/* A frame sent or received, deciphered, with E cleared and the FCS to match. */
	void (*tap)(void *priv, const struct link_frame *frame, bool sent, bool ciphered);
};

enum link_tap {
	LINK_TAP_SENT = 1 << 0, /* frames other than user frames */
	LINK_TAP_RECEIVED = 1 << 1,
	LINK_TAP_USER = 1 << 2, /* user frames too */
};

struct link_path {
	uint16_t cell; /* with LINK_NO_CELL, user data is dropped and counted */
	bool direct; /* user frames go straight to the modem's other end */
	unsigned int tap; /* enum link_tap */
};

enum link_sink {
	LINK_SINK_NETDEV, /* the modem's netdevice, or Gi at the network's end */
	LINK_SINK_DAEMON,
};

/* A packet from a netdevice finds its context by these addresses: the mobile's own. */
struct link_context {
	uint8_t nsapi; /* 5 to 15 */
	uint8_t sapi; /* 3, 5, 9 or 11 */
	enum link_sink sink;
	bool has_ipv4, has_ipv6;
	struct in_addr ipv4;
	struct in6_addr ipv6; /* matched as a /64 */
};

struct link_cipher {
	uint8_t gea; /* 0 for none, or 1 to 4 */
	uint8_t key[16]; /* Kc in the first 8 octets, or Kc128 for GEA4 */
};

struct link_stats {
	uint64_t tx_frames, rx_frames;
	uint64_t tx_packets, tx_bytes, tx_dropped;
	uint64_t rx_packets, rx_bytes, rx_dropped;
	uint64_t rx_malformed, rx_bad_fcs, rx_duplicate, rx_wrong_tlli;
};

struct link_end {
	const struct link_ops *ops;
	const struct link_upper_ops *upper;
	void *upper_priv;
	const struct link_lower_ops *lower;
	void *lower_priv;
};

/* Called as end->ops->send(end, ...). A back end logs its own failures. */
struct link_ops {
	/* Sends on @tlli from now on, and takes @old_tlli too. Keeps the counters. */
	void (*assign)(struct link_end *end, uint32_t tlli, uint32_t old_tlli);
	/* Back to the initial state: no TLLI, cipher, context or held data; STANDBY; resumed. */
	void (*reset)(struct link_end *end);
	/* User frames are ciphered whenever there is an algorithm. */
	void (*set_cipher)(struct link_end *end, const struct link_cipher *cipher);
	/* Holds user data, up to a bound. Signalling still flows. */
	void (*suspend)(struct link_end *end, bool suspended);
	/*
	 * The READY timer's value from its next start; 0 keeps it from starting.
	 * Each frame but NULL that the mobile's end sends, or the network's end
	 * receives, restarts it.
	 */
	void (*set_ready_time)(struct link_end *end, uint64_t duration);
	/* Restarts or stops the READY timer now. ready() does not report this. */
	void (*force_ready)(struct link_end *end, bool ready);
	/* Adds or replaces the context of that NSAPI. The netdevice's carrier follows. */
	void (*activate)(struct link_end *end, const struct link_context *context);
	void (*deactivate)(struct link_end *end, uint8_t nsapi);

	/* A UI frame on SAPI 1, ciphered if @cipher and there is an algorithm. */
	void (*send)(struct link_end *end, const uint8_t *data, size_t len, bool cipher);
	void (*send_null)(struct link_end *end);
	/* An XID command for N201-U on @sapi, repeated under T200. */
	void (*negotiate)(struct link_end *end, uint8_t sapi, uint16_t n201_u);
	/* Network end: an XID command with Reset and this IOV-UI. */
	void (*send_reset)(struct link_end *end, uint32_t iov_ui);
	void (*send_packet)(struct link_end *end, uint8_t nsapi, const uint8_t *data, size_t len);

	void (*set_path)(struct link_end *end, const struct link_path *path);
	void (*receive)(struct link_end *end, const struct link_frame *frame);
	void (*get_stats)(struct link_end *end, struct link_stats *stats);
};
