/* port.c: what frames share at a port: the wire, the queues, and the gates. */
#include "plan/gates/fit.h"
#include "verify/installed.h"
#include "verify/meetings.h"

#include <assert.h>

static const PlanFlow *owner_of(const Verifier *verifier, const Reservation *hold) {
    return &verifier->plan->flows[hold->owner];
}

static const PlanHop *hop_of(const Verifier *verifier, const Reservation *hold) {
    return &owner_of(verifier, hold)->hops[hold->hop];
}

static Span at_hold(const Verifier *verifier, const Reservation *hold) {
    return at_hop(verifier, owner_of(verifier, hold), hold->hop, NULL);
}

static void describe(Verifier *verifier, Span span, const Reservation *hold, const char *what) {
    diag_note(verifier->diag, span, "`%s` %s from %s for %s, every %s",
              owner_of(verifier, hold)->name, what, show_time(hold->start).text,
              show_time(hold->width).text, show_time(hold->cycle).text);
}

static void report_pair(Verifier *verifier, const char *code, LinkId link,
                        const Reservation *holder, const Reservation *comer) {
    bool is_wire = strcmp(code, E_PLAN_OVERLAP) == 0;
    const char *what = is_wire ? "holds the link" : "holds the queue";
    Span holder_span = at_hold(verifier, holder);
    const char *who = "";
    if (holder->owner == comer->owner && !diag_is_full(verifier->diag)) {
        who = arena_printf(&verifier->arena, "two frames of flow `%s`",
                           owner_of(verifier, holder)->name);
    } else if (!diag_is_full(verifier->diag)) {
        who = arena_printf(&verifier->arena, "flows `%s` and `%s`",
                           owner_of(verifier, holder)->name, owner_of(verifier, comer)->name);
    }
    diag_error(verifier->diag, code, at_hold(verifier, comer), "%s %s `%s` at %s%s", who,
               is_wire ? "overlap on" : "share a queue before", verifier_link(verifier, link),
               show_meeting_time(holder, comer).text, is_wire ? "" : ", though one waits there");
    describe(verifier, NO_SPAN, comer, what);
    describe(verifier, holder_span, holder, what);
}

static void report_overlap(Verifier *verifier, LinkId link, const Reservation *holder,
                           const Reservation *comer) {
    report_pair(verifier, E_PLAN_OVERLAP, link, holder, comer);
}

static void report_shared_queue(Verifier *verifier, LinkId link, const Reservation *holder,
                                const Reservation *comer) {
    report_pair(verifier, E_PLAN_QUEUE_SHARED, link, holder, comer);
}

static void report_shut_gate(Verifier *verifier, LinkId link, const Reservation *holder,
                             const Reservation *comer) {
    const Schedule *schedule =
        &verifier->problem->schedules[verifier->problem->links[link].schedule];
    const Reservation *gate = holder->owner == NONE ? comer : holder;
    diag_error(verifier->diag, E_PLAN_GATE_SHUT, at_hold(verifier, gate),
               "the installed schedule of `%s` is shut at %s, in a window of flow `%s`",
               verifier_link(verifier, link), show_meeting_time(holder, comer).text,
               owner_of(verifier, gate)->name);
    describe(verifier, NO_SPAN, gate, "needs an open gate");
    diag_note(verifier->diag, schedule->span, "the schedule is set here");
}

static Reservation with_times(Reservation hold, Interval times) {
    hold.start = floor_mod(times.start, hold.cycle);
    hold.width = times.end - times.start;
    return hold;
}

static StatedHolds holds_of(const Verifier *verifier, const Reservation *wire) {
    const Problem *problem = verifier->problem;
    const PlanHop *hop = hop_of(verifier, wire);
    NodeId talker = problem->flows[owner_of(verifier, wire)->flow].source;
    assert(!hop->waits || verifier->queued);
    return stated_holds(clocks_of(problem), hop, problem->links[hop->link].from == talker,
                        hop->waits ? verifier->queued[wire->owner][wire->hop] : hop->start);
}

