// SPDX-License-Identifier: GPL-2.0-or-later
/* Datagrams from the SGSN, each after an octet of length, once Gb is up. */
#include <osmocom/core/talloc.h>
#include <osmocom/core/utils.h>

#include "unit/sgsn_mock.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t len);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t len)
{
	struct sgsn_mock *sgsn = sgsn_mock_create();

	sgsn_mock_bring_up(sgsn);
	for (size_t at = 0; at < len; at += 1 + data[at])
		sgsn_mock_send(sgsn, data + at + 1, OSMO_MIN(data[at], len - at - 1));
	talloc_free(sgsn);
	return 0;
}
