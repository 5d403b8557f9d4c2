/* intervals.c: a frame cannot reach a link before its release and the way there, and must leave it
 * in time for the rest of its way. So each of its windows is an operation between two instants. */
#include "base/text.h"
#include "net/check/check.h"
#include "net/check/lateness.h"
#include "net/check/users.h"
#include "net/codes.h"
#include "net/instances.h"
#include "net/load.h"

enum { MOST_FLOWS_NOTED = 4, MOST_REPEATS = 4096, WORK_OF_A_TASK = 64, MOST_ROUNDS = 8 };

static void add_operations(const Inspection *inspection, uint32_t index, Interval within,
                           Operations *operations) {
    const User *user = &inspection->users.items[index];
    Nanos length = user->window + instances_lag(inspection->checker->problem,
                                                user_flow(inspection, user), inspection->link);
    for (uint32_t copy = 0; copy < user->copies; copy++) {
        VEC_PUSH(operations, (Operation){within, length, index});
    }
}

/* How far to follow the cycles: twice round their common one, if that makes few enough operations.
 */
static Nanos horizon_of(const Inspection *inspection, PortHolds shut) {
    Nanos common = shut.count > 0 ? shut.cycle : 1;
    int64_t rate = shut.count > 0 ? (int64_t)shut.count * (MAX_TIME / shut.cycle) : 0;
    for (size_t i = 0; i < inspection->users.count; i++) {
        const Flow *flow = user_flow(inspection, &inspection->users.items[i]);
        if (load_last_delivery(flow) != UNLIMITED) {
            common = capped_lcm(common, flow_period(flow));
            rate = capped_add(rate, MAX_TIME / flow->cycle);
        }
    }
    return min64(capped_mul(common, 2), max64(1, MOST_REPEATS * MAX_TIME / max64(1, rate)));
}

static void list_operations(const Inspection *inspection, Operations *operations) {
    PortHolds shut = inspection->shut;
    Nanos horizon = horizon_of(inspection, shut);
    for (uint32_t i = 0; i < inspection->users.count; i++) {
        const User *user = &inspection->users.items[i];
        const Flow *flow = user_flow(inspection, user);
        Nanos last = load_last_delivery(flow);
        Cycle cycle = flow_exact_cycle(flow);
        for (int64_t k = 0; last != UNLIMITED && cycles_floor(cycle, k) < horizon; k++) {
            add_operations(inspection, i,
                           (Interval){cycles_floor(cycle, k) + user->head,
                                      cycles_ceil(cycle, k) + last - user->tail},
                           operations);
        }
    }
    for (Nanos start = 0; shut.count > 0 && start < horizon; start += shut.cycle) {
        for (const Interval *time = shut.windows; time < shut.windows + shut.count; time++) {
            Interval within = {start + time->start, start + time->end};
            VEC_PUSH(operations, (Operation){within, time->end - time->start, NONE});
        }
    }
}

/* Each flow's first frame, due so that its lateness is its time of delivery. */
static void list_first_operations(const Inspection *inspection, Operations *operations) {
    for (uint32_t i = 0; i < inspection->users.count; i++) {
        const User *user = &inspection->users.items[i];
        add_operations(inspection, i, (Interval){user->head, -user->tail}, operations);
    }
}

/* Examines the users in the worst interval until all in it have been. Returns a lateness that is
 * proved, or else one of at most `harmless`. */
static Lateness prove_lateness(Inspection *inspection, void list(const Inspection *, Operations *),
                               Nanos harmless, Operations *operations) {
    for (int round = 0; !checker_is_spent(inspection->checker); round++) {
        operations->count = 0;
        list(inspection, operations);
        inspection->checker->work += WORK_OF_A_TASK * (int64_t)operations->count;
        Lateness worst = lateness_of(operations);
        bool is_settled = true;
        for (size_t i = 0; i < operations->count && worst.lateness > harmless; i++) {
            const Operation *operation = &operations->items[i];
            if (operation->owner != NONE &&
                (round >= MOST_ROUNDS || operation_lies_within(operation, worst.interval))) {
                User *user = &inspection->users.items[operation->owner];
                is_settled &= user->is_timed;
                user_is_bound_in_time(inspection, user);
            }
        }
        if (is_settled) {
            return worst;
        }
    }
    return (Lateness){.lateness = harmless};
}

