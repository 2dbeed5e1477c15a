#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# A short, seeded run of each fuzzer, from its seeds and regression inputs.
# shellcheck source=selftests/lib.sh
source "$(dirname "$0")/../lib.sh"

for source in selftests/fuzz/*_fuzz.c; do
	name=$(basename "$source" _fuzz.c)
	check "$name" prints 'Done [0-9]+ runs' tools/fuzz "$name" "$work" -seed=1 -runs=2000
done
finish
