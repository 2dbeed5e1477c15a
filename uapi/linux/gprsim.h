/* SPDX-License-Identifier: GPL-2.0-or-later WITH Linux-syscall-note */
/*
 * The generic netlink family "gprsim". gprsim.yaml gives the type of each
 * attribute and the attributes of each message.
 *
 * Clients name a modem by DAEMON, which may be left out while only one daemon
 * serves clients, and INDEX, the modem's number in that daemon.
 */
#ifndef _UAPI_LINUX_GPRSIM_H
#define _UAPI_LINUX_GPRSIM_H

#define GPRSIM_FAMILY_NAME "gprsim"
#define GPRSIM_FAMILY_VERSION 1

#define GPRSIM_MCGRP_EVENTS "events"
#define GPRSIM_MCGRP_TRACE "trace"

/* The nlmsg_type of the family's messages on a daemon's control socket. */
#define GPRSIM_CONTROL_TYPE 16

#define GPRSIM_MAX_DAEMONS 256
#define GPRSIM_MAX_MODEMS 1024
#define GPRSIM_MAX_TIMERS 65536
#define GPRSIM_MAX_REQUESTS 1024
#define GPRSIM_MAX_MESSAGE 131072
#define GPRSIM_MAX_STATUS 8192
#define GPRSIM_MAX_TEXT 32768
#define GPRSIM_MAX_WORD 4096
#define GPRSIM_MAX_APN 99
#define GPRSIM_MAX_CREDENTIAL 64
#define GPRSIM_MAX_CID 11
#define GPRSIM_MAX_SPEED 100000
#define GPRSIM_MAX_DATA 16384
#define GPRSIM_PORT_BACKLOG 65536

enum gprsim_groups {
	GPRSIM_GROUPS_EVENTS = 1,
	GPRSIM_GROUPS_TRACE = 2,
};

enum gprsim_power {
	GPRSIM_POWER_OFF,
	GPRSIM_POWER_RADIO_OFF,
	GPRSIM_POWER_ON,
	GPRSIM_POWER_CUT,
};

enum gprsim_registration {
	GPRSIM_REGISTRATION_IDLE,
	GPRSIM_REGISTRATION_HOME,
	GPRSIM_REGISTRATION_SEARCHING,
	GPRSIM_REGISTRATION_DENIED,
	GPRSIM_REGISTRATION_UNKNOWN,
	GPRSIM_REGISTRATION_ROAMING,
};

enum gprsim_class {
	GPRSIM_CLASS_B,
	GPRSIM_CLASS_CG,
	GPRSIM_CLASS_CC,
};

enum gprsim_sim_lock {
	GPRSIM_SIM_LOCK_NONE,
	GPRSIM_SIM_LOCK_PIN,
	GPRSIM_SIM_LOCK_PUK,
	GPRSIM_SIM_LOCK_DEAD,
};

enum gprsim_pdp_type {
	GPRSIM_PDP_TYPE_IPV4,
	GPRSIM_PDP_TYPE_IPV6,
	GPRSIM_PDP_TYPE_IPV4V6,
};

enum gprsim_auth {
	GPRSIM_AUTH_NONE,
	GPRSIM_AUTH_PAP,
	GPRSIM_AUTH_CHAP,
};

enum gprsim_context_state {
	GPRSIM_CONTEXT_STATE_INACTIVE,
	GPRSIM_CONTEXT_STATE_ACTIVE_PENDING,
	GPRSIM_CONTEXT_STATE_ACTIVE,
	GPRSIM_CONTEXT_STATE_INACTIVE_PENDING,
};

