# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2034,SC2154
# Starting, awaiting and stopping processes. The caller names two directories: $work and $logs.

# wait_for SECONDS COMMAND...: until the command succeeds.
wait_for() {
	local deadline=$((SECONDS + $1)) pause=0.05
	shift
	until "$@" >"$work/wait.out" 2>&1; do
		if ((SECONDS > deadline)); then
			echo "timed out waiting for: $*"
			tail -n 20 "$work/wait.out"
			return 1
		fi
		sleep "$pause"
		pause=0.2
	done
}

# spawn NAME COMMAND...: in the background, logged; its id is in $spawned.
spawn() {
	local name=$1
	shift
	"$@" >>"$logs/$name.log" 2>&1 </dev/null &
	spawned=$!
}

# stop PID: returns the process's exit status.
stop() {
	# In this order: a later CONT would undo the STOP with which LeakSanitizer ends a program.
	kill -CONT "$1" 2>/dev/null
	kill "$1" 2>/dev/null
	wait "$1" 2>/dev/null
}

stop_spawned() {
	local pid
	for pid in $(jobs -pr | tac) $(jobs -ps); do
		stop "$pid" || true
	done
}
