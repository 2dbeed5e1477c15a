#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Rules on the built-in network's procedures, and commands that it refuses.
# shellcheck disable=SC2119 # the helpers have optional arguments
# shellcheck source=selftests/net/cases.bash
. "$(dirname "$0")/../net/cases.bash"

rejects() {
	launch_attached
	gprsim net reject pdp 26 --times 2
	prints '^net reject pdp 26 --times 2' gprsim net status
	exits 1 ERROR activate
	exits 1 ERROR activate
	activate
	gprsim net reject rau 17 --times 1
	gprsim net cell B -50
	sees 'rau-reject cause=17'
	sees_after 15 rau-complete
	answers 'AT+CGACT?' 1,1
	gprsim net reject lu 13 --times 1
	gprsim net cell B lac=2
	sees 'lu-reject cause=13' ' A .*lu-accept'
}
try "a reject rule strikes as often as it is told" rejects

delays() {
	launch_attached
	gprsim net delay pdp 40s
	activate
	sees ' activate-pdp-request'
	sees_after 40 activate-pdp-accept
	catch_up
	lacks activate-pdp-accept
}
try "a delayed request is answered once, though it was repeated" delays

clears() {
	launch_attached --speed=1
	gprsim net delay rau 24h
	gprsim net cell B -50
	sees rau-request
	catch_up
	lacks rau-accept
	gprsim net clear
	sees rau-accept
	lacks rau-request
}
try "clearing the rules answers what was delayed" clears

stale() {
	launch_attached --speed=1
	gprsim net delay detach 24h
	gprsim power off
	gprsim power on
	gprsim wait attached
	gprsim net clear
	catch_up
	prints 'SGSN: IMSI' gprsim net status
}
try "a delayed detach does not outlive the next attach" stale

scopes() {
	launch_attached --modems=2
	gprsim --modem 1 net reject pdp 30
	gprsim net reject pdp 31 --plmn 002-01
	activate
	exits 1 '#30' gprsim --modem 1 connect internet
}
try "a rule keeps to its modem and its network" scopes

snapshot() {
	gprsim net status
	gprsim net cell
}

bad_input() {
	local line pattern before
	launch_attached "[network]" "t3314 = off"
	gprsim net reject attach 17
	before=$(snapshot)
	while IFS='|' read -r line pattern; do
		# shellcheck disable=SC2086 # the line is words
		exits 2 "$pattern" gprsim net $line
	done <<-'END'
		rejekt attach 11|give reject, silent
		reject detach 11|give attach, rau, lu, pdp
		reject attach|cause is missing
		reject attach 256|255
		reject auth 3|has no cause
		reject attach 11 --times 0|times
		reject attach 11 --times|needs a value
		reject attach 11 --tims 2|--times, --probability
		silent attach --probability 2|0% to 100%
		silent attach --plmn 1|plmn
		delay attach soon|delay
		delay attach 25h|the most is 24h
		detach --reattach --imsi|give one
		detach now|usage: net detach
		deactivate --nsapi 4|nsapi
		cell Z on|give A, B or C
		cell A off lac=0|lac
		cell A loud|give on, off, a level
		add-cell a|already
		call 55x|digits
		set gateway=10.0.0.1|fixed at the start
		set t3312=10s gae=3|gea
	END
	test "$before" = "$(snapshot)"
}
try "a bad command names the way out, and changes nothing" bad_input

finish
