#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The user back end, without root or the module: AT on its pty and its socket, and rude clients.
# shellcheck source-path=SCRIPTDIR
. "$(dirname "$0")/../lib.sh"
. selftests/clients/rootless.bash


# on PORT COMMAND...: runs the command with a client of the port on descriptors $from and $to.
on() {
	local address=UNIX-CONNECT:$1 status=0
	[[ -S $1 ]] || address=OPEN:$1,rawer,noctty
	rm -f "$work/to" "$work/from" && mkfifo "$work/to" "$work/from" || return
	socat -t 0 - "$address" <"$work/to" >"$work/from" &
	local client=$!
	exec {to}>"$work/to" {from}<"$work/from"
	"${@:2}" || status=1
	exec {to}>&- {from}<&-
	stop "$client"
	return "$status"
}

# hears REGEX: reads up to a line that matches; $heard has the lines, each ended by "|".
hears() {
	local line
	heard=''
	while IFS= read -r -t 120 -u "$from" line; do
		line=${line//$'\r'/}
		heard+=${line:+$line|}
		[[ $line =~ ^($1)$ ]] && return
	done
	echo "wanted /$1/, heard: ${heard: -500}"
	return 1
}

# answers LINE REGEX: the whole reply matches.
answers() {
	printf '%s\r' "$1" >&"$to"
	hears 'OK|ERROR|CONNECT|NO CARRIER|\+CME ERROR.*' || return
	[[ $heard =~ (^|\|)$2\|$ ]] && return
	echo "$1: wanted /$2/, heard: $heard"
	return 1
}

session() {
	answers 'AT&FE0+CMEE=2;+CGMI;+CIMI' 'gprsim.001010000000001.OK' &&
		answers 'AT+CGATT=1;+CPIN?;+COPS?' '.CPIN: READY..COPS: 0,0,"gprsim",0.OK' &&
		answers 'AT+CGREG=1;+CGATT=0;+CGATT?' '.CGATT: 0.OK' && hears '.CGREG: 0' &&
		answers 'AT+CGATT=1;+CGREG?' '.CGREG: 1,1.OK' && hears '.CGREG: 1' &&
		answers 'AT+CGDCONT=1,"IP","internet";+CGACT=1,1;+CGPADDR=1' '.CGPADDR: 1,"198.18.0.2".OK' &&
		answers 'AT+CGACT=0;+CGACT=1,2' '.CME ERROR: invalid index' &&
		answers 'AT+NONE' ERROR
}

is_usable() {
	printf '\rAT+CGMM\r' >&"$to"
	hears 'Virtual GPRS modem' && hears OK
}

dials() {
	answers 'AT+CGACT=1,1;D*99#' CONNECT
}

has_no_context() {
	answers 'AT+CGACT?' '.CGACT: 1,0.OK'
}

closing_hangs_up() {
	on "$1" dials && wait_for 120 on "$run_dir/modem0.at1" has_no_context && on "$1" is_usable
}

zero_speed_hangs_up() {
	dials || return
	# stty reads the speed back, and may find it changed.
	stty -F "$run_dir/modem0.at0" 0
	hears 'NO CARRIER' && stty -F "$run_dir/modem0.at0" 115200 && has_no_context
}

peak_kib() {
	sed -n 's/^VmHWM:\s*\([0-9]*\).*/\1/p' "/proc/$daemon/status"
}

# 16 MB of one line, with its echo, and then 10 MB of replies, of which none is read.
deaf_client() {
	local address=UNIX-CONNECT:$1 before client status=0
	[[ -S $1 ]] || address=OPEN:$1,rawer,noctty
	before=$(peak_kib)
	rm -f "$work/flood" && mkfifo "$work/flood" || return
	socat -u - "$address" <"$work/flood" &
	client=$!
	exec {flood}>"$work/flood"
	{
		printf 'ATE1\rAT'
		head -c 16000000 /dev/zero | tr '\0' E
		printf '\rAT+CIMI%.0s' {1..100000}
	} >&"$flood"
	on "$run_dir/modem0.at1" is_usable && on "$run_dir/modem1.at0" is_usable || status=1
	exec {flood}>&-
	wait "$client"
	echo "the daemon's peak was $before KiB, and is $(peak_kib) KiB"
	((!status && $(peak_kib) - before < 4096)) && wait_for 120 on "$1" is_usable
}

# Freed memory would otherwise be kept by a sanitized daemon.
export ASAN_OPTIONS=${ASAN_OPTIONS:+$ASAN_OPTIONS:}quarantine_size_mb=0

check "the daemon starts with no privilege" start_rootless --modems 2 || finish
for name in pty socket; do
	[[ $name == pty ]] && port=$run_dir/modem0.at0 || port=$socket
	check "AT commands work on the $name" on "$port" session
	check "closing the $name hangs up" closing_hangs_up "$port"
	check "a flood on the $name that is never read blocks nothing" deaf_client "$port"
done
check "speed 0 hangs up" on "$run_dir/modem0.at0" zero_speed_hangs_up
check "the daemon stops cleanly" stop_daemon
finish
