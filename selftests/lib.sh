# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Sourced by every shell test. A test calls "check" for each case and ends with
# "finish". It runs in the checkout; $work is its own directory, and what is in
# $logs stays afterwards under build/logs.

set -u -o pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit 1

# shellcheck source=selftests/process.bash
source selftests/process.bash

test_name=$(basename "$(dirname "$(realpath "$0")")")-$(basename "$0" .sh)
logs=$PWD/build/logs/$test_name${GPRSIM_LOG_SUFFIX:-}
work=$(mktemp -d)
run_dir=$work/run
rm -rf "$logs" && mkdir -p "$logs"
cases=0 failures=0 daemons=0

echo "TAP version 13"

# check DESCRIPTION COMMAND...: one case. Its output is shown only if it fails.
check() {
	local description=$1
	shift
	cases=$((cases + 1))
	if "$@" >"$work/case.out" 2>&1; then
		echo "ok $cases $description"
	else
		failures=$((failures + 1))
		tail -n 60 "$work/case.out" | sed 's/^/# /'
		echo "not ok $cases $description"
		return 1
	fi
}

# skip DESCRIPTION REASON
skip() {
	cases=$((cases + 1))
	echo "ok $cases $1 # SKIP $2"
}

finish() {
	echo "1..$cases"
	exit $((failures > 0))
}

# prints REGEX COMMAND...: the command succeeds and its output matches.
prints() {
	exits 0 "$@"
}

# exits STATUS REGEX COMMAND...: the command ends so and its output matches.
exits() {
	local wanted=$1 pattern=$2 output status=0
	shift 2
	output=$("$@" 2>&1) || status=$?
	[[ $status == "$wanted" && $output =~ $pattern ]] && return
	printf '%s\nwanted status %s and /%s/\ngot status %s and:\n%s\n' \
		"$*" "$wanted" "$pattern" "$status" "$output"
	return 1
}

# start_daemon ARG...: returns once it is ready; its id is in $daemon.
start_daemon() {
	daemons=$((daemons + 1))
	rm -f "$run_dir/ready"
	spawn "gprsimd-$daemons" "${GPRSIMD:-build/gprsimd}" --run-dir "$run_dir" "$@"
	daemon=$spawned
	wait_for 120 daemon_settled && test -e "$run_dir/ready" && return
	cat "$logs/gprsimd-$daemons.log"
	return 1
}

daemon_settled() {
	test -e "$run_dir/ready" || ! kill -0 "$daemon"
}

# Fails unless the daemon stops cleanly.
stop_daemon() {
	stop "$daemon" && return
	tail -n 40 "$logs/gprsimd-$daemons.log"
	return 1
}

gprsim() {
	build/gprsim --run-dir "$run_dir" "$@"
}

# move_to lte|gprs SECONDS: the first modem, which has both radios.
move_to() {
	gprsim net cell L "$([[ $1 == lte ]] && echo on || echo off)" && gprsim wait "$1" --timeout "$2"
}

clean_up() {
	stop_spawned
	rm -rf "$work"
}
trap clean_up EXIT
