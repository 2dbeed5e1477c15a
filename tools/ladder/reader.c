// SPDX-License-Identifier: GPL-2.0-or-later
/* Reads back what gprsimd --pcap wrote. */
#include "reader.h"

#include <byteswap.h>
#include <errno.h>
#include <string.h>

#include <osmocom/core/bits.h>
#include <osmocom/gprs/protocol/gsm_08_18.h>
#include <osmocom/gsm/tlv.h>

#include "air/capture_format.h"

#define PCAPNG_MAGIC 0x0a0d0d0a
#define TAG_HEADER 4
#define UNITDATA_HEADER 8 /* type, TLLI and QoS profile */

static uint32_t native(const struct reader *reader, uint32_t value)
{
	return reader->swapped ? bswap_32(value) : value;
}

int reader_start(struct reader *reader, FILE *file, struct error *err)
{
	struct pcap_header header = { 0 };
	size_t whole = fread(&header, sizeof(header), 1, file);

	*reader = (struct reader){ .file = file, .swapped = header.magic == bswap_32(PCAP_MAGIC) };
	if (ferror(file))
		return error_set(err, -EINVAL, "%m");
	if (header.magic == PCAPNG_MAGIC)
		return error_set(err, -EINVAL,
				 "this is pcapng; convert it with \"editcap -F pcap\"");
	if (!whole || native(reader, header.magic) != PCAP_MAGIC ||
	    native(reader, header.linktype) != LINKTYPE_EXPORTED_PDU)
		return error_set(err, -EINVAL, "this is not a capture from \"gprsimd --pcap\"");
	return 0;
}

static bool set_channel(struct capture_record *record, const char *name, size_t len)
{
	for (size_t channel = 0; channel < ARRAY_SIZE(dissectors); channel++) {
		/* The BCCH has the name of the CCCH, and reads as that. */
		if (channel != AIR_BCCH && len == sizeof(dissectors[0]) && *name &&
		    !memcmp(name, dissectors[channel], len)) {
			record->channel = channel;
			return true;
		}
	}
	return false;
}

static bool set_ends(struct reader *reader, struct capture_record *record, uint32_t source,
		     uint32_t destination)
{
	uint32_t cell = OSMO_MIN(source, destination), modem = OSMO_MAX(source, destination);

	if (cell <= CELL_ADDRESSES || cell > CELL_ADDRESSES + AIR_MAX_CELLS ||
	    modem < MODEM_ADDRESSES || modem > BROADCAST_ADDRESS)
		return false;
	reader->cell = (struct air_cell){ .arfcn = cell - CELL_ADDRESSES };
	record->uplink = source == modem;
	record->modem = modem == BROADCAST_ADDRESS ? NO_MODEM : (int)(modem - MODEM_ADDRESSES);
	return true;
}

/* Moves the record's data past the tags. */
static bool take_tags(struct reader *reader, struct capture_record *record)
{
	uint32_t source = 0, destination = 0;
	bool known = false;

	while (record->len >= TAG_HEADER) {
		uint16_t tag = osmo_load16be(record->data), len = osmo_load16be(record->data + 2);
		const uint8_t *value = record->data + TAG_HEADER;

		if (len > record->len - TAG_HEADER)
			break;
		record->data = value + len;
		record->len -= TAG_HEADER + len;
		if (tag == TAG_END)
			return known && set_ends(reader, record, source, destination);
		if (tag == TAG_DISSECTOR)
			known = set_channel(record, (const char *)value, len);
		else if (tag == TAG_IPV4_SOURCE && len == sizeof(source))
			source = osmo_load32be(value);
		else if (tag == TAG_IPV4_DESTINATION && len == sizeof(destination))
			destination = osmo_load32be(value);
	}
	return false;
}

/* Leaves only the LLC frame of a BSSGP UNITDATA. TS 48.018 11.1 has the two forms of length. */
static bool take_unitdata(struct reader *reader, struct capture_record *record)
{
	for (size_t at = UNITDATA_HEADER, len; at + 3 <= record->len; at += len) {
		const uint8_t *element = record->data + at;
		bool is_short = element[1] & 0x80;

		len = is_short ? element[1] & 0x7f : osmo_load16be(element + 1);
		at += is_short ? 2 : 3;
		if (len > record->len - at)
			break;
		if (*element == BSSGP_IE_CELL_ID && len == sizeof(reader->cell.identifier))
			memcpy(reader->cell.identifier, record->data + at, len);
		if (*element == BSSGP_IE_LLC_PDU) {
			record->data += at;
			record->len = len;
			return true;
		}
	}
	return false;
}

int reader_next(struct reader *reader, struct capture_record *record, struct error *err)
{
	struct pcap_record header;
	uint64_t time;

	if (!fread(&header, sizeof(header), 1, reader->file))
		return ferror(reader->file) ? error_set(err, -EINVAL, "%m") : 0;
	time = SECONDS(native(reader, header.seconds)) +
	       (uint64_t)native(reader, header.microseconds) * 1000;
	if (!reader->count++)
		reader->origin = time;
	*record = (struct capture_record){
		.time = time > reader->origin ? time - reader->origin : 0,
		.cell = &reader->cell,
		.data = reader->data,
		.len = native(reader, header.captured),
	};
	if (record->len <= sizeof(reader->data)) {
		if (fread(reader->data, 1, record->len, reader->file) < record->len)
			return 0;
		if (take_tags(reader, record) &&
		    (record->channel != AIR_LLC || take_unitdata(reader, record)))
			return 1;
	}
	return error_set(err, -EINVAL, "packet %lu is damaged, or not from \"gprsimd --pcap\"",
			 reader->count);
}
