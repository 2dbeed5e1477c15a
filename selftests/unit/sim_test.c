// SPDX-License-Identifier: GPL-2.0-or-later
/* The SIM: its codes, algorithms, files and stored state. */
#include <signal.h>

#include <osmocom/core/crc16.h>
#include <osmocom/core/talloc.h>

#include "base/env.h"
#include "base/text.h"
#include "kselftest_harness.h"
#include "sim/sim_store.h"

static struct error err;

static struct sim *card_with(const char *state_dir, const char *const *settings)
{
	struct sim_card card;

	sim_card_defaults(&card);
	for (; settings && *settings; settings += 2)
		if (setting_apply(sim_settings, &card, settings[0], settings[1], &err))
			abort();
	return sim_open(NULL, &card, state_dir, &err);
}

#define CARD(...) card_with(NULL, (const char *const[]){ __VA_ARGS__, NULL })

static const char *apdu(struct sim *sim, uint16_t file, const char *hex)
{
	uint8_t command[261], response[258];
	int len = osmo_hexparse(hex, command, sizeof(command));

	return osmo_hexdump_nospc(response, sim_apdu(sim, file, command, len, response));
}

TEST(pin_blocks_and_puk_unblocks)
{
	struct sim *sim = CARD("pin-lock", "on");

	EXPECT_EQ(-EINVAL, sim_verify_pin(sim, "12"));
	for (int i = 0; i < SIM_PIN_TRIES; i++) {
		EXPECT_EQ(SIM_NEEDS_PIN, sim_lock_state(sim));
		EXPECT_EQ(-EACCES, sim_verify_pin(sim, "0000"));
	}
	EXPECT_EQ(SIM_NEEDS_PUK, sim_lock_state(sim));
	EXPECT_EQ(-EPERM, sim_verify_pin(sim, "1234"));
	EXPECT_EQ(0, sim_unblock(sim, "12345678", "5555"));
	EXPECT_EQ(SIM_READY, sim_lock_state(sim));
	sim_reset(sim);
	EXPECT_EQ(SIM_NEEDS_PIN, sim_lock_state(sim));
	EXPECT_EQ(0, sim_verify_pin(sim, "5555"));
}

TEST(ten_wrong_puks_end_the_card)
{
	struct sim *sim = CARD("pin-tries", "0");

	for (int i = 0; i < SIM_PUK_TRIES; i++)
		EXPECT_EQ(-EACCES, sim_unblock(sim, "00000000", "5555"));
	EXPECT_EQ(SIM_DEAD, sim_lock_state(sim));
	EXPECT_EQ(-EPERM, sim_unblock(sim, "12345678", "5555"));
}

/* Test set 1 of TS 35.207. */
TEST(milenage)
{
	struct sim *sim = CARD("algorithm", "milenage", "ki", "465b5ce8b199b49faa5f0a2ee238a6bc",
			       "opc", "cd63cb71954a9f4e48a5994e37a02baf");
	uint8_t rand[16], autn[16];
	struct sim_auth auth;

	osmo_hexparse("23553cbe9637a89d218ae64dae47bf35", rand, sizeof(rand));
	osmo_hexparse("55f328b43577b9b94a9ffac354dfafb3", autn, sizeof(autn));
	ASSERT_EQ(SIM_AUTH_OK, sim_authenticate(sim, rand, autn, &auth));
	EXPECT_STREQ("a54211d5e3ba50bf", osmo_hexdump_nospc(auth.res, auth.res_len));
	EXPECT_STREQ("eae4be823af9a08b", osmo_hexdump_nospc(auth.key.kc, sizeof(auth.key.kc)));
	EXPECT_EQ(SIM_AUTH_SYNC_FAILURE, sim_authenticate(sim, rand, autn, &auth));
	autn[15] ^= 1;
	EXPECT_EQ(SIM_AUTH_MAC_FAILURE, sim_authenticate(sim, rand, autn, &auth));
}

