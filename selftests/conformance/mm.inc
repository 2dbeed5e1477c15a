# SPDX-License-Identifier: GPL-2.0-or-later
# MM sequences, for a mobile with GPRS off. Needs $release.
include common.inc

modem class=CC

# The location areas of cells A and B, and one that was deleted.
set a=001-01-1 b=001-01-2 deleted=001-01-65534
# T3211 may run late, but never early.
set t3211=15s..16500ms

macro sim-updated-in lai
    sim lai=$lai tmsi=TMSI-1 cksn=1
end

macro one-cell
    area A 001-01 1 1 $*
    activate A
end

macro two-cells plmn strong weak
    area A $plmn 1 1 $*
    area B $plmn 2 1 $*
    cell $weak on level=-70
    activate $strong
end

# Reaches "idle updated", where most procedures begin.
macro idle-updated
    power on
    if att=on
        lu imsi-attach
        accept-lu
    else
        quiet 5s
    end
end

macro lu-by-tmsi type lai tmsi
    lu $type lai=$lai id=$tmsi cksn=1 $*
end

macro lu-by-imsi
    lu normal lai=$deleted id=IMSI cksn=7 $*
end

macro accept-lu
    send lu-accept
    release-link
end

macro reject-lu cause
    send lu-reject cause=$cause
    release-link
end

# A cause that only counts as a failed attempt. The text's exclusions are older than #15.
macro reject-lu-anyhow
    choose any 4 5 17 22 32 33 34 38 48 95 96 97 98 99 100 101 111
    reject-lu $any
end

macro authenticate cksn
    send auth-request cksn=$cksn
    expect auth-response sres=SRES
end

# Gives back the first key sequence number, with a TMSI.
macro register tmsi
    authenticate 1
    assign-tmsi $tmsi
    release-link
end

macro start-ciphering
    send ciphering-mode-command a5=1
    expect ciphering-mode-complete id=absent
end

# The radio link timeout is 8 SACCH frames of 480 ms.
macro lose-link
    link fail
    due 3800ms..4s
    expect link-release
end

# Authentication keeps the link busy, and does not restart T3210.
macro outlast-t3210
    mark request
    repeat 3
        authenticate 2
        quiet 6s
    end
    due 20s+-10% since request
    expect link-release
end

macro sim-out-with-detach tmsi
    sim remove
    imsi-detach $tmsi
    release-link
end

macro call-refused
    dial
    reply ERROR
    quiet 3s
end

macro emergency-call
    at "ATD112;"
    access emergency cm-service-request type=emergency $*
    send cm-service-accept
    expect emergency-setup
    send release-complete cause=1
    release-link
end

macro reject-service cause
    send cm-service-reject cause=$cause
    release-link
end

macro incoming-call
    send setup
    expect call-confirmed
    expect alerting
    reply RING
    at ATA
    expect connect
    send connect-ack
    reply OK
end
