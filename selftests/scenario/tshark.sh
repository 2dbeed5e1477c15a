#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# Both ends share the codec, so tshark is asked whether what is written is what goes out.
# shellcheck disable=SC2317 # "check" calls the functions
# shellcheck source=selftests/scenario/scenario.bash
source "$(dirname "$0")/scenario.bash"

# Later versions of tshark have the MCC and MNC as text.
mcc=262 mnc=410
! tshark -G fields 2>/dev/null | grep $'\te212.lai.mnc\tFT_STRING' >/dev/null ||
	mcc='"262"' mnc='"410"'

# A statement, and a display filter that only its message matches. No mobile listens.
gmm=gsm_a.gm.gmm sm=gsm_a.gm.sm rr=gsm_a.rr dtap=gsm_a.dtap
table=(
	"cell B plmn=310-410 lac=258 ci=772 att=on t3212=18min link-timeout=20 max-retrans=4 \
		barred-classes=3 min-level=-100 reestablish=yes rac=9 nmo=1"
	"e212.lai.mnc == $mnc && gsm_a.lac == 258 && gsm_a.bssmap.cell_ci == 772 && $rr.att == 1 &&
		$rr.t3212 == 3 && $rr.radio_link_timeout == 4 && $rr.max_retrans == 2 &&
		$rr.acc == 8 && $rr.rxlev_access_min == 10 && $rr.re == 0"
	"none SI13" "$rr.rac == 9 && $rr.nmo == 0"
	"page ps P-TMSI-3" "3gpp.tmsi == 0xf3333333 && $rr.packet_page_indication_1"
	"send attach-accept result=combined force-standby=yes signature=SIG-4 cause=16 t3302=8s"
	"$gmm.res_of_attach == 3 && $gmm.force_to_standby == 1 && $gmm.ptmsi_sig == 0x444444 &&
		$gmm.cause == 16 && $gmm.gprs_timer2_value == 4"
	"send rau-accept result=combined rai=002-001-7-8 t3312=12min"
	"$gmm.update_result == 1 && gsm_a.lac == 7 && $gmm.rac == 8 && $gmm.gprs_timer_value == 12"
	"send detach-request type=imsi cause=2" "$gmm.type_of_detach == 3 && $gmm.cause == 2"
	"send auth-ciph-request gea=2 reference=11 cksn=5 imeisv-request=yes"
	"$gmm.type_of_ciph_alg == 2 && $gmm.ac_ref_nr == 11 && gsm_a.key_seq == 5 && $gmm.imeisv_req == 1"
	"send gmm-information long-name=Télé77Ω short-name=移动 dst=1"
	"$dtap.text_string == \"Télé77Ω\" && $dtap.text_string == \"移动\" && $dtap.dst_adjustment == 1"
	"send activate-pdp-accept ti=9 ti-flag=yes sapi=5 address=192.0.2.1,2001:db8::1"
	"$dtap.tie == 9 && $sm.llc_sapi == 5 && $sm.ip4_address == 192.0.2.1 && $sm.ip6_address == 2001:db8::1"
	"send deactivate-pdp-request cause=39 tear-down=yes" "$sm.cause == 39 && $sm.tdi == 1"
	"send lu-accept lai=262-02-99 id=TMSI-2" "e212.lai.mcc == $mcc && gsm_a.lac == 99 && 3gpp.tmsi == 0x22222222"
	"send cm-service-reject cause=22" "$dtap.msg_mm_type == 0x22 && $dtap.rej_cause == 22"
	"send setup calling=+15550123 signal=7" "$dtap.clg_party_bcd_num == \"15550123\" && $dtap.signal_value == 7"
	"send disconnect cause=17" "$dtap.msg_cc_type == 0x25 && $dtap.cause == 17"
	"send ciphering-mode-command a5=3" "$rr.SC == 1 && $rr.algorithm_identifier == 2"
	"send immediate-assignment-reject ra=0x85 wait=20" "$rr.ra == 0x85 && $rr.wait_indication == 20"
	"send handover-command arfcn=77" "$rr.bcch_arfcn == 77"
)
statements=() filters=()
for ((i = 0; i < ${#table[@]}; i += 2)); do
	statements+=("${table[i]}") filters+=("${table[i + 1]//$'\n'/ }")
done

capture() {
	{
		printf 'cell A\nquiet 1s\n'
		printf '%s\n' "${statements[@]}" | sed -E '/^(send|page)/s/$/ cell=A/
			/^send (attach|rau|detach|auth-ciph|gmm|activate|deactivate)/s/$/ tlli=1/'
	} >"$work/t.scn"
	run_files --pcap . t.scn || return
	# One run, with a column of frame counts for each filter; the last is for what is malformed.
	local IFS=,
	tshark -r "$work/t.pcap" -q -z "io,stat,0,${filters[*]},_ws.malformed" |
		awk -F'|' '/<>/ { for (i = 3; i < NF; i += 2) if ($i ~ /[0-9]/) print $i + 0 }' >"$work/counts"
	mapfile -t counts <"$work/counts"
	((${#counts[@]} == ${#filters[@]} + 1))
}

check "tshark reads the capture" capture || finish
for i in "${!statements[@]}"; do
	read -r verb subject _ <<<"${statements[i]}"
	check "$verb $subject" test "${counts[i]}" = 1
done
check "nothing is malformed" test "${counts[-1]}" = 0
finish
