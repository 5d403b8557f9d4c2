#include "engine/search/timetable.h"

enum {
    FEW_JUMPS = 1 << 10,
    MOST_JUMPS = 1 << 16, /* after which a query gives up, as if no phase were free */
    MOST_METRIC_TRIES = 256,
    FEW_CELLS = 256, /* up to here, trying a list metric costs about as much as a probe */
};

Timetable *timetable_new(const Problem *problem, const Budget *budget) {
    Timetable *timetable = MEM_ARRAY(Timetable, 1);
    timetable->problem = problem;
    timetable->placements = MEM_ARRAY(Placement, problem->flow_count);
    timetable->timelines = MEM_ARRAY(Timeline, problem->link_count);
    timetable->limits_metric = problem_limits_metric(problem);
    if (timetable->limits_metric || problem->objective == OBJECTIVE_PEAK_METRIC) {
        timetable->metric = metric_load_new(problem);
        timetable->budget = metric_cell_count(problem) > FEW_CELLS ? budget : NULL;
    }
    return timetable;
}

void timetable_free(Timetable *timetable) {
    for (LinkId link = 0; link < timetable->problem->link_count; link++) {
        timeline_free(&timetable->timelines[link]);
    }
    if (timetable->metric) {
        metric_load_free(timetable->metric);
    }
    free(timetable->timelines);
    free(timetable->placements);
    free(timetable);
}

void timetable_place(Timetable *timetable, FlowId flow, Placement placement) {
    Nanos cycle = timetable->problem->flows[flow].cycle;
    for (uint32_t i = 0; i < placement.route.hop_count; i++) {
        const Hop *hop = &placement.route.hops[i];
        Booking booking = {(placement.phase + hop->offset) % cycle, hop->window, flow};
        timeline_book(&timetable->timelines[hop->link], cycle, booking);
    }
    if (timetable->metric) {
        metric_load_add(timetable->metric, flow, &placement);
    }
    timetable->placements[flow] = placement;
    timetable->placed_count++;
    timetable->work += placement.route.hop_count;
}

Placement timetable_lift(Timetable *timetable, FlowId flow) {
    Placement placement = timetable->placements[flow];
    for (uint32_t i = 0; i < placement.route.hop_count; i++) {
        timeline_cancel(&timetable->timelines[placement.route.hops[i].link],
                        timetable->problem->flows[flow].cycle, flow);
    }
    if (timetable->metric) {
        metric_load_remove(timetable->metric, flow, &placement);
    }
    timetable->placements[flow] = (Placement){0};
    timetable->placed_count--;
    return placement;
}

Interval timetable_phase_range(const Timetable *timetable, FlowId flow, Nanos first_window) {
    const Flow *sender = &timetable->problem->flows[flow];
    Nanos end = sender->cycle - first_window + timetable->problem->tick;
    return sender->phase == FREE_PHASE
               ? (Interval){0, end}
               : (Interval){sender->phase, min64(end, sender->phase + timetable->problem->tick)};
}

/* As group_narrow, for the rule that a window stays within its cycle. */
static bool narrow_to_cycle(Nanos cycle, Nanos window, Nanos tick, Interval *starts) {
    Nanos lap = starts->start - starts->start % cycle;
    if (starts->start + window > lap + cycle) {
        starts->start = lap += cycle;
    }
    starts->end = min64(starts->end, lap + cycle - window + tick);
    return starts->start < starts->end;
}

/* The time after which the free phases on these hops repeat. It divides the cycle. */
static Nanos pattern_period(const Timetable *timetable, Nanos cycle, const Hop *hops,
                            uint32_t hop_count) {
    Nanos period = 1;
    for (uint32_t i = 0; i < hop_count; i++) {
        const Timeline *timeline = &timetable->timelines[hops[i].link];
        for (size_t g = 0; g < timeline->groups.count; g++) {
            period = capped_lcm(period, gcd64(cycle, timeline->groups.items[g].cycle));
        }
    }
    return timetable->problem->wrap ? period : cycle;
}

