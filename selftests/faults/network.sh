#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The named faults that the network causes: what a client sees, and the recovery.
# shellcheck disable=SC2119 # the helpers have optional arguments
# shellcheck source=selftests/net/cases.bash
. "$(dirname "$0")/../net/cases.bash"

# start [ARG...]: attached, with a client on the port that has asked for events.
start() {
	launch_attached "$@"
	open_port
	chats 'ATE0+CMEE=1;+CGEREP=2;+CGREG=1'
}

connect() {
	chats 'AT+CGDCONT=1,"IP","internet";+CGACT=1,1'
}

recovers() {
	gprsim fault clear
	silent gprsim fault status
	eventually answers 'AT+CGREG?' '0,1'
	go_online
	pings
}

detach_after_hangup() {
	start
	gprsim fault detach-after-hangup
	for _ in 1 2; do
		go_online
		end_ppp
		hears 'NW DETACH'
		gprsim fault after 1min net cell A -61
		sees 'net cell A -61'
		chats 'AT+CGATT?' 'CGATT: 0'
	done
	recovers
	end_ppp
	hears 'NO CARRIER'
	sees deactivate-pdp-accept
	catch_up
	lacks detach-request
}
try detach-after-hangup detach_after_hangup

deactivate() {
	start
	exits 1 'no such active context' gprsim fault deactivate
	exits 1 'no context' gprsim fault deactivate modem
	connect
	gprsim fault deactivate modem
	hears 'CGEV: ME DEACT "IP","198.18.0.2",1'
	go_online
	gprsim fault deactivate --cause 38
	loses_call
	hears 'CGEV: NW DEACT "IP","198.18.0.2",1'
	chats 'AT+CEER;+CGATT?' '38.*CGATT: 1'
	recovers
}
try deactivate deactivate

detach_only() {
	start
	connect
	chats 'AT+CGDCONT=2,"IPV6";+CGACT=1,2'
	gprsim fault detach-only
	hears '(DEACT|DETACH)'
	prints 'NW DETACH' echo "$heard"
	chats 'AT+CGACT?' '^[^D]*CGACT: 1,0.*CGACT: 2,0'
	recovers
	gprsim fault detach-only --reattach
	loses_call
	gprsim wait attached
}
try detach-only detach_only

coverage_loss() {
	start
	go_online
	gprsim fault coverage-loss 24h
	eventually answers 'AT+CGREG?;+CSQ;+CGACT?' 'CGREG: 0,4.*CSQ: 99.*CGACT: 1,1'
	send_ping
	send_frame c021 0907 0008 00000000
	hears_frame '(0021|c021)'
	prints ^c0210a07 echo "$frame"
	gprsim fault clear
	eventually answers 'AT+CGREG?' 0,1
	pings
	gprsim fault coverage-loss
	sees 'coverage-loss$'
	sees_after 30 GMM-REGISTERED.NORMAL-SERVICE
	pings
}
try coverage-loss coverage_loss

visited_denial() {
	start
	gprsim fault visited-denial 24h
	hears 'CGREG: 3'
	chats AT+CEER 11
	recovers
	end_ppp
	hears 'NO CARRIER'
	gprsim fault visited-denial 3min
	sees 'visited-denial 3min' ' C .*reject cause=11' ' A .*accept'
	prints 'A on.*B off.*C off' gprsim net cell
}
try visited-denial visited_denial

manual_denial() {
	start
	gprsim fault manual-denial
	chats 'AT+COPS=1,2,"00201"' ERROR
	chats 'AT+CEER;+CGREG?' '11.*CGREG: 1,3'
	gprsim fault clear
	gprsim net cell C on
	chats 'AT+COPS=1,2,"00201"'
	eventually answers 'AT+CGREG?' 0,5
	chats AT+COPS=0
	recovers
}
try manual-denial manual_denial

slow_dial() {
	start --speed=1
	gprsim fault slow-dial
	types 'ATD*99#'
	sees activate-pdp-request
	eventually aborts
	hears '(CONNECT|NO CARRIER)<>'
	prints 'NO CARRIER' echo "$heard"
	recovers
}

# What comes in the first 125 ms does not abort: V.250 5.6.1.
aborts() {
	types ''
	read_until 'NO CARRIER'
}
try slow-dial slow_dial

unaborted_dial() {
	start
	gprsim fault slow-dial
	chats 'ATD*99#' 'NO CARRIER'
	sees 'ATD'
	sees_after 150 'NO CARRIER'
}
try "slow-dial, left alone" unaborted_dial

first_attach_fails() {
	start
	gprsim fault first-attach-fails
	chats AT+CGATT=0
	chats AT+CGATT=1 'CME ERROR'
	chats AT+CEER 17
	chats AT+CGATT=1
	chats AT+CGATT=0
	gprsim fault first-attach-fails
	gprsim fault clear
	chats AT+CGATT=1
	recovers
}
try first-attach-fails first_attach_fails

hangup_in_ipcp() {
	start
	gprsim fault hangup-in-ipcp
	start_ppp
	loses_call
	chats AT+CEER 30
	recovers
}
try hangup-in-ipcp hangup_in_ipcp

finish
