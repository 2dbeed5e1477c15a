# SPDX-License-Identifier: GPL-2.0-or-later
# Puts the NAS messages of "tshark -V" in gprsim's words: a line for each name and field,
# after the number of its frame. Types go by tshark's words, not by their numbers.

BEGIN {
	word["EPS attach type: EPS attach"] = "type=eps"
	word["EPS attach type: Combined EPS/IMSI attach"] = "type=combined"
	word["Attach result: EPS only"] = "result=eps"
	word["Attach result: Combined EPS/IMSI attach"] = "result=combined"
	word["EPS update type value: TA updating"] = "type=ta"
	word["EPS update type value: Combined TA/LA updating"] = "type=combined"
	word["EPS update type value: Combined TA/LA updating with IMSI attach"] = "type=with-imsi-attach"
	word["EPS update type value: Periodic updating"] = "type=periodic"
	word["EPS update result value: TA updated"] = "result=ta"
	word["EPS update result value: Combined TA/LA updated"] = "result=combined"
	word["Active flag: Bearer establishment requested"] = "active=yes"
	word["Detach Type: EPS detach"] = "type=eps"
	word["Detach Type: IMSI detach"] = "type=imsi"
	word["Detach Type: Combined EPS/IMSI detach"] = "type=combined"
	word["Detach Type: Re-attach required"] = "type=reattach"
	word["Detach Type: Re-attach not required"] = "type=no-reattach"
	word["Switch off: Switch off"] = "power-off=yes"
	word["Identity type 2: IMSI"] = "type=imsi"
	word["Identity type 2: IMEI"] = "type=imei"
	word["Identity type 2: IMEISV"] = "type=imeisv"
	word["Service type: Mobile originating CS fallback or 1xCS fallback"] = "type=call"
	word["Service type: Mobile terminating CS fallback or 1xCS fallback"] = "type=paging"
	word["Service type: Mobile originating CS fallback emergency call or 1xCS fallback emergency call"] = "type=emergency"
	word["PDN type: IPv4"] = "type=ipv4"
	word["PDN type: IPv6"] = "type=ipv6"
	word["PDN type: IPv4v6"] = "type=ipv4v6"
	word["AUTV: SMS only"] = "sms-only=yes"
}

function short_name(name) {
	name = tolower(name)
	sub(/^[^:]*: /, "", name)
	sub(/ \(0x..\)$/, "", name)
	sub(/^activate /, "", name)
	sub(/eps bearer context|bearer resource/, "bearer", name)
	sub(/tracking area update/, "tau", name)
	sub(/authentication/, "auth", name)
	sub(/reallocation/, "realloc", name)
	sub(/^(attach|detach|auth) /, "eps &", name)
	sub(/^identity /, "emm &", name)
	gsub(/ /, "-", name)
	return name
}

function in_brackets(text) {
	sub(/\)[^)]*$/, "", text)
	sub(/.*\(/, "", text)
	return text
}

function seconds(count, unit) {
	return count * (unit ~ /^(hr|hours?)$/ ? 3600 : unit == "min" ? 60 : 1)
}

function put(text) {
	print frame, text
}

/^Frame / { frame = $2 + 0; nas = 0 }
/^Non-Access-Stratum/ { nas = 1; name = "" }
!nas { next }
{ sub(/^[ .01]* = |^ +/, "") }

# A short message inside is another protocol's matter.
/^NAS message container/ { nas = 0 }
/^NAS EPS .*(Message Type|messages): / { put(name = short_name($0)) }
/^Security header type: .*SERVICE REQUEST/ { put("service-request") }
/^Cause: / { put("cause=" in_brackets($0)) }
/^EPS bearer identity: / { put("ebi=" in_brackets($0)) }
/^Linked EPS bearer identity: / { put("linked-ebi=" in_brackets($0)) }
/^Procedure transaction identity: / { put("pti=" $NF) }
/^NAS key set identifier: / { put("ksi=" in_brackets($0)) }
/^Type of security context flag .*: Mapped/ { put("mapped=yes") }
/^Type of ciphering algorithm: / { put("eea=" in_brackets($0)) }
/^Type of integrity protection algorithm: / { put("eia=" in_brackets($0)) }
/^APN: / { put("apn=" $2) }
/^IMSI: / { put("id=imsi:" $2) }
/^Mobile Country Code/ { mcc = in_brackets($0) }
/^Mobile Network Code/ { mnc = in_brackets($0) }
/^MME Group ID: / { group = $NF }
/^MME Code: / { code = $NF }
/^M-TMSI: / { put(sprintf("guti=%03d-%s-%d-%d-%s", mcc, mnc, group, code, in_brackets($0))) }
/^Tracking area code/ { put(sprintf("tai=%03d-%s-%d", mcc, mnc, $NF)) }
/^GPRS Timer: / { put("timer=" (/deactivated/ ? "off" : seconds($3, $4))) }
# The PDN address has a type too, which gprsim shows by the addresses.
/^PDN type: / && name != "pdn-connectivity-request" { next }
{
	sub(/ \([0-9]+\)$/, "")
	if ($0 in word)
		put(word[$0])
}
