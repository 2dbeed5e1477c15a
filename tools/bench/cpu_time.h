/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The clock of the benchmarks, which other load does not move. */
#pragma once

#include <time.h>

static inline double cpu_seconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
	return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}
