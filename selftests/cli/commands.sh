#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The commands, over the control socket of a sanitized daemon.
# shellcheck source=selftests/cli/commands.bash
source "$(dirname "$0")/commands.bash"

GPRSIMD=${GPRSIMD:-build/asan/gprsimd}
check "wait comes before the daemon" start_with user off || finish
check_commands
finish
