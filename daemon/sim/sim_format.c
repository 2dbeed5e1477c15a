// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The text of a state file. Version 2 is version 1 with more keys, so one reader
 * serves both. Any key but the IMSI may be missing, and then the card keeps its
 * configured value; one that is not known is kept as it is. So a new key needs a
 * row in sim_settings[] and a line in sim_card_format(), and no new version.
 */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include <osmocom/core/crc16.h>
#include <osmocom/core/talloc.h>
#include <osmocom/core/utils.h>

#include "sim/sim_files.h"
#include "sim/sim_store.h"

#define MAGIC "gprsim-sim "
#define CHECK_FORMAT "check = %04x\n"
#define CHECK_LEN (sizeof("check = 0000\n") - 1)
#define EQUALS " = "
#define BLANKS " \t"

#define ADD(text, ...) (*(text) = talloc_asprintf_append_buffer(*(text), __VA_ARGS__))

static void add_plmns(char **text, const char *key, const struct sim_plmn_list *list)
{
	ADD(text, "%s = %s", key, list->count ? "" : "none");
	for (unsigned int i = 0; i < list->count; i++)
		ADD(text, "%s%s", i ? "," : "", osmo_plmn_name(&list->plmn[i]));
	ADD(text, "\n");
}

static void add_domain(char **text, const char *prefix, enum sim_update_status status,
		       const struct sim_key *key)
{
	ADD(text, "%sstatus = %s\n", prefix, sim_status_names[status - SIM_UPDATED]);
	ADD(text, "%scksn = %u\n", prefix, key->cksn);
	ADD(text, "%skc = %s\n", prefix, osmo_hexdump_nospc(key->kc, sizeof(key->kc)));
	ADD(text, "%skc128 = %s\n", prefix,
	    key->has_kc128 ? osmo_hexdump_nospc(key->kc128, sizeof(key->kc128)) : "none");
}

static void add_eps(char **text, const struct sim_eps *eps)
{
	const struct nas_context *context = &eps->context;
	char guti[L3_GUTI_TEXT_SIZE] = "none";

	if (eps->has_guti)
		l3_guti_text(&eps->guti, guti, sizeof(guti));
	ADD(text, "guti = %s\ntai = %s\n", guti, osmo_lai_name(&eps->tai));
	ADD(text, "eps-status = %s\n", sim_status_names[eps->status - SIM_UPDATED]);
	ADD(text, "ksi = %u\n", context->ksi);
	if (context->ksi == NAS_NO_KEY)
		return;
	ADD(text, "kasme = %s\n", osmo_hexdump_nospc(context->kasme, sizeof(context->kasme)));
	ADD(text, "eea = %u\neia = %u\n", context->eea, context->eia);
	ADD(text, "uplink-count = %u\ndownlink-count = %u\n", context->uplink, context->downlink);
}

char *sim_card_format(void *ctx, const struct sim_card *card)
{
	char *text = talloc_asprintf(ctx, "imsi = %s\n", card->imsi);

	ADD(&text, "pin = %s\npin-lock = %s\n", card->pin, card->pin_lock ? "on" : "off");
	ADD(&text, "pin-tries = %u\npuk-tries = %u\n", card->pin_tries, card->puk_tries);
	ADD(&text, "sqn = %" PRIu64 "\n", card->sqn);
	add_plmns(&text, "forbidden", &card->forbidden);
	add_plmns(&text, "preferred", &card->preferred);
	ADD(&text, "lai = %s\ntmsi = 0x%08x\n", osmo_lai_name(&card->lai), card->tmsi);
	add_domain(&text, "", card->status, &card->key);
	ADD(&text, "rai = %s\nptmsi = 0x%08x\n", osmo_rai_name(&card->rai), card->ptmsi);
	ADD(&text, "signature = 0x%06x\n", card->ptmsi_signature);
	add_domain(&text, "gprs-", card->gprs_status, &card->gprs_key);
	/* Only a USIM has these. */
	if (card->algorithm == SIM_MILENAGE || card->eps.has_guti)
		add_eps(&text, &card->eps);
	ADD(&text, "smsc = %s\n", card->smsc[0] ? card->smsc : "none");
	ADD(&text, "sms-reference = %u\n", card->sms_reference);
	ADD(&text, "sms-exceeded = %s\n", card->sms_exceeded ? "on" : "off");
	return text;
}

/* Without the ones that pad them. */
static void add_records(char **text, const struct sim *sim, enum sim_records file)
{
	const struct sim_record_file *kind = &sim_record_files[file];

	for (unsigned int index = 1; index <= kind->count; index++) {
		const uint8_t *record = sim_record(sim, file, index);
		int len = (int)kind->len;

		if (!record)
			continue;
		while (len > 1 && record[len - 1] == 0xff)
			len--;
		ADD(text, "%s-%u = %s\n", kind->key, index, osmo_hexdump_nospc(record, len));
	}
}

