#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The live scenarios of tools/examples, against stock ModemManager and NetworkManager.
# shellcheck disable=SC2317 # "check" calls the functions
# shellcheck source=selftests/lib.sh
source "$(dirname "$0")/../lib.sh"
# shellcheck source=selftests/clients/managers.bash
source selftests/clients/managers.bash

online() {
	wait_for_device connected && pings ppp0
}

# plug_in ARG...: a daemon, whose modem NetworkManager connects by itself.
plug_in() {
	start_daemon "$@" && wait_for_modem 'registered|connecting|connected' && wait_for_device && online
}

unplug() {
	stop_daemon && wait_for_no_modem
}

# With its default of four tries, NetworkManager can spend them all within a second; see
# docs/clients.md.
start_managers() {
	start_modem_manager && start_network_manager &&
		add_profile live internet connection.autoconnect yes connection.autoconnect-retries 0
}

passes() {
	gprsim run --live "tools/examples/$1.scn" | tee "$logs/$1.ktap"
}

# The device may still show the connection that the scenario ended, so the ping is what waits.
passes_and_recovers() {
	passes "$1" && wait_for "$patience" ping -n -c 1 -w 2 -I ppp0 198.18.0.1 && online
}

keeps_to_default_tries() {
	nmcli connection modify live connection.autoconnect-retries -1 && profile_up live && online &&
		passes retry-limit
}

check "the managers start" start_managers || finish
if check "a modem at 100 times the speed connects" plug_in --speed 100; then
	check "long-outage.scn" passes_and_recovers long-outage
fi
check "it is unplugged" unplug
if check "a modem on the real clock connects" plug_in; then
	for example in reconnect reject-once reattach tunnel; do
		check "$example.scn" passes_and_recovers "$example"
	done
	# NetworkManager rests for five minutes after this one.
	check "retry-limit.scn" keeps_to_default_tries
fi
check "it is unplugged" unplug
stop_network_manager
stop_modem_manager
finish
