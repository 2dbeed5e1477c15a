#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# What no conformance procedure reaches, on the user back end.
# shellcheck source=selftests/lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=selftests/conformance/suite.bash
. selftests/conformance/suite.bash

run_scenarios user selftests/mobile/*.scn
check_captures
finish
