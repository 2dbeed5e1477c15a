// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The IP packets of a data call, between a tty and the mobile's end of the link.
 * The daemon runs PPP and says when its packets may take this shortcut. All other
 * input still goes to the daemon, unchanged.
 */
#include "gprsim.h"
#include "link/hdlc.h"

/* The daemon times the silence before "+++", so it hears this often that there is none. */
#define BUSY_INTERVAL msecs_to_jiffies(50)

/* A port's pointer to this changes under both its ppp_lock and its modem's lock. */
struct gprsim_ppp {
	struct gprsim_modem *modem;
	u8 nsapi;

	/* Under the port's ppp_lock. */
	struct hdlc hdlc;
	bool sent;
	bool split; /* the daemon has had part of a frame, which no later one may overtake */
	unsigned long told_busy;

	u8 encoded[HDLC_ENCODED_MAX(HDLC_MAX_FRAME)]; /* under the modem's lock */
};

static void send_frame(void *priv, const u8 *data, size_t len)
{
	struct gprsim_ppp *ppp = priv;
	struct llme *llme = &ppp->modem->ends[GPRSIM_END_MOBILE].llme;
	u16 protocol = hdlc_take_protocol(&data, &len);
	struct sk_buff *packet;

	if (!hdlc_carries(&ppp->hdlc.terms, protocol, len))
		return;
	packet = link_buf_from(data, len);
	gprsim_link_lock(ppp->modem);
	if (packet)
		llme_send_packet(llme, ppp->nsapi, packet);
	else
		llme->stats.tx_dropped++;
	gprsim_link_unlock(ppp->modem);
	ppp->sent = true;
}

/* Up to and with its closing flag, or 0 if it has none. */
static size_t first_frame_len(const u8 *data, size_t len)
{
	size_t flag = 1 + hdlc_find_flag(data + 1, len - 1);

	return flag < len ? flag + 1 : 0;
}

static ssize_t take_input(struct gprsim_port *port, struct gprsim_ppp *ppp, const u8 *data,
			  size_t len)
{
	size_t frame_len = first_frame_len(data, len);
	ssize_t taken;

	ppp->sent = false;
	hdlc_decode(&ppp->hdlc, data, frame_len, send_frame, ppp);
	if (!ppp->sent) {
		taken = gprsim_port_input(port, data, frame_len ?: len, false);
		ppp->split = taken > 0 && data[taken - 1] != HDLC_FLAG;
		return taken;
	}
	if (!time_in_range(jiffies, ppp->told_busy, ppp->told_busy + BUSY_INTERVAL)) {
		ppp->told_busy = jiffies;
		gprsim_port_input(port, data + frame_len - 1, 1, false);
	}
	return frame_len;
}

ssize_t gprsim_ppp_input(struct gprsim_port *port, const u8 *data, size_t len)
{
	ssize_t done = 0, taken = 1;

	/* The link's locks are not for a line discipline that writes with interrupts off. */
	if (irqs_disabled())
		return gprsim_port_input(port, data, len, false);

	while (done < len && taken > 0) {
		spin_lock_bh(&port->ppp_lock);
		if (port->ppp && !port->ppp->split)
			taken = take_input(port, port->ppp, data + done, len - done);
		else
			taken = gprsim_port_input(port, data + done, len - done, false);
		spin_unlock_bh(&port->ppp_lock);
		done += max_t(ssize_t, taken, 0);
	}
	return done ?: taken;
}

bool gprsim_ppp_deliver(struct gprsim_modem *modem, u8 nsapi, const struct sk_buff *packet)
{
	u16 protocol = hdlc_packet_protocol(packet->data, packet->len);

	for (int i = 0; i < GPRSIM_PORTS; i++) {
		struct gprsim_port *port = modem->ports[i];
		struct gprsim_ppp *ppp = port ? port->ppp : NULL;
		size_t len;

		if (!ppp || ppp->nsapi != nsapi || packet->len > (ppp->hdlc.terms.mru ?: PPP_MRU) ||
		    !hdlc_carries(&ppp->hdlc.terms, protocol, packet->len))
			continue;
		len = hdlc_encode_packet(&ppp->hdlc, &ppp->hdlc.terms.framing, protocol,
					 packet->data, packet->len, ppp->encoded);
		if (port->ops->write_packet(port, ppp->encoded, len))
			modem->ends[GPRSIM_END_MOBILE].llme.stats.rx_dropped++;
		return true;
	}
	return false;
}

static void replace(struct gprsim_modem *modem, struct gprsim_port *port, struct gprsim_ppp *ppp)
{
	spin_lock_bh(&port->ppp_lock);
	gprsim_link_lock(modem);
	swap(port->ppp, ppp);
	gprsim_link_unlock(modem);
	spin_unlock_bh(&port->ppp_lock);
	kfree(ppp);
}

void gprsim_ppp_stop(struct gprsim_modem *modem, struct gprsim_port *port)
{
	replace(modem, port, NULL);
}

int gprsim_op_port_ppp(struct gprsim_call *call)
{
	u32 options = call_u32(call, PPP);
	struct gprsim_ppp *ppp;

	if (!call->port->ops->write_packet)
		return refuse(call, -EOPNOTSUPP, "only a tty carries PPP");
	gprsim_ppp_stop(call->modem, call->port);
	if (!(options & (GPRSIM_PPP_IPV4 | GPRSIM_PPP_IPV6)))
		return 0;

	ppp = kzalloc(sizeof(*ppp), GFP_KERNEL);
	if (!ppp)
		return -ENOMEM;
	ppp->modem = call->modem;
	ppp->nsapi = call_u32(call, NSAPI);
	hdlc_init(&ppp->hdlc);
	ppp->hdlc.terms = (struct hdlc_terms){
		.framing = { .accm = call_u32(call, SEND_ACCM),
			     .compress_address = options & GPRSIM_PPP_COMPRESS_ADDRESS,
			     .compress_protocol = options & GPRSIM_PPP_COMPRESS_PROTOCOL },
		.receive_accm = call_u32(call, RECEIVE_ACCM),
		.ipv4 = options & GPRSIM_PPP_IPV4,
		.ipv6 = options & GPRSIM_PPP_IPV6,
		.mru = call_attr(call, MTU) ? call_u32(call, MTU) : 0,
	};
	ppp->told_busy = jiffies - 2 * BUSY_INTERVAL;
	replace(call->modem, call->port, ppp);
	return 0;
}