TEST(files)
{
	struct sim *sim = CARD("pin-lock", "on", "forbidden", "002-01, 310-410");

	EXPECT_STREQ("980001010000000010f99000", apdu(sim, 0x2fe2, "a0b000000a"));
	EXPECT_STREQ("9804", apdu(sim, 0x6f07, "a0b0000009"));
	EXPECT_STREQ("63c3", apdu(sim, 0, "0020000100"));
	EXPECT_STREQ("9000", apdu(sim, 0, "a020000108 31323334ffffffff"));
	EXPECT_STREQ("0809101000000000109000", apdu(sim, 0x6f07, "a0b0000009"));
	EXPECT_STREQ("00f210130014ffffff9000", apdu(sim, 0x6f7b, "a0b0000009"));
	EXPECT_STREQ("9000", apdu(sim, 0x6f7b, "a0d6000003 ffffff"));
	EXPECT_EQ(1, sim->card.forbidden.count);
	EXPECT_STREQ("9804", apdu(sim, 0x6f20, "a0b0000009"));
	EXPECT_STREQ("9404", apdu(sim, 0x1234, "a0b0000001"));
}

TEST(files_of_records)
{
	struct sim *sim = CARD("smsc", "+4917");
	struct sim_contact contact;

	EXPECT_STREQ("00001b806f3c040011ffff010201b09000", apdu(sim, 0x6f3c, "a0c000000f"));
	EXPECT_STREQ("00ffff9000", apdu(sim, 0x6f3c, "a0b2280403"));
	EXPECT_STREQ("9402", apdu(sim, 0x6f3c, "a0b22904b0"));
	EXPECT_STREQ("6700", apdu(sim, 0x6f3c, "a0dc010401 03"));
	EXPECT_STREQ("fdffffffffffffffffffffffff03919471ff9000", apdu(sim, 0x6f42, "a0b2010412"));
	EXPECT_EQ(NULL, sim->records[SIM_MESSAGES]);

	EXPECT_STREQ("9000", apdu(sim, 0x6f3a,
				  "a0dc05041e 4100421b65ffffffffffffffffffffff "
				  "039121fcffffffffffffffff ffff"));
	ASSERT_TRUE(sim_contact_read(sim, 5, &contact));
	EXPECT_STREQ("A@B€", contact.name);
	EXPECT_STREQ("+12p", contact.number);
	EXPECT_FALSE(sim_contact_read(sim, 4, &contact));
}

TEST(contacts_are_written_whole_or_not_at_all)
{
	struct sim *sim = CARD("pin-lock", "off");
	struct sim_contact contact;

	ASSERT_EQ(0, sim_contact_write(sim, 100, &(struct sim_contact){ "*31#5w", "Наташа!" }));
	EXPECT_EQ(-E2BIG, sim_contact_write(sim, 100, &(struct sim_contact){ "1", "Наташа!!" }));
	EXPECT_EQ(-EINVAL, sim_contact_write(sim, 100, &(struct sim_contact){ "1x", "" }));
	EXPECT_EQ(-ERANGE, sim_contact_write(sim, 101, NULL));
	ASSERT_TRUE(sim_contact_read(sim, 100, &contact));
	EXPECT_STREQ("Наташа!", contact.name);
	EXPECT_STREQ("*31#5w", contact.number);
	EXPECT_EQ(0, sim_contact_write(sim, 100, NULL));
	EXPECT_FALSE(sim_contact_read(sim, 100, &contact));
}

FIXTURE(store)
{
	char dir[32];
	char path[64];
};

FIXTURE_SETUP(store)
{
	OSMO_STRLCPY_ARRAY(self->dir, "/tmp/gprsim-test-XXXXXX");
	ASSERT_NE(NULL, mkdtemp(self->dir));
	snprintf(self->path, sizeof(self->path), "%s/001010000000001.sim", self->dir);
}

FIXTURE_TEARDOWN(store)
{
	unlink(self->path);
	unlink(talloc_asprintf(NULL, "%s.new", self->path));
	rmdir(self->dir);
}