/* How a request ended, or why something happened. */
enum gprsim_result {
	GPRSIM_RESULT_OK,
	GPRSIM_RESULT_MM_CAUSE,
	GPRSIM_RESULT_GMM_CAUSE,
	GPRSIM_RESULT_SM_CAUSE,
	GPRSIM_RESULT_CC_CAUSE,
	GPRSIM_RESULT_AUTH_REJECTED,
	GPRSIM_RESULT_NO_ANSWER,
	GPRSIM_RESULT_NO_SERVICE,
	GPRSIM_RESULT_NO_SIM,
	GPRSIM_RESULT_SIM_LOCKED,
	GPRSIM_RESULT_SIM_INVALID,
	GPRSIM_RESULT_POWERED_OFF,
	GPRSIM_RESULT_DETACHED,
	GPRSIM_RESULT_NOT_ALLOWED,
	GPRSIM_RESULT_INVALID,
	GPRSIM_RESULT_ABORTED,
	GPRSIM_RESULT_FAILED,
	GPRSIM_RESULT_USAGE,
	GPRSIM_RESULT_NO_MODEM,
	GPRSIM_RESULT_DAEMON_GONE,
};

/* What a STATUS_NTF announces. */
enum gprsim_change {
	GPRSIM_CHANGE_STATUS,
	GPRSIM_CHANGE_DETACHED,
	GPRSIM_CHANGE_CONTEXT_UP,
	GPRSIM_CHANGE_CONTEXT_DOWN,
};

enum gprsim_removal {
	GPRSIM_REMOVAL_REQUESTED,
	GPRSIM_REMOVAL_DAEMON_GONE,
};

enum gprsim_trace_kind {
	GPRSIM_TRACE_KIND_AT_COMMAND,
	GPRSIM_TRACE_KIND_AT_RESULT,
	GPRSIM_TRACE_KIND_UPLINK,
	GPRSIM_TRACE_KIND_DOWNLINK,
	GPRSIM_TRACE_KIND_STATE,
	GPRSIM_TRACE_KIND_TIMER,
	GPRSIM_TRACE_KIND_FAULT,
};

/* A result, in a nest. */
enum {
	GPRSIM_A_OUTCOME_RESULT = 1, /* u32, enum gprsim_result */
	GPRSIM_A_OUTCOME_CAUSE, /* u8, as TS 24.008 numbers it */
	GPRSIM_A_OUTCOME_TEXT, /* string */

	__GPRSIM_A_OUTCOME_MAX,
	GPRSIM_A_OUTCOME_MAX = (__GPRSIM_A_OUTCOME_MAX - 1)
};

enum {
	GPRSIM_A_CONTEXT_CID = 1, /* u32 */
	GPRSIM_A_CONTEXT_STATE, /* u32, enum gprsim_context_state */
	GPRSIM_A_CONTEXT_PDP_TYPE, /* u32, enum gprsim_pdp_type */
	GPRSIM_A_CONTEXT_APN, /* string */
	GPRSIM_A_CONTEXT_IPV4, /* be32 */
	GPRSIM_A_CONTEXT_GATEWAY, /* be32 */
	GPRSIM_A_CONTEXT_DNS, /* be32, repeated */
	GPRSIM_A_CONTEXT_IPV6, /* 16 octets */
	GPRSIM_A_CONTEXT_GATEWAY6, /* 16 octets */
	GPRSIM_A_CONTEXT_DNS6, /* 16 octets, repeated */

	__GPRSIM_A_CONTEXT_MAX,
	GPRSIM_A_CONTEXT_MAX = (__GPRSIM_A_CONTEXT_MAX - 1)
};