static void verify_queue(Verifier *verifier, Reservations all, Priority priority) {
    ReservationVec waiting = {0};
    ReservationVec passing = {0};
    for (const Reservation *wire = all.items; wire < all.items + all.count; wire++) {
        if (owner_of(verifier, wire)->priority == priority) {
            ReservationVec *holds = hop_of(verifier, wire)->waits ? &waiting : &passing;
            Reservation hold = with_times(*wire, holds_of(verifier, wire).queue);
            if (holds == &waiting && hold.width > hold.cycle) {
                diag_error(
                    verifier->diag, E_PLAN_QUEUE_SHARED, at_hold(verifier, wire),
                    "flow `%s` holds its queue before `%s` for %s, so its next frame shares it",
                    owner_of(verifier, wire)->name, verifier_link(verifier, all.link),
                    show_time(hold.width).text);
            } else {
                VEC_PUSH(holds, hold);
            }
        }
    }
    Reservations alone = sorted_reservations(all.link, &waiting);
    find_meetings(&(Meetings){verifier, report_shared_queue, .all = alone});
    find_meetings(&(Meetings){verifier, report_shared_queue,
                              sorted_reservations(all.link, &passing), true, alone});
    VEC_FREE(&waiting);
    VEC_FREE(&passing);
}

static void verify_queues(Verifier *verifier, Reservations all) {
    const Link *link = &verifier->problem->links[all.link];
    unsigned crossing = 0;
    unsigned waiting = 0;
    for (const Reservation *wire = all.items; wire < all.items + all.count; wire++) {
        unsigned bit = 1U << owner_of(verifier, wire)->priority;
        crossing |= bit;
        waiting |= verifier->queued && hop_of(verifier, wire)->waits ? bit : 0;
    }
    int scheduled = __builtin_popcount(crossing);
    int shaped = __builtin_popcount(link_shaped(link));
    if (scheduled + shaped + 1 > link->queues) {
        diag_error(verifier->diag, E_PLAN_TOO_FEW_QUEUES, link->span,
                   "`%s` has %d queue%s, but needs %d: %d for scheduled priorities, %d for shaped "
                   "ones and 1 for other traffic",
                   verifier_link(verifier, all.link), link->queues, plural(link->queues),
                   scheduled + shaped + 1, scheduled, shaped);
    }
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        if (waiting >> priority & 1) {
            verify_queue(verifier, all, (Priority)priority);
        }
    }
}

/* A stored plan may be older than this rule, and stays valid. A new one must keep it, so an update
 * may move its flows. */
static void report_overrun(Verifier *verifier, LinkId link, const char *code, const char *cause) {
    bool is_stored = verifier->plan->source && !verifier->link_faults;
    (is_stored ? diag_warning : diag_error)(
        verifier->diag, is_stored ? W_PLAN_OVERRUN : code, verifier->problem->links[link].span,
        "on port `%s`, the gap after a frame of other traffic may run %s past its gate's closing, "
        "and make a scheduled frame miss its window",
        verifier_link(verifier, link), show_time(verifier_overrun(verifier, link)).text);
    diag_note(verifier->diag, NO_SPAN, "%s", cause);
    diag_help(verifier->diag, "plan again with `tsnc update` or `tsnc solve`, which allow for it");
}

static void report_early_window(Verifier *verifier, LinkId link, const Reservation *holder,
                                const Reservation *comer) {
    report_overrun(
        verifier, link, E_PLAN_GATE_SHUT,
        arena_printf(&verifier->arena,
                     "flow `%s` may start sooner than that after the installed schedule opens",
                     owner_of(verifier, holder->owner == NONE ? comer : holder)->name));
}

