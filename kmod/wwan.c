// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * The MBIM port, in the WWAN class. The class is looked up when the first port
 * is made, so that the module loads on a kernel that lacks it.
 */
#include <linux/kmod.h>
#include <linux/module.h>
#include <linux/wwan.h>

#include "gprsim.h"

struct gprsim_wwan {
	struct gprsim_port port;
	struct wwan_port *wwan;
	/*
	 * The class queues without bound and does not say when a client reads. So it
	 * is given clones, and a transfer is unread while its original is cloned.
	 */
	struct sk_buff_head unread;
	size_t backlog;
};

/* Each is a reference to the class's module, and is kept until this one is unloaded. */
static struct {
	typeof(&wwan_create_port) create_port;
	typeof(&wwan_remove_port) remove_port;
	typeof(&wwan_port_rx) port_rx;
	typeof(&wwan_port_txon) port_txon;
	typeof(&wwan_port_txoff) port_txoff;
	typeof(&wwan_port_get_drvdata) port_get_drvdata;
} class;

static DEFINE_MUTEX(class_mutex);

#define GET(name) (class.name = class.name ?: symbol_get(wwan_##name))
#define PUT(name)                                \
	do {                                     \
		if (class.name)                  \
			symbol_put(wwan_##name); \
	} while (0)

static bool get_class(void)
{
	bool found;

	mutex_lock(&class_mutex);
	if (!GET(create_port))
		request_module("wwan");
	found = GET(create_port) && GET(remove_port) && GET(port_rx) && GET(port_txon) &&
		GET(port_txoff) && GET(port_get_drvdata);
	mutex_unlock(&class_mutex);
	return found;
}

void gprsim_wwan_exit(void)
{
	PUT(create_port);
	PUT(remove_port);
	PUT(port_rx);
	PUT(port_txon);
	PUT(port_txoff);
	PUT(port_get_drvdata);
}

static struct gprsim_wwan *from_port(struct gprsim_port *port)
{
	return container_of(port, struct gprsim_wwan, port);
}

static int client_start(struct wwan_port *wwan)
{
	gprsim_port_set_dtr(class.port_get_drvdata(wwan), true);
	return 0;
}

static void client_stop(struct wwan_port *wwan)
{
	gprsim_port_set_dtr(class.port_get_drvdata(wwan), false);
}

static int client_tx(struct wwan_port *wwan, struct sk_buff *skb)
{
	struct gprsim_port *port = class.port_get_drvdata(wwan);
	ssize_t taken = 0;

	if (skb->len > GPRSIM_MAX_DATA)
		return -EMSGSIZE;
	if (skb->len)
		taken = gprsim_port_input(port, skb->data, skb->len, true);
	if (taken < 0)
		return taken;
	/* Stop the next write before it can fail. The second look covers a FETCH meanwhile. */
	if (gprsim_port_room(port) < GPRSIM_MAX_DATA) {
		class.port_txoff(wwan);
		if (gprsim_port_room(port) >= GPRSIM_MAX_DATA)
			class.port_txon(wwan);
	}
	if (taken < skb->len)
		return -EAGAIN;
	consume_skb(skb);
	return 0;
}

static const struct wwan_port_ops client_ops = {
	.start = client_start,
	.stop = client_stop,
	.tx = client_tx,
};

static void forget_read(struct gprsim_wwan *mbim)
{
	struct sk_buff *skb;

	while ((skb = skb_peek(&mbim->unread)) && !skb_cloned(skb)) {
		mbim->backlog -= skb->len;
		consume_skb(__skb_dequeue(&mbim->unread));
	}
}

static int port_write(struct gprsim_port *port, const struct nlmsghdr *message, size_t len)
{
	struct gprsim_wwan *mbim = from_port(port);
	struct sk_buff *skb, *clone;

	forget_read(mbim);
	if (!READ_ONCE(port->dtr))
		return -ENOTCONN;
	if (mbim->backlog + len > GPRSIM_PORT_BACKLOG)
		return -ENOBUFS;
	if (!len)
		return 0;
	skb = alloc_skb(len, GFP_KERNEL | __GFP_NOWARN);
	if (!skb)
		return -ENOMEM;
	for_each_data(piece, message)
		skb_put_data(skb, nla_data(piece), nla_len(piece));
	clone = skb_clone(skb, GFP_KERNEL);
	if (!clone) {
		kfree_skb(skb);
		return -ENOMEM;
	}
	__skb_queue_tail(&mbim->unread, skb);
	mbim->backlog += len;
	class.port_rx(mbim->wwan, clone);
	return 0;
}

static void port_wake(struct gprsim_port *port)
{
	class.port_txon(from_port(port)->wwan);
}

static void port_remove(struct gprsim_port *port)
{
	struct gprsim_wwan *mbim = from_port(port);

	class.remove_port(mbim->wwan);
	__skb_queue_purge(&mbim->unread);
	kfree(mbim);
}

static const struct gprsim_port_ops port_ops = {
	.write = port_write,
	.wake = port_wake,
	.remove = port_remove,
};

/* The class hides its port's device, which is a grandchild of the modem's. */
static int find_name(struct device *dev, void *data)
{
	struct gprsim_port *port = data;

	if (dev_get_drvdata(dev) != port)
		return device_for_each_child(dev, port, find_name);
	strscpy(port->name, dev_name(dev), sizeof(port->name));
	return 1;
}

struct gprsim_port *gprsim_wwan_create(struct gprsim_modem *modem)
{
	struct gprsim_wwan *mbim;
	struct wwan_port *wwan;

	if (!get_class())
		return ERR_PTR(-EOPNOTSUPP);
	mbim = kzalloc(sizeof(*mbim), GFP_KERNEL);
	if (!mbim)
		return ERR_PTR(-ENOMEM);
	gprsim_port_init(&mbim->port, &port_ops, modem, GPRSIM_PORT_MBIM);
	__skb_queue_head_init(&mbim->unread);
	wwan = class.create_port(&modem->pdev->dev, WWAN_PORT_MBIM, &client_ops,
				 WWAN_NO_CAPS & mbim->port);
	if (IS_ERR(wwan)) {
		kfree(mbim);
		return ERR_CAST(wwan);
	}
	mbim->wwan = wwan;
	device_for_each_child(&modem->pdev->dev, &mbim->port, find_name);
	return &mbim->port;
}
