# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash disable=SC2034,SC2154 # $work, $logs and $spawned are the caller's
# Debian's osmo-hlr, osmo-ggsn and osmo-sgsn on loopback; source it after process.bash.
#
# The HLR knows IMSIs 001010000000001 to 001010000000200 with gprsim's default SIM, and
# 001010000000201 to 001010000000210 as Milenage with the same Ki and $opc.

# shellcheck source=selftests/core/elsewhere.bash
source selftests/core/elsewhere.bash

sgsn_address=127.0.0.1:23000
gateway=198.18.0.1
ki=000102030405060708090a0b0c0d0e0f
opc=101112131415161718191a1b1c1d1e1f

# spawn_node NAME ARG...: in a directory of its own, since each keeps files where it runs.
spawn_node() {
	mkdir -p "$work/$1"
	spawn "$1" env -C "$work/$1" "$1" -c "$PWD/selftests/core/$1.cfg" "${@:2}"
}

# has_socket ARG...: ss finds one.
has_socket() {
	[[ $(ss -Hn "$@") ]]
}

start_hlr() {
	spawn_node osmo-hlr -l hlr.db --db-check
	wait "$spawned" || return
	sqlite3 "$work/osmo-hlr/hlr.db" "
		WITH RECURSIVE n(i) AS (VALUES(1) UNION SELECT i + 1 FROM n WHERE i < 210)
		INSERT INTO subscriber(id, imsi) SELECT i, printf('00101%010d', i) FROM n;
		INSERT INTO auc_2g SELECT id, 1, '$ki' FROM subscriber WHERE id <= 200;
		INSERT INTO auc_3g(subscriber_id, algo_id_3g, k, opc)
		SELECT id, 5, '$ki', '$opc' FROM subscriber WHERE id > 200;" || return
	spawn_node osmo-hlr -l hlr.db
	hlr=$spawned
	wait_for 120 has_socket -lt 'sport = :4222'
}

ggsn_is_up() {
	has_socket -lu 'sport = :2123' && [[ $(ip address show gi0) == *"$gateway"* ]]
}

start_ggsn() {
	open_elsewhere || return
	spawn_node osmo-ggsn
	ggsn=$spawned
	wait_for 120 ggsn_is_up && move_elsewhere gi0 "$gateway/22"
}

# Until the HLR has the SGSN's name, an attach would be lost.
sgsn_is_up() {
	has_socket -lu 'sport = :23000' && (($(grep -c 'CCM Callback' "$logs/osmo-hlr.log") > $1))
}

start_sgsn() {
	local before
	before=$(grep -c 'CCM Callback' "$logs/osmo-hlr.log")
	spawn_node osmo-sgsn
	sgsn=$spawned
	wait_for 120 sgsn_is_up "$before"
}

start_core() {
	start_hlr && start_ggsn && start_sgsn
}

# is_subscribed IMSI: waits until the SGSN has the subscription, which follows its accept.
is_subscribed() {
	wait_for 120 sgsn_logged "$1.*Authorized"
}

# sgsn_logged REGEX
sgsn_logged() {
	grep -E -- "$1" "$logs/osmo-sgsn.log"
}
