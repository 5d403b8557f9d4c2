/* modeling.h: what emit and decode share: from the options to a format and a model. */
#pragma once

#include "cli/cli.h"
#include "model/files/writer.h"
#include "model/formulation/formulate.h"

/* --format, else what the ending of `path` stands for, else FORMAT_LP. `path` may be NULL. */
ModelFormat modeling_format(const Cli *cli, const char *path);

/* The job from which the conflict graph is built, for its own formats and for --model cover. */
Job modeling_graph_job(Cli *cli, const Problem *problem);

/* Builds the model that the options ask for, as emit writes it in `format`, which is not a
 * graph's: lowered, unless for SMT. The three MIP formats hold the same model, and `narrows` only
 * changes its bounds. Unless it returns EXIT_DONE, there is an error in cli->diag and nothing to
 * free. */
ExitCode modeling_build(Cli *cli, const Problem *problem, ModelFormat format, bool narrows,
                        Formulation *formulation);

/* Whether a solution of the model need not hold every flow. */
bool modeling_may_leave_out(const Cli *cli);

/* Runs the static checks. False if they show that a model of all flows is not worth making. */
bool modeling_check(Cli *cli, const Problem *problem);
