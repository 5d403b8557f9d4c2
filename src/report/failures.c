/* failures.c: the failures in the page's JSON. Flows have their numbers in the spec. */
#include "failures/failures.h"
#include "report/json.h"
#include "report/parts.h"

enum { MOST_HOPS = 200000, MOST_WORK = 20000000 };

/* Unless the user chooses a limit. An update of a full network can take long. */
#define USUAL_TIME (3 * NANOS_PER_SECOND)

static void write_fate(const Failure *failure, Fate fate, const char *key, Out *out) {
    IdVec flows = {0};
    for (uint32_t i = 0; i < failure->count; i++) {
        if (failure->casualties[i].fate == fate) {
            VEC_PUSH(&flows, failure->casualties[i].flow);
        }
    }
    json_add_ids(out, key, (IdList){flows.items, (uint32_t)flows.count});
    VEC_FREE(&flows);
}

static void write_failure(const Problem *problem, const Failure *failure, Out *out) {
    bool is_cable = component_is_cable(problem, failure->component);
    json_add_number(out, is_cable ? "link" : "node",
                    failure->component - (is_cable ? problem->node_count : 0));
    write_fate(failure, FATE_ARRIVES, "arrive", out);
    write_fate(failure, FATE_REPLANNED, "replanned", out);
    write_fate(failure, FATE_LOST, "lost", out);
    write_fate(failure, FATE_UNDECIDED, "undecided", out);
    out_char(out, '}');
}

void report_write_failures(const Job *job, const Plan *plan, Out *out) {
    if (plan_hop_count(plan) > MOST_HOPS) {
        out_str(out,
                "{\"verdict\":\"too many flows for the page; see tsnc failures\",\"rows\":[]}");
        return;
    }
    Job brief = *job;
    if (!job->time_limit_is_chosen) {
        brief.budget = budget_slice(&job->budget, USUAL_TIME);
    }
    Failures failures = failures_find(&brief, plan, MOST_WORK);
    out_str(out, "{\"rows\":[");
    size_t written = 0;
    for (uint32_t i = 0; i < failures.count; i++) {
        const Failure *failure = &failures.failures[i];
        if (failure->count > 0) {
            json_begin_item(out, written++,
                            component_label(job->problem, failure->component, job->arena));
            write_failure(job->problem, failure, out);
        }
    }
    out_char(out, ']');
    json_add_text(out, "verdict", failures_verdict(&failures, job->arena));
    out_char(out, '}');
}
