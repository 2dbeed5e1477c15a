/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Where the daemon and its clients meet when neither is given --run-dir. */
#pragma once

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

static inline void default_run_dir(char *path, size_t size)
{
	const char *runtime = getenv("XDG_RUNTIME_DIR");

	if (!geteuid())
		snprintf(path, size, "/run/gprsim");
	else if (runtime && *runtime)
		snprintf(path, size, "%s/gprsim", runtime);
	else
		snprintf(path, size, "/tmp/gprsim-%u", geteuid());
}
