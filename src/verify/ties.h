/* ties.h: what the verifier's parts for tasks, chains and constraints share. They take the spec's
 * ties as data, and none of the planner's reckoning from net/ties/measure.h. */
#pragma once

#include "net/ties/ties.h"
#include "verify/verifier.h"

/* Where the plan has each flow, task and chain of the spec, or NULL. */
struct TieLedger {
    const PlanFlow **flows;
    const Nanos *
        *listener_latencies; /* by flow with several listeners: as verified, in their order */
    const PlanTask **tasks;
    const PlanChain **chains;
};

/* Reports an item of the plan that the spec lacks, or that `is_listed` already. True if neither. */
bool verify_tie_is_known(Verifier *verifier, const char *sort, const char *name, Span span,
                         uint32_t id, bool is_listed);

/* The value of `key` in the plan file's object, or without a file the declaration. */
Span at_tie(const Verifier *verifier, Span object, const char *key, Span declaration);

/* Each fills its part of the ledger, and needs those before it to be sound. */
void verify_tasks(Verifier *verifier);
void verify_chains(Verifier *verifier);
void verify_constraints(Verifier *verifier);
