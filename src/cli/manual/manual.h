/* manual.h: the reference texts, all made from the tables of commands and options. */
#pragma once

#include "cli/help.h"

typedef void ManualWriter(Out *out, Arena *arena);

ManualWriter manual_write_man, manual_write_bash, manual_write_markdown;

/* The command's option after `previous`, or its first for NULL; NULL after the last. */
static inline const OptionSpec *next_option(const Command *command, const OptionSpec *previous) {
    for (size_t id = previous ? (size_t)(previous - option_specs) + 1 : 0; id < OPTION_COUNT;
         id++) {
        if (command->options >> id & 1) {
            return &option_specs[id];
        }
    }
    return NULL;
}

#define MANUAL_STREAMS                                                                       \
    "Results go to standard output or to the file after `-o`; messages and progress go to\n" \
    "standard error. A file named `-` is standard input. The same input, options and seed\n" \
    "give the same bytes, unless a time limit or a signal cuts the run, or one of its\n"     \
    "stages, short.\n"
