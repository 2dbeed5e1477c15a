# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2154 # the variables of lib.sh, managers.bash and pppd.bash
# What the USB tests do where the modems' drivers are; source it after lib.sh.
# A MODEM is its number in the daemon.
. selftests/clients/managers.bash
. selftests/clients/lte.bash
. selftests/clients/pppd.bash

serials=(001001000000015 001001000000023)

# node MODEM GLOB: the name of the first entry that matches below its USB device.
node() {
	local device path
	for device in /sys/bus/usb/devices/*; do
		[[ -e $device/serial && $(<"$device/serial") == "${serials[$1]}" ]] || continue
		for path in "$device"/$2; do
			[[ -e $path ]] && echo "${path##*/}" && return
		done
	done
	return 1
}

# is_plugged MODEM
is_plugged() {
	node "$1" '*.2/tty/*'
}

is_unplugged() {
	! node "$1" serial
}

# find_nodes MODEM: waits for the drivers, and sets $tty, $tty2, $wdm and $wwan.
find_nodes() {
	eventually node "$1" '*.4/net/*' && udevadm settle --timeout "$patience" &&
		tty=/dev/$(node "$1" '*.0/tty/*') && tty2=/dev/$(node "$1" '*.2/tty/*') &&
		wdm=/dev/$(node "$1" '*/usbmisc/*') && wwan=$(node "$1" '*/net/*')
}

# Modem 0 connects over MBIM, and modem 1, which has only ACM, by PPP.
start_managers() {
	start_modem_manager && start_network_manager &&
		add_profile any internet ipv6.method auto connection.multi-connect multiple \
			connection.autoconnect yes connection.autoconnect-retries 0
}

stop_managers() {
	stop_network_manager && stop_modem_manager
}

# Sets $interface, and $device to what NetworkManager has for it.
is_connected() {
	interface=$(node "$1" '*/net/*' || ip -brief link show type ppp | cut -d ' ' -f 1)
	device=$(bus "$nm_name" "/${nm_name//.//}" "$nm_name.GetDeviceByIpIface" "string:$interface") ||
		return
	device=${device// /}
	device_is connected
}

# Each try takes much of an emulated processor from the managers.
seldom() {
	"$@" && return
	sleep 2
	return 1
}

# is_online MODEM [ADDRESS]
is_online() {
	eventually seldom is_connected "$1" && eventually pings "$interface" "${@:2}"
}

losses() {
	grep -c 'state change: activated -> \(failed\|unmanaged\)' "$logs/NetworkManager.log"
}

count_losses() {
	losses_before=$(losses) || true
}

# lost COUNT: connections, since count_losses. The log shows it, as the next may follow at once.
lost() {
	(($(losses) >= losses_before + $1))
}

mbim() {
	mbimcli -d "$wdm" "$@"
}

# open_session ID: connects it, and gives its netdevice the address. Session N is VLAN N.
open_session() {
	local interface=$wwan
	[[ $(mbim --connect="session-id=$1,access-string=internet,ip-type=ipv4") =~ IP\ \[0\]:\ \'([0-9.]+) ]] &&
		ip link set "$wwan" up || return
	if (($1)); then
		interface=session$1
		ip link add link "$wwan" name "$interface" up type vlan id "$1" || return
	fi
	ip address add "${BASH_REMATCH[1]}/32" dev "$interface" &&
		ip route add 198.18.0.1 dev "$interface" metric "$1"
}

two_sessions_carry() {
	local first
	ping -q -n -c 50 -i 0.01 -w "$patience" -I "$wwan" 198.18.0.1 &
	first=$!
	ping -q -n -c 50 -i 0.01 -w "$patience" -I session1 198.18.0.1 && wait "$first"
}

# tcp_echoes OCTETS: both ways at once, with nothing dropped by the modem or the driver.
tcp_echoes() {
	head -c "$1" /dev/urandom >"$work/sent"
	socat -b 65536 -t "$patience" - TCP:198.18.0.1:7,retry=600,interval=0.2 <"$work/sent" >"$work/echoed" &&
		cmp "$work"/{sent,echoed} &&
		prints "(.*(Discards|Errors) .(in|out).: '0'){4}" \
			mbim --query-packet-statistics &&
		prints '^0$' cat "/sys/class/net/$wwan/statistics/rx_errors"
}

# On the first ACM port.
call() {
	dial "$tty" IP internet
	pppd_says 'remote IP address' && pings ppp0
}

# A call in which only the lines can tell of the end, for this side speaks no PPP.
open_raw_call() {
	# shellcheck disable=SC2094
	exec {raw}<>"$tty" && stty raw -echo clocal <&"$raw" &&
		chat -t "$patience" '' ATZ OK 'AT+CGACT=1,1' OK 'ATD*99***1#' CONNECT '\c' <&"$raw" >&"$raw"
}

close_raw_call() {
	exec {raw}>&-
}

# has_lines REGEX: over what the driver has of the first port's lines.
has_lines() {
	prints "$1" build/selftests/usb/lines "$tty"
}

reset_controller() {
	local driver=/sys/bus/pci/drivers/xhci_hcd slot
	slot=$(basename "$driver"/0000:*)
	echo "$slot" >"$driver/unbind" && echo "$slot" >"$driver/bind"
}

step_by_step() {
	selftests/usb/openwrt "$wdm" "$@"
}

# second_port_says COMMAND TEXT
second_port_says() {
	# shellcheck disable=SC2094
	stty -F "$tty2" raw -echo && chat -t "$patience" ABORT OK '' "$1" "$2" <"$tty2" >"$tty2"
}

pings_over_mbim() {
	pings "$wwan"
}

load_multiplexer() {
	trap : HUP
	insmod "build/n_gsm/$GPRSIM_KERNEL/n_gsm.ko"
}

# dialogue TTY CHAT-SCRIPT...
dialogue() {
	# shellcheck disable=SC2094
	stty -F "$1" raw -echo clocal && chat -V -t "$patience" ABORT ERROR '' "${@:2}" <"$1" >"$1"
}

# Starts the multiplexer on the first ACM port, sends a message on a channel, and closes it down.
multiplexes() {
	local port attached status=0
	stty -F "$tty" raw -echo clocal && exec {port}<>"$tty" && dialogue "$tty" AT+CMUX=0,0,5,127 OK ||
		return
	build/selftests/cmux/attach <&"$port" &
	attached=$!
	exec {port}>&-
	eventually test -e /dev/gsmtty2 && dialogue /dev/gsmtty1 AT+CSQ OK &&
		dialogue /dev/gsmtty2 'AT+CMGF=1;+CMGS="123"' '>' 'multiplexed^Z\c' OK || status=1
	stop "$attached"
	return "$status"
}
