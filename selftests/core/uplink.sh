#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-or-later
# The gateway and "uplink" in the user back end, with and without a namespace for Gi.
# shellcheck source=selftests/core/isolate.bash
source "$(dirname "$0")/isolate.bash"
# shellcheck source=selftests/lib.sh
source "$(dirname "$0")/../lib.sh"
# shellcheck source=selftests/core/uplink.bash
source selftests/core/uplink.bash

has_no_namespace() {
	start_daemon --backend user && exits 1 'no namespace' gprsim net exec true && stop_daemon
}

check "the servers start" start_servers || finish
check_uplink namespace user

# It keeps CAP_NET_ADMIN, so that there is a netdevice to send from.
printf '#!/bin/sh\nexec setpriv --bounding-set -sys_admin %q "$@"\n' "${GPRSIMD:-build/gprsimd}" >"$work/gprsimd"
chmod +x "$work/gprsimd"
GPRSIMD=$work/gprsimd
check "without CAP_SYS_ADMIN the network has no namespace" has_no_namespace
check_uplink "libslirp alone" user
finish
