// SPDX-License-Identifier: GPL-2.0-or-later
/* Values as people write them: what each reads as, and what is refused for being in doubt. */
#include <iconv.h>

#include <osmocom/core/talloc.h>

#include "l3/l3.h"
#include "harness.h"
#include "world/config.h"

static struct error err;

/* The text to read, and its value; or "!" and a piece of the error. */
struct sample {
	const char *text, *wanted;
};

static bool reads_all(const struct sample *samples, const char *(*reader)(const char *text))
{
	bool good = true;

	for (; samples->text; samples++) {
		const char *got = reader(samples->text), *wanted = samples->wanted;

		if (*wanted == '!' ? !got && strstr(err.text, wanted + 1) :
				     got && !strcmp(got, wanted))
			continue;
		printf("# %s: wanted %s, got %s\n", samples->text, wanted, got ?: err.text);
		good = false;
	}
	return good;
}

#define READS(reader, ...) \
	EXPECT_TRUE(reads_all((const struct sample[]){ __VA_ARGS__, {} }, reader))
#define SHOW(...) talloc_asprintf(NULL, __VA_ARGS__)

static const char *as_milliseconds(const char *text)
{
	uint64_t value;

	return text_to_duration("t", text, &value, &err) ? NULL : SHOW("%.0f", (double)value / 1e6);
}

TEST(times_in_words_and_parts)
{
	READS(as_milliseconds, { "2 minutes", "120000" }, { "1 Hour", "3600000" },
	      { "1h30m", "5400000" }, { "1 min 30 s", "90000" }, { "1,5 s", "1500" },
	      { "1 hour, 2 mins and 3 secs", "3723000" }, { "00:01:30", "90000" }, { ".5", "500" },
	      { "0,250s", "250" }, { "1 day", "86400000" }, { "1:30", "!hours or minutes" },
	      { "1,500 ms", "!thousands or a fraction" }, { "1h30", "!give a time" },
	      { "30s 1min", "!give a time" }, { "0:61:00", "!give a time" });
}

static const char *in_range(const char *text, long long min, long long max)
{
	long long value;

	return text_to_int("n", text, min, max, &value, &err) ? NULL : SHOW("%lld", value);
}

static const char *as_number(const char *text)
{
	return in_range(text, 0, UINT32_MAX);
}

static const char *as_level(const char *text)
{
	return in_range(text, -120, -25);
}

static const char *as_size(const char *text)
{
	return in_range(text, 68, 1500);
}

static const char *as_rate(const char *text)
{
	uint32_t value;

	return text_to_rate("r", text, &value, &err) ? NULL : SHOW("%u", value);
}

TEST(numbers_with_separators_and_units)
{
	READS(as_number, { "20,000", "20000" }, { "1 000 000", "1000000" }, { "1_000", "1000" },
	      { "1'000", "1000" }, { "0x0001_0000", "65536" }, { "c0000001", "3221225473" },
	      { "12345678", "12345678" }, { "1.000", "!may or may not mark thousands" },
	      { "1,5", "!give a number" }, { "1234,567", "!give a number" },
	      { "0,100", "!give a number" }, { "00A1", "!needs 0x" }, { "5 dBm", "!give a number" },
	      { "", "!give a number" }, { "-", "!give a number" });
	READS(as_level, { "-80 dBm", "-80" }, { "\u221280dbm", "-80" }, { "80", "!from -120" });
	READS(as_size, { "1,400 bytes", "1400" });
	READS(as_rate, { "9.6 kbit/s", "9600" }, { "9,6k", "9600" }, { "64kbps", "64000" },
	      { "1e+06", "1000000" }, { "9,600", "!thousands or a fraction" },
	      { "9 kB/s", "!give bit/s" });
}

static const char *as_digits(const char *text)
{
	char digits[16];

	return text_to_digits("d", text, digits, 4, 15, &err) ? NULL : SHOW("%s", digits);
}

static const char *as_key(const char *text)
{
	uint8_t key[3];

	return text_to_octets("k", text, key, 3, 3, &err) < 0 ? NULL : osmo_hexdump_nospc(key, 3);
}