static uint16_t check_of(const char *text, size_t len)
{
	return osmo_crc16(0xffff, (const uint8_t *)text, len);
}

char *sim_state_format(void *ctx, const struct sim *sim)
{
	char *card = sim_card_format(ctx, &sim->card);
	char *text =
		talloc_asprintf(ctx, MAGIC "%d\n%s%s", SIM_STATE_VERSION, card, sim->unknown ?: "");

	talloc_free(card);
	for (enum sim_records file = 0; file < SIM_RECORD_FILES; file++)
		add_records(&text, sim, file);
	ADD(&text, CHECK_FORMAT, check_of(text, strlen(text)));
	return text;
}

/* -ENOENT if @key names no record. */
static int parse_record(struct sim *sim, const char *key, const char *value, struct error *err)
{
	const char *dash = strrchr(key, '-');
	uint8_t record[SIM_MAX_FILE];
	long long index;

	for (enum sim_records file = 0; dash && file < SIM_RECORD_FILES; file++) {
		const struct sim_record_file *kind = &sim_record_files[file];

		if (key + strlen(kind->key) != dash || strncmp(key, kind->key, dash - key) ||
		    dash[1 + strspn(dash + 1, "0123456789")])
			continue;
		memset(record, 0xff, kind->len);
		if (text_to_int("the record's number", dash + 1, 1, kind->count, &index, err) ||
		    text_to_octets(key, value, record, 1, kind->len, err) < 0)
			return -EINVAL;
		sim_set_record(sim, file, index, record);
		return 0;
	}
	return -ENOENT;
}

static int parse_line(struct sim *sim, char *key, struct error *err)
{
	char *value = strstr(key, EQUALS);
	int rc;

	if (!value)
		return error_set(err, -EINVAL, "it is not KEY = VALUE");
	*value = '\0';
	value += strlen(EQUALS);
	if (setting_find(sim_settings, key))
		return setting_apply(sim_settings, &sim->card, key, value, err);
	rc = parse_record(sim, key, value, err);
	if (rc != -ENOENT)
		return rc;
	sim->unknown = sim->unknown ?: talloc_strdup(sim, "");
	ADD(&sim->unknown, "%s" EQUALS "%s\n", key, value);
	return 0;
}

/* Drops what an editor may have added: blank lines, and blanks around a line. */
static char *tidy(void *ctx, const char *text)
{
	char *clean = talloc_size(ctx, strlen(text) + 2), *end = clean;

	while (*(text += strspn(text, BLANKS "\n"))) {
		size_t len = strcspn(text, "\n");

		end = mempcpy(end, text, len);
		while (strchr(BLANKS, end[-1]))
			end--;
		*end++ = '\n';
		text += len;
	}
	*end = '\0';
	return clean;
}

/* Checks the first line and the last, and cuts the last off. */
static int check_frame(char *text, struct error *err)
{
	size_t len = strlen(text);
	char check[CHECK_LEN + 1];
	unsigned long version;

	if (strncmp(text, MAGIC, strlen(MAGIC)) || len < CHECK_LEN)
		return error_set(err, -EINVAL, "it is not a SIM state file");
	version = strtoul(text + strlen(MAGIC), NULL, 10);
	if (!version || version > SIM_STATE_VERSION)
		return error_set(err, -EINVAL,
				 "its format is version %lu, and this gprsim reads 1 to %d",
				 version, SIM_STATE_VERSION);
	len -= CHECK_LEN;
	snprintf(check, sizeof(check), CHECK_FORMAT, check_of(text, len));
	if (!len || text[len - 1] != '\n' || strcmp(text + len, check))
		return error_set(err, -EINVAL,
				 "it is damaged: its last line does not match the rest");
	text[len] = '\0';
	return 0;
}

int sim_state_parse(struct sim *sim, const char *text, struct error *err)
{
	const struct sim_card configured = sim->card;
	char *clean = tidy(sim, text), *rest = clean;
	int rc = check_frame(clean, err);

	strsep(&rest, "\n");
	for (unsigned int line = 2; !rc && rest && *rest; line++) {
		rc = parse_line(sim, strsep(&rest, "\n"), err);
		if (rc)
			error_prefix(err, "it is damaged at line %u: ", line);
	}
	talloc_free(clean);
	if (!rc && strcmp(sim->card.imsi, configured.imsi))
		return error_set(err, -EINVAL, "it belongs to IMSI %s", sim->card.imsi);
	return rc ? -EINVAL : 0;
}
