/* commands.h: the table of commands. Each has its own file, cmd_NAME.c. */
#pragma once

#include "cli/cli.h"

/* Called with the right number of operands and with every required option. */
typedef ExitCode CommandRunner(Cli *cli);

typedef struct {
    const char *name;
    const char *operands; /* one word for each */
    const char *summary;
    const char *example;
    OptionSet options;
    OptionSet required;
    CommandRunner *run;
} Command;

/* The entry after the last has no name. */
extern const Command commands[];

CommandRunner run_check, run_emit, run_solve, run_decode, run_verify, run_update, run_analyze,
    run_import, run_export, run_simulate, run_failures, run_report, run_lsp, run_explain,
    run_manual;
