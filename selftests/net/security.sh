#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Authentication and ciphering with the built-in network.
# shellcheck disable=SC2119 # the helpers have optional arguments
# shellcheck source=selftests/net/cases.bash
. "$(dirname "$0")/../net/cases.bash"

algorithm() {
	launch "power = off" "release = ${2:-r99}" "[sim]" "algorithm = $1"
	gprsim power on
	eventually answers 'AT+CREG?;+CGREG?' 'CREG: 0,1.*CGREG: 0,1'
	catch_up
	prints 'auth-response.*ciphering-mode-complete.*lu-accept' echo "$passed"
	prints 'auth-ciph-response.*attach-accept' echo "$passed"
}
for name in comp128v1 comp128v2 comp128v3 xor milenage; do
	try "a SIM with $name is authenticated in both domains" algorithm "$name"
done
try "so is Milenage in a mobile of release 97" algorithm milenage r97

cipher() {
	launch_attached "gea = gea1,gea2,gea3,gea4" "[sim]" "algorithm = milenage" "[network]" "gea = gea$1"
	prints "GEA$1" gprsim net status
	open_port
	go_online
	sees 'activate-pdp-request.*ciphered' 'activate-pdp-accept.*ciphered'
	pings
	gprsim net cell B -50
	sees 'rau-accept.*ciphered' rau-complete
	pings
	gprsim net authenticate
	sees auth-ciph-response
	pings
	gprsim power cut
	gprsim power on
	sees 'attach-accept.*ciphered' attach-complete
}
for number in 1 2 3 4; do
	try "GEA$number carries signalling and data, across an update and a new key" cipher "$number"
done

choice() {
	launch_attached "[network]" "gea = gea1,gea2"
	prints 'SGSN: .*(READY|STANDBY)$' gprsim net status
	gprsim net set gea=gea1,gea2,gea3,gea4
	gprsim net authenticate
	eventually prints GEA3 gprsim net status
	activate
	gprsim net set gea=none
	gprsim net authenticate
	sees 'auth-ciph-request.*gea=(0|none)' auth-ciph-response
	gprsim at AT+CGACT=0
	sees deactivate-pdp-accept
	lacks ciphered
}
try "the best common cipher is used, or none" choice

unauthenticated() {
	launch "power = off" "[network]" "authenticate = off"
	gprsim power on
	sees attach-complete
	lacks auth
	exits 1 'authentication is off' gprsim net authenticate
	exits 2 'gea needs a key' gprsim net set gea=gea3
}
try "authentication can be off" unauthenticated

rejected() {
	launch_attached
	gprsim net reject auth --times 1
	gprsim net authenticate
	sees auth-ciph-reject
	exits 1 'SIM' gprsim attach
	gprsim power off
	gprsim power on
	gprsim wait attached
}
try "a rejected SIM is invalid until the power is cycled" rejected

finish
