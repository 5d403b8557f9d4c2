/* ties.h: what relates flows to each other and to the work on nodes: tasks, chains, constraints and
 * a linear objective. They are part of a Problem, and as immutable. docs/chains.md has the rules.
 */
#pragma once

#include "net/cycle.h"
#include "net/problem.h"

enum { MAX_TASKS = 2000000, MAX_CHAINS = 2000000, MAX_CONSTRAINTS = 2000000 };

/* How often the steps of one chain may run, together, before the chain repeats. */
enum { MAX_CHAIN_RUNS = 100000 };

/* Of the weights in a LinearSum added up without their signs, and of its constant. */
#define MAX_WEIGHT_SUM (INT64_C(1) << 50)
#define MAX_CONSTANT (INT64_C(1) << 61)

typedef uint32_t TaskId;
typedef uint32_t ChainId;
typedef uint32_t ConstraintId;

/* --- Tasks --- */

/* It runs from start + k * cycle for `duration`, where the start is on the tick and below the
 * cycle. */
typedef struct {
    const char *name;
    Span span;
    NodeId node;
    Cycle cycle;
    Nanos duration; /* from 1 to the cycle */
    Nanos phase;    /* a fixed start, or FREE_PHASE */
    Nanos release;
    Nanos due; /* for start + duration; or UNLIMITED */
} Task;

/* --- Chains --- */

/* A task, or a flow that has windows. */
typedef struct {
    bool is_task;
    uint32_t id;
    Cycle cycle;
    uint32_t runs; /* in the chain's period */
} ChainStep;

/* An unscheduled flow within a chain. It has no start of its own to choose, so it is no ChainStep,
 * but a fixed delay after the task that sends it. */
typedef struct {
    const char *name;
    FlowId flow;  /* NONE in a subproblem that lacks it */
    Nanos pause;  /* from the end of the task until it is sent */
    Nanos length; /* its deadline and the sync_error */
} Relay;

/* One step takes the result of another: `before` ends, the relay passes if there is one, and then
 * the pause. */
typedef struct {
    uint32_t before; /* indices of steps; `before` is the lower */
    uint32_t after;  /* NONE for the end of the chain, which follows each last step */
    NodeId node;     /* at which a flow `before` must be delivered; NONE for all its listeners */
    Nanos pause;
    const Relay *relay; /* or NULL */
} Precedence;

typedef struct {
    const char *name;
    Span span;
    Nanos deadline; /* or UNLIMITED */
    Span deadline_span;
    const ChainStep *steps;        /* each once, and after those that it follows */
    const Precedence *precedences; /* by rising `after`; each step is the `before` of some */
    uint32_t step_count;
    uint32_t precedence_count;
    Nanos period;  /* the least whole number of nanoseconds that is a multiple of every cycle */
    int64_t scale; /* the least number of parts of a nanosecond in which every cycle is whole */
} Chain;

/* From the end of `before` to the earliest start of `after`. */
static inline Nanos precedence_delay(const Precedence *precedence) {
    const Relay *relay = precedence->relay;
    return precedence->pause + (relay ? relay->pause + relay->length : 0);
}

/* --- Constraints and the objective --- */

/* A node or a link, which a route may use. A link is named by its ends, so parallel links count as
 * one. A route uses its talker and its listeners too. */
typedef struct {
    NodeId from; /* NONE for a node */
    NodeId to;
} Site;

typedef enum {
    UNKNOWN_FLOW_PHASE,    /* ns, in [0, cycle) */
    UNKNOWN_TASK_PHASE,    /* ns, in [0, cycle) */
    UNKNOWN_FLOW_LATENCY,  /* ns: Route.latency */
    UNKNOWN_CHAIN_LATENCY, /* ns, rounded up */
    UNKNOWN_USES,          /* 1 if some copy of the flow uses the site, else 0 */
} UnknownKind;

typedef struct {
    int64_t weight; /* not 0 */
    UnknownKind kind;
    uint32_t id; /* of the flow, task or chain */
    Site site;   /* of UNKNOWN_USES */
} LinearTerm;

/* The weighted unknowns, each once, plus the constant. */
typedef struct {
    const LinearTerm *terms;
    uint32_t term_count;
    int64_t constant;
} LinearSum;

