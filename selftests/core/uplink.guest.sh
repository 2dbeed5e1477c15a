#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The gateway and "uplink" in the kernel back end.
# shellcheck source=selftests/lib.sh
source "$(dirname "$0")/../lib.sh"
# shellcheck source=selftests/core/uplink.bash
source selftests/core/uplink.bash

check "the servers start" start_servers || finish
check_uplink module kernel
check "the servers' addresses go" stop_servers
finish
