#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The conformance procedures on the user back end.
# shellcheck source=selftests/lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=selftests/conformance/suite.bash
. selftests/conformance/suite.bash

procedures=(selftests/conformance/*.scn)
check "there are 118 procedures" test "${#procedures[@]}" = 118
run_scenarios user "${procedures[@]}"
check_captures
check "each break of make check-mutants still applies" tools/check-mutants --list
finish
