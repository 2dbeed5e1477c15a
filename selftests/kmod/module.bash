# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2034,SC2094,SC2154 # the variables are shared with lib.sh and the test
# What the module's guest tests share; source it after lib.sh.

gateway=198.18.0.1

# start_connected ARG...: a daemon whose first modem carries packets on gprs0.
start_connected() {
	start_daemon --backend kernel "$@" && gprsim connect internet
}

pings() {
	ping -q -c 1 -w 60 "$@"
}

no_devices() {
	! compgen -G '/sys/devices/platform/gprsim.*' && ! compgen -G '/dev/ttyGPRS*' &&
		[[ ! -e /sys/class/net/gprs0 ]]
}

# sysfs FILE VALUE: of gprs0.
sysfs() {
	local value
	read -r value <"/sys/class/net/gprs0/$1" || return
	echo "$1 is $value"
	[[ $value == "$2" ]]
}

# udevd takes far longer over each device than the module does.
without_udev() {
	local status=0
	udevadm control --exit --timeout 300 || return
	"$@" || status=$?
	/lib/systemd/systemd-udevd --daemon --resolve-names=late &>/dev/null
	return "$status"
}

# run_program NAME: each test of build/selftests/kmod/NAME_test becomes a case.
run_program() {
	local log=$logs/$1.tap line plan='' ran=0
	"build/selftests/kmod/$1_test" &>"$log"
	while read -r line; do
		[[ $line =~ ^1\.\.([0-9]+) ]] && plan=${BASH_REMATCH[1]}
		[[ $line =~ ^(not )?ok\ [0-9]+\ [a-z]+\.(.*) ]] || continue
		ran=$((ran + 1))
		check "$1: ${BASH_REMATCH[2]//_/ }" program_passed "$log" "$line"
	done <"$log"
	[[ $ran == "$plan" ]] || check "$1: all of its tests ran" program_passed "$log" ''
}

program_passed() {
	[[ $2 == ok* ]] && return
	awk -v last="$2" '/^# +RUN / { text = "" } { text = text $0 "\n" } $0 == last { exit }
		END { printf "%s", text }' "$1"
	return 1
}
