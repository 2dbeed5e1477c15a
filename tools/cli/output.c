// SPDX-License-Identifier: GPL-2.0-or-later
/* Writing text that may hold any bytes, for a terminal or as JSON. */
#include "output.h"

#include <inttypes.h>
#include <string.h>

#include "base/text.h"

#define NOT_UTF8 UINT32_MAX

/* Returns the length of the character at @text, which is 1 for a stray byte. */
static size_t next_character(const char *text, size_t left, uint32_t *code)
{
	int len = text_get_utf8((const uint8_t *)text, left, code);

	if (len > 0)
		return len;
	*code = NOT_UTF8;
	return 1;
}

static bool is_control(uint32_t code)
{
	return code < 0x20 || (code >= 0x7f && code < 0xa0);
}

static void put_span(FILE *out, const char *text, size_t left)
{
	for (size_t len; left; text += len, left -= len) {
		uint32_t code;

		len = next_character(text, left, &code);
		if (code != NOT_UTF8 && !is_control(code)) {
			fwrite(text, 1, len, out);
			continue;
		}
		for (size_t i = 0; i < len; i++)
			fprintf(out, "\\x%02x", (unsigned char)text[i]);
	}
}

void put_text(FILE *out, const char *text)
{
	put_span(out, text, strlen(text));
}

static const char *next_line(const char *text)
{
	text = strchrnul(text, '\n');
	return *text ? text + 1 : text;
}

void put_lines(FILE *out, const char *text)
{
	for (; *text; text = next_line(text)) {
		put_span(out, text, strcspn(text, "\n"));
		fputc('\n', out);
	}
}

static void put_quoted(const char *text, size_t left)
{
	putchar('"');
	for (size_t len; left; text += len, left -= len) {
		uint32_t code;

		len = next_character(text, left, &code);
		if (code == NOT_UTF8)
			fputs("\\ufffd", stdout);
		else if (is_control(code))
			printf("\\u%04" PRIx32, code);
		else if (code == '"' || code == '\\')
			printf("\\%c", *text);
		else
			fwrite(text, 1, len, stdout);
	}
	putchar('"');
}

static void start_value(struct json *json, const char *key)
{
	if (json->comma)
		putchar(',');
	if (key)
		printf("\"%s\":", key);
	json->comma = true;
}

void json_open(struct json *json, const char *key, char bracket)
{
	start_value(json, key);
	putchar(bracket);
	json->comma = false;
	json->depth++;
}

void json_close(struct json *json, char bracket)
{
	putchar(bracket);
	json->comma = --json->depth;
	if (json->depth)
		return;
	putchar('\n');
	fflush(stdout);
}

void json_string(struct json *json, const char *key, const char *text)
{
	start_value(json, key);
	if (text)
		put_quoted(text, strlen(text));
	else
		fputs("null", stdout);
}

void json_optional(struct json *json, const char *key, const char *text)
{
	json_string(json, key, text && *text ? text : NULL);
}

void json_lines(struct json *json, const char *key, const char *text)
{
	json_open(json, key, '[');
	for (; *text; text = next_line(text)) {
		start_value(json, NULL);
		put_quoted(text, strcspn(text, "\n"));
	}
	json_close(json, ']');
}

void json_int(struct json *json, const char *key, long long value)
{
	start_value(json, key);
	printf("%lld", value);
}

void json_bool(struct json *json, const char *key, bool value)
{
	start_value(json, key);
	fputs(value ? "true" : "false", stdout);
}

void json_seconds(struct json *json, const char *key, uint64_t nanoseconds)
{
	start_value(json, key);
	printf("%" PRIu64 ".%06" PRIu64, nanoseconds / 1000000000, nanoseconds % 1000000000 / 1000);
}
