#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The conformance procedures and the mobile's other scenarios, on the module.
# shellcheck source=selftests/lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=selftests/conformance/suite.bash
. selftests/conformance/suite.bash

# The sanitizers are too slow under emulation, and the host runs these with them.
GPRSIMD=${GPRSIMD:-build/gprsimd}
run_scenarios kernel selftests/{conformance,mobile}/*.scn
check_captures
finish
