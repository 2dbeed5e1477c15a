#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The circuit side of the built-in network, and GPRS beside it.
# shellcheck disable=SC2119 # the helpers have optional arguments
# shellcheck source=selftests/net/cases.bash
. "$(dirname "$0")/../net/cases.bash"

outgoing() {
	launch_attached
	open_port
	go_online
	gprsim at 'ATD5550100;'
	sees gprs-suspension-request setup alerting connect-ack
	prints 'in a call.*suspended' gprsim net status
	send_ping
	gprsim net hangup
	sees disconnect release-complete 'channel-release.*resumption'
	hears_frame 002145
	catch_up
	lacks rau-request
	exits 1 'no call' gprsim net hangup
}
try "a call suspends GPRS, and held data follows its end" outgoing

incoming() {
	launch_attached --speed=1
	exits 1 'no dedicated link' gprsim net handover B
	open_port
	chats AT+CLIP=1
	gprsim net call +15550123
	hears 'RING.*CLIP: "\+15550123"'
	chats ATA
	exits 1 busy gprsim net call
	gprsim net cell B on
	gprsim net cell A -90
	gprsim net handover B
	sees ' B .*handover-complete'
	chats AT+CHUP
	sees channel-release rau-complete
}
try "the network calls, and hands the call over to another area" incoming

refusals() {
	launch_attached
	gprsim net reject service 17 --times 1
	open_port
	types 'ATD5550100;'
	hears 'NO CARRIER'
	sees 'cm-service-reject cause=17' channel-release
	gprsim net reject call 17
	types 'ATD5550100;'
	hears BUSY
}
try "a service or a call is rejected" refusals

ussd() {
	launch_attached "[network]" "ussd = 5 MB left"
	open_port
	types 'AT+CUSD=1,"*100#"'
	hears 'CUSD: [02],"5 MB left"'
	sees channel-release
}
try "USSD gets the configured answer" ussd

finish
