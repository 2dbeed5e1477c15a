/* SPDX-License-Identifier: GPL-2.0-or-later */
/*
 * The host's end of PPP on a terminal. Frames are written in hexadecimal, from
 * the protocol on; blanks are ignored.
 */
#pragma once

#include "unit/ppp_frame.h"
#include "unit/terminal.h"

void host_send(struct terminal *terminal, const char *frame);
/* The frames that have come, with "|" between them, and then any other text. */
const char *host_read(struct terminal *terminal);
/* Sends @frame and returns what has come. */
const char *host_ask(struct terminal *terminal, const char *frame);
/* Acknowledges the Configure-Request that @frames starts with, and returns what has come. */
const char *host_ack(struct terminal *terminal, const char *frames);

/* After CONNECT: opens LCP, refusing @refusals times to authenticate. Returns what came last. */
const char *host_open_lcp(struct terminal *terminal, unsigned int refusals);
/* Then: opens IPCP, taking the address offered. Returns the modem's Ack. */
const char *host_open_ipcp(struct terminal *terminal);
