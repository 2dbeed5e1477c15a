# SPDX-License-Identifier: GPL-2.0-or-later
# The set-up of 44.2.7. Needs $release and $mode.
# The texts say that the cells are never on together, but their steps fade one into the other.
include gprs.inc
set nmo=2
area A 001-01 1 1
area B 001-01 1 1
sim-with-imsi

macro cell-update
    expect llc-frame tlli=local:P-TMSI-2
end
