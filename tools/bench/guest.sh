#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# tools/vm -- tools/bench/guest.sh [throughput] [ciphers] [timers] [modems] [usb]
#
# The module against its peers. Prints "KEY VALUE" for each of $RUNS runs, and
# "# ..." for the raw figures. $SUFFIX ends each key. It leaves the guest untidy.
# shellcheck disable=SC2317 # the parts are called by name
set -eu -o pipefail
cd "$(dirname "$0")/../.."

runs=${RUNS:-5}
seconds=2
modems=1000
gateway=198.18.0.1
work=$(mktemp -d)
logs=$work
# shellcheck source=selftests/process.bash
. selftests/process.bash
trap stop_spawned EXIT

gprsim() {
	build/gprsim --run-dir "$work/run" "$@"
}

start_daemon() {
	rm -f "$work/run/ready"
	spawn gprsimd build/gprsimd --backend kernel --run-dir "$work/run" "$@"
	daemon=$spawned
	wait_for 300 test -e "$work/run/ready" >&2
}

# serve NAME ADDRESS COMMAND...: an iperf3 server where COMMAND runs things.
serve() {
	spawn "$1" "${@:3}" iperf3 --server --bind "$2" --forceflush
	wait_for 60 grep -q listening "$logs/$1.log" >&2
}

# The first modem carries packets on gprs0, the second is for pppd, and the third is on LTE.
start_gprsim() {
	printf '[modem]\ncount = 3\ngea = gea2,gea3\n[modem 2]\nrat = lte\n[network]\ninactivity = off\n' >"$work/config"
	start_daemon --config "$work/config"
	gprsim connect internet >/dev/null
	gprsim --modem 1 wait attached
	gprsim --modem 2 wait lte
	gprsim --modem 2 connect internet >/dev/null
	serve gateway $gateway build/gprsim --run-dir "$work/run" net exec
}

ppp_options=(nodetach local noauth noccp novj noipv6 nodefaultroute noipdefault)

dial() {
	spawn dial pppd "$work/run/modem1.at0" "${ppp_options[@]}" ifname ours \
		connect 'chat "" AT+CGDCONT=1,\"IP\",\"internet\" OK ATD*99***1# CONNECT'
	wait_for 120 ping -c 1 -W 1 -I ours $gateway >&2
}

start_veth() {
	[[ ! -e /run/netns/peer ]] || ip link delete veth
	[[ -e /run/netns/peer ]] || ip netns add peer
	ip link add veth up type veth peer name veth netns peer
	ip address add 192.0.2.1/30 dev veth
	ip -n peer address add 192.0.2.2/30 dev veth
	ip -n peer link set veth up
	serve veth 192.0.2.2 ip netns exec peer
}

# One pppd on each end of a pty. With "notty", a process would copy every octet between them.
start_pppd_pair() {
	spawn master pppd /dev/ptmx "${ppp_options[@]}" ifname theirs 192.0.2.5:192.0.2.6 \
		connect "$PWD/build/bench/unlock_pty >$work/slave"
	wait_for 120 test -s "$work/slave" >&2
	spawn slave ip netns exec peer pppd "$(<"$work/slave")" "${ppp_options[@]}"
	wait_for 120 ping -c 1 -W 1 192.0.2.6 >&2
	serve pty 192.0.2.6 ip netns exec peer
}

# rates NAME ADDRESS%DEVICE: prints the slower direction's kbit/s, as the receiver has it.
rates() {
	local reverse both=()
	for reverse in '' --reverse; do
		wait_for 60 iperf3 --client "$2" --time $seconds --format k $reverse >&2
		both+=("$(awk '/receiver/ { print $7 }' "$work/wait.out")")
	done
	echo "# $1: ${both[0]} kbit/s up, ${both[1]} down" >&3
	printf '%s\n' "${both[@]}" | sort -g | head -n 1
}

ratio() {
	awk -v key="$1${SUFFIX:-}" -v ours="$2" -v theirs="$3" 'BEGIN { printf "%s %.3g\n", key, ours / theirs }'
}

throughput() {
	local run netdev lte veth ppp pty
	start_gprsim
	dial
	start_veth
	start_pppd_pair
	for ((run = 0; run < runs; run++)); do
		netdev=$(rates gprs0 $gateway%gprs0)
		lte=$(rates 'an EPS bearer' $gateway%gprs2)
		veth=$(rates veth 192.0.2.2%veth)
		ppp=$(rates 'pppd on ttyGPRS' $gateway%ours)
		pty=$(rates 'pppd to pppd on a pty' 192.0.2.6%theirs)
		ratio netdev_vs_default_veth "$netdev" "$veth"
		ratio lte_vs_default_veth "$lte" "$veth"
		ratio netdev_vs_pppd "$netdev" "$pty"
		ratio ppp_vs_pppd "$ppp" "$pty"
	done 3>&1
}

