# SPDX-License-Identifier: GPL-2.0-or-later
# GMM sequences, for GPRS alone. Needs $release, and $mode, which is B or C.
include common.inc

if mode=B then modem class=B
if mode=C then modem class=CG
if mode=C then set nmo=3

# The kind of attach, detach and update, and the TMSI status of a mobile that has none.
set attach=gprs update=ra tmsiless=absent
# A request that leaves the TMSI status out has a valid TMSI.
set valid=yes|absent

# A SIM that is updated in a location area, and has nothing stored for GPRS.
macro sim-with-imsi
    sim lai=001-01-1 $*
end

macro sim-with-ptmsi n rai
    sim ptmsi=P-TMSI-$n signature=SIG-$n rai=$rai gprs-cksn=1 $*
end

# A mobile never forbids its home network, so a refused one must be some other.
macro sim-from-abroad
    sim imsi=003010000000001
end

macro attach-by-imsi
    expect attach-request type=$attach id=IMSI signature=absent cksn=7 tlli=random \
        tmsi-status=$tmsiless $*
end

macro attach-by-ptmsi n rai
    expect attach-request type=$attach id=P-TMSI-$n signature=SIG-$n old-rai=$rai \
        tlli=foreign:P-TMSI-$n $*
end

# In release 99 a detach uses the signature up.
macro attach-after-detach n rai
    if release=r97 then attach-by-ptmsi $n $rai $*
    if release=r99 then attach-by-ptmsi $n $rai signature=absent $*
end

# An accept that assigns P-TMSI n with its signature, and the acknowledgement.
macro accept-attach n rai
    send attach-accept result=$attach ptmsi=P-TMSI-$n signature=SIG-$n rai=$rai $*
    expect attach-complete tlli=local:P-TMSI-$n
end

# An update from another routing area. The P-TMSI shows only in the TLLI.
macro rau n rai
    expect rau-request type=$update signature=SIG-$n old-rai=$rai tlli=foreign:P-TMSI-$n $*
end

macro accept-rau n rai
    send rau-accept result=$update ptmsi=P-TMSI-$n signature=SIG-$n rai=$rai $*
    expect rau-complete tlli=local:P-TMSI-$n
end

macro switch-off
    power off
    expect detach-request type=$attach power-off=yes $*
end

macro user-attach
    at "AT+CGATT=1"
end

macro user-detach
    at "AT+CGATT=0"
    expect detach-request type=gprs power-off=no
end

macro attach-refused time
    at "AT+CGATT=1" expect "*ERROR*"
    quiet $time
end

macro attach-idle time
    at "AT+CGATT=1" expect OK
    quiet $time
end

macro registration stat
    at "AT+CGREG?" expect "+CGREG: 0,$stat"
    reply OK
end

macro ps-page n
    page ps P-TMSI-$n
    expect llc-frame tlli=local:P-TMSI-$n $*
end

macro ps-page-ignored id
    page ps $id
    quiet 10s
end

# An attached mobile suspends GPRS for each circuit connection.
macro cs-page id
    answer-page $id
    expect gprs-suspension-request cause=5
    release-link resumption=yes
end

macro lu-while-detached type
    lu $type $*
    send lu-accept
    release-link
end

macro lu-while-attached type
    lu $type $*
    expect gprs-suspension-request cause=1
    send lu-accept
    release-link resumption=yes
end

# In network mode II, a mode B mobile that owes a location update as well makes it
# before the GMM procedure in release 99, and after it in release 97.
macro lu-before-attach
    if mode=B release=r99 then lu-while-detached $*
end

macro lu-before-rau
    if mode=B release=r99 then lu-while-attached $*
end

macro lu-afterwards
    if mode=B release=r97 then lu-while-attached $*
end

# Switch-off in network mode II with ATT set: two detaches, in either order.
macro switch-off-separately id
    power off
    either
        expect detach-request type=gprs power-off=yes
        imsi-detach $id
        release-link
    or
        imsi-detach $id
        expect gprs-suspension-request
        release-link resumption=yes
        expect detach-request type=gprs power-off=yes
    end
end

# A cause that only counts as a failed attempt. The texts also offer #2, #6 and #9,
# but those end the procedure.
macro any-cause
    choose cause 5 17 22 48 63 95 96 97 98 99 100 101 111
end

# Class 10 is not a SIM's, and 11 to 15 count only in some networks.
macro any-access-class
    choose class 0 1 2 3 4 5 6 7 8 9
    sim access-classes=$class
end

macro challenge
    send auth-ciph-request cksn=1 reference=5 ciphered=no $*
end

macro challenge-answered
    expect auth-ciph-response reference=5 sres=SRES ciphered=no $*
end
