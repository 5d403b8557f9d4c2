/* failures.c: the failures in the page's JSON. Flows have their numbers in the spec. */
#include "failures/failures.h"
#include "report/parts.h"

enum { MOST_HOPS = 200000, MOST_WORK = 20000000 };

/* Unless the user chooses a limit. An update of a full network can take long. */
#define USUAL_TIME (3 * NANOS_PER_SECOND)

static void write_fate(const Failure *failure, Fate fate, const char *key, JsonWriter *json) {
    json_open_array(json, key, JSON_ROW);
    for (uint32_t i = 0; i < failure->count; i++) {
        if (failure->affected[i].fate == fate) {
            json_put_int(json, NULL, failure->affected[i].flow);
        }
    }
    json_close(json);
}

static void write_failure(const Problem *problem, const Failure *failure, JsonWriter *json) {
    bool is_cable = component_is_cable(problem, failure->component);
    page_put_number(json, is_cable ? "link" : "node",
                    failure->component - (is_cable ? problem->node_count : 0));
    write_fate(failure, FATE_ARRIVES, "arrive", json);
    write_fate(failure, FATE_REPLANNED, "replanned", json);
    write_fate(failure, FATE_LOST, "lost", json);
    write_fate(failure, FATE_UNDECIDED, "undecided", json);
    json_close(json);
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
    JsonWriter document = page_begin_json(out);
    JsonWriter *json = &document;
    json_open_array(json, "rows", JSON_HANGING);
    for (uint32_t i = 0; i < failures.count; i++) {
        const Failure *failure = &failures.failures[i];
        if (failure->count > 0) {
            page_open_item(json, component_label(job->problem, failure->component, job->arena));
            write_failure(job->problem, failure, json);
        }
    }
    json_close(json);
    page_put_text(json, "verdict", failures_verdict(&failures, job->arena));
    json_close(json);
}
