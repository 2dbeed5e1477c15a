/* SPDX-License-Identifier: GPL-2.0-or-later */
/* What differs between the kernels from Linux 6.1 on. */
#pragma once

#include <linux/eventfd.h>
#include <linux/hrtimer.h>
#include <linux/netdevice.h>
#include <linux/version.h>
#include <net/genetlink.h>

#define BEFORE_LINUX(major, minor) \
	(LINUX_VERSION_MAJOR * 100 + LINUX_VERSION_PATCHLEVEL < (major)*100 + (minor))

#if !BEFORE_LINUX(6, 5)
#include <net/gso.h>
#endif

#ifndef GENL_MCAST_CAP_NET_ADMIN
#define GENL_MCAST_CAP_NET_ADMIN GENL_UNS_ADMIN_PERM
#endif

#if BEFORE_LINUX(6, 3)
#define TTY_BOOL int
#else
#define TTY_BOOL bool
#endif

#if BEFORE_LINUX(6, 4)
#define WWAN_NO_CAPS
#else
#define WWAN_NO_CAPS NULL,
#endif

#if BEFORE_LINUX(6, 6)
#define TTY_SSIZE int
#define TTY_SIZE int
#define dump_attrs(cb) (genl_dumpit_info(cb)->attrs)
#else
#define TTY_SSIZE ssize_t
#define TTY_SIZE size_t
#define dump_attrs(cb) (genl_info_dump(cb)->attrs)
#endif

#if BEFORE_LINUX(6, 7)
#define RANGE_CONST
#else
#define RANGE_CONST const
#endif

#if BEFORE_LINUX(6, 8)
#define eventfd_signal(ctx) eventfd_signal(ctx, 1)
#endif

#if BEFORE_LINUX(6, 12)
#define netdev_set_lltx(dev) ((dev)->features |= NETIF_F_LLTX)
#else
#define netdev_set_lltx(dev) ((dev)->lltx = true)
#endif

#if BEFORE_LINUX(6, 13)
static inline void gprsim_hrtimer_setup(struct hrtimer *timer,
					enum hrtimer_restart (*function)(struct hrtimer *),
					clockid_t clock, enum hrtimer_mode mode)
{
	hrtimer_init(timer, clock, mode);
	timer->function = function;
}

#define hrtimer_setup gprsim_hrtimer_setup
#endif
