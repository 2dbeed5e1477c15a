#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# What mbimcli and gprsim show of a modem with both radios.
# shellcheck source=selftests/lib.sh
. "$(dirname "$0")/../lib.sh"
. selftests/clients/mbim.bash

extended() {
	mbim --device-open-ms-mbimex-v2 "$@"
}

status_on_lte() {
	gprsim wait lte --timeout 120 &&
		prints 'attached on LTE.*TAC 1,.*LTE +home, EMM-REGISTERED.NORMAL-SERVICE.*EEA2, EIA2' \
			gprsim status &&
		prints '"rat": *"lte".*"eea": *2.*"bad_mac": *0' gprsim --json status &&
		prints 'MME: IMSI 001010000000001, GUTI 001-01-32769-1-0x' gprsim net status
}

data_class() {
	shows --query-device-caps "Data class: 'gprs, lte'" &&
		shows --ms-query-device-caps "Data class: 'gprs, lte'" "Executor Index: '0'" &&
		shows --query-packet-service-state "state: 'attached'" "classes: 'lte'" &&
		prints "Available data classes: 'lte'.*Preferred data classes: 'gprs, lte'" \
			extended --query-registration-state
}

reference_signal() {
	gprsim net cell L -90 && prints "'lte'.*RSRP: '-90 dBm'" extended --query-signal-state
}

connect_takes_the_bearer() {
	prints 'context 1: active' gprsim connect internet &&
		exits 1 'in use for "internet"; give another --cid' gprsim connect other
}

# Later versions of mbimcli quote the values.
attach_settings() {
	shows --ms-query-lte-attach-info "state: +'?attached" "type: +'?ipv4v6" "string: +'?internet" &&
		at_says 'AT+CGDCONT=1,"IP","by.at"' OK &&
		shows --ms-query-lte-attach-configuration "ipv4" "home" "by.at" "partner" "non-partner"
}

# The attach's bearer is context 1, so the session is a second connection.
second_connection() {
	shows --connect=access-string=internet,ip-type=ipv4 "state: 'activated'" &&
		prints 'context 1: active.*context 2: active' gprsim status &&
		shows --disconnect "state: 'deactivated'" && at_says 'AT+CGACT?' '1,1.*2,0'
}

# Only a detach can end the last connection, after which the modem attaches by itself.
last_connection() {
	gprsim net cell L off && gprsim wait gprs --timeout 120 &&
		mbim --connect=access-string=internet && gprsim at AT+CGACT=0,1 &&
		gprsim net cell L on && gprsim wait lte --timeout 120 &&
		shows --disconnect "state: 'deactivated'" && gprsim wait connected --timeout 120 &&
		at_says 'AT+CGACT?' '1,1.*2,0'
}

draws_both_radios() {
	prints 'eps-attach-request.*pdn-connectivity-request.*rau-request.*tau-request' \
		gprsim ladder "$work/air.pcap"
}

without_aka() {
	printf '[sim]\nalgorithm = comp128v1\n' >"$work/old-sim.conf"
	start_daemon --backend user --rat lte,gprs --config "$work/old-sim.conf" &&
		gprsim wait gprs --timeout 120 &&
		prints 'LTE +not used: the SIM cannot do AKA' gprsim status && stop_daemon
}

printf '[modem]\nnetdev = off\n' >"$work/config"
check "the daemon starts" \
	start_daemon --backend user --rat lte,gprs --ports at,mbim --config "$work/config" \
	--pcap "$work/air.pcap" || finish
check "status, as text and JSON, and that of the network" status_on_lte
check "connect takes the attach's bearer, if that has the APN" connect_takes_the_bearer
check "MBIM has the data class" data_class
check "MBIMEx 2.0 has the reference signal's power" reference_signal
check "MBIM has the attach's configuration and information" attach_settings
check "an MBIM session is a connection of its own" second_connection
check "ending the last connection attaches afresh" last_connection
check "the daemon stops cleanly" stop_daemon
check "the ladder has the signalling of both radios" draws_both_radios
check "status says why a SIM without AKA stays off LTE" without_aka
finish
