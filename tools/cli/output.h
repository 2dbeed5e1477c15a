/* SPDX-License-Identifier: GPL-2.0-or-later */
/* Writing text that may hold any bytes, for a terminal or as JSON. */
#pragma once

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* Control characters and broken UTF-8 come out as \xNN, so nothing can steer a terminal. */
void put_text(FILE *out, const char *text);
/* The same for each line of @text, ending with a newline. */
void put_lines(FILE *out, const char *text);

/* Start from zero. Each outermost value is one line of standard output, flushed. */
struct json {
	unsigned int depth;
	bool comma;
};

/* @key is NULL in an array and for the outermost value. @bracket is one of {[ or ]}. */
void json_open(struct json *json, const char *key, char bracket);
void json_close(struct json *json, char bracket);
/* NULL gives null. A byte that is not UTF-8 gives U+FFFD. */
void json_string(struct json *json, const char *key, const char *text);
/* Like json_string(), with null for "" too. */
void json_optional(struct json *json, const char *key, const char *text);
/* An array of the lines in @text. */
void json_lines(struct json *json, const char *key, const char *text);
void json_int(struct json *json, const char *key, long long value);
void json_bool(struct json *json, const char *key, bool value);
void json_seconds(struct json *json, const char *key, uint64_t nanoseconds);
