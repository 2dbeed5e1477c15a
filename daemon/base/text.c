// SPDX-License-Identifier: GPL-2.0-or-later
/* Words and values as people type them. */
#include "base/text.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include <osmocom/core/utils.h>
#include <osmocom/gsm/gsm23003.h>

#include "base/clock.h"

#define DIGITS "0123456789"
#define LONGEST_COMPARED 63
#define LONGEST_DURATION MINUTES(60 * 24 * 365)

static bool is_blank(char c)
{
	return c == ' ' || c == '\t' || c == '\n';
}

int text_split(char *line, char **words, int max, struct error *err)
{
	int count = 0;

	for (;;) {
		bool quoted = false;
		char *out;

		while (is_blank(*line))
			line++;
		if (!*line || *line == '#')
			return count;
		if (count == max)
			return error_set(err, -E2BIG, "too many words; the most is %d", max);
		out = line;
		words[count++] = out;
		for (; *line && (quoted || !is_blank(*line)); line++) {
			if (*line == '"') {
				quoted = !quoted;
				continue;
			}
			if (quoted && *line == '\\' && (line[1] == '"' || line[1] == '\\'))
				line++;
			*out++ = *line;
		}
		if (quoted)
			return error_set(err, -EINVAL, "a quotation mark is not closed");
		if (*line)
			line++;
		*out = '\0';
	}
}

/* Levenshtein's, without regard to letter case. */
static unsigned int distance(const char *a, const char *b)
{
	size_t a_len = strnlen(a, LONGEST_COMPARED), b_len = strnlen(b, LONGEST_COMPARED);
	unsigned int row[LONGEST_COMPARED + 1];

	for (size_t j = 0; j <= b_len; j++)
		row[j] = j;
	for (size_t i = 0; i < a_len; i++) {
		unsigned int diagonal = row[0]++;

		for (size_t j = 0; j < b_len; j++) {
			unsigned int change = diagonal + !!strncasecmp(a + i, b + j, 1);

			diagonal = row[j + 1];
			row[j + 1] = OSMO_MIN(change, OSMO_MIN(row[j], diagonal) + 1);
		}
	}
	return row[b_len];
}

const char *text_nearest(const char *word, const char *const *choices)
{
	unsigned int least = UINT_MAX;
	const char *nearest = NULL;

	for (; *choices; choices++) {
		unsigned int edits = distance(word, *choices);

		if (edits < least) {
			least = edits;
			nearest = *choices;
		}
	}
	return nearest;
}

bool text_count_up(char *digits, size_t len, unsigned int n)
{
	for (; len && n; len--, n /= 10) {
		n += digits[len - 1] - '0';
		digits[len - 1] = (char)('0' + n % 10);
	}
	return !n;
}

int text_to_int(const char *name, const char *text, long long min, long long max, long long *value,
		struct error *err)
{
	char *end;
	/* Not base 0: "010" is ten to anyone but a C compiler. */
	long long number = strtoll(text, &end, strncasecmp(text, "0x", 2) ? 10 : 16);

	if (end == text || *end || number < min || number > max)
		return error_set(err, -EINVAL, "%s is \"%.40s\"; give a number from %lld to %lld",
				 name, text, min, max);
	*value = number;
	return 0;
}

int text_find_choice(const char *text, const char *const *choices)
{
	for (int i = 0; choices[i]; i++)
		if (!strcasecmp(text, choices[i]))
			return i;
	return -EINVAL;
}

int text_to_bool(const char *name, const char *text, bool *value, struct error *err)
{
	static const char *const words[] = { "off",  "on", "no", "yes", "false",
					     "true", "0",  "1",	 NULL };
	int index = text_find_choice(text, words);

	if (index < 0)
		return error_set(err, -EINVAL, "%s is \"%.40s\"; give on or off", name, text);
	*value = index % 2;
	return 0;
}

int text_to_duration(const char *name, const char *text, uint64_t *value, struct error *err)
{
	static const char *const units[] = { "", "ms", "s", "m", "min", "h", NULL };
	static const uint64_t scales[] = { SECONDS(1), MSECS(1),   SECONDS(1),
					   MINUTES(1), MINUTES(1), MINUTES(60) };
	size_t len = strspn(text, DIGITS ".");
	int unit = text_find_choice(text + len + strspn(text + len, " "), units);
	char *end;
	double number = strtod(text, &end);

	if (!len || end != text + len || unit < 0)
		return error_set(err, -EINVAL,
				 "%s is \"%.40s\"; give a time such as 250ms, 30s, 12min or 1h",
				 name, text);
	number *= (double)scales[unit];
	if (number > (double)LONGEST_DURATION)
		return error_set(err, -EINVAL, "%s is \"%.40s\"; the most is a year", name, text);
	*value = (uint64_t)(number / 1000 + 0.5) * 1000;
	return 0;
}

int text_to_choice(const char *name, const char *text, const char *const *choices,
		   struct error *err)
{
	char list[sizeof(err->text)] = "";
	struct osmo_strbuf buf = { .buf = list, .len = sizeof(list) };
	int index = text_find_choice(text, choices);

	if (index >= 0)
		return index;
	for (int i = 0; choices[i]; i++)
		OSMO_STRBUF_PRINTF(buf, "%s%s",
				   !i		  ? "" :
				   choices[i + 1] ? ", " :
						    " or ",
				   choices[i]);
	return error_set(err, -EINVAL, "%s is \"%.40s\"; give %s", name, text, list);
}

int text_to_octets(const char *name, const char *text, uint8_t *octets, size_t min, size_t max,
		   struct error *err)
{
	size_t digits = 0;

	if (!strncasecmp(text, "0x", 2))
		text += 2;
	for (const char *at = text; *at; at++) {
		if (isxdigit((unsigned char)*at))
			digits++;
		else if (*at != ' ')
			return error_set(err, -EINVAL, "%s is not hexadecimal at character %td",
					 name, at - text + 1);
	}
	if (min == max && digits != 2 * min)
		return error_set(err, -EINVAL, "%s has %zu hexadecimal digits; it needs %zu", name,
				 digits, 2 * min);
	if (digits % 2 || digits < 2 * min || digits > 2 * max)
		return error_set(
			err, -EINVAL,
			"%s has %zu hexadecimal digits; it needs an even count from %zu to %zu",
			name, digits, 2 * min, 2 * max);
	return osmo_hexparse(text, octets, digits / 2);
}

int text_to_plmn(const char *name, const char *text, struct osmo_plmn_id *plmn, struct error *err)
{
	size_t mnc_digits = 0;

	if (strspn(text, DIGITS) == 3 && text[3] == '-')
		mnc_digits = strspn(text + 4, DIGITS);
	if (mnc_digits < 2 || mnc_digits > 3 || text[4 + mnc_digits])
		return error_set(err, -EINVAL,
				 "%s is \"%.40s\"; give MCC-MNC, such as 001-01 or 001-001", name,
				 text);
	plmn->mcc = strtoul(text, NULL, 10);
	plmn->mnc = strtoul(text + 4, NULL, 10);
	plmn->mnc_3_digits = mnc_digits == 3;
	return 0;
}
