#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The netlink family: other users, a listener that never reads, and no module at all.
# shellcheck source=selftests/cli/safety.bash
source "$(dirname "$0")/safety.bash"

without_module() {
	local status=0
	rmmod gprsim || return
	exits 1 'module is not loaded; run "modprobe gprsim"' gprsim status || status=1
	modprobe gprsim && return "$status"
}

printf '[modem]\nnetdev = off\n' >"$work/modem.conf"
check "with no daemon, the message says what to do" exits 1 'start "gprsimd"' gprsim status
check "with no module, the message says what to do" without_module
check "the daemon starts" start_daemon --backend kernel --config "$work/modem.conf" --modems 30 \
	--ports none || finish
gprsim wait attached
let_stranger_in
check "another user changes nothing" stranger_changes_nothing
check "another user reads no secret" stranger_reads_no_secret
check "a listener that never reads loses lines and is told" deaf_listener 10
check "the daemon stops" stop_daemon
finish
