/* timetable.c: placing and lifting. The queries are in free_phases.c. */
#include "schedule/timetable/timetable.h"

#include "plan/gates/fit.h"

#include <assert.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

enum { FEW_CELLS = 256 /* up to here, trying a list metric costs about as much as a probe */ };

static bool is_short_of_classes(const Problem *problem) {
    for (LinkId link = 0; link < problem->link_count; link++) {
        if (link_scheduled_classes(&problem->links[link]) <
            priority_count(problem->scheduled_priorities)) {
            return true;
        }
    }
    return false;
}

static void book_schedule(Timetable *timetable, LinkId link) {
    Arena scratch = {0};
    PortHolds shut = holds_of_schedule(timetable->problem, link, &scratch);
    for (size_t i = 0; i < shut.count; i++) {
        Interval window = shut.windows[i];
        timeline_book(&timetable->timelines[link], shut.cycle,
                      (Booking){window.start, window.end - window.start, NONE, 0});
    }
    arena_free(&scratch);
}

/* At first a gap ends with its cycle, since flows are packed from the start. */
static void reserve_gaps(Timetable *timetable) {
    const Problem *problem = timetable->problem;
    Nanos hyper_cycle = 0;
    for (LinkId link = 0; link < problem->link_count; link++) {
        if (problem->links[link].free_gap == 0 || problem->links[link].schedule != NONE) {
            continue;
        }
        if (!timetable->gaps) {
            timetable->gaps = MEM_ARRAY(FreeGap, problem->link_count);
            hyper_cycle = holds_hyper_cycle(problem);
        }
        GapHold hold = holds_of_free_gap(problem, link, hyper_cycle);
        timetable->gaps[link] =
            (FreeGap){hold.cycle, hold.window, hold.cycle - hold.window, hold.window > hold.cycle};
    }
}

Timetable *timetable_new(const Problem *problem, const Budget *budget) {
    Timetable *timetable = MEM_ARRAY(Timetable, 1);
    timetable->problem = problem;
    timetable->placements = MEM_ARRAY(Placement, problem->flow_count);
    timetable->timelines = MEM_ARRAY(Timeline, problem->link_count);
    timetable->latest_delivery = UNLIMITED;
    timetable->limits_metric = problem_limits_metric(problem);
    if (timetable->limits_metric || problem->objective == OBJECTIVE_PEAK_METRIC) {
        timetable->metric = metric_load_new(problem);
        timetable->budget = metric_cell_count(problem) > FEW_CELLS ? budget : NULL;
    }
    timetable->is_short_of_classes = is_short_of_classes(problem);
    if (problem_allows_waits(problem) || timetable->is_short_of_classes) {
        timetable->queues = MEM_ARRAY(Queues, problem->link_count);
    }
    for (LinkId link = 0; link < problem->link_count; link++) {
        book_schedule(timetable, link);
    }
    reserve_gaps(timetable);
    if (timetable->gaps) {
        timetable->budget = budget;
    }
    if (timetable->queues || timetable->gaps) {
        timetable->is_thinned = MEM_ARRAY(bool, problem->link_count);
    }
    timetable->has_limits = timetable->limits_metric || timetable->queues || timetable->gaps;
    return timetable;
}

void timetable_free(Timetable *timetable) {
    for (LinkId link = 0; link < timetable->problem->link_count; link++) {
        timeline_free(&timetable->timelines[link]);
        if (timetable->queues) {
            queues_free(&timetable->queues[link]);
        }
    }
    if (timetable->metric) {
        metric_load_free(timetable->metric);
    }
    free(timetable->timelines);
    free(timetable->queues);
    free(timetable->gaps);
    free(timetable->is_thinned);
    VEC_FREE(&timetable->thinned);
    free(timetable->placements);
    free(timetable);
}

static Nanos period_of(const Timetable *timetable, FlowId flow, const Placement *placement) {
    return route_period(&timetable->problem->flows[flow], &placement->route);
}

static Booking booking_of(FlowId flow, const Placement *placement, uint32_t index, Nanos period) {
    const Hop *hop = &placement->route.hops[index];
    return (Booking){(placement->phase + hop->offset) % period, hop->window, flow, index};
}

static void book(Timetable *timetable, FlowId flow, const Placement *placement, uint32_t index) {
    Nanos period = period_of(timetable, flow, placement);
    (timetable->is_anonymous ? timeline_block : timeline_book)(
        &timetable->timelines[placement->route.hops[index].link], period,
        booking_of(flow, placement, index, period));
}

void timetable_list_windows(Timetable *timetable, FlowId flow) {
    const Placement *placement = &timetable->placements[flow];
    Nanos period = period_of(timetable, flow, placement);
    for (uint32_t i = 0; i < placement->route.hop_count; i++) {
        timeline_list(&timetable->timelines[placement->route.hops[i].link], period,
                      booking_of(flow, placement, i, period));
    }
}

/* Many small blocks have been freed, which the C library would keep for itself. */
static void return_unused_memory(void) {
#ifdef __GLIBC__
    malloc_trim(0);
#endif
}

void timetable_forget_windows(Timetable *timetable) {
    enum { MANY_WINDOWS = 1 << 20 };
    for (LinkId link = 0; link < timetable->problem->link_count; link++) {
        timeline_free(&timetable->timelines[link]);
    }
    if (timetable->hop_count > MANY_WINDOWS) {
        return_unused_memory();
    }
}

