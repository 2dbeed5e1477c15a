#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# What is exact only on the stepped clock, of the built-in network and the faults.
# shellcheck source=selftests/lib.sh
. "$(dirname "$0")/../lib.sh"
# shellcheck source=selftests/conformance/suite.bash
. selftests/conformance/suite.bash

run_scenarios user selftests/{net,faults}/*.scn
check "tshark reads the captures" dissect
check "no packet is malformed" well_formed
check "every FCS is correct" fcs_correct
check "tshark finds the prefix and a right checksum in router advertisements" \
	prints '1.2001:2:0:1::' tshark -n -r "$logs/all.pcap" -Y 'icmpv6.type == 134' \
	-T fields -e icmpv6.checksum.status -e icmpv6.opt.prefix
finish
