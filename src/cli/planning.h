/* planning.h: what solve, decode and update share: setting up a job, and delivering its plan. */
#pragma once

#include "cli/cli.h"

/* The words of --engine, in order. */
typedef enum { USE_AUTO, USE_SEARCH, USE_Z3, USE_LPSOLVE, USE_CGTP, USE_GFH } EngineChoice;

/* A job with the command's options. From here on the first Ctrl-C ends the job's budget, and the
 * second ends the process. */
Job planning_job(Cli *cli, const Problem *problem);

/* Fails early if -o cannot be written, before time goes into a plan that would be lost. */
ExitCode planning_check_output(Cli *cli);

/* Verifies the plan, writes it to -o, and prints the table or --json. Returns the exit code for the
 * plan's status, or EXIT_FAULT, with nothing written, if the plan is invalid. */
ExitCode planning_deliver(Cli *cli, const Problem *problem, const Plan *plan);

/* For a command whose result is a table or JSON: whether to write it at all, and which. */
bool result_is_wanted(const Options *options);
bool result_is_json(const Options *options);
