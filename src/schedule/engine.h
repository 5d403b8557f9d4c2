/* engine.h: the planners, behind one interface. */
#pragma once

#include "base/budget.h"
#include "base/diag.h"
#include "model/formulation/options.h"
#include "net/answer.h"
#include "net/route/router.h"

typedef struct {
    const char *stage; /* "search", "z3" */
    uint32_t placed;   /* flows in the best answer so far */
    int64_t objective; /* its scaled value, or UNLIMITED */
} Progress;

/* A part of a problem that has no plan by itself. */
typedef struct {
    const Problem *part; /* NULL if none is known */
    bool is_minimal;     /* without any one of its members, it has a plan */
} Clash;

/* All is borrowed. */
typedef struct {
    const Problem *problem;
    Router *router;
    Arena *arena; /* holds the answer */
    Diag *diag;
    Budget budget;
    Nanos time_limit;          /* as the user gave it: a repeatable scale for limits on work */
    bool time_limit_is_chosen; /* by the user */
    uint64_t seed;
    uint32_t threads;
    ModelOptions model;
    bool model_is_chosen;    /* by the user; else an engine may take the kind that suits it */
    uint32_t configurations; /* conflict graphs: vertices for each flow; 0 lets the engine choose */
    /* May be NULL. Cheap enough to call often, but only on the thread that called the engine. */
    void (*on_progress)(void *listener, Progress progress);
    /* May be NULL. Shows the messages so far, ahead of long work. */
    void (*on_messages)(void *listener);
    void *listener;
    Clash *clash; /* may be NULL; else solve_problem sets it if it proves that no plan exists */
} Job;

/* Fills `answer`, which starts empty, with the best it finds within the budget. Returns false, with
 * an error in job->diag, only if it cannot take this problem. With the same job, and a budget that
 * is not spent, the answer is the same. */
typedef bool Engine(const Job *job, Answer *answer);

Engine engine_auto;
Engine engine_search;
Engine engine_z3;
Engine engine_lpsolve;
Engine engine_cgtp;
Engine engine_gfh;

static inline void job_progress(const Job *job, Progress progress) {
    if (job->on_progress) {
        job->on_progress(job->listener, progress);
    }
}

/* Whether the search must end, with so many hops placed. A limit that the user has chosen must
 * leave time to verify and write them. */
static inline bool job_is_due(const Job *job, int64_t hops) {
    enum { NANOS_TO_DELIVER_A_HOP = 250 };
    return budget_left(&job->budget) <=
           (job->time_limit_is_chosen ? hops * NANOS_TO_DELIVER_A_HOP : 0);
}

static inline bool answer_is_due(const Job *job, const Answer *answer) {
    int64_t hops = 0;
    for (FlowId flow = 0; flow < job->problem->flow_count; flow++) {
        hops += answer->placements[flow].route.hop_count;
    }
    return job_is_due(job, hops);
}

static inline void job_flush(const Job *job) {
    if (job->on_messages) {
        job->on_messages(job->listener);
    }
}

/* Whether `paths` candidates are all the routes of each flow. False, too, if the budget runs out.
 */
static inline bool job_has_all_routes(const Job *job, uint32_t paths) {
    for (FlowId flow = 0; flow < job->problem->flow_count; flow++) {
        if (budget_spent(&job->budget) || !router_lists_all(job->router, flow, paths)) {
            return false;
        }
    }
    return true;
}
