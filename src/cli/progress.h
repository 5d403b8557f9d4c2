/* progress.h: what long commands share: the time limit, Ctrl-C and the progress line. */
#pragma once

#include "cli/cli.h"

/* Ends at --time-limit. From here on the first Ctrl-C ends it too, and the second the process. */
Budget progress_budget(const Cli *cli);

/* For a command that has no limit unless --time-limit is given, and that Ctrl-C simply ends. */
static inline Budget progress_budget_if_given(const Cli *cli) {
    bool is_given = (cli->options.given & OPTION(time_limit)) != 0;
    return is_given ? (Budget){cli->started + cli->options.time_limit, NULL} : NO_TIME_LIMIT;
}

/* On a terminal, unless --quiet. */
bool progress_is_wanted(const Cli *cli);

/* If the line is due again, starts it with the time so far and returns true; the caller prints the
 * rest on standard error. */
bool progress_start_line(Cli *cli);
