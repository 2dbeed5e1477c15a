# SPDX-License-Identifier: GPL-2.0-or-later
# The start of 44.2.3.3.3 and 44.2.3.3.4: both attaches, in network mode II.
# The texts have the order of release 97.
macro attach-separately
    if release=r99
        lu imsi-attach
        assign-tmsi TMSI-1
        release-link
    end
    attach-by-ptmsi 1 RAI-1
    accept-attach 2 RAI-1 t3312=6min
    if release=r97
        lu imsi-attach
        expect gprs-suspension-request
        assign-tmsi TMSI-1
        release-link resumption=yes
    end
end
