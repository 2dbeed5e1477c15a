// SPDX-License-Identifier: GPL-2.0-or-later
/* The faults that switch cells, which every modem notices. */
#include <errno.h>
#include <string.h>

#include "fault/internal.h"

static void switch_cells(struct air *air, uint32_t cells, bool on)
{
	for (unsigned int i = 0; i < air->cell_count; i++) {
		struct cell_config config = *cell_config(air->cells[i]);

		if (!(cells & 1U << i))
			continue;
		config.on = on;
		cell_apply(air, air->cells[i]->name, &config);
	}
}

static void put_back(struct faults *faults, int modem, const struct undo *undo)
{
	switch_cells(faults->world->air, undo->cells_on, true);
	switch_cells(faults->world->air, undo->cells_off, false);
}

static uint32_t cells_on(const struct air *air)
{
	uint32_t cells = 0;

	for (unsigned int i = 0; i < air->cell_count; i++)
		cells |= (uint32_t)air->cells[i]->on << i;
	return cells;
}

/* Leaves just @wanted on for the time of @call, or until "clear". */
static void arrange(struct call *call, uint32_t wanted)
{
	struct air *air = call->faults->world->air;
	uint32_t on = cells_on(air);
	const struct undo undo = { .run = put_back,
				   .cells_on = on & ~wanted,
				   .cells_off = wanted & ~on };

	switch_cells(air, undo.cells_on, false);
	switch_cells(air, undo.cells_off, true);
	schedule_undo(call, NO_MODEM, call->time, &undo);
}

int cells_lose_coverage(struct call *call, struct error *err)
{
	schedule_undo_earlier(call);
	arrange(call, 0);
	return 0;
}

/* A SIM that had learnt its lesson would make the fault happen only once. */
static void unforbid(struct modem *modem, const struct osmo_plmn_id *plmn)
{
	struct sim_plmn_list *list = &modem->sim->card.forbidden;
	unsigned int kept = 0;

	for (unsigned int i = 0; i < list->count; i++)
		if (osmo_plmn_cmp(&list->plmn[i], plmn))
			list->plmn[kept++] = list->plmn[i];
	if (kept == list->count)
		return;
	list->count = kept;
	sim_commit(modem->sim);
	if (modem->ms)
		ms_sim_changed(modem->ms);
}

/* Has the first network other than the first cell's reject everything. Returns its cell's index. */
static int deny(struct call *call, struct error *err)
{
	static const char *const procedures[] = { "attach", "rau", "lu" };
	const struct air *air = call->faults->world->air;
	const struct osmo_plmn_id *plmn = NULL;
	struct modem *modem = NULL;
	unsigned int cell;

	for (cell = 1; cell < air->cell_count; cell++) {
		plmn = &cell_config(air->cells[cell])->plmn;
		if (osmo_plmn_cmp(plmn, &cell_config(air->cells[0])->plmn))
			break;
	}
	if (cell >= air->cell_count)
		return error_set(
			err, -ENOENT,
			"fault %s needs a cell of a second network; \"net add-cell V plmn=002-01\" makes one",
			call->fault->name);
	for (size_t i = 0; i < ARRAY_SIZE(procedures); i++) {
		int rc = fault_step(call, err, "net reject %s %u --plmn %s", procedures[i],
				    call->cause, osmo_plmn_name(plmn));

		if (rc)
			return rc;
	}
	while ((modem = fault_next_modem(call, modem)))
		unforbid(modem, plmn);
	schedule_undo_earlier(call);
	return (int)cell;
}

int cells_deny_visitor(struct call *call, struct error *err)
{
	int cell = deny(call, err);

	if (cell < 0)
		return cell;
	arrange(call, 1U << cell);
	return 0;
}

int cells_deny_selection(struct call *call, struct error *err)
{
	int cell = deny(call, err);

	if (cell < 0)
		return cell;
	arrange(call, cells_on(call->faults->world->air) | 1U << cell);
	return 0;
}
