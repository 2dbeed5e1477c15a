# SPDX-License-Identifier: GPL-2.0-or-later
# GMM sequences for a mode B mobile in network mode I. Needs $release.
set mode=B
include gprs.inc
set nmo=1 attach=combined update=combined tmsiless=no

macro sim-with-both
    sim-with-ptmsi 1 RAI-1 tmsi=TMSI-1 cksn=1
end
