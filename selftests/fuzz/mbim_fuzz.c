// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * MBIM into a live modem. An input is a row of steps: an octet that says what to
 * do, one for its argument, a length, and that many octets. The host checks the
 * form of all that comes back, and at the end that the port still works.
 */
#include <string.h>

#include <osmocom/core/talloc.h>

#include "unit/mbim_host.h"

enum step { TRANSFER, QUERY, SET, FRAGMENT, OPEN, WAIT, NETWORK, SIM, STEPS };

#define STEP_HEADER_LEN 3
#define MAX_STEPS 64

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void send_command(struct mbim_host *host, uint32_t cid, uint32_t type, const uint8_t *data,
			 size_t len)
{
	mbim_host_build(host, cid, type, "");
	osmo_store32le(len, host->command.data + MBIM_COMMAND_LEN - MBIM_WORDS(1));
	memcpy(host->command.data + MBIM_COMMAND_LEN, data, len);
	host->command.len += len;
	mbim_host_send(host);
}

static void take_step(struct mbim_host *host, enum step step, uint8_t argument, const uint8_t *data,
		      size_t len)
{
	static const char *const orders[] = {
		"clear",	 "cell A off",	     "cell A on",  "cell C on",
		"silent attach", "reject attach 11", "silent pdp", "reject pdp 27",
	};

	switch (step) {
	case TRANSFER:
		/* It may open the function anew, with any size. */
		host->max_transfer = MBIM_MAX_TRANSFER;
		host->port.byte_stream = argument & 1;
		mbim_host_transfer(host, data, len);
		host->port.byte_stream = false;
		break;
	case FRAGMENT:
		memcpy(host->command.data, data, len);
		mbim_host_fragment(host, argument >> 4, argument & 0xf, 0, len);
		break;
	case OPEN:
		mbim_host_open(host, MBIM_MIN_TRANSFER + argument);
		break;
	case WAIT:
		mbim_host_wait(host, SECONDS(argument));
		break;
	case NETWORK:
		mbim_host_net(host, orders[argument % ARRAY_SIZE(orders)]);
		break;
	case SIM:
		if (argument & 1)
			ms_insert_sim(host->modem->ms, host->modem->sim);
		else
			ms_remove_sim(host->modem->ms);
		break;
	default:
		send_command(host, argument, step == SET ? MBIM_SET : MBIM_QUERY, data, len);
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct mbim_host *host = mbim_host_create("\n");
	const struct mbim_reply *reply;

	mbim_host_open(host, MBIM_MAX_TRANSFER);
	for (int i = 0; i < MAX_STEPS && size >= STEP_HEADER_LEN; i++) {
		size_t len = OSMO_MIN((size_t)data[2], size - STEP_HEADER_LEN);

		take_step(host, data[0] % STEPS, data[1], data + STEP_HEADER_LEN, len);
		data += STEP_HEADER_LEN + len;
		size -= STEP_HEADER_LEN + len;
	}
	mbim_host_open(host, MBIM_MAX_TRANSFER);
	reply = mbim_host_query(host, MBIM_CID_DEVICE_CAPS, "");
	OSMO_ASSERT(reply->type == MBIM_COMMAND_DONE && reply->status == MBIM_SUCCESS);
	talloc_free(host);
	return 0;
}
