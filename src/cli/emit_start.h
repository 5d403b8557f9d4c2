/* emit_start.h: `tsnc emit --start`, in the steps that emit takes. */
#pragma once

#include "cli/cli.h"
#include "job/model.h"
#include "model/files/writer.h"

typedef struct {
    const char *path; /* where the MIP start goes; NULL without --start */
    bool is_auto;     /* the plan is yet to be found */
    Answer answer;
    int64_t *values;        /* one for each variable; in the run's arena */
    const Problem *problem; /* of `answer`; unlike a formulation's copy, it outlives the router */
} Start;

/* Sets `path`. Reports and returns false if the options do not go together. */
bool start_check_options(Cli *cli, ModelFormat format, Start *start);

/* Sets `answer` from a plan that is valid and, but for --admission, holds every flow. With
 * `is_auto` it sets only `problem`. */
ExitCode start_load(Cli *cli, Start *start, const Split *scheduled);

/* Sets `values` to a solution of the lowered model. */
ExitCode start_fit(Cli *cli, Start *start, const Formulation *formulation);
