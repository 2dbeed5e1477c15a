# SPDX-License-Identifier: GPL-2.0-or-later
# shellcheck shell=bash
# Short scenarios, written on one line with " / " for the line ends.
# shellcheck source=selftests/lib.sh
source "$(dirname "${BASH_SOURCE[0]}")/../lib.sh"

gprsimd=$(realpath "${GPRSIMD:-build/gprsimd}")

# Runs in $work, so that messages name the files briefly.
run_files() {
	(cd "$work" && exec "$gprsimd" run --backend user "$@")
}

# write TEXT [NAME]
write() {
	printf '%s\n' "${1// \/ /$'\n'}" >"$work/${2:-t.scn}"
}

# ends STATUS DESCRIPTION TEXT REGEX [OPTION...]
ends() {
	write "$3"
	check "$2" exits "$1" "$4" run_files "${@:5}" t.scn
}

passes() {
	ends 0 "$1" "$2" $'\nok 1 t.scn'
}

fails() {
	ends 1 "$1" "$2" "$3.*"$'\nnot ok 1 t.scn'
}

# Nothing runs, so there is no KTAP before the message.
refused() {
	ends 2 "$1" "$2" "^gprsim: $3"
}
