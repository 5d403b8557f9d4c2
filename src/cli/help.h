/* help.h: the texts of --help, made from the tables of commands and options. */
#pragma once

#include "cli/commands.h"

extern const char tsnc_summary[];

/* The meaning of each ExitCode. */
extern const char *const exit_meanings[EXIT_FAULT + 1];

void help_write_overview(Out *out);
void help_write_command(const Command *command, Out *out);

/* "tsnc update SPEC --from OLD_PLAN [options]" */
const char *help_usage(const Command *command, Arena *arena);

/* "-o, --output FILE" */
const char *help_option_form(const OptionSpec *spec, Arena *arena);

/* The option's help, with its default. */
const char *help_option_meaning(const OptionSpec *spec, Arena *arena);
