#include "net/openings.h"

#include <assert.h>

static const Schedule *schedule_of(const Problem *problem, LinkId link) {
    assert(problem->links[link].schedule != NONE);
    return &problem->schedules[problem->links[link].schedule];
}

OpeningNeed opening_need(const Problem *problem, const Flow *flow, const Hop *hop, Nanos period) {
    assert(hop_waits_for_opening(problem, hop));
    Holds holds = holds_of_hop(problem, flow, hop);
    return (OpeningNeed){hop->offset - holds.queue.start, holds.gate.end - hop->offset, period};
}

Nanos opening_shut_time(const Problem *problem, LinkId link, Nanos start, Nanos period) {
    const Schedule *schedule = schedule_of(problem, link);
    Nanos every = gcd64(period, schedule->cycle);
    Nanos least = UNLIMITED;
    for (const Interval *open = schedule->open; open < schedule->open + schedule->open_count;
         open++) {
        Nanos since_opening = floor_mod(start - open->start - 1, every) + 1;
        least = min64(least, since_opening - (open->end - open->start));
    }
    return least;
}

bool opening_serves(const Problem *problem, LinkId link, OpeningNeed need, Nanos start) {
    const Schedule *schedule = schedule_of(problem, link);
    Nanos every = gcd64(need.period, schedule->cycle);
    Nanos slack = timing_opening_slack(problem, link);
    for (size_t i = 0; i < schedule->open_count; i++) {
        Interval shut = holds_shut_after(schedule, i);
        if (shut.start < shut.end && windows_collide(start + slack, need.open_after - slack,
                                                     shut.start, shut.end - shut.start, every)) {
            return false;
        }
    }
    return schedule->open_count > 0 &&
           opening_shut_time(problem, link, start, need.period) >= need.shut_before;
}

Nanos opening_next(const Problem *problem, LinkId link, OpeningNeed need, Nanos from) {
    const Schedule *schedule = schedule_of(problem, link);
    Nanos every = gcd64(need.period, schedule->cycle);
    Nanos first = UNLIMITED;
    for (size_t i = 0; i < schedule->open_count; i++) {
        Nanos opening = schedule->open[i].start - schedule->open[i].start % problem->tick;
        Nanos start = from + floor_mod(opening - from, every);
        if (start < first && opening_serves(problem, link, need, start)) {
            first = start;
        }
    }
    return first;
}

static bool is_open_for(const Problem *problem, LinkId link, Interval gate, Nanos cycle) {
    const Schedule *schedule = &problem->schedules[problem->links[link].schedule];
    Nanos period = gcd64(cycle, schedule->cycle);
    for (size_t i = 0; i < schedule->open_count; i++) {
        Interval shut = holds_between_openings(problem, link, i);
        if (shut.start < shut.end && windows_collide(gate.start, gate.end - gate.start, shut.start,
                                                     shut.end - shut.start, period)) {
            return false;
        }
    }
    return schedule->open_count > 0;
}

bool holds_keep_schedules(const Problem *problem, const Flow *flow, const Placement *placement) {
    const Route *route = &placement->route;
    for (const Hop *hop = route->hops; hop < route->hops + route->hop_count; hop++) {
        if (problem->links[hop->link].schedule == NONE) {
            continue;
        }
        Interval gate = holds_of_hop(problem, flow, hop).gate;
        gate = (Interval){placement->phase + gate.start, placement->phase + gate.end};
        Nanos period = route_period(flow, route);
        if (hop->waits ? !opening_serves(problem, hop->link,
                                         opening_need(problem, flow, hop, period), gate.start)
                       : !is_open_for(problem, hop->link, gate, period)) {
            return false;
        }
    }
    return true;
}
