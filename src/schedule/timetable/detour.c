#include "schedule/timetable/detour.h"

#include "base/heap.h"

#include <string.h>

/* A path from the source. Its free phases are worked out only when it is taken from the heap. */
typedef struct {
    uint32_t parent; /* NONE on a first link */
    uint32_t depth;
    LinkId link;
    Ready start;
    size_t first_run;
    size_t run_count;
} Label;

typedef struct {
    uint64_t search;
    Intervals phases;
} Reached;

struct Detour {
    Timetable *timetable;
    Router *router;
    FlowId flow;
    Priority priority;
    Nanos latency_limit;
    Interval wanted;
    Heuristic heuristic;
    int64_t last_work; /* on the timetable's clock: when this search gives up */
    uint64_t search;
    Reached *reached; /* by node */
    VEC(Label) labels;
    Intervals runs; /* of all labels */
    Intervals fresh;
    Intervals spare;
    Heap heap;
    VEC(Hop) hops;
};

Detour *detour_new(Timetable *timetable, Router *router) {
    Detour *detour = MEM_ARRAY(Detour, 1);
    detour->timetable = timetable;
    detour->router = router;
    detour->reached = MEM_ARRAY(Reached, timetable->problem->node_count);
    return detour;
}

void detour_free(Detour *detour) {
    for (NodeId node = 0; node < detour->timetable->problem->node_count; node++) {
        VEC_FREE(&detour->reached[node].phases);
    }
    free(detour->reached);
    VEC_FREE(&detour->labels);
    VEC_FREE(&detour->runs);
    VEC_FREE(&detour->fresh);
    VEC_FREE(&detour->spare);
    VEC_FREE(&detour->heap);
    VEC_FREE(&detour->hops);
    free(detour);
}

/* Whether the link has a class for the flow, and room for its metric at some phase. */
static bool has_room(const Detour *detour, LinkId link) {
    const Timetable *timetable = detour->timetable;
    if (timetable->queues &&
        !priority_in(limits_priorities(timetable, detour->flow, link), detour->priority)) {
        return false;
    }
    return !timetable->limits_metric || detour->heuristic.flow->metric_count != 1 ||
           metric_peak_with(timetable->metric, detour->flow, link, 0) <=
               timetable->problem->links[link].metric_limit;
}

static bool may_step(const Detour *detour, LinkId in, LinkId out) {
    const Problem *problem = detour->timetable->problem;
    return problem->links[out].to != problem->links[in].from &&
           timing_may_step(problem, detour->heuristic.flow, in, out);
}

static void expand(Detour *detour, uint32_t parent) {
    const Problem *problem = detour->timetable->problem;
    const Flow *flow = detour->heuristic.flow;
    Ready sent = timing_sent(problem, flow, 0);
    bool is_first = parent == NONE;
    Label before = is_first ? (Label){.link = NONE} : detour->labels.items[parent];
    IdList out = problem->nodes[is_first ? flow->source : problem->links[before.link].to].out;
    for (uint32_t i = out.count; i-- > 0;) {
        LinkId link = out.ids[i];
        Nanos remaining = heuristic_remaining(&detour->heuristic, link);
        if (remaining == UNLIMITED || (!is_first && !may_step(detour, before.link, link))) {
            continue;
        }
        Ready start =
            is_first ? sent : timing_forwarded(problem, flow, before.start, before.link, link);
        Nanos latency = start.latest - sent.latest + remaining;
        if (latency > detour->latency_limit || start.latest - start.earliest > flow->jitter ||
            !timing_may_use(problem, flow, link) || !has_room(detour, link)) {
            continue;
        }
        uint32_t id = (uint32_t)detour->labels.count;
        VEC_PUSH(&detour->labels, (Label){parent, before.depth + 1, link, start, 0, 0});
        heap_push(&detour->heap, (HeapItem){latency, ~id, id});
    }
    detour->timetable->work += out.count;
}

void detour_begin(Detour *detour, FlowId flow, Priority priority, Interval phases) {
    const Problem *problem = detour->timetable->problem;
    detour->priority = priority;
    detour->latency_limit = min64(timing_latency_limit(problem, &problem->flows[flow]),
                                  detour->timetable->latest_delivery);
    detour->flow = flow;
    detour->wanted = phases;
    detour->heuristic = router_heuristic(detour->router, flow);
    detour->last_work = detour->timetable->work + DETOUR_WORK;
    detour->search++;
    detour->labels.count = detour->runs.count = detour->heap.count = 0;
    if (!flow_needs_instances(&problem->flows[flow])) {
        expand(detour, NONE);
    }
}

static Hop hop_of(const Detour *detour, const Label *label) {
    Hop hop = timing_hop_at(detour->timetable->problem, detour->heuristic.flow, label->link,
                            label->start);
    hop.back = label->parent != NONE;
    return hop;
}

