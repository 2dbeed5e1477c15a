/* SPDX-License-Identifier: GPL-2.0-or-later */
/* INI text as people save it, over libinih. */
#pragma once

#include "base/error.h"

#define INI_MAX_LINE_LEN 1024

/* Each returns 0, or an error that the reader puts the file and line before. */
struct ini_ops {
	/* "[KIND]" or "[KIND NAME]"; @name is "" in the first. INI_PLAIN asks for whole lines. */
	int (*section)(void *priv, const char *kind, const char *name, struct error *err);
	int (*key)(void *priv, const char *key, const char *value, struct error *err);
	int (*plain)(void *priv, unsigned int line, const char *text, struct error *err);
};

#define INI_PLAIN 1

/* @text is as text_decode() returns it. A section or a key that comes twice is refused. */
int ini_read(const char *file, const char *text, const struct ini_ops *ops, void *priv,
	     struct error *err);
