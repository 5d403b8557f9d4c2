/* layout.h: the variables of tasks, chains and constraints in the unwrapped model. */
#pragma once

#include "model/formulation/unwrapped/layout.h"
#include "model/formulation/unwrapped/linear.h"
#include "net/ties/ties.h"

typedef struct {
    Time start;
    VarId admitted; /* NONE if it must be, as for a chain */
    bool is_named;  /* by a constraint or the objective */
} TaskVars;

typedef struct {
    Amount latency;
    VarId admitted;
    LatencyNeed need;
} ChainVars;

struct TieVars {
    TaskVars *tasks;
    ChainVars *chains;
    StrMap made; /* variables that are made on first use, by what they are about */
};

/* The ties, while their rows are written. */
typedef struct {
    Formulator *formulator;
    Rules rules;
    Model *model;
    const Problem *problem;
    const Ties *ties;
    TieVars *vars;
    const ModelLabels *labels;
} TieBuilder;

static inline const FlowVars *tie_flow(const TieBuilder *builder, FlowId flow) {
    return builder->formulator->flows[flow].vars;
}

/* measures.c: of a flow's route. The latency is that at one listener, or at the last for NONE. */
Amount tie_latency(TieBuilder *builder, FlowId id, NodeId node);
Amount tie_uses(TieBuilder *builder, FlowId id, Site site);

/* tasks.c, chains.c and constraints.c, in this order. */
void tie_add_tasks(TieBuilder *builder);
void tie_add_chains(TieBuilder *builder);
void tie_add_constraints(TieBuilder *builder);
void tie_add_objective(TieBuilder *builder);
