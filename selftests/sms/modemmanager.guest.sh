#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# mmcli sends and receives long messages, with reports, over AT and over MBIM; and USSD over MBIM.
# shellcheck disable=SC2154 # $modem and $mm_name are managers.bash's
# shellcheck source=selftests/lib.sh
. "$(dirname "$0")/../lib.sh"
. selftests/clients/managers.bash
. selftests/sms/capture.bash
. selftests/sms/texts.bash

# start PORTS
start() {
	start_daemon --backend kernel --ports "$1" --pcap "$logs/$1.pcap" &&
		wait_for_modem disabled && enable_modem && wait_for_modem registered &&
		prints "$2" modem_property PrimaryPort
}

message_property() {
	bus_property "$mm_name" "$1" "$mm_name.Sms" "$2"
}

# A state of 0 is "received by the recipient", and 256 is "unknown".
is_delivered() {
	prints '^0$' message_property "$1" DeliveryState
}

sends() {
	local created
	created=$(mmcli -m "$modem" \
		--messaging-create-sms="number='+$peer',text='$1',delivery-report-request=yes") &&
		mmcli -s "${created##* }" --send --timeout "$patience" && was_sent "$@"
}

messages() {
	bus "$mm_name" "$modem" "$mm_name.Modem.Messaging.List" | grep -oE '/[[:alnum:]/]+'
}

# Sets $message to the one that has been received whole, with this text.
find_received() {
	for message in $(messages); do
		[[ $(message_property "$message" State) == 3 &&
			$(message_property "$message" Text) == "$1" ]] && return
	done
	return 1
}

receives() {
	gprsim net sms "+$peer" "$1" && eventually find_received "$1" &&
		prints "content.number *: \\+$peer" mmcli -K -s "$message"
}

# ModemManager lists each report as a message of its own, of PDU type 3.
has_reports() {
	local message count=0
	for message in $(messages); do
		[[ $(message_property "$message" PduType) != 3 ]] || ! is_delivered "$message" ||
			count=$((count + 1))
	done
	echo "$count reports"
	((count >= 2))
}

deletes() {
	local message
	for message in $(messages); do
		bus "$mm_name" "$modem" "$mm_name.Modem.Messaging.Delete" "objpath:$message" || return
	done
	prints 'CPMS: 0,40,0,100' gprsim at 'AT+CPMS="SM","ME"'
}

dialogue() {
	gprsim net set 'ussd-menu=Sure?' ussd=Done &&
		prints 'Sure\?' mmcli -m "$modem" --3gpp-ussd-initiate='*100#' --timeout "$patience" &&
		prints Done mmcli -m "$modem" --3gpp-ussd-respond=1 --timeout "$patience"
}

end() {
	stop_daemon && wait_for_no_modem && both_captured "$logs/$1.pcap"
}

check "ModemManager starts" start_modem_manager || finish
for front in at mbim; do
	port=${front/at/ttyGPRS}
	check "$front: the modem registers" start "$front" "$port" || break
	check "$front: mmcli sends in the default alphabet" sends "$plain" gsm 3
	check "$front: mmcli sends in UCS2" sends "$wide" ucs2 2
	check "$front: both are reported as delivered" eventually has_reports
	# ModemManager 1.20 adds a part to any message with its reference, even one that it sent.
	check "$front: it deletes those and their reports" deletes
	check "$front: it receives in the default alphabet" receives "$plain"
	check "$front: it receives in UCS2" receives "$wide"
	check "$front: it deletes these too" deletes
	[[ $front == at ]] || check "$front: a USSD dialogue" dialogue
	check "$front: tshark reads the same" end "$front"
done
finish
