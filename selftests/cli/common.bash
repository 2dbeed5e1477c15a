# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# shellcheck source=selftests/lib.sh
source "$(dirname "${BASH_SOURCE[0]}")/../lib.sh"

# A command that hangs fails its case, not the whole test.
gprsim() {
	build/gprsim --run-dir "$run_dir" --timeout 120 "$@"
}

# gives FILTER ARG...: with --json, the output is JSON for which jq's filter is true.
gives() {
	local filter=$1 output
	shift
	output=$(gprsim --json "$@")
	echo "$output"
	[[ $output ]] && jq -e "$filter" <<<"$output"
}

# all_of 'ARG...'...: runs gprsim with each in turn, split at blanks.
all_of() {
	local words
	for words; do
		# shellcheck disable=SC2086
		gprsim $words || return
	done
}

# start_monitor NAME ARG...: returns once it listens. It writes to $logs/NAME.log.
start_monitor() {
	local name=$1
	shift
	spawn "$name" build/gprsim --run-dir "$run_dir" monitor "$@"
	wait_for 120 grep -q status "$logs/$name.log"
}
