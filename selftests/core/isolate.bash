# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Sourced first, this runs the script again as root of a network and mounts of its
# own, with nothing in that network but loopback.

if [[ ${GPRSIM_ISOLATED:-} != "$$" ]]; then
	isolate=(unshare --net --mount)
	((!EUID)) || isolate+=(--map-root-user)
	GPRSIM_ISOLATED=$$ exec "${isolate[@]}" "$0" "$@"
fi
# osmo-hlr waits for its disk on each attach, and the SGSN does not wait for the HLR.
[[ ! -w /dev/shm ]] || export TMPDIR=/dev/shm
PATH+=:/usr/sbin:/sbin
ip link set lo up
