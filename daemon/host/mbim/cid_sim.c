// SPDX-License-Identifier: GPL-2.0-or-later
/* The SIM: whether it is ready, its identities, and its codes. */
#include <errno.h>

#include "host/mbim/internal.h"

#define MIN_PIN_LEN 4
#define MAX_PIN_LEN 8
#define PIN_KINDS 10 /* in the PIN list, which starts with PIN1 */
#define PIN_FORMAT_NUMERIC 1

enum ready_state {
	NOT_INITIALIZED,
	INITIALIZED,
	SIM_NOT_INSERTED,
	BAD_SIM,
	DEVICE_LOCKED = 6,
};

enum pin_type { PIN1 = 2, PUK1 = 11 };
enum pin_operation { PIN_ENTER, PIN_ENABLE, PIN_DISABLE, PIN_CHANGE };
enum pin_mode { PIN_ENABLED = 1, PIN_DISABLED };

static enum ready_state ready_state(struct mbim *mbim)
{
	switch (mbim_check(mbim, MBIM_NEEDS_PIN)) {
	case MBIM_SUCCESS:
		return INITIALIZED;
	case MBIM_SIM_NOT_INSERTED:
		return SIM_NOT_INSERTED;
	case MBIM_BAD_SIM:
		return BAD_SIM;
	case MBIM_PIN_REQUIRED:
		return DEVICE_LOCKED;
	default:
		return NOT_INITIALIZED;
	}
}

static void show_subscriber(struct mbim *mbim, struct mbim_buffer *buffer)
{
	enum ready_state state = ready_state(mbim);
	const struct sim *sim = ms_sim(mbim->ms);
	bool ready = sim && state == INITIALIZED, has_number = ready && sim->card.msisdn[0];
	struct mbim_writer out = mbim_write(buffer, MBIM_WORDS(has_number ? 9 : 7));

	mbim_put_u32(&out, state);
	mbim_put_string(&out, ready ? sim->card.imsi : "", sizeof(sim->card.imsi));
	mbim_put_string(&out, sim && state != NOT_INITIALIZED ? sim->card.iccid : "",
			sizeof(sim->card.iccid));
	mbim_put_u32(&out, 0); /* the host may show the IMSI */
	mbim_put_u32(&out, has_number);
	if (has_number)
		mbim_put_string(&out, sim->card.msisdn, sizeof(sim->card.msisdn));
}

static void show_pin(struct mbim *mbim, struct mbim_buffer *buffer)
{
	struct mbim_writer out = mbim_write(buffer, MBIM_WORDS(3));
	const struct sim *sim = ms_sim(mbim->ms);
	enum sim_lock lock = sim_lock_state(sim);
	bool blocked = lock == SIM_NEEDS_PUK || lock == SIM_DEAD;

	mbim_put_u32(&out, blocked ? PUK1 : PIN1);
	mbim_put_u32(&out, lock != SIM_READY);
	mbim_put_u32(&out, blocked ? sim->card.puk_tries : sim->card.pin_tries);
}

/* Returns what the sim_*() calls do. */
static int use_pin(struct sim *sim, enum pin_operation operation, const char *pin,
		   const char *new_pin)
{
	bool lock = operation == PIN_ENABLE;

	if (operation == PIN_ENTER)
		return sim_verify_pin(sim, pin);
	if (operation == PIN_CHANGE)
		return sim_change_pin(sim, pin, new_pin);
	/* The card refuses to set what is set already, but the user has what was asked for. */
	return sim->card.pin_lock == lock ? 0 : sim_set_pin_lock(sim, pin, lock);
}

static enum mbim_status set_pin(struct mbim *mbim, struct mbim_reader *in,
				struct ms_request *request)
{
	uint32_t type = mbim_get_u32(in), operation = mbim_get_u32(in);
	char code[MAX_PIN_LEN + 1], new_pin[MAX_PIN_LEN + 1];
	bool valid = mbim_get_string(in, code, sizeof(code));
	struct sim *sim = ms_sim(mbim->ms);
	int rc;

	valid &= mbim_get_string(in, new_pin, sizeof(new_pin));
	if (in->malformed)
		return MBIM_MALFORMED;
	if (type != PIN1 && type != PUK1)
		return MBIM_NO_DEVICE_SUPPORT;
	if (!valid || operation > (type == PIN1 ? PIN_CHANGE : PIN_ENTER))
		return MBIM_INVALID_PARAMETERS;
	if (operation != PIN_ENTER && sim_lock_state(sim) != SIM_READY)
		return MBIM_PIN_REQUIRED;
	if (type == PIN1 && (operation == PIN_ENTER || operation == PIN_CHANGE) &&
	    !sim->card.pin_lock)
		return MBIM_PIN_DISABLED;

	rc = type == PUK1 ? sim_unblock(sim, code, new_pin) :
			    use_pin(sim, operation, code, new_pin);
	ms_sim_changed(mbim->ms);
	if (rc == -EINVAL)
		return MBIM_INVALID_PARAMETERS;
	return rc < 0 ? MBIM_FAILURE : MBIM_SUCCESS;
}

static void show_pin_list(struct mbim *mbim, struct mbim_buffer *buffer)
{
	struct mbim_writer out = mbim_write(buffer, PIN_KINDS * MBIM_WORDS(4));

	mbim_put_u32(&out, ms_sim(mbim->ms)->card.pin_lock ? PIN_ENABLED : PIN_DISABLED);
	mbim_put_u32(&out, PIN_FORMAT_NUMERIC);
	mbim_put_u32(&out, MIN_PIN_LEN);
	mbim_put_u32(&out, MAX_PIN_LEN);
}

const struct mbim_command mbim_sim_commands[] = {
	{ MBIM_CID_SUBSCRIBER_READY_STATUS, show_subscriber, .indicates = mbim_on_status },
	{ MBIM_CID_PIN, show_pin, .query.need = MBIM_NEEDS_SIM,
	  .set = { MBIM_WORDS(6), MBIM_NEEDS_SIM, set_pin } },
	{ MBIM_CID_PIN_LIST, show_pin_list, .query.need = MBIM_NEEDS_SIM },
	{}
};
