/* cli.h: what the commands share: one run's state, its inputs and its outputs. */
#pragma once

#include "cli/options.h"
#include "job/job.h"
#include "lang/spec_options.h"

typedef struct {
    Options options;
    Arena arena;    /* lives until the process ends */
    Diag diag;      /* written when the command returns, or earlier by cli_flush */
    Words imported; /* the paths of the files that the spec imports */
    Router *router;
    const Problem *routed; /* by `router` */
    bool speaks_json;      /* on standard error */
    Nanos started;
    Nanos progress_shown; /* when the progress line was last drawn; 0 while there is none */
} Cli;

SpecOptions cli_spec_options(Cli *cli);

/* Loads the spec that the first operand names, with -D and -I. NULL means EXIT_BAD_INPUT. */
const Problem *cli_load_spec(Cli *cli);

/* Loads the plan that the second operand names. */
JobResult cli_load_plan(Cli *cli, const Problem *problem);

/* The run's one router, made on first use. One for another problem takes its place. */
Router *cli_router(Cli *cli, const Problem *problem);

/* False for NULL and "-", which stand for standard output. */
bool is_file_path(const char *path);

/* ".lp" of "out/model.lp"; empty if there is none, or `path` is NULL. */
const char *path_ending(const char *path);

/* Whether two outputs would end up in the same place, under whatever names. */
bool is_same_target(const char *path, const char *other);

/* Opens `path` for a result; standard output for NULL or "-". Refuses to replace an operand. Unless
 * it returns EXIT_DONE, there is nothing to close. */
ExitCode cli_open(Cli *cli, const char *path, Out *out);

/* Puts the result in place; reports a failure and returns EXIT_FAULT. */
ExitCode cli_close(Cli *cli, const char *path, Out *out);

/* Fails early if -o cannot be written, before time goes into a result that would be lost. */
ExitCode cli_check_output(Cli *cli);

/* Writes a result to -o or standard output, as a table or as JSON, unless --quiet leaves none. */
typedef void ResultWriter(const void *result, bool as_json, Out *out);
ExitCode cli_write_result(Cli *cli, ResultWriter *writer, const void *result);

/* Prints the waiting diagnostics. */
void cli_flush(Cli *cli);

/* Prints a line on standard error, after the waiting diagnostics, unless --quiet. */
void cli_say(Cli *cli, const char *format, ...) PRINTF_LIKE(2);
