/* formulate.h: from a Problem to a Model, and from the Model's values back to an Answer.
 * docs/formulations.md states the mathematics. */
#pragma once

#include "base/budget.h"
#include "base/diag.h"
#include "model/core/model.h"
#include "model/formulation/options.h"
#include "net/answer.h"
#include "net/route/router.h"

/* All is borrowed. */
typedef struct {
    const Problem *problem;
    Router *router;
    Diag *diag;
    ModelOptions options; /* MODEL_JOINT or MODEL_PATHS */
    /* For an SMT solver, which takes the model without lowering. A compact model then has clauses
     * over differences of times, unless they would pass `max_terms`. */
    bool for_smt;
    const Budget *budget; /* may be NULL */
} ModelRequest;

typedef struct Formulation Formulation;
typedef struct NetworkVars NetworkVars;

/* Reads a flow's route and phase from `values`, one for each variable, into `placement`, whose hops
 * live as long as `arena`. False if they are no route. */
typedef bool PlacementReader(const Formulation *formulation, FlowId flow, const int64_t *values,
                             Arena *arena, Placement *placement);

/* Sets the flow's own variables to a valid placement. False if the model lacks its route. */
typedef bool PlacementWriter(const Formulation *formulation, FlowId flow,
                             const Placement *placement, int64_t *values);

/* Sets the variables of ports and ties, once those of all flows are set. */
typedef void RestWriter(const Formulation *formulation, const Answer *answer, int64_t *values);

typedef void TaskReader(const Formulation *formulation, const int64_t *values, Answer *answer);

/* Any placements that the timing rules accept, on the model's routes, are a solution once their
 * times are rounded down to the unit, unless it is strict; that never raises the
 * objective. Any solution is valid, but for the limits of gate lists: see lists.h. */
struct Formulation {
    Model model; /* may be lowered in place; all below stays true */
    const Problem *problem;
    VarId stamp; /* see model_stamp; its kind is "joint_compact", "paths4_textbook"... */
    Nanos unit;  /* what 1 stands for in a time */
    /* The model's objective times the step, plus the offset, is the scaled one of an Answer. With
     * admission it is minus the weighted utility, less 1 for each task and chain that is held. */
    int64_t objective_step;
    int64_t objective_offset;
    int64_t utility_weight;
    const Flow *strict_flow; /* one that may have other periods than in the model; or NULL */
    bool has_all_routes;     /* else "infeasible" and "optimal" hold on the candidate paths only */
    LinkId
        strict_port; /* one on which it may lack valid plans, so that it proves nothing; or NONE */
    LinkId unchecked_port;  /* one whose list a solution may break, or NONE */
    int64_t largest_metric; /* among the coefficients; 0 if no row is about metrics */
    PlacementReader *read;
    PlacementWriter *write;
    RestWriter *write_rest; /* may be NULL, like the next two */
    TaskReader *read_tasks;
    const NetworkVars *network;
    const void *layout; /* for `read` and `write`; in the model's arena */
};

typedef enum {
    FORMULATE_DONE,
    FORMULATE_REFUSED, /* too large, or not expressible: the error is in request->diag */
    FORMULATE_STOPPED, /* the budget is spent */
} FormulateResult;

/* A flow without a route gives a model without a solution. The router's arena must outlive the
 * formulation. Whatever the result, call formulation_free. */
FormulateResult formulate(const ModelRequest *request, Formulation *formulation);
void formulation_free(Formulation *formulation);

/* Whether it may lack valid plans even on its own routes. */
static inline bool formulation_is_strict(const Formulation *formulation) {
    return formulation->strict_port != NONE || formulation->strict_flow;
}

/* From the model's objective to an Answer's, and back, rounded up. */
static inline int64_t formulation_objective(const Formulation *formulation, int64_t value) {
    Wide scaled = (Wide)value * formulation->objective_step + formulation->objective_offset;
    return scaled < 0 ? 0 : scaled > UNLIMITED ? UNLIMITED : (int64_t)scaled;
}

static inline int64_t formulation_value(const Formulation *formulation, int64_t objective) {
    return objective == UNLIMITED
               ? UNLIMITED
               : ceil_div(objective - formulation->objective_offset, formulation->objective_step);
}

/* Whether "infeasible" and "optimal" carry over from the model to the spec. */
static inline bool formulation_proves(const Formulation *formulation) {
    return formulation->has_all_routes && !formulation_is_strict(formulation);
}

/* Whether the joint model can take the problem's list metrics, if they count. */
bool formulation_joint_has_cells(const Problem *problem, ModelOptions options);

/* Warns if the lowered model has coefficients too large for floating-point solvers to be exact, and
 * suggests a tick. */
void formulation_warn_of_big_m(const Formulation *formulation, Diag *diag);

/* Fills the placements of `answer`, which starts empty, and drops loops apart from a route. It does
 * not check the rows: verify the plan. Returns NONE, or the first flow whose values are no route
 * with a phase. Values of the variables that lowering added are not read. */
FlowId formulation_read(const Formulation *formulation, const int64_t *values, Arena *arena,
                        Answer *answer);

/* The other way, for a lowered model and a valid answer that places every flow unless the model
 * `admits`: sets each of `values`. Returns NONE, or the first flow whose route the model lacks. */
FlowId formulation_write(const Formulation *formulation, const Answer *answer, int64_t *values);

/* Whether the flow's period in the model is a multiple of the route's. */
bool formulation_has_period(const Formulation *formulation, FlowId flow, const Route *route);
