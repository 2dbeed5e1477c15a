// SPDX-License-Identifier: GPL-2.0-or-later
/* Unlocks the slave of the pty whose master is standard input, and prints its name. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

int main(void)
{
	const char *name = ptsname(STDIN_FILENO);

	if (!name || unlockpt(STDIN_FILENO))
		err(1, "standard input is no pty master");
	puts(name);
	return 0;
}
