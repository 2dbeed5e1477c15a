#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# What "make run" does, and what tshark makes of its capture.
# shellcheck source=selftests/lib.sh
source "$(dirname "$0")/../lib.sh"
# shellcheck source=selftests/conformance/suite.bash
source selftests/conformance/suite.bash

demonstrate() {
	tools/vm -- tools/demo </dev/null | tee "$logs/output" &&
		mkdir "$work/pcap" && cp build/demo.pcap "$work/pcap/"
}

shows() {
	prints "$1" cat "$logs/output"
}

check "every step succeeds" demonstrate || finish
check "it shows the signalling" shows 'attach-request.*detach-accept.*air > B +rau-request'
check "it shows the modem registered" shows 'state: registered'
check "tshark reads the capture" dissect || finish
check "no packet is malformed" well_formed
check "every FCS is correct" fcs_correct
finish
