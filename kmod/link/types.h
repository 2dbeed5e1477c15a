/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What passes in and out of one end of a logical link, in the module and the daemon alike. */
#pragma once

#ifdef __KERNEL__
#include <linux/in.h>
#include <linux/in6.h>
#include <linux/types.h>
#else
#include <netinet/in.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#endif

#define LINK_NO_TLLI 0xffffffff
#define LINK_NO_CELL 0
#define LINK_SAPI_GMM 1
#define LINK_READY_FOREVER (~0ULL)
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

/* Departures from TS 44.064 that the mobile's end can put up with. All are osmo-sgsn 1.9's. */
enum link_quirk {
	LINK_QUIRK_FOREIGN_TLLI = 1 << 0, /* frames to a foreign TLLI are numbered on their own */
	LINK_QUIRK_EARLY_OC = 1 << 1, /* N(U) = 511 is ciphered with the next overflow counter */
	LINK_QUIRK_RESET = 1 << 2, /* Reset is not first in its XID, whose IOV-UI is never used */
	LINK_QUIRK_ALL = (1 << 3) - 1,
};

struct link_stats {
	uint64_t tx_frames, rx_frames;
	uint64_t tx_packets, tx_bytes, tx_dropped;
	uint64_t rx_packets, rx_bytes, rx_dropped;
	uint64_t rx_malformed, rx_bad_fcs, rx_duplicate, rx_wrong_tlli;
};
