# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2154 # sourced by cases.bash
# A client on an AT port, with as much PPP as it takes to get online and ping. pppd itself
# needs /dev/ppp, and so a guest.

open_port() {
	rm -f "$work/to-port" "$work/from-port"
	mkfifo "$work/to-port" "$work/from-port"
	socat -t 0 - "OPEN:$run_dir/modem0.at0,o-noctty" \
		<"$work/to-port" >"$work/from-port" &
	terminal=$!
	exec {to_port}>"$work/to-port" {from_port}<"$work/from-port"
}

close_port() {
	stop "$terminal" || true
	exec {to_port}>&- {from_port}<&-
}

types() {
	printf '%s\r' "$1" >&"$to_port"
}

# hears REGEX: reads until what came, which is left in $heard, is like that. CR shows as "<" and
# LF as ">".
hears() {
	local byte
	heard=
	until [[ $heard =~ $1 ]]; do
		if ! IFS= read -r -N 1 -t "$patience" -u "$from_port" byte; then
			printf 'wanted /%s/, heard %q\n' "$1" "$heard"
			return 1
		fi
		byte=${byte/$'\r'/<}
		heard+=${byte/$'\n'/>}
	done
}

# chats LINE [REGEX]: the whole reply, up to its result code, is like that.
chats() {
	types "$1"
	hears '>(OK|ERROR|\+CME ERROR: [^<>]+|CONNECT[^<>]*|NO CARRIER)<?>$'
	prints "${2:->OK<>}" echo "$heard"
}

port_vanishes() {
	timeout "$patience" cat <&"$from_port" >/dev/null
	close_port
}

# send_frame HEX...: RFC 1662, with every octet escaped that may be.
send_frame() {
	local IFS='' hex fcs=0xffff octets=() octet bit out
	hex=ff03$*
	for (( ; ${#hex}; )); do
		octets+=($((16#${hex:0:2})))
		((fcs ^= 16#${hex:0:2}, 1))
		for ((bit = 0; bit < 8; bit++)); do
			fcs=$((fcs >> 1 ^ (fcs & 1) * 0x8408))
		done
		hex=${hex:2}
	done
	for octet in "${octets[@]}" $((~fcs & 0xff)) $((~fcs >> 8 & 0xff)); do
		if ((octet < 0x20 || octet == 0x7d || octet == 0x7e)); then
			printf -v out '%s\\x7d\\x%02x' "${out:-}" $((octet ^ 0x20))
		else
			printf -v out '%s\\x%02x' "${out:-}" "$octet"
		fi
	done
	printf '~%b~' "$out" >&"$to_port"
}

# hears_frame REGEX: reads until a frame, in hexadecimal from its protocol on, starts so. It is
# left in $frame.
hears_frame() {
	local raw octet flip i
	frame=
	until [[ $frame =~ ^$1 ]]; do
		if ! IFS= read -r -d '~' -t "$patience" -u "$from_port" raw; then
			printf 'wanted a frame /%s/, heard %q\n' "$1" "$raw"
			return 1
		fi
		frame='' flip=0
		for ((i = 0; i < ${#raw}; i++)); do
			printf -v octet %d "'${raw:i:1}"
			((octet == 0x7d)) || printf -v frame %s%02x "$frame" $((octet ^ flip))
			flip=$((octet == 0x7d ? 0x20 : 0))
		done
		frame=${frame#ff03}
		frame=${frame%????}
	done
}

# Dials, opens LCP, answers the CHAP challenge with no name, and asks for an address.
start_ppp() {
	chats 'ATD*99#' CONNECT
	send_frame c021 0101 0004
	hears_frame c02101
	send_frame c021 02 "${frame:6}"
	hears_frame c22301
	send_frame c223 02 "${frame:6:2}" 0015 10 "$(printf %032d 0)"
	hears_frame c22303
	send_frame 8021 0101 000a 0306 00000000
}

# Leaves the mobile's address in $address.
go_online() {
	start_ppp
	hears_frame 802101
	send_frame 8021 02 "${frame:6}"
	hears_frame 802103
	address=${frame:16:8}
	send_frame 8021 0102 000a 0306 "$address"
	hears_frame 802102
}

checksum() {
	local sum=0 i
	for ((i = 0; i < ${#1}; i += 4)); do
		sum=$((sum + 16#${1:i:4}))
	done
	printf %04x $((0xffff - sum % 0xffff))
}

# send_ping [OCTETS]: to the gateway, with that much payload.
send_ping() {
	local length echo ends=${address}c6120001
	pings=$((${pings:-0} + 1))
	printf -v length %04x $((28 + ${1:-2}))
	printf -v echo "4242%04x%0$((2 * ${1:-2}))d" "$pings" 0
	send_frame 0021 4500 "$length" 000000004001 "$(checksum "4500${length}4001$ends")" "$ends" \
		0800 "$(checksum "0800$echo")" "$echo"
}

# pings [OCTETS]
pings() {
	send_ping "$@"
	hears_frame "002145.{22}c6120001${address}0000....4242$(printf %04x "$pings")0{$((2 * ${1:-2}))}\$"
}

# Ends PPP, as pppd does when it is stopped.
end_ppp() {
	send_frame c021 0509 0004
	hears_frame c02106
}

# The modem ends PPP, and then the call.
loses_call() {
	hears_frame c02105
	send_frame c021 06 "${frame:6:2}" 0004
	hears 'NO CARRIER<>'
}
