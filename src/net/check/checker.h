/* checker.h: what the parts of check.h share. */
#pragma once

#include "base/budget.h"
#include "base/diag.h"
#include "net/check/floors.h"
#include "net/route/router.h"
#include "net/ties/ties.h"

typedef struct {
    const Problem *problem;
    Router *router;
    const Budget *budget;
    Diag *diag;
    const char **reasons; /* may be NULL */
    Arena *arena;
    Floors floors;
    IdVec refused; /* flows that fail even alone, in rising order */
    int64_t work;  /* links searched and pairs compared */
} Checker;

/* From then on, whatever is not known yet passes. */
static inline bool checker_is_spent(const Checker *checker) {
    enum { MOST_WORK = 200000000, WORK_OF_A_FLOOR_STEP = 16 };
    return checker->work + WORK_OF_A_FLOOR_STEP * checker->floors.work >= MOST_WORK ||
           budget_spent(checker->budget);
}

/* Keeps a flow's first reason. */
static inline void checker_blame(const Checker *checker, FlowId flow, const char *reason) {
    if (checker->reasons && !checker->reasons[flow]) {
        checker->reasons[flow] = reason;
    }
}

/* Reports "flow `f`: reason", and returns the reason. */
static inline const char *checker_report(const Checker *checker, const char *code, Span span,
                                         const Flow *flow, const char *reason) {
    diag_error(checker->diag, code, span, "flow `%s`: %s", flow->name, reason);
    for (const Avoided *site = flow->avoided; site; site = site->next) {
        if (!site->next || site->next->constraint != site->constraint) {
            diag_note(checker->diag, site->constraint->span, "constraint `%s` narrows its routes",
                      site->constraint->name);
        }
    }
    return reason;
}

/* Reports each flow that has no route even in an empty network, and why. */
void check_flows(Checker *checker);

/* For a flow whose first candidate allows no phase. Reports, and returns the reason, if the spread
 * of its start rules out every route; else NULL. */
const char *check_spread(Checker *checker, const Flow *flow);

/* For a flow that needs instances. Reports, and returns the reason, if a whole message takes too
 * long on every route, or the tick alone makes too much jitter; else NULL. */
const char *check_message(Checker *checker, FlowId id);

/* For a flow with copies and a candidate: warns where they cannot be kept apart. */
void check_copies(const Checker *checker, FlowId id);

/* For a problem with ties. */
void check_chains(const Checker *checker);
void check_tasks(Checker *checker);
void check_constraints(const Checker *checker);

/* Reports links that cannot carry the flows that have no way around them. Returns whether the
 * quickest routes would overload some link, without which no set of links can be overloaded. */
bool check_links(Checker *checker);
