/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The test rig: scenarios, joined to a world's modem and its network. */
#pragma once

/*
 * "gprsimd run [OPTION...] FILE...", with "run" as argv[0]. Call it before anything
 * is initialised: each pass is a process with its own world. Returns the exit status.
 */
int scenario_main(int argc, char **argv);
