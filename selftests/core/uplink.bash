# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2154 # $work and $spawned are lib.sh's
# "uplink" against servers on this namespace's loopback, which must be all that it has.
# The modem's netdevice is moved away, so that its packets cannot take a short cut.

# shellcheck source=selftests/core/elsewhere.bash
source selftests/core/elsewhere.bash

server=192.0.2.1 server6=2001:db8::1

has_servers() {
	[[ $(ss -Hlntu | grep -cE ':(7|53) ') == 3 ]]
}

# Echo servers; the one on port 53 stands for the resolver.
start_servers() {
	echo "nameserver $server" >"$work/resolv.conf"
	head -c 300000 /dev/urandom >"$work/data"
	mount --bind "$work/resolv.conf" /etc/resolv.conf &&
		ip address add "$server/32" dev lo && ip address add "$server6/128" dev lo nodad || return
	spawn servers socat -t 600 TCP6-LISTEN:7,ipv6only=0,reuseaddr,fork EXEC:cat
	spawn servers socat -t 600 "UDP4-RECVFROM:7,bind=$server,fork" EXEC:cat
	spawn servers socat -t 600 "UDP4-RECVFROM:53,bind=$server,fork" EXEC:cat
	wait_for 120 has_servers && open_elsewhere
}

stop_servers() {
	umount /etc/resolv.conf && ip address del "$server/32" dev lo && ip address del "$server6/128" dev lo
}

# connect_modem BACKEND UPLINK
connect_modem() {
	local context
	printf '[network]\n%s\n' "${2:+uplink = $2}" >"$work/modem.conf"
	start_daemon --backend "$1" --config "$work/modem.conf" &&
		gprsim at 'AT+CGDCONT=1,"IPV4V6","internet";+CGACT=1,1' &&
		context=$(gprsim --json status | jq -e '.contexts[0]') &&
		move_elsewhere gprs0 "$(jq -r .ipv4.address <<<"$context")/32" &&
		elsewhere ip address add "$(jq -r .ipv6.address <<<"$context")/64" dev gprs0 nodad &&
		elsewhere ip route replace default dev gprs0 && elsewhere ip -6 route replace default dev gprs0
}

gateways_answer() {
	elsewhere ping -n -c 1 -w 120 -s 1400 198.18.0.1 && elsewhere ping -n -c 1 -w 120 -s 1400 2001:2::1
}

# tcp_echoes ADDRESS
tcp_echoes() {
	elsewhere timeout 300 socat -t 300 - "TCP:$1:7" <"$work/data" >"$work/echo" && cmp "$work/data" "$work/echo"
}

# udp_echoes ADDRESS:PORT
udp_echoes() {
	prints hello elsewhere socat -t 60 - "UDP:$1,readbytes=6,shut-none" <<<hello
}

# Nothing answers a refusal in one mode, so the servers' own counters are the witness.
nothing_leaves() {
	local before
	before=$(nstat -asz TcpPassiveOpens UdpInDatagrams)
	elsewhere socat -u - "UDP:$server:7" <<<hello
	elsewhere socat -u - UDP:198.18.0.1:53 <<<hello
	! elsewhere socat -u - "TCP:$server:7,connect-timeout=0.5" <<<hello &&
		! elsewhere socat -u - "TCP:[$server6]:7,connect-timeout=0.5" <<<hello &&
		gateways_answer && [[ $(nstat -asz TcpPassiveOpens UdpInDatagrams) == "$before" ]]
}

# check_uplink NAME BACKEND
check_uplink() {
	check "$1: connects with the default configuration" connect_modem "$2" ''
	check "$1: the gateway answers ping over IPv4 and IPv6" gateways_answer
	check "$1: by default nothing reaches the host" nothing_leaves
	check "$1: stops" stop_daemon
	check "$1: connects with uplink = on" connect_modem "$2" on
	check "$1: the gateway still answers" gateways_answer
	check "$1: TCP over IPv4 reaches the host's server" tcp_echoes "$server"
	check "$1: TCP over IPv6 does" tcp_echoes "[$server6]"
	check "$1: UDP does" udp_echoes "$server:7"
	check "$1: DNS to the gateway reaches the host's resolver" udp_echoes 198.18.0.1:53
	check "$1: the gateway is no door to the host's loopback" exits 1 'refused|unreachable' \
		elsewhere socat -u /dev/null TCP:198.18.0.1:7
	check "$1: stops with the uplink on" stop_daemon
}
