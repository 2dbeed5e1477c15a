#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# uapi/gprsim.yaml and uapi/linux/gprsim.h define the same names with the same values.
# shellcheck source=selftests/lib.sh
. "$(dirname "$0")/../lib.sh"

read_spec() {
	build/selftests/kmod/read_spec <uapi/gprsim.yaml >"$work/spec"
}

same_values() {
	awk 'BEGIN { print "#include <linux/gprsim.h>" }
		$1 == "constant" { print "_Static_assert(" $2 " == " $3 ", \"" $2 "\");" }' "$work/spec" |
		"${CC:-cc}" -Iuapi -fsyntax-only -x c -
}

same_names() {
	diff <(awk '$1 == "constant" { print $2 }' "$work/spec" | sort) \
		<(sed -nE 's/^\t(GPRSIM_\w+).*/\1/p; s/^#define (GPRSIM_\w+) [0-9].*/\1/p' \
			uapi/linux/gprsim.h | sort)
}

check "the specification is whole" read_spec
check "the header has its values" same_values
check "the header has no name that it lacks" same_names
finish
