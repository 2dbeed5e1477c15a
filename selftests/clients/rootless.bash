# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2154 # $work, $run_dir and $daemon are lib.sh's
# The user back end as an ordinary user; source it after lib.sh.

socket=$run_dir/at

# start_rootless ARG...: start_daemon with an AT port on $socket, as nobody if this is root.
start_rootless() {
	local become=''
	cp "${GPRSIMD:-build/gprsimd}" "$work/gprsimd" && mkdir -p "$run_dir" || return
	if ((EUID == 0)); then
		become='setpriv --reuid=65534 --regid=65534 --clear-groups'
		chmod 755 "$work" && chown 65534 "$run_dir" || return
	fi
	# shellcheck disable=SC2016
	printf '#!/bin/sh\nexec %s "${0%%/*}/gprsimd" "$@"\n' "$become" >"$work/rootless"
	chmod +x "$work/rootless"
	GPRSIMD=$work/rootless start_daemon --backend user --at-listen "unix:$socket" "$@" &&
		prints 'CapEff:\s+0+\s' cat "/proc/$daemon/status"
}
