// SPDX-License-Identifier: GPL-2.0-or-later
/* Failures in words. */
#include "base/error.h"

#include <stdarg.h>

#include <osmocom/core/utils.h>

void error_say(struct error *err, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vsnprintf(err->text, sizeof(err->text), fmt, args);
	va_end(args);
}

void error_prefix(struct error *err, const char *fmt, ...)
{
	struct error cause = *err;
	va_list args;
	int len;

	va_start(args, fmt);
	len = vsnprintf(err->text, sizeof(err->text), fmt, args);
	va_end(args);
	if (len >= 0 && (size_t)len < sizeof(err->text))
		osmo_strlcpy(err->text + len, cause.text, sizeof(err->text) - len);
}
