/* planning.h: what solve, decode and update share: setting up a job, and delivering its plan. */
#pragma once

#include "cli/cli.h"

/* The words of --engine, in order. */
typedef enum { USE_AUTO, USE_SEARCH, USE_Z3, USE_LPSOLVE, USE_CGTP, USE_GFH } EngineChoice;

/* A job with the command's options, and without a time limit or progress line. */
Job untimed_job(Cli *cli, const Problem *problem);

/* A job with both. From here on the first Ctrl-C ends the job's budget, and the second ends the
 * process. */
Job planning_job(Cli *cli, const Problem *problem);

/* Writes the result's plan to -o, and prints the table or --json. Returns the exit code. */
ExitCode planning_deliver(Cli *cli, const Problem *problem, JobResult result);
