/* narrow.c: bounds that cut off plans, but never the last or the best.
 *
 * Let G be the gcd of all cycles. Count the phases that the other flows can rule out on a flow's
 * first path, wherever they go. If some are left at which all its windows end before G, any plan
 * can be changed to take one. Between two such flows, the quotient only says who goes first.
 * Solvers have far better heuristics for binaries than for integers. */
#include "base/text.h"
#include "model/core/tighten.h"
#include "model/formulation/paths/paths.h"
#include "net/metric.h"

/* A flow keeps at least this part of its phases free, so that the model does not grow tight. */
enum { FREE_PARTS = 10 };

typedef struct {
    Formulator *formulator;
    Nanos period;    /* G */
    const Hop **own; /* by link: the hop of the first path of the flow at hand */
    FlowId *met_by;  /* by flow: the last flow to have counted it, plus 1 */
} Narrower;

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

/* Along a stretch that the two travel in step, the same phases are ruled out on each link. */
static Nanos ruled_out_by(const Narrower *narrower, const Route *rival) {
    Nanos unit = narrower->formulator->unit;
    Nanos sum = 0;
    const Hop *counted = NULL;
    for (const Hop *hop = rival->hops; hop < rival->hops + rival->hop_count; hop++) {
        const Hop *own = narrower->own[hop->link];
        const Hop *own_counted = counted ? narrower->own[counted->link] : NULL;
        bool is_in_step = own && own_counted &&
                          hop->offset - own->offset == counted->offset - own_counted->offset &&
                          hop->window <= counted->window && own->window <= own_counted->window;
        if (own && !is_in_step) {
            sum = capped_add(sum, round_up(hop->window, unit) + round_up(own->window, unit) - unit);
            counted = hop;
        }
    }
    return sum;
}

static Nanos most_ruled_out_by(const Narrower *narrower, FlowId rival) {
    const FlowPart *part = &narrower->formulator->flows[rival];
    Nanos most = 0;
    for (uint32_t rank = 0; rank < part->route_count; rank++) {
        most = max64(most, ruled_out_by(narrower, &part->routes[rank]));
    }
    return most;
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
                sum = capped_add(sum, most_ruled_out_by(narrower, rival));
            }
        }
    }
    for (const Hop *hop = route->hops; hop < end; hop++) {
        narrower->own[hop->link] = NULL;
    }
    return sum;
}

static Nanos longest_extent(const FlowPart *part) {
    Nanos extent = 0;
    for (uint32_t rank = 0; rank < part->route_count; rank++) {
        const Route *route = &part->routes[rank];
        for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
            extent = max64(extent, hop->offset + hop->window);
        }
    }
    return extent;
}

static bool narrow_phase(const Narrower *narrower, FlowId id) {
    const Formulator *formulator = narrower->formulator;
    const FlowPart *part = &formulator->flows[id];
    if (part->route_count == 0) {
        return false;
    }
    Nanos last = narrower->period - longest_extent(part);
    Interval phases =
        timing_phases(formulator->problem, &formulator->problem->flows[id], &part->routes[0]);
    Nanos room = min64(last, phases.end) - phases.start - formulator->unit;
    Nanos allowed = room - room / FREE_PARTS;
    Var *phase = &formulator->model->vars.items[part->phase];
    if (room <= 0 || units(formulator, last) >= phase->upper ||
        ruled_out(narrower, id, &part->routes[0], allowed) > allowed) {
        return false;
    }
    phase->upper = units(formulator, last);
    return true;
}

void paths_narrow(Formulator *formulator) {
    const Problem *problem = formulator->problem;
    if (!moves_are_free(problem)) {
        return;
    }
    Narrower narrower = {formulator, 0, MEM_ARRAY(const Hop *, problem->link_count),
                         MEM_ARRAY(FlowId, problem->flow_count)};
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        narrower.period = gcd64(narrower.period, problem->flows[flow].cycle);
    }
    uint32_t count = 0;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        count += narrow_phase(&narrower, flow);
    }
    if (count > 0) {
        model_tighten_quotients(formulator->model);
        model_heading(formulator->model,
                      "Bounds keep %u flow%s to the first %s, where there is always room. Before "
                      "you add rules of your own, emit with --all-plans.",
                      count, plural(count), show_time(narrower.period).text);
    }
    free(narrower.own);
    free(narrower.met_by);
}
