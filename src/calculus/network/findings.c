#include "calculus/network/findings.h"

#include "calculus/network/reasons.h"

static const char **causes_of(const Network *network, Arena *arena) {
    const char **causes = ARENA_ARRAY(arena, const char *, network->queue_count);
    for (uint32_t id = 0; id < network->queue_count; id++) {
        causes[id] = queue_cause_text(network, &network->queues[id], arena);
    }
    return causes;
}

static void fill(Finding *by_flow, Finding model) {
    for (uint32_t i = 0; i < model.bounds->count; i++) {
        model.bound = &model.bounds->flows[i];
        by_flow[model.bounds->network->plan->unscheduled[i].flow] = model;
    }
}

Findings findings_of(const Bounds *bounds, const Bounds *preview, const char *const *remedies,
                     Arena *arena) {
    uint32_t flow_count = bounds->network->problem->flow_count;
    Findings findings = {bounds, causes_of(bounds->network, arena),
                         ARENA_ARRAY(arena, Finding, flow_count), 0};
    if (preview) {
        fill(findings.flows,
             (Finding){preview, NULL, causes_of(preview->network, arena), true, NULL});
    }
    fill(findings.flows, (Finding){bounds, NULL, findings.causes, false, NULL});
    for (FlowId flow = 0; flow < flow_count; flow++) {
        if (findings.flows[flow].bound) {
            bool is_proved = findings.flows[flow].bound->verdict == VERDICT_PROVED;
            findings.flows[flow].remedy = remedies && !is_proved ? remedies[flow] : NULL;
            findings.flows[findings.count++] = findings.flows[flow];
        }
    }
    return findings;
}

bool findings_check(const Findings *findings, Diag *diag) {
    bool are_proved = true;
    for (uint32_t i = 0; i < findings->count; i++) {
        const Finding *finding = &findings->flows[i];
        are_proved &= flow_bound_check(finding->bounds, finding->bound, finding->remedy, diag);
    }
    bounds_warn_of_missing(findings->bounds, diag);
    return are_proved;
}