static const char *as_plmn(const char *text)
{
	struct osmo_plmn_id plmn;

	return text_to_plmn("p", text, &plmn, &err) ? NULL : osmo_plmn_name(&plmn);
}

TEST(identities_and_keys)
{
	READS(as_digits, { "001 01 9999999999", "001019999999999" },
	      { "49-015420-323751-8", "490154203237518" }, { "(555) 010-0001", "5550100001" },
	      { "555.010.0001", "5550100001" }, { "1234.0", "!character 5" },
	      { "-1234", "!character 1" }, { "44 (0) 20", "!(0)" }, { "1.01E+12", "!character 2" });
	READS(as_key, { "0a:1B:2c", "0a1b2c" }, { "0a-1b-2c", "0a1b2c" }, { "0x0a1b2c", "0a1b2c" },
	      { "0x0a, 0x1b, 0x2c", "0a1b2c" }, { "0a1 b2c", "0a1b2c" },
	      { "a:1b:2c0", "!character 2" }, { "0a:1b", "!4 hexadecimal digits" });
	READS(as_plmn, { "00101", "001-01" }, { "001001", "001-001" }, { "262 02", "262-02" },
	      { "262/02", "262-02" }, { "1-1", "!MCC-MNC" }, { "0011", "!MCC-MNC" });
}

static const char *as_cause(const char *text)
{
	uint8_t cause;

	return l3_text_to_cause("c", text, L3_GMM, 1, 255, &cause, &err) ? NULL : SHOW("%u", cause);
}

TEST(causes)
{
	static const enum l3_protocol protocols[] = { L3_GMM, L3_SM, L3_CC };
	uint8_t cause;

	READS(as_cause, { "17", "17" }, { "17 %", "!give one of them" }, { "#17", "17" },
	      { "Network_Failure", "17" }, { "17 (network failure)", "17" },
	      { "#11 network failure", "!\"PLMN not allowed\", not" },
	      { "network-falure", "!the nearest is \"network failure\"" },
	      { "#", "!give a number" }, { "unknown cause", "!or a name" },
	      { "256", "!from 1 to 255" });
	/* Each as the status prints it. */
	for (size_t i = 0; i < ARRAY_SIZE(protocols); i++) {
		for (unsigned int n = 1; n <= UINT8_MAX; n++) {
			const char *text = SHOW("#%u %s", n, l3_cause_name(protocols[i], n));

			ASSERT_EQ(0,
				  l3_text_to_cause("c", text, protocols[i], 1, 255, &cause, &err));
			EXPECT_EQ(n, cause);
		}
	}
}

static const char *show_words(int count, char **words)
{
	char *text = talloc_strdup(NULL, "");

	for (int i = 0; i < count; i++)
		say(&text, "%s%s", i ? "|" : "", words[i]);
	return count < 0 ? NULL : text;
}

static const char *as_words(const char *text)
{
	char *words[16];

	return show_words(text_split(SHOW("%s", text), words, ARRAY_SIZE(words), &err), words);
}

static const char *as_joined(const char *text)
{
	char *words[16];
	int count = text_split(SHOW("%s", text), words, ARRAY_SIZE(words), &err);

	return show_words(words_join_units(NULL, count, words), words);
}

TEST(words)
{
	READS(as_words, { "a 'b \"c\" #d' e", "a|b \"c\" #d|e" }, { "k='a b' ''", "k=a b|" },
	      { "it's Bob's", "it's|Bob's" }, { "'it's so' 'a\\\\'", "it's so|a\\\\" },
	      { "\u201ca b\u201d \u2018c d\u2019", "a b|c d" }, { "a 'b c", "!not closed" },
	      { "net reject attach #17 #18", "net|reject|attach|#17" },
	      { "net reject --times 2 rau #9", "net|reject|--times|2|rau|#9" },
	      { "net reject attach 17 #17 it is", "net|reject|attach|17" },
	      { "net reject auth #1", "net|reject|auth" }, { "x --cause #7", "x|--cause|#7" },
	      { "expect a #17 follows", "expect|a" }, { "#17", "" });
	READS(as_joined, { "after 1 h 30 min unplug 5 s", "after|1 h 30 min|unplug|5 s" },
	      { "count 2 x within=1min 30s", "count|2|x|within=1min 30s" },
	      { "after 5s 10s", "after|5s|10s" }, { "cell A -80 dBm", "cell|A|-80 dBm" });
}