/* Each rule of each hop in turn moves the start past what it forbids, until all agree. */
static bool narrow_to_hops(Timetable *timetable, FlowId flow, const Hop *hops, uint32_t hop_count,
                           Interval *phases) {
    const Problem *problem = timetable->problem;
    Nanos cycle = problem->flows[flow].cycle;
    Interval run = *phases;
    Nanos horizon = UNLIMITED; /* no first free phase lies beyond */
    int jumps = 0;
    for (uint32_t i = 0, agreed = 0; agreed < hop_count; i = i + 1 == hop_count ? 0 : i + 1) {
        Timeline *timeline = &timetable->timelines[hops[i].link];
        size_t rules = timeline->groups.count + !problem->wrap;
        agreed++;
        for (size_t rule = 0, passed = 0; passed < rules; rule = rule + 1 == rules ? 0 : rule + 1) {
            Nanos offset = hops[i].offset;
            Interval starts = {run.start + offset, phases->end + offset};
            timetable->work++;
            if (rule < timeline->groups.count
                    ? !group_narrow(&timeline->groups.items[rule], cycle, hops[i].window,
                                    problem->tick, &starts)
                    : !narrow_to_cycle(cycle, hops[i].window, problem->tick, &starts)) {
                return false;
            }
            passed++;
            if (starts.start - offset == run.start) {
                run.end = min64(run.end, starts.end - offset);
                continue;
            }
            run = (Interval){starts.start - offset, starts.end - offset};
            passed = agreed = 1;
            if (++jumps == FEW_JUMPS) {
                horizon = phases->start + pattern_period(timetable, cycle, hops, hop_count);
            }
            if (run.start >= horizon || jumps == MOST_JUMPS) {
                return false;
            }
        }
    }
    *phases = run;
    return run.start < run.end;
}

bool timetable_narrow_to_hop(Timetable *timetable, FlowId flow, const Hop *hop, Interval *phases) {
    return narrow_to_hops(timetable, flow, hop, 1, phases);
}

bool timetable_narrow_to_route(Timetable *timetable, FlowId flow, const Route *route,
                               Interval *phases) {
    Interval range = timetable_phase_range(timetable, flow, route->hops[0].window);
    *phases = (Interval){max64(range.start, round_up(phases->start, timetable->problem->tick)),
                         min64(range.end, phases->end)};
    return narrow_to_hops(timetable, flow, route->hops, route->hop_count, phases);
}

static bool keeps_limits(const Timetable *timetable, FlowId flow, const Placement *placement) {
    return !timetable->limits_metric || metric_fits(timetable->metric, flow, placement);
}

bool timetable_first_phase(Timetable *timetable, FlowId flow, const Route *route, Interval phases,
                           Nanos *phase) {
    const Flow *sender = &timetable->problem->flows[flow];
    int tries = sender->metric_count > 1 ? MOST_METRIC_TRIES : 1;
    for (Interval run = phases;
         tries > 0 && timetable_narrow_to_route(timetable, flow, route, &run); tries--) {
        if (keeps_limits(timetable, flow, &(Placement){*route, run.start})) {
            *phase = run.start;
            return true;
        }
        if (timetable_is_overdue(timetable)) {
            break;
        }
        run = (Interval){run.start + max64(1, sender->cycle / MOST_METRIC_TRIES), phases.end};
        timetable->work += (int64_t)route->hop_count * sender->metric_count;
    }
    return false;
}

bool timetable_fits(Timetable *timetable, FlowId flow, const Placement *placement) {
    Nanos phase = 0;
    Interval only = {placement->phase, placement->phase + 1};
    return timetable_first_phase(timetable, flow, &placement->route, only, &phase);
}

void timetable_blockers(const Timetable *timetable, FlowId flow, const Placement *placement,
                        IdVec *blockers) {
    blockers->count = 0;
    for (uint32_t i = 0; i < placement->route.hop_count; i++) {
        const Hop *hop = &placement->route.hops[i];
        const Timeline *timeline = &timetable->timelines[hop->link];
        for (size_t g = 0; g < timeline->groups.count; g++) {
            const Group *group = &timeline->groups.items[g];
            Nanos period = gcd64(timetable->problem->flows[flow].cycle, group->cycle);
            for (size_t b = 0; b < group->bookings.count; b++) {
                const Booking *booking = &group->bookings.items[b];
                if (windows_collide(placement->phase + hop->offset, hop->window, booking->start,
                                    booking->window, period)) {
                    VEC_PUSH(blockers, booking->flow);
                }
            }
        }
    }
    VEC_SORT(blockers, compare_ids);
    size_t kept = 0;
    for (size_t i = 0; i < blockers->count; i++) {
        if (kept == 0 || blockers->items[kept - 1] != blockers->items[i]) {
            blockers->items[kept++] = blockers->items[i];
        }
    }
    blockers->count = kept;
}
