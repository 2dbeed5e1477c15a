#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# gprsim ladder, on a capture of an attach, a context and a routing area update.
# shellcheck source=selftests/cli/common.bash
source "$(dirname "$0")/common.bash"

capture=$work/air.pcap

# record MODEMS COMMAND...
record() {
	printf '[modem]\nnetdev = off\n' >"$work/modem.conf"
	start_daemon --backend user --config "$work/modem.conf" --pcap "$capture" --modems "$1" &&
		all_of "${@:2}" && stop_daemon
}

ladder() {
	build/gprsim ladder "$@"
}

tells_the_story() {
	prints 'RAI 001-01-1-1.*RAI 001-01-1-2.*m0 => c1 [^;]*attach-request.*m0 <= c1 [^;]*attach-accept.*apn=internet.*m0 => c2 [^;]*rau-request.*rau-accept' \
		ladder "$capture" --modem 0
}

# Each arrow's direction, against Wireshark's reading of the same file.
agrees_with_tshark() {
	ladder "$capture" --only gmm,sm | sed -n 's/^\tm\([0-9]\) \(..\) c.*/\1\2/p' >"$work/arrows"
	test -s "$work/arrows" && diff "$work/arrows" \
		<(tshark -r "$capture" -Y 'gsm_a.dtap.msg_gmm_type || gsm_a.dtap.msg_sm_type' -T fields \
			-e exported_pdu.ipv4_src -e exported_pdu.ipv4_dst |
			sed 's/^127\.1\.0\.\([0-9]\).*/\1=>/; s/.*127\.1\.0\.\([0-9]\)$/\1<=/')
}

draws() {
	ladder "$capture" -o "$work/ladder.$1" && grep -a -m 1 "$2" "$work/ladder.$1"
}

lacks() {
	ladder "$capture" "${@:2}" >"$work/chart" && ! grep -E "$1" "$work/chart"
}

hostile_text() {
	LC_ALL=C sed 's/internet/"];\\x<\&\xff/' "$capture" >"$work/hostile.pcap" &&
		! cmp "$capture" "$work/hostile.pcap" &&
		ladder "$work/hostile.pcap" --fields -o "$work/hostile.svg" && grep rau-accept "$work/hostile.svg"
}

# A changed octet gives a chart or a refusal, never a crash.
survives_damage() {
	local size round status
	size=$(stat -c %s "$capture") RANDOM=1
	for ((round = 0; round < 100; round++)); do
		cp "$capture" "$work/damaged.pcap"
		printf '%b' "\\0$((RANDOM % 4))$((RANDOM % 8))$((RANDOM % 8))" |
			dd of="$work/damaged.pcap" bs=1 seek=$((RANDOM % size)) conv=notrunc status=none
		status=0
		ladder "$work/damaged.pcap" --fields >/dev/null || status=$?
		((status == 0 || status == 2)) || return
	done
}

check "a capture is made" record 2 'wait attached' 'connect internet' 'net cell B on' 'net cell A off' \
	'--modem 1 wait GMM-REGISTERED' 'at AT+CGATT=0' || finish
check "the chart tells what happened, in order" tells_the_story
check "tshark sees the same messages" agrees_with_tshark
check "SVG" draws svg attach-accept
check "PNG" draws png PNG
check "--modem" lacks m0 --modem 1
check "--only" lacks 'attach|lu-' --only sm
check "--fields" prints 'ptmsi=0x' ladder "$capture" --fields
check "--from past the end" exits 2 'no message' ladder "$capture" --from 1h
check "text from the air stays a label" hostile_text
head -c -5 "$capture" >"$work/growing.pcap"
check "a capture that is still being written" prints attach-accept ladder "$work/growing.pcap"
check "damaged captures" survives_damage
editcap "$capture" "$work/air.pcapng"
check "pcapng is told how to convert" exits 2 'editcap -F pcap' ladder "$work/air.pcapng"
check "another kind of file" exits 2 'Makefile: this is not a capture' ladder Makefile
check "an unknown ending" exits 2 'svg, png, eps or msc' ladder "$capture" -o "$work/ladder.doc"
check "a file that cannot be written" exits 1 'cannot write' ladder "$capture" -o "$work/no/ladder.svg"
check "without mscgen" exits 1 'install it' env PATH=/nowhere build/gprsim ladder "$capture" -o "$work/x.svg"
check "a capture of nine modems is made" record 9 '--modem 8 wait attached'
check "too many modems for a chart" exits 2 'choose one with --modem' ladder "$capture"
finish
