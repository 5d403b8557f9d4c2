/* failures.h: what becomes of a plan's flows when any one bridge or cable breaks. */
#pragma once

#include "net/component.h"
#include "plan/plan.h"
#include "schedule/engine.h"

typedef enum {
    FATE_ARRIVES,   /* every listener still gets a copy */
    FATE_REPLANNED, /* it stops, and an update finds it another way */
    FATE_LOST,
    FATE_UNDECIDED, /* it stops, and there was no time to try an update */
    FATE_COUNT
} Fate;

/* A flow that crosses what breaks. */
typedef struct {
    FlowId flow;
    Fate fate;
    IdList cut_off;     /* the listeners to which no path is left */
    const char *reason; /* why it is lost; else NULL */
} AffectedFlow;

typedef struct {
    ComponentId component;
    AffectedFlow *affected; /* in the order of the spec */
    uint32_t count;
    uint32_t counts[FATE_COUNT];
} Failure;

typedef struct {
    const Problem *problem;
    const Plan *plan;
    Failure *failures; /* one for each bridge, and then for each cable */
    uint32_t count;
} Failures;

/* Of all flows together. Finding the failures takes some 100 bytes for each. */
int64_t plan_hop_count(const Plan *plan);

/* For a valid plan. It stops trying when the job's budget is spent, or
 * after `work`, which counts links searched and may be UNLIMITED. Lives as long as job->arena. */
Failures failures_find(const Job *job, const Plan *plan, int64_t work);

/* How many failures give some flow that fate. */
uint32_t failures_with(const Failures *failures, Fate fate);

/* For people: a row for each failure that touches a flow, and a summary. */
void failures_write_table(const Failures *failures, Out *out);
void failures_write_json(const Failures *failures, Out *out);

/* "12 single failures: 4 harmless, 3 mended by an update, 5 with loss". */
const char *failures_verdict(const Failures *failures, Arena *arena);
