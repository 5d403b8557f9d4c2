/* installed.c: a frame that waits behind an installed schedule, which opens when it will. */
#include "verify/installed.h"

Nanos verifier_overrun(const Verifier *verifier, LinkId id) {
    const Problem *problem = verifier->problem;
    const Link *link = &problem->links[id];
    bool has_others = link->best_effort_bits > 0 || problem->unscheduled_bits > 0;
    if (problem->version == 1 || link->rate == 0 || !has_others) {
        return 0;
    }
    return transmission_time(problem->gap_bits, link->rate);
}

Nanos verifier_opening_lag(const Verifier *verifier, LinkId link) {
    const Problem *problem = verifier->problem;
    const Schedule *schedule = &problem->schedules[problem->links[link].schedule];
    Nanos lag = 0;
    for (size_t i = 0; i < schedule->open_count; i++) {
        lag = max64(lag, schedule->open[i].start % problem->tick);
    }
    return lag;
}

void verify_shut_while_waiting(Verifier *verifier, const PlanFlow *flow, uint32_t index,
                               Interval wait, Nanos period) {
    const Problem *problem = verifier->problem;
    LinkId link = flow->hops[index].link;
    const Schedule *schedule = &problem->schedules[problem->links[link].schedule];
    Nanos every = gcd64(period, schedule->cycle);
    for (size_t i = 0; i < schedule->open_count; i++) {
        Interval open = schedule->open[i];
        /* The last time that this opening comes before the wait is over, in some period. */
        Nanos opens = open.start + floor_div(wait.end - 1 - open.start, every) * every;
        if (opens + open.end - open.start > wait.start) {
            diag_error(verifier->diag, E_PLAN_WAIT, at_hop(verifier, flow, index, "start_ns"),
                       "flow `%s` waits before `%s` from %s to %s, but the installed schedule "
                       "is open from %s to %s",
                       flow->name, verifier_link(verifier, link), show_time(wait.start).text,
                       show_time(wait.end).text, show_time(opens).text,
                       show_time(opens + open.end - open.start).text);
            diag_note(verifier->diag, schedule->span, "the schedule is set here");
            return;
        }
    }
}
