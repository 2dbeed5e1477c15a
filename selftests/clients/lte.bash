# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2154 # the variables of lib.sh and managers.bash
# What ModemManager and a host's sockets see of a modem with both radios; source it after
# managers.bash.

# shows_radio lte|gprs|gsm: by MMModemAccessTechnology.
shows_radio() {
	local -A bits=([gsm]=2 [gprs]=8 [lte]=16384)
	find_modem && prints "^${bits[$1]}\$" modem_property AccessTechnologies
}

has_initial_apn() {
	local bearer
	bearer=$(modem_property InitialEpsBearer Modem3gpp | grep -o '/org.*') &&
		prints "properties.apn +: $1" mmcli --output-keyvalue --bearer "$bearer"
}

sets_initial_apn() {
	mmcli --timeout "$patience" -m "$modem" \
		--3gpp-set-initial-eps-bearer-settings="apn=$1,ip-type=ipv4" &&
		eventually has_initial_apn "$1"
}

# allows MODES RADIO
allows() {
	mmcli --timeout "$patience" -m "$modem" --set-allowed-modes="$1" && eventually shows_radio "$2"
}

# One connection to an echo at the gateway, which is fed a piece at a time.
start_transfer() {
	rm -f "$work"/{flow,sent,echoed} && mkfifo "$work/flow" && : >"$work/echoed" || return
	socat -t "$patience" - "TCP:198.18.0.1:7,retry=600,interval=0.2" <"$work/flow" >"$work/echoed" &
	transfer=$!
	exec {flow}>"$work/flow"
}

# It does not wait for the echo, so what follows happens with data under way.
transfer_more() {
	head -c 60000 /dev/urandom | tee -a "$work/sent" >&"$flow"
}

all_echoed() {
	eventually cmp "$work"/{sent,echoed}
}

end_transfer() {
	exec {flow}>&-
	wait "$transfer" && cmp "$work"/{sent,echoed}
}

# survives_moves RADIO [PREFIX...]: RADIO is what GPRS is shown as; PREFIX runs a step on the host
# that has the modem.
survives_moves() {
	local on=("${@:2}")
	"${on[@]}" start_transfer && "${on[@]}" transfer_more && "${on[@]}" all_echoed &&
		"${on[@]}" transfer_more && move_to gprs "$patience" && "${on[@]}" all_echoed &&
		"${on[@]}" eventually shows_radio "$1" &&
		"${on[@]}" transfer_more && move_to lte "$patience" && "${on[@]}" all_echoed &&
		"${on[@]}" eventually shows_radio lte && "${on[@]}" end_transfer
}

start_echo() {
	spawn echo build/gprsim --run-dir "$run_dir" net exec socat -t 600 TCP-LISTEN:7 EXEC:cat
}