/* There is no `not`: it has been worked into the comparisons. */
typedef enum {
    CONDITION_AT_MOST, /* sum <= 0 */
    CONDITION_EQUAL,   /* sum == 0 */
    CONDITION_ALL,     /* of the parts; true without any */
    CONDITION_ANY,     /* of the parts; false without any */
} ConditionKind;

typedef struct Condition {
    ConditionKind kind;
    uint32_t part_count;
    const struct Condition *parts; /* none of the same kind as the whole */
    LinearSum sum;                 /* of a comparison; it has terms */
} Condition;

/* It lapses in a plan that leaves out a flow, task or chain that it names. It names only flows with
 * windows, unless all that it does is to keep one flow off some sites. */
typedef struct {
    const char *name;
    Span span;
    Condition condition;
} Constraint;

/* Of OBJECTIVE_CHAIN_LATENCY and OBJECTIVE_LINEAR. The constant of `sum` is the least that keeps it
 * from being negative, as the value of every objective is; people see (sum + offset) / scale. */
typedef struct {
    LinearSum sum;
    int64_t offset;
    int64_t scale; /* a power of ten */
    bool is_time;
} LinearObjective;

/* A list of the sites that a flow must keep off; see avoided.h. */
struct Avoided {
    Site site;
    const Constraint *constraint;
    const Avoided *next;
};

struct Ties {
    const Task *tasks;
    const Chain *chains;
    const Constraint *constraints;
    uint32_t task_count;
    uint32_t chain_count;
    uint32_t constraint_count;
    LinearObjective objective; /* holds only if Problem.objective says so */
    StrMap task_ids;
    StrMap chain_ids;
};

/* Never NULL: a problem without ties has empty ones. */
static inline const Ties *problem_ties(const Problem *problem) {
    static const Ties none = {0};
    return problem->ties ? problem->ties : &none;
}

static inline bool objective_is_linear(Objective objective) {
    return objective == OBJECTIVE_CHAIN_LATENCY || objective == OBJECTIVE_LINEAR;
}

static inline bool unknown_is_of_flow(UnknownKind kind) {
    return kind != UNKNOWN_TASK_PHASE && kind != UNKNOWN_CHAIN_LATENCY;
}

static inline bool unknown_is_phase(UnknownKind kind) {
    return kind == UNKNOWN_FLOW_PHASE || kind == UNKNOWN_TASK_PHASE;
}

static inline bool condition_is_comparison(const Condition *condition) {
    return condition->kind == CONDITION_AT_MOST || condition->kind == CONDITION_EQUAL;
}

/* Whether it bounds the difference of two phases. */
static inline bool comparison_is_difference(const Condition *condition) {
    const LinearTerm *terms = condition->sum.terms;
    return condition->sum.term_count == 2 && unknown_is_phase(terms[0].kind) &&
           unknown_is_phase(terms[1].kind) && terms[0].weight == -terms[1].weight;
}

static inline bool site_includes(Site site, const Link *link) {
    return site.from == NONE ? link->from == site.to || link->to == site.to
                             : link->from == site.from && link->to == site.to;
}

/* Calls `visit` for each term of each comparison, until it returns false. Returns whether it never
 * did. */
typedef bool TermVisitor(const LinearTerm *term, void *context);
bool condition_visit(const Condition *condition, TermVisitor *visit, void *context);

/* The starts that `phase`, `release`, `due` and the cycle allow. Half-open, with both ends on the
 * tick; it may be empty. */
Interval task_starts(const Problem *problem, const Task *task);

/* The greatest common divisor of two cycles. If it is less than 1 / 2^62 ns, any such cycle. */
Cycle cycle_gcd(Cycle a, Cycle b);

/* Whether two tasks of one node ever run at the same time. */
bool tasks_collide(const Task *a, Nanos start_a, const Task *b, Nanos start_b);

const char *chain_step_name(const Problem *problem, const ChainStep *step);

/* Of the flow, task or chain that the term is about. */
const char *term_subject_name(const Problem *problem, const LinearTerm *term);

/* The first constraint that asks for more than bounds on one phase or latency, on the difference of
 * two phases, and sites to avoid; NULL if there is none. The search meets others only by luck. */
const Constraint *ties_first_hard_constraint(const Problem *problem);
