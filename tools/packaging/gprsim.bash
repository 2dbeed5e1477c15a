# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Completion for gprsim(1). With nothing to offer, bash completes a file's name.

# What may follow the words so far, which have no options among them.
_gprsim_arguments() {
	case $* in
	'') echo status monitor wait at attach detach connect disconnect power sim net fault modem \
		run ladder ;;
	wait) echo attached detached connected disconnected registered home roaming searching \
		denied ready standby on off ;;
	power) echo on off cut radio-off ;;
	sim) echo insert remove ;;
	modem) echo add del list ;;
	net) echo reject silent delay gprs-only clear detach deactivate forget authenticate \
		reallocate inform page call hangup handover cell add-cell set status exec help ;;
	'net reject') echo attach rau lu pdp service call auth ;;
	'net silent' | 'net delay') echo attach rau lu pdp service call auth detach deactivate access ;;
	'net cell '*) echo on off ;;
	fault)
		echo list clear status help
		gprsim "${_gprsim_daemon[@]}" --timeout 2 fault list 2>/dev/null | grep -o '^[a-z][a-z-]*'
		;;
	esac
}

_gprsim_options() {
	echo --run-dir --modem --timeout --json --help --version
	case ${1:-} in
	monitor) echo --only --color ;;
	connect) echo --cid --type --user --password --auth ;;
	disconnect) echo --cid ;;
	net) echo --times --cause --reattach --probability --seed --plmn ;;
	run) echo --live --backend --pcap --seed --verbose --check ;;
	ladder) echo -o --only --from --to --fields ;;
	esac
}

_gprsim() {
	local current=${COMP_WORDS[COMP_CWORD]} words=() _gprsim_daemon=() choices='' i
	for ((i = 1; i < COMP_CWORD; i++)); do
		case ${COMP_WORDS[i]} in
		--run-dir) _gprsim_daemon=(--run-dir "${COMP_WORDS[++i]}") ;;
		--modem | --timeout) i=$((i + 1)) ;;
		-*) ;;
		*) words+=("${COMP_WORDS[i]}") ;;
		esac
	done
	case ${COMP_WORDS[COMP_CWORD - 1]}:$current in
	--type:*) choices='ipv4 ipv6 ipv4v6' ;;
	--auth:*) choices='none pap chap' ;;
	--color:*) choices='auto always never' ;;
	--backend:*) choices='auto kernel user' ;;
	--run-dir:* | --modem:* | --timeout:*) ;;
	*:-*) choices=$(_gprsim_options "${words[@]}") ;;
	*) choices=$(_gprsim_arguments "${words[@]}") ;;
	esac
	mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$current")
}

complete -o default -F _gprsim gprsim
