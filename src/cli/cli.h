/* cli.h: what the commands share: one run's state, its inputs and its outputs. */
#pragma once

#include "cli/options.h"
#include "lang/spec_options.h"
#include "plan/plan.h"
#include "schedule/engine.h"

typedef enum {
    EXIT_DONE = 0,
    EXIT_NO = 1, /* with proof */
    EXIT_BAD_INPUT = 2,
    EXIT_UNFINISHED = 3,
    EXIT_FAULT = 4, /* of the system or of tsnc */
} ExitCode;

typedef struct {
    Options options;
    Arena arena;    /* lives until the process ends */
    Diag diag;      /* written when the command returns, or earlier by cli_flush */
    Words imported; /* the paths of the files that the spec imports */
    Router *router;
    const Problem *routed; /* by `router` */
    Nanos started;
    Nanos progress_shown; /* when the progress line was last drawn; 0 while there is none */
} Cli;

SpecOptions cli_spec_options(Cli *cli);

/* Loads the spec that the first operand names, with -D and -I. NULL means EXIT_BAD_INPUT. */
const Problem *cli_load_spec(Cli *cli);

/* Reads a plan without verifying it. NULL means EXIT_BAD_INPUT. */
Plan *cli_load_plan(Cli *cli, const Problem *problem, const char *path);

/* Reads a plan into `plan` and verifies it: EXIT_NO if it is invalid. */
ExitCode cli_load_valid_plan(Cli *cli, const Problem *problem, const char *path, Plan **plan);

/* The run's one router, made on first use. One for another problem takes its place. */
Router *cli_router(Cli *cli, const Problem *problem);

ModelOptions cli_model_options(const Cli *cli);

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

/* Prints the waiting diagnostics. */
void cli_flush(Cli *cli);

/* Prints a line on standard error, after the waiting diagnostics, unless --quiet. */
void cli_say(Cli *cli, const char *format, ...) PRINTF_LIKE(2);
