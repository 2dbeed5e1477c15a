#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The control socket: its mode, other users, and a listener that never reads.
# shellcheck source=selftests/cli/safety.bash
source "$(dirname "$0")/safety.bash"

as_root() {
	if ((EUID)); then skip "$1" "it takes root to become another user"; else check "$@"; fi
}

replaces_a_dead_socket() {
	kill -KILL "$daemon"
	wait "$daemon"
	exits 1 'no gprsimd answers' gprsim status && start_daemon "${options[@]}" && gprsim wait attached
}

# The listener subscribes while more events come than it can be sent.
waits_in_a_crowd() {
	local waiter
	gprsim --modem 2999 wait attached &
	waiter=$!
	start_daemon "${options[@]}" --modems 3000 && wait "$waiter" &&
		gives 'length == 3000' modem list >/dev/null && stop_daemon
}

long_directory() {
	run_dir=$work/$(printf 'd%.0s' {1..150})
	start_daemon "${options[@]}" && gprsim wait attached && stop_daemon && test ! -e "$run_dir/control"
}

printf '[modem]\nnetdev = off\n' >"$work/modem.conf"
options=(--backend user --config "$work/modem.conf" --modems 100 --ports none)
umask 0
check "the daemon starts" start_daemon "${options[@]}" || finish
gprsim wait attached
let_stranger_in
check "the socket is its owner's alone, whatever the umask" prints '^600$' stat -c %a "$run_dir/control"
as_root "another user cannot connect" exits 1 'permission denied.*sudo' stranger status
chmod 666 "$run_dir/control"
as_root "let in, another user changes nothing" stranger_changes_nothing
as_root "let in, another user reads no secret" stranger_reads_no_secret
check "a listener that never reads loses lines and is told" deaf_listener 15
check "a dead daemon's socket is replaced" replaces_a_dead_socket
check "the daemon stops" stop_daemon
check "wait, among thousands of modems" waits_in_a_crowd
check "a directory too long for a socket address" long_directory
finish
