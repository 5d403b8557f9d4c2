/* ports.c: what a port's own attributes keep from the flows that cannot avoid it. */
#include "base/text.h"
#include "net/check/advice.h"
#include "net/check/users.h"
#include "net/codes.h"
#include "net/load.h"

/* The time without any window that a free_gap needs. Windows may reach into the gap with their
 * rounding and their clearance, during which no gate is open. */
static Nanos least_gap(const Problem *problem, LinkId link) {
    const Link *port = &problem->links[link];
    Nanos reach = timing_clearance(problem, link) + problem->tick - 1;
    bool has_gap = port->schedule == NONE && port->free_gap > 0;
    return has_gap ? max64(0, port->free_gap + timing_overrun(problem, link) - reach) : 0;
}

int64_t port_gap_share(const Problem *problem, LinkId link, Nanos hyper_cycle) {
    Nanos cycle = min64(hyper_cycle, problem->links[link].max_gate_cycle);
    return load_share(min64(least_gap(problem, link), cycle), cycle);
}

/* The least by which a user's gate opens early. A talker's own port has no clock error. */
static Nanos least_lead(const Inspection *inspection) {
    const Problem *problem = inspection->checker->problem;
    for (size_t i = 0; i < inspection->users.count; i++) {
        const Flow *flow = user_flow(inspection, &inspection->users.items[i]);
        if (flow->source == problem->links[inspection->link].from) {
            return 0;
        }
    }
    return problem->sync_error;
}

static bool some_user_may_wait(const Inspection *inspection) {
    bool may_wait = false;
    for (size_t i = 0; i < inspection->users.count && !may_wait; i++) {
        may_wait =
            timing_may_wait(inspection->checker->problem,
                            user_flow(inspection, &inspection->users.items[i]), inspection->link);
    }
    return may_wait;
}

PortHolds port_shut_times(const Inspection *inspection, Arena *arena) {
    const Problem *problem = inspection->checker->problem;
    if (problem->links[inspection->link].schedule == NONE) {
        return (PortHolds){0};
    }
    const Schedule *schedule = &problem->schedules[problem->links[inspection->link].schedule];
    Interval *shut = ARENA_ARRAY(arena, Interval, schedule->open_count + 1);
    shut[0] = (Interval){0, schedule->cycle};
    size_t count = schedule->open_count == 0;
    bool may_wait = some_user_may_wait(inspection);
    Nanos lead = may_wait ? 0 : least_lead(inspection);
    Nanos overhang = timing_clearance(problem, inspection->link) - lead;
    for (size_t i = 0; i < schedule->open_count; i++) {
        Interval barred = holds_between_openings(problem, inspection->link, i);
        Interval time = {round_up(barred.start + overhang, problem->tick),
                         round_up(barred.end + lead, problem->tick)};
        if (may_wait) { /* its window starts with the opening, and takes in the overrun */
            time.end = floor_div(holds_shut_after(schedule, i).end, problem->tick) * problem->tick;
        }
        if (count > 0) {
            time.start = max64(time.start, shut[count - 1].end);
            time.end = min64(time.end, shut[0].start + schedule->cycle);
        }
        time.end = min64(time.end, time.start + schedule->cycle);
        if (barred.start < barred.end && time.start < time.end) {
            shut[count++] = time;
        }
    }
    return (PortHolds){schedule->cycle, shut, count};
}

int64_t port_shut_share(const Inspection *inspection) {
    Nanos sum = 0;
    for (size_t i = 0; i < inspection->shut.count; i++) {
        sum += inspection->shut.windows[i].end - inspection->shut.windows[i].start;
    }
    return sum ? load_share(sum, inspection->shut.cycle) : 0;
}

static bool check_queues(Inspection *inspection) {
    const Checker *checker = inspection->checker;
    const Link *port = &checker->problem->links[inspection->link];
    const User *examples[PRIORITY_COUNT];
    uint32_t count = 0;
    PrioritySet needed = 0;
    for (size_t i = 0; i < inspection->users.count && count <= link_scheduled_classes(port); i++) {
        User *user = &inspection->users.items[i];
        PrioritySet allowed = flow_priorities(checker->problem, user_flow(inspection, user));
        if (priority_count(allowed) == 1 && !(needed & allowed) &&
            user_is_bound(inspection, user)) {
            needed |= allowed;
            examples[count++] = user;
        }
    }
    if (count <= link_scheduled_classes(port)) {
        return true;
    }
    const char *reason = arena_printf(
        checker->arena,
        "flows of %u priorities cannot avoid link `%s`, whose %u queues leave room for %u", count,
        inspection_label(inspection), port->queues, link_scheduled_classes(port));
    diag_error(checker->diag, E_TOO_FEW_QUEUES, port->span, "%s", reason);
    for (uint32_t i = 0; i < count; i++) {
        const Flow *flow = user_flow(inspection, examples[i]);
        diag_note(checker->diag, flow->span, "flow `%s` has priority %u", flow->name,
                  flow->priority);
        checker_blame(checker, examples[i]->flow, reason);
    }
    diag_help(checker->diag, "let these flows share a `priority`, or leave it to the planner");
    return false;
}

