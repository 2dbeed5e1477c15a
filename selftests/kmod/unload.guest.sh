#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Loading and unloading, and a daemon that dies.
# shellcheck source=selftests/lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=selftests/kmod/module.bash
. selftests/kmod/module.bash

killed_with_ports_open() {
	start_connected --ports at,mbim && exec 3<>/dev/ttyGPRS0 4<>/dev/wwan0mbim0 || return
	spawn flood ping -q -i 0.002 -s 1400 "$gateway"
	wait_for 120 carries_packets && exits 1 'in use' rmmod gprsim && kill -KILL "$daemon" || return
	wait "$daemon"
	stop "$spawned"
	no_devices
}

carries_packets() {
	! sysfs statistics/rx_packets 0
}

open_tty_holds_the_module() {
	! echo AT >&3 && exits 1 'in use' rmmod gprsim
}

# Each try falls at another point of a daemon's start, life and death.
unload_at_any_moment() {
	local round tries
	for round in 0 1 2 3; do
		rm -f "$run_dir/ready"
		spawn racing build/gprsimd --backend kernel --run-dir "$run_dir" --modems 2
		for ((tries = 0; tries < round * round; tries++)); do
			rmmod gprsim
			[[ -d /sys/module/gprsim ]] || insmod "$GPRSIM_MODULE"
		done
		kill -KILL "$spawned"
		rmmod gprsim
		wait "$spawned"
		[[ ! -d /sys/module/gprsim ]] || wait_for 120 rmmod gprsim || return
		no_devices && insmod "$GPRSIM_MODULE" || return
	done
}

says_how_to_load() {
	exits 1 'modprobe gprsim' build/gprsimd --backend kernel --run-dir "$run_dir"
}

works_without_wwan() {
	insmod "$GPRSIM_MODULE" driver_name=mhi-pci-generic &&
		exits 1 CONFIG_WWAN build/gprsimd --backend kernel --run-dir "$run_dir" --ports mbim &&
		no_devices && start_connected && pings "$gateway" && [[ ! -d /sys/module/wwan ]]
}

has_other_name() {
	prints '/mhi-pci-generic$' readlink /sys/class/net/gprs0/device/driver && stop_daemon
}

# While this is in place, nothing loads by itself.
forbid() {
	printf 'install %s /bin/false\n' wwan gprsim >/run/modprobe.d/00-forbid.conf
}

check "kill -9 under traffic, with ports open, takes the devices" killed_with_ports_open
check "a tty that is still open is hung up, and holds the module" open_tty_holds_the_module
exec 3>&-
check "the module unloads with the MBIM port still open" wait_for 120 rmmod gprsim
exec 4>&-
forbid
check "without the module, the daemon says what to do" says_how_to_load
check "a driver name that is no file name is refused" \
	exits 1 Invalid insmod "$GPRSIM_MODULE" driver_name=a/b
if [[ -e /sys/module/wwan/refcnt ]]; then
	rmmod wwan
	check "without WWAN it loads and works, and refuses only MBIM" works_without_wwan
else
	insmod "$GPRSIM_MODULE" driver_name=mhi-pci-generic
	start_connected >/dev/null
fi
check "driver_name names the netdevice's driver" has_other_name
check "it unloads, or refuses to, at any moment" without_udev unload_at_any_moment
rm /run/modprobe.d/00-forbid.conf
finish
