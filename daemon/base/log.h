/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Categories for libosmocore's LOGP(). Notices and errors go to standard error. */
#pragma once

#include <osmocom/core/logging.h>

enum { DMAIN, DBACKEND, DMS, DNET, DHOST };

void log_start(void *ctx, int level);
