# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Cases that each have a daemon of their own, and follow what its monitor shows.

# shellcheck source=selftests/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/../lib.sh"
# shellcheck source=selftests/net/terminal.bash
. selftests/net/terminal.bash

export LC_ALL=C
patience=${PATIENCE:-30}

# try DESCRIPTION FUNCTION [ARG...]: one case, which ends at the first command that fails.
try() {
	(
		set -eE
		trap 'echo "failed at ${BASH_SOURCE[0]}:$LINENO: $BASH_COMMAND"' ERR
		trap 'set +e; trap - ERR; stop_spawned' EXIT
		"${@:2}"
		stop_daemon
	) >"$work/try.out" 2>&1
	check "$1" verdict $?
	daemons=$((daemons + 1))
}

verdict() {
	tail -n 25 "$logs/monitor-$((daemons + 1)).log" 2>/dev/null
	cat "$work/try.out"
	return "$1"
}

# launch [--OPTION=VALUE]... [LINE]...: a daemon with these lines as its configuration. Unless
# an option says otherwise, a simulated minute takes 0.3 s.
launch() {
	local options=()
	while [[ ${1:-} == --* ]]; do
		options+=("$1")
		shift
	done
	printf '%s\n' "[modem]" "netdev = off" "$@" >"$work/gprsim.conf"
	start_daemon --backend user --speed 200 --config "$work/gprsim.conf" "${options[@]}"
	spawn "monitor-$daemons" build/gprsim --run-dir "$run_dir" monitor
	wait_for "$patience" test -s "$logs/monitor-$daemons.log"
	exec {timeline}<"$logs/monitor-$daemons.log"
}

# The same, with the modem attached and the timeline read up to now.
launch_attached() {
	launch "$@"
	gprsim wait attached
	catch_up
}

# Reads the timeline up to now, into $passed.
catch_up() {
	marks=$((${marks:-0} + 1))
	gprsim at "ATS7=$marks" >/dev/null
	sees "ATS7=$marks\$"
}

read_until() {
	while IFS= read -r -u "$timeline" seen; do
		[[ $seen =~ $1 ]] && return
		passed+=$seen$'\n'
	done
	return 1
}

# sees REGEX...: the timeline goes on with such lines, among others. The last is left in $seen.
sees() {
	local pattern
	passed=
	for pattern; do
		wait_for "$patience" read_until "$pattern" || return
	done
}

# lacks REGEX: no line that the last "sees" or "catch_up" passed over is like that.
lacks() {
	! grep -E -- "$1" <<<"$passed"
}

# The simulated time of $seen, in milliseconds.
seen_at() {
	[[ $seen =~ ([0-9]+)\.([0-9]{3}) ]]
	echo $((10#${BASH_REMATCH[1]}${BASH_REMATCH[2]}))
}

# sees_after SECONDS REGEX: that line comes, and no sooner than so long after the last one seen.
# The clock runs on while the daemon works, so that one must precede the timer's start.
sees_after() {
	local start
	start=$(seen_at)
	sees "$2"
	test $(($(seen_at) - start)) -ge $(($1 * 1000))
}

# answers LINE REGEX, and refuses LINE REGEX: an AT command outside any port.
answers() {
	prints "$2" gprsim at "$1"
}

refuses() {
	exits 1 "$2" gprsim at "$1"
}

eventually() {
	wait_for "$patience" "$@"
}

# silent COMMAND...: it succeeds and prints nothing.
silent() {
	prints '^$' "$@"
}

activate() {
	gprsim at "AT+CGDCONT=${1:-1},\"${2:-IP}\",\"${3:-internet}\";+CGACT=1,${1:-1}"
}
