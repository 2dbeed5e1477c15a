// SPDX-License-Identifier: GPL-2.0-or-later
/* gprsim: virtual GPRS modems. gprsim.h describes the parts. */
#include <linux/module.h>

#include "gprsim.h"

static int __init gprsim_init(void)
{
	int err;

	err = gprsim_tty_init();
	if (err)
		return err;
	err = gprsim_modems_init();
	if (err)
		goto exit_tty;
	err = gprsim_daemons_init();
	if (err)
		goto exit_modems;
	err = gprsim_netlink_init();
	if (err)
		goto exit_daemons;
	return 0;

exit_daemons:
	gprsim_daemons_exit();
exit_modems:
	gprsim_modems_exit();
exit_tty:
	gprsim_tty_exit();
	return err;
}
module_init(gprsim_init);

/* Each daemon and each open tty holds the module, so none is left. */
static void __exit gprsim_exit(void)
{
	genl_unregister_family(&gprsim_family);
	gprsim_daemons_exit();
	gprsim_modems_exit();
	gprsim_tty_exit();
	gprsim_wwan_exit();
}
module_exit(gprsim_exit);

MODULE_DESCRIPTION("Virtual GPRS modems");
MODULE_LICENSE("GPL");
MODULE_ALIAS_GENL_FAMILY(GPRSIM_FAMILY_NAME);