/* Adds to `fresh` the runs within `phases` that are free on the hop. */
static void add_free_runs(Detour *detour, const Hop *hop, Interval phases) {
    for (Interval run = phases;
         run.start < run.end && detour->fresh.count < DETOUR_RUNS &&
         detour->timetable->work < detour->last_work &&
         timetable_narrow_to_hop(detour->timetable, detour->flow, detour->priority, hop, &run);
         run = (Interval){run.end, phases.end}) {
        VEC_PUSH(&detour->fresh, run);
    }
}

/* Sets `fresh` to the parent's phases that are free on the label's link and not in `reached`. */
static void find_fresh_phases(Detour *detour, const Label *label, const Intervals *reached) {
    Hop hop = hop_of(detour, label);
    if (hop.window > detour->heuristic.flow->cycle) {
        detour->fresh.count = 0;
        return;
    }
    Interval range =
        timing_send_phases(detour->timetable->problem, detour->heuristic.flow, hop.window);
    range.start =
        max64(range.start, round_up(detour->wanted.start, detour->timetable->problem->tick));
    range.end = min64(range.end, detour->wanted.end);
    const Label *parent = label->parent == NONE ? NULL : &detour->labels.items[label->parent];
    const Interval *runs = parent ? &detour->runs.items[parent->first_run] : &range;
    detour->fresh.count = 0;
    for (size_t i = 0, old = 0; i < (parent ? parent->run_count : 1); i++) {
        for (Nanos start = runs[i].start; start < runs[i].end;) {
            while (old < reached->count && reached->items[old].end <= start) {
                old++;
            }
            Interval next =
                old < reached->count ? reached->items[old] : (Interval){UNLIMITED, UNLIMITED};
            add_free_runs(detour, &hop, (Interval){start, min64(runs[i].end, next.start)});
            start = next.end;
        }
    }
}

/* Merges `fresh` into `reached`; the two are disjoint. */
static void mark_reached(Detour *detour, Intervals *reached) {
    const Intervals *fresh = &detour->fresh;
    Intervals merged = detour->spare;
    merged.count = 0;
    for (size_t a = 0, b = 0; a < reached->count || b < fresh->count;) {
        bool take_old = b == fresh->count ||
                        (a < reached->count && reached->items[a].start < fresh->items[b].start);
        Interval next = take_old ? reached->items[a++] : fresh->items[b++];
        if (merged.count > 0 && merged.items[merged.count - 1].end == next.start) {
            merged.items[merged.count - 1].end = next.end;
        } else {
            VEC_PUSH(&merged, next);
        }
    }
    detour->spare = *reached;
    *reached = merged;
}

static Route route_of(Detour *detour, const Label *last) {
    VEC_RESERVE(&detour->hops, last->depth);
    for (const Label *label = last;; label = &detour->labels.items[label->parent]) {
        detour->hops.items[label->depth - 1] = hop_of(detour, label);
        if (label->parent == NONE) {
            break;
        }
    }
    Delivery delivery = timing_delivery(detour->timetable->problem, detour->heuristic.flow,
                                        last->start, last->link);
    return (Route){detour->hops.items, last->depth,    detour->priority, 0,
                   delivery.latest,    delivery.jitter};
}

bool detour_next(Detour *detour, Route *route, const Intervals **phases) {
    while (detour->heap.count > 0 && detour->timetable->work < detour->last_work) {
        uint32_t id = heap_pop(&detour->heap).id;
        Label *label = &detour->labels.items[id];
        NodeId node = detour->timetable->problem->links[label->link].to;
        Reached *reached = &detour->reached[node];
        reached->phases.count = reached->search == detour->search ? reached->phases.count : 0;
        reached->search = detour->search;
        find_fresh_phases(detour, label, &reached->phases);
        if (detour->fresh.count == 0) {
            continue;
        }
        if (node == detour->heuristic.flow->destination) {
            *route = route_of(detour, label);
            *phases = &detour->fresh;
            return true;
        }
        mark_reached(detour, &reached->phases);
        label->first_run = detour->runs.count;
        label->run_count = detour->fresh.count;
        for (size_t i = 0; i < detour->fresh.count; i++) {
            VEC_PUSH(&detour->runs, detour->fresh.items[i]);
        }
        expand(detour, id);
    }
    return false;
}

bool detour_find(Detour *detour, FlowId flow, Priority priority, Interval phases,
                 Placement *placement) {
    const Intervals *runs = NULL;
    detour_begin(detour, flow, priority, phases);
    while (!timetable_is_overdue(detour->timetable) &&
           detour_next(detour, &placement->route, &runs)) {
        Interval rest = {runs->items[0].start, phases.end};
        if (timetable_first_phase(detour->timetable, flow, &placement->route, rest,
                                  &placement->phase)) {
            return true;
        }
    }
    return false;
}
