#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# A modem with both radios, with the real daemon: TCP to a host behind Gi, while the radio changes.
# Needs: ethtool
# shellcheck source=selftests/lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=selftests/kmod/module.bash
. selftests/kmod/module.bash

far=192.0.2.2 far6=2001:db8::2

in_gi() {
	gprsim net exec "$@"
}

# With no offloads, so that each checksum is made and checked there.
add_far_host() {
	ip netns add far && in_gi ip link add near up type veth peer name far netns far &&
		in_gi ethtool -K near tx off && ip netns exec far ethtool -K far rx off &&
		in_gi sysctl net.ipv4.ip_forward=1 net.ipv6.conf.all.forwarding=1 &&
		in_gi ip address add 192.0.2.1/30 dev near &&
		in_gi ip address add 2001:db8::1/64 dev near nodad &&
		ip -n far -batch - <<-END || return
			link set far up
			address add $far/30 dev far
			address add $far6/64 dev far nodad
			route add default via 192.0.2.1
			route add default via 2001:db8::1
		END
	spawn echo ip netns exec far socat -b 65536 -t 600 TCP6-LISTEN:7,ipv6only=0,fork EXEC:cat
	echo=$spawned
	ip route replace "$far" dev gprs0 && ip route replace "$far6" dev gprs0
}

# echoes ADDRESS COMMAND...: what the command prints comes back.
echoes() {
	"${@:2}" | tee "$work/sent" |
		socat -b 65536 -t 600 - "TCP:$1:7,retry=600,interval=0.2" >"$work/echoed" &&
		cmp "$work"/{sent,echoed}
}

some_data() {
	head -c 200000 build/gprsimd
}

no_bad_checksum() {
	prints 'TcpInCsumErrors +0 ' ip netns exec far nstat --zeros --ignore --noupdate TcpInCsumErrors
}

both_versions() {
	echoes "$far" some_data && echoes "[$far6]" some_data && no_bad_checksum
}

# The data is still on its way when each move begins.
data_between_moves() {
	local radio
	for radio in lte gprs lte gprs; do
		some_data && move_to "$radio" 600 >&2 || return
	done
	some_data
}

ciphered() {
	gprsim net set gea=gea3 && echoes "$far" data_between_moves && prints GEA3 gprsim status
}

stops() {
	stop "$echo"
	ip netns del far && stop_daemon && no_devices
}

check "a daemon starts on LTE" start_daemon --backend kernel --rat lte,gprs || finish
check "it connects" gprsim --timeout 600 connect internet --type ipv4v6 || finish
check "a host is put behind Gi" add_far_host || finish
check "TCP reaches it intact on an EPS bearer" both_versions
check "the modem moves to GPRS" move_to gprs 600
check "and so it does in LLC frames" both_versions
check "a connection outlasts changes of radio under traffic" echoes "$far" data_between_moves
check "also with GPRS ciphered" ciphered
check "the daemon stops cleanly" stops
finish