TEST(a_word_that_is_printed_reads_back)
{
	static const char alphabet[] = "a1= \t\"'\\#";
	uint64_t random = 1;

	for (int round = 0; round < 20000; round++) {
		char word[8] = "", *line = talloc_strdup(NULL, "x"), *words[3];

		for (unsigned int len = random_below(&random, sizeof(word)); len--;)
			word[len] = alphabet[random_below(&random, strlen(alphabet))];
		say_words(&line, 1, (char *[]){ word });
		ASSERT_EQ(2, text_split(line, words, ARRAY_SIZE(words), &err)) TH_LOG("%s", word);
		ASSERT_STREQ(word, words[1]);
		talloc_free(line);
	}
}

static const char *as_close(const char *text)
{
	static const char *const known[] = { "reject", "status", "lac", "A", NULL };

	return text_close(text, known) ?: "";
}

TEST(a_word_is_suggested_only_if_it_is_close)
{
	READS(as_close, { "rejct", "reject" }, { "STATSU", "status" }, { "lca", "lac" },
	      { "B", "" }, { "frobnicate", "" }, { "rename", "" }, { "", "" });
}

static struct config *parse_bytes(const void *data, size_t len)
{
	struct config *config = config_create(NULL);
	char *text = text_decode(config, data, len, &err);

	return text && !config_read_text(config, "modem.conf", text, &err) ? config : NULL;
}

static struct config *parse(const char *before, const char *text)
{
	const char *all = SHOW("%s%s", before, text);

	return parse_bytes(all, strlen(all));
}

static const char *as_password(const char *text)
{
	const struct config *config = parse("[apn x]\npassword = ", text);

	return config ? config->apns[0].password : NULL;
}

static const char *as_names(const char *text)
{
	const struct config *config = parse("[network]\nnames = ", text);
	char *all = talloc_strdup(NULL, "");

	for (unsigned int i = 0; config && i < config->net.names.count; i++)
		say(&all, "<%s %s>", osmo_plmn_name(&config->net.names.entry[i].plmn),
		    config->net.names.entry[i].name);
	return config ? all : NULL;
}

static const char *as_zone(const char *text)
{
	const struct config *config = parse("[network]\ntime-zone = ", text);

	return config ? SHOW("%d", config->net.time_zone) : NULL;
}

static const char *as_fault(const char *text)
{
	const struct config *config = parse("[faults] #1\n#2 is no fault\n", text);

	return config ? as_words(config->faults[0].line) : NULL;
}

TEST(the_configuration_quotes_alike)
{
	READS(as_password, { "'a #b' # c", "a #b" }, { "\"a \\\"b\\\" ;c\" ; d", "a \"b\" ;c" },
	      { "\"say \"yes\" now\"", "say \"yes\" now" }, { "it's # Bob's", "it's" },
	      { "'tis", "'tis" }, { "\"A\\b\"", "A\\b" }, { "\x93 a\x80 \x94", " a\u20ac " });
	READS(as_fault, { "at reply +CSQ '+CSQ: 9 ;#' # x", "at|reply|+CSQ|+CSQ: 9 ;#" },
	      { "net reject attach #17 ; x", "net|reject|attach|#17" }, { "unplug #1", "unplug" });
}

TEST(a_value_with_no_escaped_quote_keeps_its_backslashes)
{
	READS(as_password, { "\"a\\\\b\"", "a\\\\b" }, { "\"\\\\host\\\\\" # c", "\\\\host\\\\" },
	      { "\"a\\\"", "a\\" }, { "\"a\\\\b\\\"\"", "a\\b\"" }, { "\"\"", "" });
}

