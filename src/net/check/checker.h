/* checker.h: what the parts of check.h share. */
#pragma once

#include "base/diag.h"
#include "net/route/router.h"

typedef struct {
    const Problem *problem;
    Router *router;
    Diag *diag;
    const char **reasons; /* may be NULL */
    Arena *arena;
} Checker;

/* Keeps a flow's first reason. */
static inline void checker_blame(const Checker *checker, FlowId flow, const char *reason) {
    if (checker->reasons && !checker->reasons[flow]) {
        checker->reasons[flow] = reason;
    }
}

/* Reports each flow that has no route even in an empty network, and why. */
void check_flows(const Checker *checker);

/* Reports links that cannot carry the flows that have no way around them. Returns whether the
 * quickest routes would overload some link, without which no set of links can be overloaded. */
bool check_links(const Checker *checker);
