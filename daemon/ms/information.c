// SPDX-License-Identifier: GPL-2.0-or-later
/* MM INFORMATION and GMM INFORMATION: TS 24.008 4.3.6 and 4.7.12. */
#include "ms/mobile.h"

/* A name that is too long loses whole characters. */
static void copy_name(char *to, size_t size, const char *name)
{
	size_t len = strnlen(name, size - 1);

	while (len && (name[len] & 0xc0) == 0x80)
		len--;
	memcpy(to, name, len);
	to[len] = '\0';
}

void information_receive(struct ms *ms, const struct l3_msg *msg)
{
	struct information *info = &ms->information;
	struct osmo_plmn_id plmn = area_plmn(&ms->select.serving.rai);

	if (osmo_plmn_cmp(&plmn, &info->plmn)) {
		info->plmn = plmn;
		info->long_name[0] = '\0';
		info->short_name[0] = '\0';
	}
	if (msg->has.long_name)
		copy_name(info->long_name, sizeof(info->long_name), msg->long_name);
	if (msg->has.short_name)
		copy_name(info->short_name, sizeof(info->short_name), msg->short_name);

	if (msg->has.zone)
		info->zone = (int)msg->zone;
	if (msg->has.time) {
		info->has_time = true;
		info->utc = msg->time.utc;
		info->zone = (int)msg->time.zone;
		info->received = clock_now(ms->env->clock);
	}
	if (info->has_time && (msg->has.time || msg->has.zone))
		event_post(ms, &(struct ms_event){ .type = MS_EVENT_TIME, .by_network = true });
}

bool ms_network_time(struct ms *ms, int64_t *utc, int *zone)
{
	const struct information *info = &ms->information;

	if (!info->has_time)
		return false;
	*utc = info->utc + (int64_t)((clock_now(ms->env->clock) - info->received) / SECONDS(1));
	*zone = info->zone;
	return true;
}