TEST(names_and_time_zones)
{
	READS(as_names, { "\"001-01:Acme, Inc.\"", "<001-01 Acme, Inc.>" },
	      { "\"001-01:A, 002-01:B\"", "<001-01 A><002-01 B>" },
	      { "\"001-01:A\", '002-01:B, C'", "<001-01 A><002-01 B, C>" },
	      { "001-01:\"A, 002-01:B\",00301: C,", "<001-01 A, 002-01:B><003-01 C>" },
	      { "001-01:Bob's, 002-01:Al's", "<001-01 Bob's><002-01 Al's>" },
	      { "001-01:A, 002-01", "!no name for \"002-01\"" });
	READS(as_zone, { "+05:45", "23" }, { "-0330", "-14" }, { "UTC+1", "4" }, { "UTC", "0" },
	      { "+04", "!hours or quarter hours" }, { "01:00", "!from -14:00" });
}

static const char clean[] = "[modem 1]\nimei = 490154203237518\n"
			    "[sim]\nimsi = 001019999999990\nmsisdn = +15550100007\n"
			    "ki = 00112233445566778899aabbccddeeff\nforbidden = 002-01, 003-001\n"
			    "status = roaming-not-allowed\nprovider = Œuvre €\n"
			    "[cell far]\nplmn = 002-01\nlevel = -80\nt3212 = 90min\nlac = 12000\n";

static const char typed[] = "[modem1]\nIMEI = 49-015420-323751-8\n"
			    "[\"sim\"]\nimsi: 001 01 9999999990\nmsisdn = +1 (555) 010-0007\n"
			    "Ki = 00:11:22:33:44:55:66:77:88:99:AA:BB:CC:DD:EE:FF\n"
			    "forbidden = \"00201\", \"003001\"\nstatus = Roaming not allowed\n"
			    "provider = “Œuvre €” \t\n\n"
			    "[cell \"far\"]\r\nplmn = 00201\r\nlevel = –80 dBm\r\n"
			    "t3212 = 1 hour 30 minutes\r\nlac = 12,000";

static struct config *parse_saved_as(const char *encoding, const char *text)
{
	char saved[2 * sizeof(typed) + 2], *in = (char *)text, *out = saved;
	size_t left = strlen(text), room = sizeof(saved);
	iconv_t converter = iconv_open(encoding, "UTF-8");

	OSMO_ASSERT(!iconv(converter, &in, &left, &out, &room) && !iconv_close(converter));
	return parse_bytes(saved, out - saved);
}

static const char *summary(const struct config *config)
{
	const struct config_cell *cell;
	struct modem_config modem;
	const struct sim_card *sim = &modem.sim;

	if (!config || config_modem(config, 1, &modem, &err))
		return err.text;
	cell = &config->cells[config->cell_count - 1];
	return SHOW("%s %s %s %s %u %s %d %s; %s %s %d %.0f %u", modem.ms.imei, sim->imsi,
		    sim->msisdn, osmo_hexdump_nospc(sim->ki, sizeof(sim->ki)), sim->forbidden.count,
		    osmo_plmn_name(&sim->forbidden.plmn[1]), sim->status == SIM_ROAMING_NOT_ALLOWED,
		    sim->provider, cell->name, osmo_plmn_name2(&cell->config.plmn),
		    cell->config.level, (double)cell->config.t3212 / SECONDS(1), cell->config.lac);
}

TEST(a_configuration_reads_the_same_however_it_was_typed_and_saved)
{
	static const char *const encodings[] = { "UTF-8", "UTF-16", "UTF-16BE", "WINDOWS-1252" };
	static const char wanted[] =
		"490154203237518 001019999999991 +15550100008 00112233445566778899aabbccddeeff "
		"2 003-001 1 Œuvre €; far 002-01 -80 5400 12000";

	for (size_t i = 0; i < ARRAY_SIZE(encodings); i++) {
		EXPECT_STREQ(wanted, summary(parse_saved_as(encodings[i], clean)));
		EXPECT_STREQ(wanted, summary(parse_saved_as(encodings[i], typed)));
	}
}

TEST_HARNESS_MAIN