enum {
	GPRSIM_A_STATUS_PAD = 1,
	GPRSIM_A_STATUS_POWER, /* u32, enum gprsim_power */
	GPRSIM_A_STATUS_SIM_PRESENT, /* flag */
	GPRSIM_A_STATUS_SIM_LOCK, /* u32, enum gprsim_sim_lock */
	GPRSIM_A_STATUS_CLASS, /* u32, enum gprsim_class */
	GPRSIM_A_STATUS_CS, /* u32, enum gprsim_registration */
	GPRSIM_A_STATUS_PS, /* u32, enum gprsim_registration */
	GPRSIM_A_STATUS_ATTACHED, /* flag */
	GPRSIM_A_STATUS_READY, /* flag */
	GPRSIM_A_STATUS_GMM_STATE, /* string */
	GPRSIM_A_STATUS_MM_STATE, /* string */
	GPRSIM_A_STATUS_PLMN, /* string, "001-01"; this and the next four only while camped */
	GPRSIM_A_STATUS_LAC, /* u32 */
	GPRSIM_A_STATUS_RAC, /* u32 */
	GPRSIM_A_STATUS_CELL_IDENTITY, /* u32 */
	GPRSIM_A_STATUS_LEVEL, /* s32, dBm */
	GPRSIM_A_STATUS_MANUAL, /* flag */
	GPRSIM_A_STATUS_DEREGISTERED, /* flag */
	GPRSIM_A_STATUS_LONG_NAME, /* string */
	GPRSIM_A_STATUS_SHORT_NAME, /* string */
	GPRSIM_A_STATUS_GEA, /* u32 */
	GPRSIM_A_STATUS_CS_FAILURE, /* nest, GPRSIM_A_OUTCOME_* */
	GPRSIM_A_STATUS_PS_FAILURE, /* nest, GPRSIM_A_OUTCOME_* */
	GPRSIM_A_STATUS_LAST_FAILURE, /* nest, GPRSIM_A_OUTCOME_* */
	GPRSIM_A_STATUS_ATTEMPTS, /* u32 */
	GPRSIM_A_STATUS_MAX_ATTEMPTS, /* u32 */
	GPRSIM_A_STATUS_NEXT_TIMER, /* string */
	GPRSIM_A_STATUS_NEXT_DEADLINE, /* u64, on the clock of GPRSIM_A_TIME */
	GPRSIM_A_STATUS_CONTEXT, /* nest, GPRSIM_A_CONTEXT_*, repeated */
	GPRSIM_A_STATUS_IMEI, /* string */
	GPRSIM_A_STATUS_AT_PORT, /* string, a path, repeated */
	GPRSIM_A_STATUS_MBIM_PORT, /* string, a path */

	__GPRSIM_A_STATUS_MAX,
	GPRSIM_A_STATUS_MAX = (__GPRSIM_A_STATUS_MAX - 1)
};

/* The counters of one end of a link, each a u64. */
enum {
	GPRSIM_A_STATS_PAD = 1,
	GPRSIM_A_STATS_TX_FRAMES,
	GPRSIM_A_STATS_RX_FRAMES,
	GPRSIM_A_STATS_TX_PACKETS,
	GPRSIM_A_STATS_TX_BYTES,
	GPRSIM_A_STATS_TX_DROPPED,
	GPRSIM_A_STATS_RX_PACKETS,
	GPRSIM_A_STATS_RX_BYTES,
	GPRSIM_A_STATS_RX_DROPPED,
	GPRSIM_A_STATS_RX_MALFORMED,
	GPRSIM_A_STATS_RX_BAD_FCS,
	GPRSIM_A_STATS_RX_DUPLICATE,
	GPRSIM_A_STATS_RX_WRONG_TLLI,

	__GPRSIM_A_STATS_MAX,
	GPRSIM_A_STATS_MAX = (__GPRSIM_A_STATS_MAX - 1)
};

