#include "model/formulation/narrow.h"

#include "base/text.h"
#include "model/core/tighten.h"

/* A flow keeps at least this part of its phases free, so that the model does not grow tight. */
enum { FREE_PARTS = 10 };

/* Whether a flow may move to another path and phase if only its windows meet no others. */
static bool moves_are_free(const Problem *problem) {
    for (FlowId id = 0; id < problem->flow_count; id++) {
        const Flow *flow = &problem->flows[id];
        if (!flow_is_path(flow) || flow->max_wait > 0 || flow->priority != FREE_PRIORITY ||
            flow_needs_instances(flow) || flow_may_vary(flow)) {
            return false;
        }
    }
    return (problem->objective == OBJECTIVE_NONE ||
            problem->objective == OBJECTIVE_TOTAL_LATENCY) &&
           !problem_limits_metric(problem) && !problem->ties;
}

/* Stops counting once past `enough`. */
static Nanos ruled_out(const Narrower *narrower, FlowId flow, const Route *route, Nanos enough) {
    const Formulator *formulator = narrower->formulator;
    const Hop *end = route->hops + route->hop_count;
    for (const Hop *hop = route->hops; hop < end; hop++) {
        narrower->own[hop->link] = hop;
    }
    narrower->met_by[flow] = flow + 1;
    Nanos sum = 0;
    for (const Hop *hop = route->hops; hop < end; hop++) {
        const Link *link = &formulator->problem->links[hop->link];
        sum = link->schedule != NONE || link->free_gap > 0 ? UNLIMITED : sum;
        UseList users = formulator->users[hop->link];
        for (uint32_t i = 0; i < users.count && sum <= enough; i++) {
            FlowId rival = users.items[i]->flow;
            if (narrower->met_by[rival] != flow + 1) {
                narrower->met_by[rival] = flow + 1;
                sum = capped_add(sum, narrower->count(narrower, rival));
            }
        }
    }
    for (const Hop *hop = route->hops; hop < end; hop++) {
        narrower->own[hop->link] = NULL;
    }
    return sum;
}

Nanos narrow_extent(const Route *route) {
    Nanos extent = 0;
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        extent = max64(extent, hop->offset + hop->window);
    }
    return extent;
}

bool narrow_has_room(Narrower *narrower, FlowId flow, const Route *path, Nanos last) {
    const Formulator *formulator = narrower->formulator;
    Interval phases = timing_phases(formulator->problem, &formulator->problem->flows[flow], path);
    Nanos room = min64(last, phases.end) - phases.start - formulator->unit;
    Nanos allowed = room - room / FREE_PARTS;
    narrower->path = path;
    return room > 0 && ruled_out(narrower, flow, path, allowed) <= allowed;
}

bool narrow_flows(Formulator *formulator, RivalCount *count, FlowNarrower *narrow) {
    const Problem *problem = formulator->problem;
    if (!moves_are_free(problem)) {
        return false;
    }
    Narrower narrower = {formulator, count, .own = MEM_ARRAY(const Hop *, problem->link_count),
                         .met_by = MEM_ARRAY(FlowId, problem->flow_count)};
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        narrower.period = gcd64(narrower.period, problem->flows[flow].cycle);
    }
    uint32_t narrowed = 0;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        narrowed += narrow(&narrower, flow);
    }
    if (narrowed > 0) {
        model_tighten_quotients(formulator->model);
        model_heading(formulator->model,
                      "Bounds keep %u flow%s to the first %s, where there is always room. Before "
                      "you add rules of your own, emit with --all-plans.",
                      narrowed, plural(narrowed), show_time(narrower.period).text);
    }
    free(narrower.own);
    free(narrower.met_by);
    return narrowed > 0;
}
