/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Text as people save and type it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/error.h"

#define TEXT_MAX_FILE (1024UL * 1024)

/*
 * Returns a talloc string in UTF-8 with LF line ends and a final newline, from
 * UTF-8, UTF-16 or Latin-1, with or without a byte-order mark; or NULL.
 */
char *text_decode(void *ctx, const uint8_t *data, size_t len, struct error *err);
/* The same for a file of at most TEXT_MAX_FILE bytes. The error names the file. */
char *text_read_file(void *ctx, const char *path, struct error *err);

/* Reads one character from @len > 0 octets; returns its length, or -EILSEQ. */
int text_get_utf8(const uint8_t *data, size_t len, uint32_t *code);
int text_get_utf16(const uint8_t *data, size_t len, bool big_endian, uint32_t *code);
/* Writes one character, of at most four octets, and returns its length. */
int text_put_utf8(char *out, uint32_t code);

/*
 * Splits @line in place at blanks. Double quotes group; inside them \" and \\
 * escape. A word that starts with # begins a comment. Returns the count.
 */
int text_split(char *line, char **words, int max, struct error *err);

/* The index of @text, in any letter case, in the NULL-terminated @choices; or -EINVAL. */
int text_find_choice(const char *text, const char *const *choices);
/* The word of the NULL-terminated @choices that is closest to @word. */
const char *text_nearest(const char *word, const char *const *choices);

/* Adds @n to the @len decimal @digits in place. False if they wrap round. */
bool text_count_up(char *digits, size_t len, unsigned int n);

/* Each parser takes the whole of @text in any letter case; @name is for the error. */
int text_to_int(const char *name, const char *text, long long min, long long max, long long *value,
		struct error *err);
int text_to_bool(const char *name, const char *text, bool *value, struct error *err);
/* "250ms", "1.5s", "12min", "1h"; a bare number is seconds. In nanoseconds. */
int text_to_duration(const char *name, const char *text, uint64_t *value, struct error *err);
/* The index of @text in the NULL-terminated @choices; the error lists them. */
int text_to_choice(const char *name, const char *text, const char *const *choices,
		   struct error *err);
/* The count of octets, from @min to @max. The error never repeats @text: it may be a key. */
int text_to_octets(const char *name, const char *text, uint8_t *octets, size_t min, size_t max,
		   struct error *err);

struct osmo_plmn_id;
/* "001-01" or "001-001", which are different networks. */
int text_to_plmn(const char *name, const char *text, struct osmo_plmn_id *plmn, struct error *err);