/* The attributes of the clients' messages. */
enum {
	GPRSIM_A_PAD = 1,
	GPRSIM_A_DAEMON, /* u32, from 1 */
	GPRSIM_A_INDEX, /* u32 */
	GPRSIM_A_PID, /* u32 */
	GPRSIM_A_RUN_DIR, /* string */
	GPRSIM_A_TIME, /* u64, nanoseconds on the daemon's clock */
	GPRSIM_A_SPEED, /* u32; 0 for a stepped clock */
	GPRSIM_A_IFINDEX, /* u32 */
	GPRSIM_A_IFNAME, /* string */
	GPRSIM_A_STATUS, /* nest, GPRSIM_A_STATUS_* */
	GPRSIM_A_STATS, /* nest, GPRSIM_A_STATS_* */
	GPRSIM_A_OUTCOME, /* nest, GPRSIM_A_OUTCOME_* */
	GPRSIM_A_CID, /* u32 */
	GPRSIM_A_APN, /* string */
	GPRSIM_A_PDP_TYPE, /* u32, enum gprsim_pdp_type */
	GPRSIM_A_AUTH, /* u32, enum gprsim_auth */
	GPRSIM_A_USER, /* string */
	GPRSIM_A_PASSWORD, /* string */
	GPRSIM_A_POWER, /* u32, enum gprsim_power */
	GPRSIM_A_SIM_PRESENT, /* u8, 0 or 1 */
	GPRSIM_A_LINE, /* string */
	GPRSIM_A_WORD, /* string, repeated */
	GPRSIM_A_TEXT, /* octets, repeated: the pieces of one text */
	GPRSIM_A_GROUPS, /* u32, enum gprsim_groups */
	GPRSIM_A_CHANGE, /* u32, enum gprsim_change */
	GPRSIM_A_BY_NETWORK, /* flag */
	GPRSIM_A_REMOVAL, /* u32, enum gprsim_removal */
	GPRSIM_A_TRACE_KIND, /* u32, enum gprsim_trace_kind */
	GPRSIM_A_SOURCE, /* string */

	__GPRSIM_A_MAX,
	GPRSIM_A_MAX = (__GPRSIM_A_MAX - 1)
};

enum {
	/* Anyone may ask. A dump: DAEMON, PID, RUN_DIR, TIME, SPEED. */
	GPRSIM_CMD_DAEMON_GET = 1,
	/* Do or dump: DAEMON, INDEX, TIME, SPEED, [IFINDEX, IFNAME], STATUS, STATS. */
	GPRSIM_CMD_MODEM_GET,

	/*
	 * Requests need CAP_NET_ADMIN and are relayed to the daemon. Unless one is
	 * refused with NLMSG_ERROR, any number of OUTPUT and then one OUTCOME follow
	 * with its sequence number. An acknowledgment may come before or after them.
	 */
	GPRSIM_CMD_ATTACH,
	GPRSIM_CMD_DETACH,
	GPRSIM_CMD_CONNECT, /* [CID, APN, PDP_TYPE, AUTH, USER, PASSWORD] */
	GPRSIM_CMD_DISCONNECT, /* [CID] */
	GPRSIM_CMD_POWER, /* POWER */
	GPRSIM_CMD_SIM, /* SIM_PRESENT */
	GPRSIM_CMD_AT, /* LINE */
	GPRSIM_CMD_COMMAND, /* WORD..., [TEXT...]; INDEX may be left out */
	GPRSIM_CMD_SUBSCRIBE, /* GROUPS: how the control socket joins groups; no INDEX */
	GPRSIM_CMD_OUTPUT, /* TEXT... */
	GPRSIM_CMD_OUTCOME, /* OUTCOME, [TEXT..., CID] */

	/* The group "events". */
	GPRSIM_CMD_MODEM_ADD_NTF, /* as MODEM_GET */
	GPRSIM_CMD_MODEM_DEL_NTF, /* DAEMON, INDEX, REMOVAL */
	GPRSIM_CMD_STATUS_NTF, /* as MODEM_GET, and CHANGE, [OUTCOME, BY_NETWORK, CID] */
	GPRSIM_CMD_DAEMON_DEL_NTF, /* DAEMON */
	/* The group "trace", which needs CAP_NET_ADMIN. */
	GPRSIM_CMD_TRACE_NTF, /* DAEMON, [INDEX], TIME, TRACE_KIND, SOURCE, TEXT */

	__GPRSIM_CMD_MAX,
	GPRSIM_CMD_MAX = (__GPRSIM_CMD_MAX - 1)
};

#endif /* _UAPI_LINUX_GPRSIM_H */
