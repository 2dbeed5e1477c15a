# SPDX-License-Identifier: GPL-2.0-or-later
# The conformance suite's macros, and those for a mobile that is attached and has a context.
include ../conformance/gprs.inc

macro attached-on cell rai
    activate $cell
    power on
    attach-by-imsi
    accept-attach 1 $rai $*
end

macro ask command line
    at "$command" expect "$line"
    reply OK
end

macro activate-context cid nsapi
    at "AT+CGACT=1,$cid"
    expect activate-pdp-request nsapi=$nsapi $*
end

macro accept-context address
    send activate-pdp-accept sapi=3 address=$address $*
    reply OK
end

macro with-context
    area A 001-01 1 1
    sim-with-imsi
    attached-on A RAI-1
    at "AT+CMEE=1;+CGEREP=1;+CGDCONT=1,\"IP\",\"internet\"" expect OK
    activate-context 1 5 apn=internet
    accept-context 198.18.0.2
end

# Cells A and B are two routing areas of one location area, and A's is RAI-2.
macro refused by cause
    if by=attach
        activate A
        power on
        attach-by-imsi
        send attach-reject cause=$cause
    else
        attached-on A RAI-2
    end
    if by=rau
        swap A B
        rau 1 RAI-2
        send rau-reject cause=$cause
    end
    if by=detach
        send detach-request type=no-reattach cause=$cause
        expect detach-accept
    end
end
