// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * libinih reads the keys. It reports neither empty sections nor long names, and
 * knows no quoting, so lines are trimmed and headings taken out before it sees them.
 */
#include "base/ini.h"

#include <ctype.h>
#include <errno.h>
#include <search.h>
#include <string.h>

#include <ini.h>
#include <osmocom/core/talloc.h>
#include <osmocom/core/utils.h>

#include "base/text.h"

#define BLANKS " \t"

struct reader {
	const char *rest;
	const struct ini_ops *ops;
	void *priv;
	struct error *err;
	unsigned int line;
	unsigned int section_line; /* 0 before the first */
	bool plain;
	bool awaiting_key; /* libinih has a line, and has not called back */
	bool failed;
	void *seen; /* a tsearch() tree of struct seen */
};

struct seen {
	unsigned int section_line; /* 0 for a section itself */
	unsigned int line;
	char *name;
};

static int compare_seen(const void *left, const void *right)
{
	const struct seen *a = left, *b = right;

	if (a->section_line != b->section_line)
		return a->section_line < b->section_line ? -1 : 1;
	return strcmp(a->name, b->name);
}

/* The line on which @name came before, or 0. */
static unsigned int earlier_line(struct reader *reader, unsigned int section_line, const char *name)
{
	struct seen *seen = talloc(reader, struct seen), **first;

	*seen = (struct seen){ section_line, reader->line, talloc_strdup(seen, name) };
	for (char *c = seen->name; *c; c++)
		*c = (char)(*c == '_' || *c == ' ' ? '-' : tolower((unsigned char)*c));
	first = tsearch(seen, &reader->seen, compare_seen);
	OSMO_ASSERT(first);
	return *first == seen ? 0 : (*first)->line;
}

static char *trim(char *text)
{
	size_t len;

	text += strspn(text, BLANKS);
	for (len = strlen(text); len && strchr(BLANKS, text[len - 1]); len--)
		text[len - 1] = '\0';
	return text;
}

/*
 * Up to a '#' or ';' that starts a word outside quotation marks. In a line of @words,
 * "#17" may be a cause, which is for text_split() to say.
 */
static size_t length_before_comment(const char *line, bool words)
{
	size_t len = 0;

	words &= !strchr("[#", line[strspn(line, BLANKS)]);
	while (line[len] && line[len] != '\n') {
		const char *at = line + len;

		if (strchr("#;", *at) && (!len || strchr(BLANKS "]", at[-1])) &&
		    !(words && *at == '#' && isdigit((unsigned char)at[1])))
			break;
		/* A line that is too long is only measured. */
		if (len <= INI_MAX_LINE_LEN &&
		    (*at == '"' || !len || strchr(BLANKS "=:,[", at[-1])))
			len += text_quoted(at, NULL) ?: 1;
		else
			len++;
	}
	return len;
}

static int read_heading(struct reader *reader, char *line)
{
	char *end = strchr(line, ']'), *name, *kind;
	unsigned int earlier;
	int rc;

	if (!end || end[1])
		return error_set(reader->err, -EINVAL,
				 "a section's heading must end with ] and stand alone");
	*end = '\0';
	name = text_unquote(trim(line + 1));
	kind = text_unquote(strsep(&name, BLANKS));
	if (name) {
		name = text_unquote(trim(name));
	} else {
		/* "[modem1]", as the monitor and the run directory spell it. */
		char *number = kind + strcspn(kind, "0123456789");

		name = talloc_strdup(reader, number);
		*number = '\0';
	}
	earlier = earlier_line(reader, 0, talloc_asprintf(reader, "%s %s", kind, name));
	if (earlier)
		return error_set(reader->err, -EINVAL,
				 "[%.40s%s%.40s] is repeated; it is on line %u already", kind,
				 *name ? " " : "", name, earlier);
	rc = reader->ops->section(reader->priv, kind, name, reader->err);
	reader->section_line = reader->line;
	reader->plain = rc == INI_PLAIN;
	return OSMO_MIN(rc, 0);
}

/* Returns 1 if the line now in @buf is for libinih, and 0 if it has been dealt with. */
static int read_line(struct reader *reader, char *buf, size_t size)
{
	size_t len = length_before_comment(reader->rest, reader->plain);
	char *line;

	reader->line++;
	if (len > INI_MAX_LINE_LEN || len >= size)
		return error_set(reader->err, -EINVAL, "the line has %zu bytes; the most is %d",
				 len, INI_MAX_LINE_LEN);
	memcpy(buf, reader->rest, len);
	buf[len] = '\0';
	reader->rest = strchrnul(reader->rest, '\n');
	reader->rest += !!*reader->rest;

	line = trim(buf);
	if (!*line)
		return 0;
	if (*line == '[')
		return read_heading(reader, line);
	if (!reader->section_line)
		return error_set(reader->err, -EINVAL,
				 "this line needs a section's heading above it, such as [modem]");
	if (reader->plain)
		return reader->ops->plain(reader->priv, reader->line, line, reader->err);
	memmove(buf, line, strlen(line) + 1);
	return 1;
}

static char *next_line(char *buf, int size, void *stream)
{
	struct reader *reader = stream;

	/* The line is not repeated in the message: it may hold a key. */
	if (reader->awaiting_key)
		reader->failed = error_set(reader->err, true, "the line is not KEY = VALUE");
	while (!reader->failed && *reader->rest) {
		int rc = read_line(reader, buf, size);

		reader->failed = rc < 0;
		reader->awaiting_key = rc > 0;
		if (reader->awaiting_key)
			return buf;
	}
	return NULL;
}

/* Existing files escape nothing, so backslashes stay unless there is a quote to escape. */
static char *unquote_value(char *value)
{
	char *close = *value == '"' ? strchr(value + 1, '"') : NULL;

	if (!close || close[1])
		return text_unquote(value);
	*close = '\0';
	return value + 1;
}

static int read_key(struct reader *reader, const char *key, const char *value)
{
	unsigned int earlier = earlier_line(reader, reader->section_line, key);

	if (earlier)
		return error_set(reader->err, -EINVAL,
				 "%.40s is repeated; it is on line %u already", key, earlier);
	return reader->ops->key(reader->priv, key, unquote_value(talloc_strdup(reader, value)),
				reader->err);
}

static int found_key(void *user, const char *section, const char *key, const char *value)
{
	struct reader *reader = user;

	reader->awaiting_key = false;
	reader->failed = read_key(reader, key, value);
	return !reader->failed;
}

static void keep(void *seen)
{
}

int ini_read(const char *file, const char *text, const struct ini_ops *ops, void *priv,
	     struct error *err)
{
	struct reader *reader = talloc(NULL, struct reader);
	int rc = 0;

	*reader = (struct reader){ .rest = text, .ops = ops, .priv = priv, .err = err };
	ini_max_line = INI_MAX_LINE_LEN + sizeof("\r\n");
	ini_allow_multiline = false;
	ini_allow_inline_comments = false;
	ini_parse_stream(next_line, reader, found_key, reader);
	if (reader->failed) {
		error_prefix(err, "%s:%u: ", file, reader->line);
		rc = -EINVAL;
	}
	tdestroy(reader->seen, keep);
	talloc_free(reader);
	return rc;
}
