#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Stock ModemManager and NetworkManager drive the netdevice over MBIM, and recover by themselves.
# shellcheck disable=SC2154 # $modem, $nm_name and $patience are managers.bash's
# shellcheck source=selftests/lib.sh
. "$(dirname "$0")/../lib.sh"
. selftests/clients/managers.bash

start() {
	start_daemon --backend kernel --ports at,mbim && start_modem_manager &&
		start_network_manager &&
		add_profile mbim internet ipv6.method auto connection.autoconnect yes \
			connection.autoconnect-retries 0
}

# Once it is connected, NetworkManager knows the device by its netdevice.
netdevice_connected() {
	device=$(bus "$nm_name" "/${nm_name//.//}" "$nm_name.GetDeviceByIpIface" string:gprs0) || return
	device=${device// /}
	device_is connected
}

online() {
	eventually netdevice_connected && wait_for_modem connected && pings gprs0
}

static_bearer() {
	prints 'interface *: gprs0.*ipv4-config.method *: static.*ipv6-config.method *: static' \
		mmcli -K -b 0 &&
		prints 'mbim0$' modem_property PrimaryPort &&
		exits 1 '^$' pgrep -x pppd
}

losses() {
	grep -c 'state change: activated -> failed' "$logs/NetworkManager.log"
}

lost_more_than() {
	(($(losses) > $1))
}

# ends_connection COMMAND...: the log shows it, as the next connection may follow at once.
ends_connection() {
	local before
	before=$(losses)
	"$@" && eventually lost_more_than "$before"
}

# registration_is NUMBER: of MMModem3gppRegistrationState.
registration_is() {
	prints "^$1\$" modem_property RegistrationState Modem3gpp
}

# Told that no re-attach is required, the mobile waits for the user.
network_detach() {
	ends_connection gprsim net detach && gprsim attach && online
}

# ModemManager shows "idle" after each try that fails, so NetworkManager is told to wait.
denied() {
	nmcli device set "$(modem_property PrimaryPort)" autoconnect no &&
		gprsim net reject attach 11 && ends_connection gprsim net detach --reattach &&
		eventually registration_is 3
}

# The network is now on the SIM's forbidden list, and only a manual selection takes it off.
allowed_again() {
	gprsim net clear && mmcli --timeout "$patience" -m "$modem" --3gpp-register-in-operator=00101 &&
		nmcli device set "$(modem_property PrimaryPort)" autoconnect yes && online
}

lost_cell() {
	ends_connection gprsim net cell A off && gprsim net cell A on && online
}

pulled_sim() {
	gprsim sim remove && eventually exits 1 '^$' has_address &&
		wait_for_modem failed && gprsim sim insert && online
}

has_address() {
	ip -o -4 address show dev gprs0 | grep inet
}

stop_all() {
	stop_network_manager && stop_modem_manager && stop_daemon
}

check "the daemon and the managers start" start || finish
check "NetworkManager connects, and IPv4 is carried" online || finish
check "IPv6 is carried" eventually pings gprs0 2001:2::1
check "the bearer is static, on the netdevice, with no pppd" static_bearer
check "a network detach ends the connection, and an attach brings it back" network_detach || finish
check "an attach reject with #11 shows as denied" denied || finish
check "the connection comes back once the network is allowed and chosen" allowed_again || finish
check "a lost cell ends the connection, which comes back with it" lost_cell || finish
check "a pulled SIM ends the connection, which comes back with it" pulled_sim
check "all stop cleanly" stop_all
finish
