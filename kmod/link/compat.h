/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * All that differs between the link layer in the module and in the daemon:
 * memory, byte order, and the packet buffer, which is an sk_buff or a msgb.
 * A buffer is always linear and writable. Nothing here sleeps.
 */
#pragma once

#ifdef __KERNEL__

#include <linux/errno.h>
#include <linux/in.h>
#include <linux/in6.h>
#include <linux/kernel.h>
#include <linux/skbuff.h>
#include <linux/slab.h>
#include <linux/string.h>
#if __has_include(<linux/unaligned.h>)
#include <linux/unaligned.h>
#else
#include <asm/unaligned.h>
#endif

#define link_buf sk_buff
#define link_queue sk_buff_head

#define link_zalloc(size) kzalloc(size, GFP_ATOMIC)
#define link_free kfree
#define link_wipe memzero_explicit
#define link_lowest_bit __ffs64

#define link_buf_new(size) alloc_skb(size, GFP_ATOMIC)
#define link_buf_free consume_skb
#define link_buf_reserve skb_reserve
#define link_buf_push skb_push
#define link_buf_pull skb_pull_inline
#define link_buf_put skb_put
#define link_buf_trim __skb_trim

#define link_queue_init __skb_queue_head_init
#define link_enqueue __skb_queue_tail
#define link_dequeue __skb_dequeue

#else

#include <endian.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include <osmocom/core/msgb.h>
#include <osmocom/core/utils.h>

#define link_buf msgb
#define link_queue llist_head

#define link_zalloc(size) calloc(1, size)
#define link_free free
#define link_wipe explicit_bzero
#define link_lowest_bit __builtin_ctzll

#define link_buf_new(size) msgb_alloc(size, "link")
#define link_buf_free msgb_free
#define link_buf_reserve msgb_reserve
#define link_buf_push msgb_push
#define link_buf_pull msgb_pull
#define link_buf_put msgb_put
#define link_buf_trim msgb_trim

#define link_queue_init INIT_LLIST_HEAD
#define link_enqueue msgb_enqueue
#define link_dequeue msgb_dequeue

#define get_unaligned_be16 osmo_load16be
#define get_unaligned_be32 osmo_load32be
#define put_unaligned_be16 osmo_store16be
#define put_unaligned_be32 osmo_store32be

/* libosmocore's 64-bit accessors go octet by octet, which is too slow for the FCS. */
static inline uint64_t get_unaligned_le64(const void *from)
{
	uint64_t value;

	memcpy(&value, from, sizeof(value));
	return le64toh(value);
}

static inline void put_unaligned_le64(uint64_t value, void *to)
{
	value = htole64(value);
	memcpy(to, &value, sizeof(value));
}

#define get_unaligned_be64(from) __builtin_bswap64(get_unaligned_le64(from))
#define put_unaligned_be64(value, to) put_unaligned_le64(__builtin_bswap64(value), to)

#endif