static void cancel(Timetable *timetable, FlowId flow, const Placement *placement, uint32_t index) {
    timeline_cancel(&timetable->timelines[placement->route.hops[index].link],
                    period_of(timetable, flow, placement), flow, index);
}

static bool covers_gap(const Timetable *timetable, FlowId flow, const Placement *placement,
                       const Hop *hop) {
    const FreeGap *gap = &timetable->gaps[hop->link];
    return gap->window > 0 && !gap->is_lost &&
           windows_collide(placement->phase + hop->offset, hop->window, gap->start, gap->window,
                           gcd64(period_of(timetable, flow, placement), gap->cycle));
}

/* Moves the gap to a place that no booking holds, if there is one. */
static bool move_gap(Timetable *timetable, LinkId link) {
    FreeGap *gap = &timetable->gaps[link];
    Timeline *timeline = &timetable->timelines[link];
    Interval starts = {0, gap->cycle};
    timetable->work += 16 * (int64_t)timeline->groups.count;
    if (gap->window > gap->cycle ||
        !timeline_narrow(timeline, gap->cycle, gap->window, timetable->problem->tick, &starts)) {
        return false;
    }
    gap->start = starts.end - timetable->problem->tick;
    return true;
}

bool timetable_has_gap_beside(Timetable *timetable, FlowId flow, const Placement *placement,
                              LinkId link) {
    const Route *route = &placement->route;
    bool is_covered = false;
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        is_covered |= hop->link == link && covers_gap(timetable, flow, placement, hop);
    }
    if (!is_covered) {
        return true;
    }
    for (uint32_t i = 0; i < route->hop_count; i++) {
        if (route->hops[i].link == link) {
            book(timetable, flow, placement, i);
        }
    }
    bool has_gap = move_gap(timetable, link);
    for (uint32_t i = 0; i < route->hop_count; i++) {
        if (route->hops[i].link == link) {
            cancel(timetable, flow, placement, i);
        }
    }
    return has_gap;
}

QueueRequest timetable_queue_request(const Timetable *timetable, FlowId flow, Nanos period,
                                     Priority priority, const Hop *hop, Nanos *lead) {
    const Flow *sender = &timetable->problem->flows[flow];
    Interval hold = holds_of_hop(timetable->problem, sender, hop).queue;
    *lead = hold.start - hop->offset;
    return (QueueRequest){priority, hop->waits, hold.end - hold.start, period};
}

static void hold_queue(Timetable *timetable, FlowId flow, const Placement *placement,
                       uint32_t index) {
    const Hop *hop = &placement->route.hops[index];
    Nanos lead = 0;
    QueueRequest request =
        timetable_queue_request(timetable, flow, period_of(timetable, flow, placement),
                                placement->route.priority, hop, &lead);
    QueueHold hold = {.start = placement->phase + hop->offset + lead,
                      .length = request.length,
                      .cycle = request.cycle,
                      .flow = flow,
                      .hop = index};
    queues_add(&timetable->queues[hop->link], request.priority, request.waits, hold);
}

void timetable_place(Timetable *timetable, FlowId flow, Placement placement) {
    const Route *route = &placement.route;
    assert(is_placed(&placement) && !is_placed(&timetable->placements[flow]));
    assert(placement.phase >= 0 && route->priority < PRIORITY_COUNT);
    for (uint32_t i = 0; i < route->hop_count; i++) {
        book(timetable, flow, &placement, i);
    }
    for (uint32_t i = 0; timetable->queues && i < route->hop_count; i++) {
        hold_queue(timetable, flow, &placement, i);
    }
    for (uint32_t i = 0; timetable->gaps && i < route->hop_count; i++) {
        if (covers_gap(timetable, flow, &placement, &route->hops[i])) {
            timetable->gaps[route->hops[i].link].is_lost =
                !move_gap(timetable, route->hops[i].link);
        }
    }
    if (timetable->metric) {
        metric_load_add(timetable->metric, flow, &placement);
    }
    timetable->placements[flow] = placement;
    timetable->placed_count++;
    timetable->hop_count += route->hop_count;
    timetable->utility += timetable->problem->flows[flow].utility;
    timetable->work += route->hop_count;
}

static void note_thinned(Timetable *timetable, LinkId link) {
    if (timetable->is_thinned && !timetable->is_thinned[link] &&
        gates_port_is_limited(&timetable->problem->links[link])) {
        timetable->is_thinned[link] = true;
        VEC_PUSH(&timetable->thinned, link);
    }
}

Placement timetable_lift(Timetable *timetable, FlowId flow) {
    Placement placement = timetable->placements[flow];
    assert(is_placed(&placement) && !timetable->is_anonymous);
    const Route *route = &placement.route;
    for (uint32_t i = 0; i < route->hop_count; i++) {
        const Hop *hop = &route->hops[i];
        cancel(timetable, flow, &placement, i);
        note_thinned(timetable, hop->link);
        if (timetable->gaps && timetable->gaps[hop->link].is_lost) {
            timetable->gaps[hop->link].is_lost = !move_gap(timetable, hop->link);
        }
        if (timetable->queues) {
            queues_remove(&timetable->queues[hop->link], route->priority, hop->waits, flow, i);
        }
    }
    if (timetable->metric) {
        metric_load_remove(timetable->metric, flow, &placement);
    }
    timetable->placements[flow] = (Placement){0};
    timetable->placed_count--;
    timetable->hop_count -= route->hop_count;
    timetable->utility -= timetable->problem->flows[flow].utility;
    return placement;
}