static void verify_schedule(Verifier *verifier, Reservations all, const Schedule *schedule) {
    Nanos overrun = verifier_overrun(verifier, all.link);
    ReservationVec shut = {0};
    ReservationVec overruns = {0};
    for (size_t i = 0; i <= schedule->open_count; i++) {
        Nanos start = i > 0 ? schedule->open[i - 1].end : 0;
        Nanos end = i < schedule->open_count ? schedule->open[i].start : schedule->cycle;
        if (start < end) {
            VEC_PUSH(&shut, (Reservation){start, end - start, schedule->cycle, NONE, 0});
        }
        if (start < end && overrun > 0) {
            VEC_PUSH(&overruns,
                     (Reservation){end % schedule->cycle, min64(overrun, schedule->cycle),
                                   schedule->cycle, NONE, 0});
        }
    }
    ReservationVec gates = {0};
    ReservationVec passing = {0};
    Nanos lag = verifier_opening_lag(verifier, all.link);
    size_t faults = verifier->diag->error_count;
    for (const Reservation *wire = all.items; wire < all.items + all.count; wire++) {
        StatedHolds holds = holds_of(verifier, wire);
        if (hop_of(verifier, wire)->waits) {
            verify_shut_while_waiting(verifier, owner_of(verifier, wire), wire->hop,
                                      (Interval){holds.queue.start, holds.gate.start}, wire->cycle);
            holds.gate.start += lag;
        } else {
            VEC_PUSH(&passing, with_times(*wire, holds.gate));
        }
        VEC_PUSH(&gates, with_times(*wire, holds.gate));
    }
    Reservations open = sorted_reservations(all.link, &gates);
    find_meetings(
        &(Meetings){verifier, report_shut_gate, open, true, sorted_reservations(all.link, &shut)});
    if (verifier->diag->error_count == faults && overruns.count > 0) {
        find_meetings(&(Meetings){verifier, report_early_window,
                                  sorted_reservations(all.link, &passing), true,
                                  sorted_reservations(all.link, &overruns)});
    }
    VEC_FREE(&gates);
    VEC_FREE(&passing);
    VEC_FREE(&shut);
    VEC_FREE(&overruns);
}

/* Whether a list exists is a matter of search, so this one question goes to the lists' builder. */
static void verify_list(Verifier *verifier, Reservations all) {
    const Link *link = &verifier->problem->links[all.link];
    GateDemand *demands = MEM_ARRAY(GateDemand, all.count);
    for (size_t i = 0; i < all.count; i++) {
        const Reservation *wire = &all.items[i];
        StatedHolds holds = holds_of(verifier, wire);
        bool waits = hop_of(verifier, wire)->waits;
        demands[i] =
            (GateDemand){wire->cycle, holds.gate, waits ? holds.queue.start : holds.gate.start,
                         owner_of(verifier, wire)->priority, waits};
    }
    bool fits = gates_can_fit(verifier->problem, all.link, demands, all.count);
    if (fits && link->staggered_gates) {
        verify_keep_staggered(verifier, all.link, demands, all.count);
    }
    if (!fits && gates_can_fit_but_for_device(verifier->problem, all.link, demands, all.count)) {
        verify_report_device(verifier, all.link,
                             gates_device_misfit_cause(verifier->problem, all.link, demands,
                                                       all.count, &verifier->arena));
    } else if (!fits &&
               gates_can_fit_but_for_overrun(verifier->problem, all.link, demands, all.count)) {
        report_overrun(verifier, all.link, E_PLAN_NO_LIST,
                       link->free_gap > 0
                           ? "no list within the port's limits has room for that and the `free_gap`"
                           : "within the port's limits, room for that would cost other traffic its "
                             "only gap");
    } else if (!fits) {
        diag_error(verifier->diag, E_PLAN_NO_LIST, link->span,
                   "found no gate list for the %zu window%s on `%s` that keeps the port's limits%s",
                   all.count, plural(all.count), verifier_link(verifier, all.link),
                   link->free_gap > 0 ? " and its free_gap" : "");
    }
    free(demands);
}

void verify_port(Verifier *verifier, Reservations all) {
    const Problem *problem = verifier->problem;
    const Link *link = &problem->links[all.link];
    size_t faults = verifier->diag->error_count;
    find_meetings(&(Meetings){verifier, report_overlap, .all = all});
    if (verifier->queued || link->queues < PRIORITY_COUNT || link_shaped(link)) {
        verify_queues(verifier, all);
    }
    if (link->schedule != NONE) {
        verify_schedule(verifier, all, &problem->schedules[link->schedule]);
    }
    /* A plan of version 1 stays valid with lists that are too long. */
    if (problem->version > 1 && gates_port_is_limited(link) &&
        verifier->diag->error_count == faults) {
        verify_list(verifier, all);
    }
}
