// SPDX-License-Identifier: GPL-2.0-or-later
/* gprsim ladder: draws a capture as a message sequence chart. */
#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <osmocom/core/talloc.h>

#include "base/setting.h"
#include "base/text.h"
#include "chart.h"

#define EXIT_USAGE 2

enum format { SVG, PNG, EPS, MSC };

static const char *const formats[] = { "svg", "png", "eps", "msc", NULL };

struct ladder {
	struct chart_options chart;
	const char *capture, *output;
	enum format format;
};

static const struct setting settings[] = {
	SETTING("--modem", struct chart_options, modem, setting_int, .max = INT_MAX),
	SETTING("--only", struct chart_options, layers, setting_flags,
		.choices = chart_layer_names),
	SETTING("--from", struct chart_options, from, setting_duration),
	SETTING("--to", struct chart_options, to, setting_duration),
	{}
};

static int set_output(struct ladder *ladder, const char *path, struct error *err)
{
	const char *dot = strrchr(path, '.');
	int format =
		text_to_choice("the ending of the output's name", dot ? dot + 1 : "", formats, err);

	ladder->output = path;
	ladder->format = format;
	return format < 0 ? format : 0;
}

static int read_options(struct ladder *ladder, int argc, char **argv, struct error *err)
{
	/* The first four are in the order of their settings. */
	static const struct option options[] = { { "modem", required_argument, NULL, 's' },
						 { "only", required_argument, NULL, 's' },
						 { "from", required_argument, NULL, 's' },
						 { "to", required_argument, NULL, 's' },
						 { "fields", no_argument, NULL, 'f' },
						 { "output", required_argument, NULL, 'o' },
						 {} };
	int option, index, rc = 0;

	while (!rc && (option = getopt_long(argc, argv, ":o:", options, &index)) != -1) {
		if (option == 's')
			rc = setting_apply(settings, &ladder->chart, settings[index].name, optarg,
					   err);
		else if (option == 'f')
			ladder->chart.all_fields = true;
		else if (option == 'o')
			rc = set_output(ladder, optarg, err);
		else
			rc = error_set(err, -EINVAL, "%.40s %s; see \"gprsim ladder --help\"",
				       argv[optind - 1],
				       option == ':' ? "needs a value" : "is no option");
	}
	if (!rc && optind != argc - 1)
		rc = error_set(err, -EINVAL,
			       "ladder takes one capture; see \"gprsim ladder --help\"");
	ladder->capture = argv[optind];
	return rc;
}

static int write_text(const char *path, const char *text, struct error *err)
{
	FILE *file = path ? fopen(path, "we") : stdout;
	bool written = file && fputs(text, file) >= 0;

	if (!file || fclose(file) || !written)
		return error_set(err, -EIO, "cannot write %s: %m", path ?: "the chart");
	return 0;
}

/* mscgen reads the chart from a file in memory, which stands in for this program's input. */
static int draw(const struct ladder *ladder, const char *text, struct error *err)
{
	const char *argv[] = {
		"mscgen", "-T", formats[ladder->format], "-o", ladder->output, NULL
	};
	int fd = memfd_create("chart", MFD_CLOEXEC), status;
	pid_t pid;

	if (fd < 0 || dprintf(fd, "%s", text) < 0 || lseek(fd, 0, SEEK_SET) ||
	    dup2(fd, STDIN_FILENO) < 0)
		return error_set(err, -EIO, "cannot pass the chart to mscgen: %m");
	errno = posix_spawnp(&pid, *argv, NULL, NULL, (char **)argv, environ);
	if (errno)
		return error_set(
			err, -EIO,
			"cannot run mscgen: %m; install it, or write its input with -o FILE.msc");
	if (waitpid(pid, &status, 0) < 0 || status)
		return error_set(err, -EIO, "mscgen could not draw %s", ladder->output);
	return 0;
}

/* Returns an exit status. */
static int run(const struct ladder *ladder, struct error *err)
{
	FILE *capture = fopen(ladder->capture, "re");
	char *text;
	int rc;

	if (!capture)
		return error_set(err, EXIT_USAGE, "cannot read %s: %m", ladder->capture);
	text = chart_make(NULL, capture, &ladder->chart, err);
	fclose(capture);
	if (!text) {
		error_prefix(err, "%s: ", ladder->capture);
		return EXIT_USAGE;
	}
	rc = ladder->format == MSC ? write_text(ladder->output, text, err) :
				     draw(ladder, text, err);
	talloc_free(text);
	return rc ? EXIT_FAILURE : EXIT_SUCCESS;
}

int main(int argc, char **argv)
{
	struct ladder ladder = {
		.chart = { .modem = NO_MODEM, .layers = CHART_DEFAULT_LAYERS },
		.format = MSC,
	};
	struct error err;
	int status = read_options(&ladder, argc, argv, &err) ? EXIT_USAGE : run(&ladder, &err);

	if (status)
		fprintf(stderr, "gprsim: %s\n", err.text);
	return status;
}
