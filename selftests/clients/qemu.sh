#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# A guest without the module dials through QEMU's serial port to a rootless daemon on the host.
# shellcheck source-path=SCRIPTDIR
. "$(dirname "$0")/../lib.sh"
. selftests/clients/managers.bash
. selftests/clients/pppd.bash
. selftests/clients/rootless.bash

in_the_guest() {
	local round
	test ! -d /sys/module/gprsim || return
	for round in 1 2; do
		echo "call $round"
		dial /dev/ttyS1 IP internet
		pppd_says 'remote IP address 198.18.0.1' && pings ppp0 && hang_up || return
	done
}

if [[ ${1:-} == --guest ]]; then
	check "pppd dials twice" in_the_guest
	finish
fi

guest_dials() {
	tools/vm --no-module --qemu-arg -chardev --qemu-arg "socket,id=modem,path=${socket//,/,,}" \
		--qemu-arg -device --qemu-arg isa-serial,chardev=modem,index=1 \
		-- env GPRSIM_LOG_SUFFIX="${GPRSIM_LOG_SUFFIX:-}-guest" selftests/clients/qemu.sh --guest
}

check "the daemon starts with no privilege" start_rootless || finish
check "a guest without the module dials and pings the gateway" guest_dials
check "the daemon stops cleanly" stop_daemon
finish