# The lock's time is in nanoseconds, of which an instruction takes four where they are counted.
ciphers() {
	local run gea veth lock=/sys/kernel/debug/gprsim/longest_lock_ns
	start_gprsim
	start_veth
	[[ -e $lock ]] || mount -t debugfs none /sys/kernel/debug
	for ((run = 0; run < runs; run++)); do
		veth=$(rates veth 192.0.2.2%veth)
		echo 0 >$lock
		for gea in gea2 gea3; do
			gprsim net set gea=$gea >/dev/null
			gprsim detach >/dev/null
			gprsim connect internet >/dev/null
			[[ $(gprsim status) == *"${gea^^}"* ]]
			ratio "${gea}_vs_default_veth" "$(rates "gprs0 with $gea" $gateway%gprs0)" "$veth"
		done
		[[ ${SUFFIX:-} ]] || ratio softirqs_off_kinsn "$(<$lock)" 4000
	done 3>&1
}

# The host has the servers; see tools/bench/usb.
usb() {
	local run ours peer wwan virtio
	tools/vm.d/usb-guest 1
	modprobe -a virtio_pci virtio_net
	wwan=$(basename /sys/class/usbmisc/cdc-wdm0/device/net/*)
	virtio=$(basename /sys/bus/virtio/drivers/virtio_net/virtio*/net/*)
	[[ $(mbimcli -d /dev/cdc-wdm0 --connect=ip-type=ipv4) =~ IP\ \[0\]:\ \'([0-9.]+) ]]
	ip address add "${BASH_REMATCH[1]}" peer $gateway dev "$wwan"
	ip address add 192.0.2.1/30 dev "$virtio"
	ip link set "$wwan" up
	ip link set "$virtio" up
	for ((run = 0; run < runs; run++)); do
		ours=$(rates 'USB MBIM' "$gateway%$wwan")
		peer=$(rates virtio-net "192.0.2.2%$virtio")
		ratio usb_vs_virtio_net "$ours" "$peer"
	done 3>&1
}

timers() {
	local run heard timerfd
	start_gprsim
	spawn traffic iperf3 --client $gateway%gprs0 --time 3600 --forceflush
	wait_for 60 grep -q bits/sec "$logs/traffic.log" >&2
	for ((run = 0; run < runs; run++)); do
		read -r heard timerfd < <(build/bench/timer_bench)
		echo "# p99 lateness: $heard us for the module's timers, $timerfd us for a timerfd"
		ratio timer_heard_p99_vs_timerfd "$heard" "$timerfd"
	done
}

# Connects a modem over AT, which starts no program, and prints the "ip" commands that
# give it a routing table of its own, so that both ways of a ping cross its link.
connect_by_at() {
	local line address='' table=$((1000 + $1))
	{
		printf 'AT+CGDCONT=1,"IP","internet";+CGACT=1,1;+CGPADDR=1\r' >&3
		while read -r -t 120 -u 3 line && [[ $line != OK* && $line != *ERROR* ]]; do
			[[ ! $line =~ ([0-9]+\.){3}[0-9]+ ]] || address=${BASH_REMATCH[0]}
		done
	} 3<>"$work/run/modem$1.at0"
	[[ $address ]] || return 0
	echo "$address" >>"$work/addresses"
	echo "link set gprs$1 up"
	echo "address add $address/32 dev gprs$1"
	echo "rule add from $address table $table"
	echo "route add default dev gprs$1 table $table"
}

modems() {
	local index run start=$SECONDS
	start_daemon --modems $modems
	for ((index = 0; index < modems; index++)); do
		connect_by_at $index
	done >"$work/batch"
	ip -batch "$work/batch"
	echo "# $modems modems, each with two ttys and a netdevice, set up in $((SECONDS - start)) s"
	for ((run = 0; run < runs; run++)); do
		echo "kernel_modems $(gprsim net exec fping --alive --timeout 5000 --interval 1 \
			<"$work/addresses" | wc -l)"
	done
}

if [[ ${1:-} == usb ]]; then
	usb
	exit
fi
# udevd would spend the processor on each new device.
udevadm control --exit
(($#)) || set -- throughput ciphers timers modems
for part; do
	"$part"
	kill -KILL "$daemon"
	stop_spawned 2>/dev/null
	wait
	rm "$logs"/*.log
done
