/* findings.h: the bounds of a network as a table for people, and as JSON for programs. */
#pragma once

#include "base/json.h"
#include "calculus/network/bounds.h"

/* Of one flow without windows. */
typedef struct {
    const Bounds *bounds;
    const FlowBound *bound;
    const char **causes; /* by queue of `bounds`: queue_cause_text */
    bool is_left_out;    /* by the plan: these are the bounds that it would get */
    const char *remedy;  /* a change that was tried and proves it, or NULL */
} Finding;

typedef struct {
    const Bounds *bounds;
    const char **causes;
    Finding *flows; /* in the spec's order */
    uint32_t count;
} Findings;

/* `preview` also has the flows that the plan of `bounds` leaves out; `remedies` is by flow of the
 * spec. Either may be NULL. The result borrows all three, and lives as long as `arena`. */
Findings findings_of(const Bounds *bounds, const Bounds *preview, const char *const *remedies,
                     Arena *arena);

/* Reports each flow that is not proved as an error. Returns true if there is none. */
bool findings_check(const Findings *findings, Diag *diag);

void findings_write_table(const Findings *findings, Out *out);

/* The members "flows" and "ports" of the open object. */
void findings_write_json(const Findings *findings, JsonWriter *json);

/* The finding's visits, in the order of the plan's hops. */
static inline const QueueVisit *finding_visits(const Finding *finding, uint32_t *count) {
    const Network *network = finding->bounds->network;
    const uint32_t *first = &network->first_visit[finding->bound - finding->bounds->flows];
    *count = first[1] - first[0];
    return &network->visits[first[0]];
}
