/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Which attribute carries which counter of a link, for the module and the daemon alike. */
#pragma once

/* Initialises an array, indexed by attribute, of pointers into @stats, a struct link_stats. */
#define GPRSIM_COUNTERS(stats)                                            \
	{                                                                 \
		[GPRSIM_A_STATS_TX_FRAMES] = &(stats)->tx_frames,         \
		[GPRSIM_A_STATS_RX_FRAMES] = &(stats)->rx_frames,         \
		[GPRSIM_A_STATS_TX_PACKETS] = &(stats)->tx_packets,       \
		[GPRSIM_A_STATS_TX_BYTES] = &(stats)->tx_bytes,           \
		[GPRSIM_A_STATS_TX_DROPPED] = &(stats)->tx_dropped,       \
		[GPRSIM_A_STATS_RX_PACKETS] = &(stats)->rx_packets,       \
		[GPRSIM_A_STATS_RX_BYTES] = &(stats)->rx_bytes,           \
		[GPRSIM_A_STATS_RX_DROPPED] = &(stats)->rx_dropped,       \
		[GPRSIM_A_STATS_RX_MALFORMED] = &(stats)->rx_malformed,   \
		[GPRSIM_A_STATS_RX_BAD_FCS] = &(stats)->rx_bad_fcs,       \
		[GPRSIM_A_STATS_RX_DUPLICATE] = &(stats)->rx_duplicate,   \
		[GPRSIM_A_STATS_RX_WRONG_TLLI] = &(stats)->rx_wrong_tlli, \
	}
