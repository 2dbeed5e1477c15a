#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Gammu and smsd send and receive long messages, with reports, on a pty and without root.
# Needs: gammu smsd
# shellcheck disable=SC2154 # $peer and $patience are texts.bash's
# shellcheck source=selftests/lib.sh
. "$(dirname "$0")/../lib.sh"
. selftests/clients/rootless.bash
. selftests/sms/capture.bash
. selftests/sms/texts.bash

home=$work/home
become=()
((EUID)) || become=(setpriv --reuid=65534 --regid=65534 --clear-groups)

# start NAME
start() {
	capture=$home/$1.pcap
	mkdir -p "$home"/{outgoing,incoming,checked,sent,failed,report} && chmod -R 777 "$home" &&
		start_rootless --pcap "$capture" && gprsim wait attached
}

end() {
	stop_daemon && cp "$capture" "$logs/" && both_captured "$capture"
}

deliver_both() {
	gprsim net sms "+$peer" "$plain" && gprsim net sms "+$peer" "$wide"
}

holds() {
	prints "CPMS: $1," gprsim at 'AT+CPMS="SM"'
}

# Gammu leaves its pty locked. Once the daemon has answered, it has made a new one.
run_gammu() {
	gprsim status >/dev/null || return
	printf '[gammu]\ndevice = %s\nconnection = at\n' "$(realpath "$run_dir/modem0.at0")" \
		>"$home/gammurc"
	HOME=$home timeout "$patience" "${become[@]}" gammu -c "$home/gammurc" "$@"
}

gammu_sends() {
	run_gammu sendsms TEXT "+$peer" -len 999 -report "${@:4}" -text "$1" && was_sent "$@"
}

gammu_reads() {
	local all
	deliver_both && wait_for "$patience" holds 10 || return
	all=$(run_gammu geteachsms) || { echo "$all" && return 1; }
	echo "$all"
	[[ $all == *"$plain"* && $all == *"$wide"* ]] &&
		(($(grep -c '^Delivery status *: Delivered' <<<"$all") == 5))
}

gammu_deletes() {
	run_gammu deleteallsms 1 && holds 0
}

check "a modem for Gammu" start gammu
check "Gammu sends in the default alphabet" gammu_sends "$plain" gsm 3
check "Gammu sends in UCS2" gammu_sends "$wide" ucs2 2 -unicode
check "Gammu reads both, and five reports" gammu_reads
check "Gammu deletes them" gammu_deletes
check "tshark reads the same" end

start_smsd() {
	cat >"$home/smsd.conf" <<-END
		devices = modem
		outgoing = $home/outgoing
		checked = $home/checked
		incoming = $home/incoming
		sent = $home/sent
		failed = $home/failed
		report = $home/report
		logfile = $home/smsd.log
		infofile = $home/smsd.working
		pidfile = $home/smsd.pid
		loglevel = 7
		delaytime = 1
		autosplit = 3
		incoming_utf8 = yes
		decode_unicode_text = no
		[modem]
		device = $(realpath "$run_dir/modem0.at0")
		incoming = yes
		report = yes
		check_memory_method = 2
		rtscts = no
		send_delay = 0
	END
	# It ends by signalling its whole process group.
	spawn smsd setsid "${become[@]}" smsd -t "-c$home/smsd.conf"
	smsd=$spawned
}

# smsd_sends TEXT ALPHABET PARTS HEADER ENCODING. Its own conversion from UTF-8 knows no emoji.
smsd_sends() {
	{
		printf 'To: %s\nAlphabet: %s\n\n' "$peer" "$4"
		printf %s "$1" | iconv -f UTF-8 -t "$5"
	} >"$home/draft" &&
		chmod 666 "$home/draft" && mv "$home/draft" "$home/outgoing/$2" && was_sent "$@"
}

# smsd_has TEXT ENCODING
smsd_has() {
	local file
	for file in "$home"/incoming/*; do
		grep -aq "^From: $peer" "$file" &&
			[[ $(LC_ALL=C sed '1,/^$/d' "$file" | iconv -f "$2" -t UTF-8) == "$1" ]] && return
	done
	return 1
}

smsd_reads() {
	deliver_both && wait_for "$patience" smsd_has "$plain" UTF-8 &&
		wait_for "$patience" smsd_has "$wide" UTF-16BE
}

smsd_has_reports() {
	(($(grep -rl '^Status: 0,' "$home/report" | wc -l) >= 2))
}

# smsd would cut a character in two where these parts end, and tshark reads each part alone.
plain="Now $plain" wide="Вот $wide"
check "a modem for smsd" start smsd
start_smsd
check "smsd sends in the default alphabet" smsd_sends "$plain" gsm 3 UTF-8 UTF-8
check "smsd sends in UCS2" smsd_sends "$wide" ucs2 2 UCS2 UTF-16BE
check "smsd receives both" smsd_reads
check "smsd receives the reports" wait_for "$patience" smsd_has_reports
stop "$smsd"
cp "$home/smsd.log" "$logs/smsd-own.log"
check "tshark reads the same" end
finish