static void write_file(const char *path, const char *text, size_t len)
{
	FILE *file = fopen(path, "w");

	OSMO_ASSERT(file && text);
	fwrite(text, 1, len, file);
	fclose(file);
}

/* Every later release must open this file whole. */
static const char *version_1(void)
{
	return text_read_file(NULL, "selftests/fuzz/corpus/sim/version-1", &err);
}

static void write_text(const char *path, const char *text)
{
	write_file(path, text, strlen(text));
}

TEST_F(store, version_1_opens_whole)
{
	const char *text = version_1(), *keys = strchr(text, '\n'), *migrated;
	struct sim *sim;

	write_text(self->path, text);
	sim = card_with(self->dir, NULL);
	ASSERT_NE(NULL, sim) TH_LOG("%s", err.text);
	EXPECT_STREQ("4321", sim->card.pin);
	EXPECT_EQ(2, sim->card.pin_tries);
	EXPECT_EQ(0xc0000001, sim->card.ptmsi);
	EXPECT_EQ(SIM_ROAMING_NOT_ALLOWED, sim->card.status);
	EXPECT_STREQ("001-001", osmo_plmn_name(&sim->card.forbidden.plmn[1]));

	/* It stays as it is until something changes, and then every line goes into version 2. */
	EXPECT_EQ(0, sim_commit(sim));
	EXPECT_STREQ(text, text_read_file(NULL, self->path, &err));
	ASSERT_EQ(0, sim_contact_write(sim, 1, &(struct sim_contact){ "112", "Help" }));
	migrated = text_read_file(NULL, self->path, &err);
	EXPECT_EQ(0, strncmp(migrated, "gprsim-sim 2\n", 13));
	EXPECT_EQ(0, strncmp(migrated + 12, keys, strstr(keys, "check") - keys));
	EXPECT_STREQ(migrated, sim_state_format(NULL, card_with(self->dir, NULL)));
}

TEST_F(store, version_2_opens_whole)
{
	const char *text = text_read_file(NULL, "selftests/fuzz/corpus/sim/version-2", &err);
	struct sim_contact contact;
	struct sim *sim;

	write_text(self->path, text);
	sim = card_with(self->dir, NULL);
	ASSERT_NE(NULL, sim) TH_LOG("%s", err.text);
	EXPECT_STREQ("+4917", sim->card.smsc);
	EXPECT_EQ(9, sim->card.sms_reference);
	EXPECT_TRUE(sim->card.sms_exceeded);
	EXPECT_STREQ("0300040381", osmo_hexdump_nospc(sim_record(sim, SIM_MESSAGES, 40), 5));
	EXPECT_EQ(7, sim_record(sim, SIM_ME_MESSAGES, 100)[0]);
	ASSERT_TRUE(sim_contact_read(sim, 2, &contact));
	EXPECT_STREQ("Help", contact.name);
}

static char *checked(const char *body)
{
	return talloc_asprintf(NULL, "%scheck = %04x\n", body,
			       osmo_crc16(0xffff, (const uint8_t *)body, strlen(body)));
}

TEST_F(store, keys_may_be_missing_or_unknown)
{
	struct sim *sim;

	write_text(self->path, checked("gprsim-sim 2\nimsi = 001010000000001\nlater = a b\n"));
	sim = card_with(self->dir, (const char *const[]){ "sqn", "5", NULL });
	ASSERT_NE(NULL, sim) TH_LOG("%s", err.text);
	EXPECT_EQ(5, sim->card.sqn++);
	EXPECT_EQ(0, sim_commit(sim));
	EXPECT_NE(NULL, strstr(text_read_file(NULL, self->path, &err), "\nlater = a b\n"));

	write_text(self->path, checked("gprsim-sim 3\n"));
	EXPECT_EQ(NULL, card_with(self->dir, NULL));
	EXPECT_NE(NULL, strstr(err.text, "version 3"));
}

