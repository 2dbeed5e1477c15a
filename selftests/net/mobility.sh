#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Attach, update, detach and paging with the built-in network, in each operation mode.
# shellcheck source=selftests/net/cases.bash
. "$(dirname "$0")/../net/cases.bash"

off=("power = off")

separate() {
	launch "${off[@]}" "release = $2" "[cell A]" "nmo = $1" "att = on" "[cell B]" "nmo = $1"
	gprsim power on
	eventually answers 'AT+CREG?;+CGREG?' 'CREG: 0,1.*CGREG: 0,1'
	catch_up
	prints lu-accept echo "$passed"
	prints 'attach-accept result=gprs' echo "$passed"
	gprsim net cell B -50 att=on
	sees 'rau-request type=ra ' rau-accept rau-complete
	prints 'MSC: IMSI 001010000000001.*SGSN: IMSI 001010000000001.*cell B' gprsim net status
	gprsim detach
	prints 'MSC: IMSI.*SGSN: detached' gprsim net status
	gprsim power off
	sees imsi-detach
	prints 'MSC: detached' gprsim net status
}
try "mode II registers each domain by itself" separate 2 r99
try "mode III, with a mobile of release 97" separate 3 r97

combined() {
	launch "${off[@]}" "release = $1" "[cell A]" "nmo = 1" "[cell B]" "nmo = 1" "lac = 2"
	gprsim power on
	sees 'attach-request type=combined' 'attach-accept result=combined' attach-complete
	lacks lu-request
	gprsim net cell B -50
	sees 'rau-request type=combined' 'rau-accept result=combined' rau-complete
	lacks lu-request
	prints 'MSC: IMSI.*cell B.*SGSN: IMSI.*cell B' gprsim net status
	gprsim net page cs
	sees 'paging-response' channel-release
	lacks identity-request
	gprsim at 'AT%ATTACH=0,"CS"'
	prints 'MSC: detached.*SGSN: IMSI' gprsim net status
	gprsim at 'AT%ATTACH=1,"CS"'
	gprsim power off
	sees 'detach-request type=combined power-off'
	prints 'MSC: detached.*SGSN: detached' gprsim net status
}
try "mode I combines attach, update and detach" combined r99
try "mode I, with a mobile of release 97" combined r97

one_domain() {
	launch "class = $1" "[cell A]" "nmo = 1"
	eventually prints "$2" gprsim net status
}
try "class CG attaches for GPRS alone" one_domain cg 'MSC: detached.*SGSN: IMSI'
try "class CC registers for calls alone" one_domain cc 'MSC: IMSI.*SGSN: detached'

gprs_only() {
	launch "${off[@]}" "[cell A]" "nmo = 1"
	gprsim net gprs-only attach 16
	gprsim power on
	sees 'attach-accept cause=16 result=gprs'
	sees_after 15 'rau-accept result=combined'
	eventually answers 'AT+CREG?' '0,1'
}
try "an accept for GPRS only is made up for by an update" gprs_only

identity() {
	launch_attached "[network]" "ask-imei = on"
	gprsim detach
	gprsim attach
	sees attach-request 'identity-request type=imei' attach-complete
	lacks 'identity-request type=imsi'
	gprsim fault unplug 1ms
	sees attach-request 'identity-request type=imsi' attach-complete
}
try "the network asks for the IMSI only behind an unknown P-TMSI" identity

reallocation() {
	launch_attached
	gprsim net reallocate
	sees ptmsi-realloc-command
	[[ $seen =~ ptmsi=(0x)?([0-9a-f]{8}) ]]
	ptmsi=${BASH_REMATCH[2]}
	sees ptmsi-realloc-complete
	prints "P-TMSI $ptmsi" gprsim net status
	gprsim net cell B -50
	sees rau-complete
	lacks 'rau-reject|auth-ciph-request'
}
try "a reallocated P-TMSI and its signature serve the next update" reallocation

detach() {
	launch_attached
	gprsim net detach --reattach
	sees 'detach-request' detach-accept attach-complete
	gprsim net detach
	gprsim wait detached
	exits 1 'not attached' gprsim net detach
	gprsim attach
	gprsim net detach --cause 7
	gprsim wait detached
	exits 1 '#7' gprsim attach
}
try "the network detaches, with and without a return" detach

imsi_detach() {
	launch_attached "[cell A]" "nmo = 1"
	gprsim net detach --imsi
	sees detach-accept 'rau-accept result=combined'
	lacks attach-request
}
try "an IMSI detach leaves GPRS attached" imsi_detach

forget() {
	launch_attached
	gprsim net forget
	gprsim net cell B -50
	sees 'rau-reject cause=10' attach-complete
	open_port
	go_online
	gprsim net forget
	send_ping
	loses_call
	sees 'detach-request' attach-complete
}
try "a forgotten mobile attaches again after an update, or data" forget

paging() {
	launch_attached --speed=1
	exits 1 'READY' gprsim net page
	gprsim net set force-standby=on
	gprsim net reallocate
	eventually prints STANDBY gprsim net status
	gprsim net page
	sees paging-request
	eventually prints READY gprsim net status
}
try "a mobile that was forced to STANDBY answers a page" paging

out_of_reach() {
	launch_attached
	eventually prints STANDBY gprsim net status
	gprsim net cell A off
	gprsim net detach
	sees 'T3313.*expired' 'T3313.*expired' 'T3313.*expired'
	gprsim net cell B on
	sees rau-request detach-request detach-accept
}
try "a detach waits for a mobile that paging did not reach" out_of_reach

information() {
	launch_attached "[network]" "names = 001-01:Télé 3" "time-zone = -03:30"
	answers 'AT+CSCS="UTF-8";+COPS?' '"Télé 3"'
	gprsim net set names=001-01:Other time-zone=+02:00
	gprsim net inform
	eventually answers 'AT+COPS?' '"Other"'
	sees 'gmm-information.*\+8$'
}
try "the network tells its name and time" information

cells() {
	launch_attached
	gprsim net add-cell D -40 plmn=003-001 lac=7
	prints '^D on level=-40 plmn=003-001 lac=7 rac=1 nmo=2$' gprsim net cell d
	gprsim net cell A off
	eventually answers 'AT+CGREG=2;+CGREG?' '2,5,"0007"'
}
try "a mobile roams to a cell that was added" cells

crowd() {
	launch --modems=500 --speed=1 "ports = none"
	eventually all_in A
	gprsim net cell B -50
	eventually all_in B
	test "$(gprsim net status | grep -o 'P-TMSI [0-9a-f]*' | sort -u | wc -l)" = 500
	gprsim --modem 7 net detach
	gprsim --modem 7 wait detached
	test "$(gprsim net status | grep -c 'SGSN: detached')" = 1
}

all_in() {
	test "$(gprsim net status | grep -c "SGSN: .*cell $1")" = 500
}
try "500 mobiles have identities of their own, and can be told apart" crowd

finish