static int by_start(const void *a, const void *b) {
    return COMPARE(((const Interval *)a)->start, ((const Interval *)b)->start);
}

/* The longest window that can come again every `cycle`, and never meet a shut time. */
static Nanos longest_opening(PortHolds shut, Nanos cycle) {
    Nanos period = gcd64(cycle, shut.cycle);
    Interval *folded = MEM_ARRAY(Interval, shut.count);
    Nanos reached = -period;
    for (size_t i = 0; i < shut.count; i++) {
        Nanos start = shut.windows[i].start % period;
        folded[i] = (Interval){start, start + shut.windows[i].end - shut.windows[i].start};
        reached = max64(reached, folded[i].end - period);
    }
    qsort(folded, shut.count, sizeof *folded, by_start);
    Nanos longest = 0;
    for (size_t i = 0; i < shut.count; i++) {
        longest = max64(longest, folded[i].start - reached);
        reached = max64(reached, folded[i].end);
    }
    free(folded);
    return longest;
}

/* The longest window that the port's schedule or free gap leaves, if it comes every `period`. */
static Nanos room_every(const Inspection *inspection, Nanos period) {
    const Problem *problem = inspection->checker->problem;
    Nanos gap = least_gap(problem, inspection->link);
    return gap > 0 ? max64(0, min64(period, problem->links[inspection->link].max_gate_cycle) - gap)
                   : longest_opening(inspection->shut, period);
}

/* The same for windows that may vary. */
static Nanos room_at_most(const Inspection *inspection) {
    return room_every(inspection, inspection->shut.count > 0 ? inspection->shut.cycle : MAX_TIME);
}

static void report_no_room(const Inspection *inspection, const User *user, Nanos room) {
    const Checker *checker = inspection->checker;
    const Link *port = &checker->problem->links[inspection->link];
    const Flow *flow = user_flow(inspection, user);
    bool is_installed = port->schedule != NONE;
    const char *reason = arena_printf(
        checker->arena, "it needs %s every %s on link `%s`, but the link's %s leaves it at most %s",
        show_time(user->window).text, show_cycle(flow_exact_cycle(flow)).text,
        inspection_label(inspection), is_installed ? "schedule" : "free_gap", show_time(room).text);
    checker_blame(checker, user->flow,
                  checker_report(checker, E_PORT_HAS_NO_ROOM, flow->span, flow, reason));
    diag_note(checker->diag, port->span, "the flow cannot avoid this link");
    Nanos overrun = timing_overrun(checker->problem, inspection->link);
    if (overrun > 0 && user->window <= room + overrun) {
        diag_note(checker->diag, NO_SPAN,
                  "the gap after a frame of other traffic may run %s past its gate's closing",
                  show_time(overrun).text);
    }
    diag_help(checker->diag,
              is_installed ? "choose a cycle that is a multiple of the schedule's, send less, "
                             "or open the schedule for longer"
                           : "lengthen the cycle, send less, or shorten the gap");
    if (user->window <= room_at_most(inspection)) {
        advise_variation(checker->diag);
    }
    if (flow_train(flow) > 1 && timing_slot(checker->problem, flow, inspection->link) < room) {
        advise_frames_apart(flow, checker->diag);
    }
    if (!is_installed && user->window - user_avoidable_spread(inspection, user) <= room) {
        inspection_suggest_waiting(inspection);
    }
}

static bool check_room(Inspection *inspection) {
    Checker *checker = inspection->checker;
    Nanos gap = least_gap(checker->problem, inspection->link);
    PortHolds shut = inspection->shut;
    bool fits = true;
    for (size_t i = 0; i < inspection->users.count && (gap > 0 || shut.count > 0); i++) {
        User *user = &inspection->users.items[i];
        const Flow *flow = user_flow(inspection, user);
        checker->work += 16 * (int64_t)shut.count;
        if (checker_is_spent(checker)) {
            break;
        }
        Nanos room = flow_may_vary(flow) ? room_at_most(inspection)
                                         : room_every(inspection, flow_period(flow));
        if (user->window > room && user_is_bound(inspection, user) && user->window > room) {
            report_no_room(inspection, user, room);
            fits = false;
        }
    }
    return fits;
}

bool check_port(Inspection *inspection) {
    return check_room(inspection) && check_queues(inspection);
}
