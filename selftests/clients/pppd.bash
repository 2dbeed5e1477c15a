# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2154 # $logs and $spawned are lib.sh's
# pppd with chat; source it after managers.bash.

dials=0

# dial TTY PDP-TYPE APN [PPPD-OPTION...]: starts pppd as $pppd, logging to $pppd_log.
dial() {
	local chat="chat -t $patience ABORT ERROR ABORT 'NO CARRIER' '' ATZ"
	chat+=" OK 'AT+CGDCONT=1,\"$2\",\"$3\"' OK 'ATD*99***1#' CONNECT '\\c'"
	dials=$((dials + 1))
	pppd_log=$logs/pppd-$dials.log
	spawn "pppd-$dials" pppd "$1" 115200 connect "$chat" nodetach debug noauth noipdefault "${@:4}"
	pppd=$spawned
}

# pppd_says REGEX: fails once pppd has ended without.
pppd_says() {
	eventually pppd_settled "$1" && grep -aE "$1" "$pppd_log" && return
	cat "$pppd_log"
	return 1
}

pppd_settled() {
	[[ $(<"$pppd_log") =~ $1 ]] || ! kill -0 "$pppd"
}

# pppd_ends STATUS: with one of the statuses of pppd(8).
pppd_ends() {
	local status=0
	eventually pppd_settled '^never$' || return
	wait "$pppd" || status=$?
	echo "pppd ended with status $status"
	[[ $status =~ ^($1)$ ]]
}

hang_up() {
	kill "$pppd" && pppd_ends 5
}
