#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# mbimcli on the module's WWAN port.
# shellcheck source=selftests/lib.sh
. "$(dirname "$0")/../lib.sh"
. selftests/clients/mbim.bash

# Three pings of 128 octets, and a datagram of 32 that a closed port answers with 60.
statistics() {
	sysctl -q net.ipv6.conf.gprs0.disable_ipv6=1 &&
		mbim --connect=access-string=internet,ip-type=ipv4 &&
		ip address add 198.18.0.2/32 dev gprs0 && ip link set gprs0 up &&
		ip route add 198.18.0.0/15 dev gprs0 &&
		echo -n 1234 >/dev/udp/198.18.0.1/9 || return
	for _ in 1 2 3; do
		ping -n -c 1 -w 120 -s 100 198.18.0.1 || return
	done
	shows --query-packet-statistics "Octets \(in\): '444'" "Packets \(in\): '4'" \
		"Octets \(out\): '416'" "Packets \(out\): '4'" &&
		ip link set gprs0 down && mbim --disconnect
}

check "the daemon starts" start_daemon --backend kernel --ports at,mbim || finish
check "the port is of the WWAN class" prints '^MBIM$' cat /sys/class/wwan/wwan*mbim0/type
check "packet statistics" statistics
check_mbimcli
check "the daemon stops cleanly" stop_daemon
finish
