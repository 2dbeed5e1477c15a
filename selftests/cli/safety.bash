# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# What other users and careless clients can do to a daemon, on either back end.
# shellcheck source=selftests/cli/common.bash
source "$(dirname "${BASH_SOURCE[0]}")/common.bash"

stranger() {
	setpriv --reuid 65534 --regid 65534 --clear-groups "$work/gprsim" --run-dir "$run_dir" "$@"
}

# The checkout may lie where another user cannot go.
let_stranger_in() {
	install -m 755 build/gprsim "$work/" && chmod 755 "$work" "$run_dir"
}

stranger_changes_nothing() {
	local words
	echo 'power off' >"$work/off.scn" && chmod 644 "$work/off.scn"
	for words in detach attach 'connect internet' disconnect 'power cut' 'sim remove' 'at AT+CIMI' \
		'net detach' 'net status' 'net exec true' 'fault unplug' 'modem add' 'modem del 0' \
		"run --live $work/off.scn" 'monitor --timeout 1'; do
		# shellcheck disable=SC2086
		exits 1 'permission denied.*sudo' stranger $words || return
	done
	gives '.attached and .sim == "ready" and .contexts == []' status
}

# The start of the key, the IMSI and the PUK.
stranger_reads_no_secret() {
	stranger wait attached && stranger --json modem list >"$work/seen" &&
		stranger status >>"$work/seen" && grep GMM-REGISTERED "$work/seen" &&
		! grep -E '0001020304|001010000000001|12345678' "$work/seen"
}

# deaf_listener ROUNDS: each round is a detach and an attach of every modem.
deaf_listener() {
	local monitor round
	start_monitor deaf || return
	monitor=$spawned
	kill -STOP "$monitor"
	for ((round = 0; round < $1; round++)); do
		gprsim wait attached && wait_for 120 gprsim net detach --reattach || return
	done
	kill -CONT "$monitor"
	wait_for 120 grep 'lines were lost' "$logs/deaf.log" && wait_for 120 monitor_hears_again
}

monitor_hears_again() {
	gprsim at AT+GCAP && grep -F '+GCAP: ' "$logs/deaf.log"
}
