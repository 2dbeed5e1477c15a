#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# NetworkManager over ModemManager: by PPP, and by the netdevice in the u-blox dialect.
# shellcheck source-path=SCRIPTDIR
. "$(dirname "$0")/../lib.sh"
. selftests/clients/managers.bash

# plug DIALECT PIN-LOCK
plug() {
	cat >"$work/modem.conf" <<-END
		[modem]
		dialect = $1
		[sim]
		pin-lock = $2
		[apn internet]
		[apn corporate]
		user = alice
		password = secret
	END
	start_daemon --backend kernel --config "$work/modem.conf"
}

unplug() {
	stop_daemon && wait_for_no_modem
}

start_managers() {
	start_modem_manager && start_network_manager &&
		add_profile plain internet &&
		add_profile wrong nowhere &&
		add_profile locked corporate gsm.pin 1234 gsm.username alice gsm.password secret \
			ipv6.method auto
}

stop_managers() {
	stop_network_manager && stop_modem_manager
}

# registers DIALECT PLUGIN
registers() {
	local pattern="plugin +: $2.*state +: registered.*imei +: 001001000000015"
	pattern+=".*operator-code +: 00101.*operator-name +: gprsim.*registration-state +: home"
	plug "$1" off && wait_for_modem registered && wait_for_device &&
		prints "$pattern" mmcli --modem "$modem" --output-keyvalue
}

# connects PROFILE
connects() {
	profile_up "$1" && pings "$interface" && profile_down "$1" &&
		eventually context_is 0 && eventually modem_is registered
}

# PPP has no way to give a cause but the text of its Terminate-Request, which pppd logs.
wrong_apn_fails() {
	exits 4 'activation failed' profile_up wrong &&
		prints '#27 ' gprsim at AT+CEER &&
		grep -ai "$2" "$logs/$1.log" &&
		wait_for_device disconnected && eventually modem_is registered
}

active_connection() {
	bus_property "$nm_name" "$device" "$nm_name.Device" ActiveConnection
}

connected_anew() {
	[[ $(active_connection) != "$1" ]] && device_is connected
}

recovers_from_detach() {
	local before
	add_profile automatic internet connection.autoconnect yes connection.autoconnect-retries 0 &&
		wait_for_device connected && before=$(active_connection) &&
		gprsim net detach --reattach && eventually connected_anew "$before" &&
		pings "$interface" && nmcli connection delete automatic && eventually context_is 0
}

connects_with_pin() {
	unplug && plug "$1" on && wait_for_modem locked && wait_for_device &&
		profile_up locked && pings "$interface"
}

# dialect NAME PLUGIN INTERFACE LOG CAUSE
dialect() {
	local round
	interface=$3
	check "$1: ModemManager registers the modem" registers "$1" "$2" || finish
	for round in 1 2 3; do
		check "$1: up, ping through $interface, down; round $round" connects plain
	done
	check "$1: a wrong APN fails with its cause" wrong_apn_fails "$4" "$5"
	check "$1: a network detach is noticed, and autoconnect recovers" recovers_from_detach
	check "$1: a profile with a PIN and a password connects" connects_with_pin "$1"
	check "$1: the modem is unplugged while connected" unplug
}

check "ModemManager and NetworkManager start" start_managers || finish
dialect standard generic ppp0 NetworkManager 'LCP terminated by peer (#27 '
dialect u-blox u-blox gprs0 ModemManager 'connection attempt.*failed: Missing or unknown APN'
check "ModemManager and NetworkManager stop" stop_managers
finish