TEST_F(store, the_check_is_a_line_of_its_own)
{
	write_text(self->path, checked("gprsim-sim 2\nimsi = 001010000000001\nlater = "));
	EXPECT_EQ(NULL, card_with(self->dir, NULL));
	EXPECT_NE(NULL, strstr(err.text, "damaged"));
}

TEST_F(store, reads_the_same_however_it_was_saved)
{
	static const char *const line_ends[] = { "\r\n", " \t\n", "\n\n", " \r\n \r\n", "\n  " };
	char *expected;

	write_text(self->path, version_1());
	expected = sim_state_format(NULL, card_with(self->dir, NULL));
	for (size_t i = 0; i < 2 * ARRAY_SIZE(line_ends); i++) {
		const char *end = line_ends[i / 2];
		FILE *file = fopen(self->path, "w");
		bool utf16 = i % 2;
		struct sim *sim;

		OSMO_ASSERT(file);
		fputs(utf16 ? "\xff\xfe" : "\xef\xbb\xbf", file);
		for (const char *c = talloc_asprintf(NULL, "\n%s", version_1()); *c; c++)
			for (size_t k = 0; k < (*c == '\n' ? strlen(end) : 1); k++)
				fwrite((char[2]){ *c == '\n' ? end[k] : *c }, 1, 1 + utf16, file);
		fclose(file);
		sim = card_with(self->dir, NULL);
		ASSERT_NE(NULL, sim) TH_LOG("%zu: %s", i, err.text);
		EXPECT_STREQ(expected, sim_state_format(NULL, sim));
	}
}

TEST_F(store, a_record_that_cannot_be_stored_is_not_taken)
{
	struct sim *sim = card_with("/nonexistent", NULL);
	uint8_t record[SIM_MESSAGE_LEN] = { 3 };

	EXPECT_EQ(-EIO, sim_write_record(sim, SIM_MESSAGES, 1, record));
	EXPECT_EQ(NULL, sim_record(sim, SIM_MESSAGES, 1));
}

TEST_F(store, damage_is_reported_and_left)
{
	char *text = talloc_strdup(NULL, version_1());
	size_t len = strlen(text);

	for (size_t at = 0; at < len - 1; at++) {
		write_file(self->path, text, at);
		EXPECT_EQ(NULL, card_with(self->dir, NULL)) TH_LOG("cut at %zu", at);
		text[at] ^= 4;
		write_file(self->path, text, len);
		EXPECT_EQ(NULL, card_with(self->dir, NULL)) TH_LOG("changed at %zu", at);
		EXPECT_NE(NULL, strstr(err.text, self->path));
		if (at == len / 2)
			EXPECT_STREQ(text, text_read_file(NULL, self->path, &err));
		text[at] ^= 4;
	}
}

static void commit_for_ever(struct sim *sim, int closed_after_first)
{
	for (bool first = true;; first = false) {
		sim->card.ptmsi = ++sim->card.sqn;
		sim_commit(sim);
		if (first)
			close(closed_after_first);
	}
}

TEST_F(store, kill_at_any_moment)
{
	uint64_t seed = 1;

	for (int round = 0; round < 40; round++) {
		struct sim *sim = card_with(self->dir, NULL);
		int started[2];
		pid_t writer;
		char byte;

		ASSERT_NE(NULL, sim) TH_LOG("%s", err.text);
		ASSERT_GE(sim->card.sqn, round);
		ASSERT_EQ(sim->card.ptmsi, round ? sim->card.sqn : SIM_NO_TMSI);
		ASSERT_EQ(0, pipe(started));
		writer = fork();
		if (!writer)
			commit_for_ever(sim, started[1]);
		close(started[1]);
		ASSERT_EQ(0, read(started[0], &byte, 1));
		usleep(random_below(&seed, 2000));
		kill(writer, SIGKILL);
		waitpid(writer, NULL, 0);
		close(started[0]);
	}
}

static void __attribute__((constructor)) start_log(void)
{
	log_start(NULL, LOGL_FATAL);
}

TEST_HARNESS_MAIN
