/* cover.h: the max-cover ILP of a conflict graph: an independent set with as many colours as can be
 * (equations 5.1 to 5.3 of Falk's dissertation). Its objective is minus the flows covered, so a
 * solver's "optimal" says nothing about the spec's objective. */
#pragma once

#include "model/formulation/formulate.h"
#include "schedule/graph/graph.h"

/* The model of graph_for_export's graph, in job->model's style; as `formulate` otherwise. Reading
 * leaves an uncovered flow out. There is no `write`. */
FormulateResult cover_formulate(const Job *job, Formulation *formulation);

typedef enum {
    PART_LEFT_OUT,
    PART_OPEN,  /* has a variable */
    PART_FIXED, /* chosen already, and no neighbour of an open one: it only adds its metric */
} Part;

/* Builds the model of part of a linked graph into an empty `model`. `parts` has a Part for each
 * vertex, and `variables` receives each one's variable or NONE. False if the model would have more
 * than options.max_terms coefficients. */
bool cover_build(const ConflictGraph *graph, const uint8_t *parts, ModelOptions options,
                 Model *model, VarId *variables);
