/* progress.h: what long commands share: the time limit, Ctrl-C and the progress line. */
#pragma once

#include "cli/cli.h"

/* Ends at --time-limit. From here on the first Ctrl-C ends it too, and the second the process. */
Budget progress_budget(const Cli *cli);

/* On a terminal, unless --quiet. */
bool progress_is_wanted(const Cli *cli);

/* If the line is due again, starts it with the time so far and returns true; the caller prints the
 * rest on standard error. */
bool progress_start_line(Cli *cli);
