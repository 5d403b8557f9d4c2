/* simulate.h: sends frames through a plan's gate lists, and holds what arrives against the plan's
 * promises. docs/simulate.md describes the model. */
#pragma once

#include "simulate/promises.h"

/* The clock errors between which promises start to break. */
typedef struct {
    Nanos kept;   /* the largest that did no harm; -1 if even exact clocks do */
    Nanos broken; /* the least that did; UNLIMITED if none was found */
} SyncRange;

typedef struct {
    const Trial *trial;
    Outcome outcome;
    const Promise **promises; /* by flow and listener, as in the outcome */
    uint32_t untried_flows;   /* that sent no frame */
    uint32_t broken_flows;
    uint32_t broken_chains;
    uint32_t unfit_lists;
    const SyncRange *sync_range; /* NULL unless it was sought */
} Simulation;

/* Marks the links of the cables ("a -> b", "spare: a <-> b") and nodes that are named. Reports and
 * returns NULL if the spec lacks one. The result is by link, and lives as long as `arena`. */
bool *simulate_broken_links(const Problem *problem, Words names, Arena *arena, Diag *diag);

/* Runs the trial, and reports each broken promise. The result borrows the trial. */
Simulation simulate(const Trial *trial, Arena *arena, Diag *diag);

/* Runs it again with other clock errors, until it has found the edge or the budget is spent. */
void simulate_find_sync_range(Simulation *simulation, Arena *arena, Diag *diag);

static inline bool simulation_holds(const Simulation *simulation) {
    return simulation->broken_flows == 0 && simulation->broken_chains == 0 &&
           simulation->unfit_lists == 0;
}

/* Whether all that was asked for ran to its end. */
bool simulation_is_complete(const Simulation *simulation);

void simulation_write_table(const Simulation *simulation, Out *out);
void simulation_write_json(const Simulation *simulation, Out *out);
