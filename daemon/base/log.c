// SPDX-License-Identifier: GPL-2.0-or-later
/* Logging to standard error. */
#include "base/log.h"

#include <osmocom/core/application.h>
#include <osmocom/core/utils.h>

static const struct log_info_cat categories[] = {
	[DMAIN] = { .name = "DMAIN", .description = "Daemon", .enabled = 1 },
	[DBACKEND] = { .name = "DBACKEND", .description = "Back end", .enabled = 1 },
	[DMS] = { .name = "DMS", .description = "Mobile station", .enabled = 1 },
	[DNET] = { .name = "DNET", .description = "Network", .enabled = 1 },
	[DHOST] = { .name = "DHOST", .description = "Host interfaces", .enabled = 1 },
};

static const struct log_info log_info = { .cat = categories, .num_cat = ARRAY_SIZE(categories) };

void log_start(void *ctx, int level)
{
	if (!osmo_log_info)
		osmo_init_logging2(ctx, &log_info);
	/* Unqueued, so that the last lines before an exit are not lost. */
	log_target_file_switch_to_stream(osmo_stderr_target);
	log_set_use_color(osmo_stderr_target, 0);
	log_set_print_filename2(osmo_stderr_target, LOG_FILENAME_NONE);
	log_set_print_category(osmo_stderr_target, 0);
	log_set_print_category_hex(osmo_stderr_target, 0);
	log_set_print_level(osmo_stderr_target, 1);
	log_set_log_level(osmo_stderr_target, level);
}
