/* gate_options.h: --guard and --min-interval, for the commands that build gate lists. */
#pragma once

#include "cli/cli.h"
#include "plan/gates/gates.h"

/* An option that is not given is zero. False means EXIT_BAD_INPUT. */
bool cli_gate_options(Cli *cli, GateOptions *options);
