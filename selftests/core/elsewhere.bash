# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2154 # $spawned is process.bash's
# A second network namespace. With both ends of a path in one, packets would never take it.

has_own_network() {
	[[ $(readlink "/proc/$1/ns/net") != "$(readlink /proc/$$/ns/net)" ]]
}

# It lasts as long as the process $elsewhere.
open_elsewhere() {
	spawn elsewhere unshare --net sleep infinity
	elsewhere=$spawned
	wait_for 60 has_own_network "$elsewhere"
}

elsewhere() {
	nsenter --net="/proc/$elsewhere/ns/net" "$@"
}

# move_elsewhere NETDEVICE ADDRESS/PREFIX
move_elsewhere() {
	ip link set "$1" netns "$elsewhere" &&
		elsewhere ip address add "$2" dev "$1" &&
		elsewhere ip link set "$1" up
}