/* Sets each user's share to the number of its windows in the interval. Returns the shut time. */
static Nanos count_windows(Inspection *inspection, const Operations *operations,
                           Interval interval) {
    Nanos shut = 0;
    for (size_t i = 0; i < inspection->users.count; i++) {
        inspection->users.items[i].share = 0;
    }
    for (const Operation *operation = operations->items;
         operation < operations->items + operations->count; operation++) {
        if (operation_lies_within(operation, interval) && operation->owner == NONE) {
            shut += operation->length;
        } else if (operation_lies_within(operation, interval)) {
            inspection->users.items[operation->owner].share++;
        }
    }
    return shut;
}

static void report(Inspection *inspection, const Operations *operations, Lateness worst) {
    const Checker *checker = inspection->checker;
    Interval interval = worst.interval;
    Nanos room = interval.end - interval.start - count_windows(inspection, operations, interval);
    const char *reason = arena_printf(
        checker->arena,
        "the frames that must cross link `%s` between %s and %s need %s, but have only %s",
        inspection_label(inspection), show_time(interval.start).text, show_time(interval.end).text,
        show_time(room + worst.lateness).text, show_time(room).text);
    diag_error(checker->diag, E_INTERVAL_OVERLOADED, checker->problem->links[inspection->link].span,
               "%s", reason);
    size_t count = 0;
    Nanos spread = 0;
    for (size_t i = 0; i < inspection->users.count; i++) {
        const User *user = &inspection->users.items[i];
        if (user->share == 0) {
            continue;
        }
        checker_blame(checker, user->flow, reason);
        spread += user->share * user_avoidable_spread(inspection, user);
        if (count++ < MOST_FLOWS_NOTED) {
            diag_note(
                checker->diag, user_flow(inspection, user)->span, "flow `%s` needs %s of that",
                user_flow(inspection, user)->name,
                show_time(user->share * (user->window + instances_lag(checker->problem,
                                                                      user_flow(inspection, user),
                                                                      inspection->link)))
                    .text);
        }
    }
    if (count > MOST_FLOWS_NOTED) {
        diag_note(checker->diag, NO_SPAN, "%zu flows take part", count);
    }
    diag_help(checker->diag, "give them %s more, by an earlier `release` or a later `due`",
              show_time(worst.lateness).text);
    if (spread >= worst.lateness) {
        inspection_suggest_waiting(inspection);
    }
}

bool check_intervals(Inspection *inspection) {
    Operations operations = {0};
    Lateness worst = prove_lateness(inspection, list_operations, 0, &operations);
    if (worst.lateness > 0) {
        report(inspection, &operations, worst);
    }
    VEC_FREE(&operations);
    return worst.lateness <= 0;
}

Nanos makespan_floor(const Problem *problem, Router *router, const Budget *budget) {
    Checker checker = {problem, router, budget, .floors = {.problem = problem}};
    Nanos floor = 0;
    for (FlowId flow = 0; flow < problem->flow_count && !budget_spent(budget); flow++) {
        Nanos phase = timing_earliest_phase(problem, &problem->flows[flow]);
        floor = max64(floor, capped_add(phase, router_least_latency(router, flow)));
    }
    Users *users = MEM_ARRAY(Users, problem->link_count);
    for (LinkId link = 0; link < problem->link_count; link++) {
        VEC_RESERVE(&users[link], 1);
    }
    users_collect(&checker, users);
    Heap busiest = {0};
    for (LinkId link = 0; link < problem->link_count; link++) {
        heap_push(&busiest, (HeapItem){-(int64_t)users[link].count, link, link});
    }
    Operations operations = {0};
    while (busiest.count > 0) {
        LinkId link = heap_pop(&busiest).id;
        Inspection inspection = {&checker, link, users[link], {0}};
        floor = max64(
            floor, prove_lateness(&inspection, list_first_operations, floor, &operations).lateness);
        VEC_FREE(&inspection.users);
    }
    VEC_FREE(&operations);
    VEC_FREE(&busiest);
    free(users);
    floors_free(&checker.floors);
    return floor;
}
