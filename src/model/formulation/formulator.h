/* formulator.h: a formulation while it is being built. For the files of this folder only.
 *
 * The survey finds which links each flow may use, and the unit of time. A Scheme then turns that
 * into variables and rows. Times here are nanoseconds; `units` gives the model's number. */
#pragma once

#include "model/formulation/formulate.h"
#include "model/formulation/labels.h"

/* How one candidate path crosses a link. Has no padding, so arrays of it can be hashed. */
typedef struct {
    int64_t rank;
    Nanos delay; /* beyond the Use's offset */
} PathOffset;

/* A link that a flow may use. */
typedef struct Use Use;
struct Use {
    FlowId flow;
    LinkId link;
    Nanos window;
    Nanos period;  /* after which the window comes again */
    bool is_later; /* it is not the first of its copy on the link, so its metric does not count */
    VarId used;    /* a binary; NONE if the flow cannot avoid the link */
    VarId start; /* joint: the window's start; textbook paths: the first cell's binary; else NONE */
    /* In the compact joint model, for joint_narrow. */
    VarId carry;         /* the binary c of the bridge after the link; NONE on a last link */
    uint32_t rank;       /* among the link's users */
    uint32_t *pair_rows; /* for each later user: the first row that keeps the two apart */
    /* In the paths models. */
    Nanos offset;         /* from the phase to the window, on the path that is here first */
    PathOffset *passages; /* by rank */
    uint32_t passage_count;
    const Use *twin; /* the flow's first Use with the same passages; may be this one */
};

typedef struct FlowVars FlowVars;

typedef struct {
    Use *uses; /* in order of links; in the unwrapped model, as its visits */
    uint32_t use_count;
    /* In the paths models. */
    Route *routes;
    uint32_t route_count;
    VarId first_route; /* a binary for each route */
    VarId phase;       /* compact */
    VarId first_cell;  /* compact, list metric: a binary for each route and phase; else NONE */
    FlowVars *vars;    /* in the unwrapped model */
} FlowPart;

/* Borrows its items. */
typedef struct {
    Use **items;
    uint32_t count;
} UseList;

typedef VEC(Use *) UseVec;

typedef struct {
    const ModelRequest *request;
    const Problem *problem;
    Model *model;
    ModelLabels labels;
    FlowPart *flows;     /* in the model's arena */
    uint32_t flow_count; /* surveyed so far */
    UseList *users;      /* for each link, in order of flows; in `scratch` */
    Arena scratch;
    Nanos unit; /* a multiple of the tick that divides every time that a phase is compared with */
    int64_t largest_metric; /* as in Formulation */
    int64_t objective_offset;
    int64_t utility_weight;
    const Flow *strict_flow;
    LinkId strict_port;
    LinkId unchecked_port;
    NetworkVars *network; /* in the unwrapped model, */
    bool has_all_routes;
    bool stopped;
    bool is_refused; /* while it was built; the error has been reported */
    uint32_t polls;
} Formulator;

/* One formulation. */
typedef struct {
    const char *title;
    /* Fills a flow's part, and calls formulator_divide with its hop delays. */
    void (*survey)(Formulator *formulator, FlowId flow);
    /* About how many coefficients the lowered model of the flows surveyed so far has. */
    double (*estimate)(const Formulator *formulator);
    void (*build)(Formulator *formulator);
    PlacementReader *read;
    PlacementWriter *write;
    /* The rest may be NULL. */
    RestWriter *write_rest;
    TaskReader *read_tasks;
    bool (*prepare)(
        Formulator *formulator); /* before the survey; false, with an error, to refuse */
} Scheme;

extern const Scheme joint_textbook, joint_compact, joint_difference;
extern const Scheme paths_textbook, paths_compact, paths_difference;
extern const Scheme unwrapped_compact,
    unwrapped_difference; /* joint or paths, as the request says */

static inline int64_t units(const Formulator *formulator, Nanos time) {
    return time / formulator->unit;
}

static inline const Flow *flow_of(const Formulator *formulator, const Use *use) {
    return &formulator->problem->flows[use->flow];
}

static inline bool is_first_link(const Formulator *formulator, const Use *use) {
    return formulator->problem->links[use->link].from == flow_of(formulator, use)->source;
}

/* Whether the window must end within the cycle on this link. */
static inline bool must_not_wrap(const Formulator *formulator, const Use *use) {
    return !formulator->problem->wrap || is_first_link(formulator, use);
}

/* Whether the budget is spent. Cheap, so that loops can ask often and end early. */
bool formulator_stopped(Formulator *formulator);

/* Makes the unit divide `time`, a multiple of the tick. */
void formulator_divide(Formulator *formulator, Nanos time);

/* Gives the flow a Use for each of the links. They must rise for find_use. */
void formulator_set_uses(Formulator *formulator, FlowId flow, const IdVec *links);

/* Surveys the flows up to `count`, and lists the users of each link anew. */
void formulator_survey(Formulator *formulator, const Scheme *scheme, uint32_t count);

/* Sorts, and keeps one of each. */
void sort_without_repeats(IdVec *ids);

/* NULL if the flow may not use the link. */
Use *find_use(const FlowPart *part, LinkId link);

/* "family_flow__link" */
const char *use_name(Formulator *formulator, const char *family, const Use *use);

/* Unordered pairs of flows that may meet, summed over the links. */
double formulator_pair_count(const Formulator *formulator);

/* The part of a finished formulation. */
static inline const FlowPart *part_of(const Formulation *formulation, FlowId flow) {
    return (const FlowPart *)formulation->layout + flow;
}
