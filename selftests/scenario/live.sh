#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Live scenarios on a running daemon, with "gprsim" in the place of a connection manager.
# shellcheck disable=SC2016,SC2317 # scenarios have variables of their own; "check" calls functions
# shellcheck source=selftests/scenario/scenario.bash
source "$(dirname "$0")/scenario.bash"

live() {
	gprsim run --live "$work/t.scn"
}

# start TEXT STATEMENT: in the background; returns once the statement has begun.
start() {
	write "$1"
	: >"$logs/live.log"
	spawn live build/gprsim --run-dir "$run_dir" run --live "$work/t.scn"
	scenario=$spawned
	wait_for 120 grep "line .* $2" "$logs/live.log"
}

# verdict STATUS REGEX
verdict() {
	local status=0
	wait "$scenario" || status=$?
	((status == $1)) && prints "$2" cat "$logs/live.log" && return
	cat "$logs/live.log"
	return 1
}

no_rules() {
	! gprsim fault status | grep reject
}

answers_in_the_networks_place() {
	start 'expect activate-pdp-request apn=one within=999h / send activate-pdp-reject cause=26
		expect activate-pdp-request within=999h' expect &&
		exits 1 '26' gprsim connect one && gprsim connect two &&
		verdict 0 $'^KTAP version 1\n1..1\n.*\nok 1 [^\n]*t.scn$' && gprsim disconnect
}

fails_a_client_that_insists() {
	start 'net reject pdp 27 / count ..2 activate-pdp-request within=999h' count || return
	for _ in 1 2 3; do
		exits 1 '27' gprsim connect one || return
	done
	verdict 1 't.scn:2: count.*got +3 after.*activate-pdp-reject.*not ok 1' && no_rules
}

sees_commands() {
	start 'expect at-command text=AT+CSQ* within=999h' expect &&
		gprsim at ATI && kill -0 "$scenario" && gprsim at AT+CSQ && verdict 0 'ok 1'
}

leaves_other_modems_alone() {
	start 'expect activate-pdp-request within=999h / ignore / expect at-command within=999h' expect &&
		gprsim --modem 1 connect one && ! grep ignore "$logs/live.log"
}

is_interrupted() {
	start 'net reject pdp 27 / quiet 999h' quiet || return
	stop "$scenario"
	wait_for 120 no_rules && gprsim connect one && gprsim disconnect
}

outlives_its_modem() {
	start 'expect attach-request within=999h / at AT expect OK' expect &&
		gprsim modem del 0 && gprsim modem add && verdict 0 'ok 1'
}

ends_with_the_daemon() {
	start 'net reject pdp 27 / count 0 activate-pdp-request within=999h' count && stop_daemon &&
		! wait "$scenario"
}

# live_ends STATUS DESCRIPTION TEXT REGEX
live_ends() {
	write "$3"
	check "$2" exits "$1" "$4" live
}

cat >"$work/gprsim.conf" <<'END'
[modem]
count = 2
netdev = off
[network]
t3312 = off
END
check "the daemon starts" start_daemon --backend user --speed 500 --config "$work/gprsim.conf" || finish
check "the modems attach" gprsim wait attached --timeout 120
check "send answers in the network's place" answers_in_the_networks_place
check "a client that tries too often fails" fails_a_client_that_insists
live_ends 1 "a client that does nothing fails" 'expect activate-pdp-request within=1min' \
	'within 1min.*got +none.*not ok 1'
check "the client's commands can be expected" sees_commands
live_ends 0 "T3302 passes in seconds" 'mark start / net reject attach 17 --times 5 / net detach --reattach
	repeat 5 / expect attach-request within=999h / end
	expect attach-complete within=12min..999h since=start' 'ok 1'
check "other modems are left alone" leaves_other_modems_alone
live_ends 2 "one runs at a time" 'quiet 1s' 'another live scenario is running'
stop "$scenario"
check "an interrupted one gives the network back" is_interrupted
live_ends 2 "a syntax error" 'wait 1s / expct x' 't.scn:2: .*the nearest is "expect"'
live_ends 2 "a bad command changes nothing" 'power off / net reject atach 3 / quiet 1s' 't.scn:2: '
check "so the modem is still attached" prints '\+CGATT: 1' gprsim at 'AT+CGATT?'
live_ends 2 "no include" 'include t.scn' 't.scn:1: a live scenario is one file'
live_ends 2 "no pass" 'pass a 1 2' 't.scn:1: a live scenario has one pass'
live_ends 2 "no set-up" 'sim imsi=001010000000009' 't.scn:1: a live scenario takes the modem as it is'
check "a modem can be replaced meanwhile" outlives_its_modem
check "the daemon can stop meanwhile" ends_with_the_daemon
finish
