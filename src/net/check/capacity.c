/* capacity.c: whether a link has time for the flows that cannot avoid it, and room for their
 * metric.
 */
#include "base/text.h"
#include "net/check/advice.h"
#include "net/check/users.h"
#include "net/codes.h"
#include "net/instances.h"
#include "net/load.h"
#include "net/metric.h"

enum { MOST_FLOWS_NOTED = 8 };

/* Of one of the user's copies. */
typedef int64_t Share(const Inspection *inspection, const User *user);

static int64_t time_share(const Inspection *inspection, const User *user) {
    const Flow *flow = user_flow(inspection, user);
    return load_of_flow(flow, instances_wire_time(inspection->checker->problem, flow,
                                                  inspection->link, user->window));
}

static int64_t mean_metric(const Inspection *inspection, const User *user) {
    return metric_mean(user_flow(inspection, user));
}

/* The bound users' summed share if that passes `limit`; otherwise some sum that does not. */
static int64_t bound_share(Inspection *inspection, Share *share_of, int64_t limit) {
    Users *users = &inspection->users;
    int64_t total = 0;
    for (User *user = users->items; user < users->items + users->count; user++) {
        user->share = user->copies * share_of(inspection, user);
        total += user->share;
    }
    users_sort_by_falling_share(users);
    for (User *user = users->items; user < users->items + users->count && total > limit; user++) {
        total -= user->share;
        user->share =
            user_is_bound(inspection, user) ? user->copies * share_of(inspection, user) : 0;
        total += user->share;
    }
    if (total > limit) {
        users_sort_by_falling_share(users);
    }
    return total;
}

/* Users come by falling share, so the first that together pass `limit` are the fewest that do. */
static void blame_bound_users(const Inspection *inspection, const char *reason, int64_t limit,
                              bool as_percent) {
    const Checker *checker = inspection->checker;
    size_t count = 0;
    size_t fewest = 0;
    int64_t sum = 0;
    for (size_t i = 0; i < inspection->users.count; i++) {
        const User *user = &inspection->users.items[i];
        if (user->share == 0) {
            continue;
        }
        checker_blame(checker, user->flow, reason);
        count++;
        if (sum <= limit && fewest++ < MOST_FLOWS_NOTED) {
            Shown share = as_percent ? show_percent(user->share, FULL_LOAD)
                                     : show_decimal(user->share, checker->problem->metric_scale);
            diag_note(checker->diag, user_flow(inspection, user)->span, "flow `%s` brings %s",
                      user_flow(inspection, user)->name, share.text);
        }
        sum += user->share;
    }
    if (count > fewest || fewest > MOST_FLOWS_NOTED) {
        diag_note(checker->diag, NO_SPAN,
                  "the fewest flows that overload the link are the largest %zu of %zu", fewest,
                  count);
    }
}

static int64_t avoidable_share(const Inspection *inspection) {
    int64_t sum = 0;
    for (size_t i = 0; i < inspection->users.count; i++) {
        const User *user = &inspection->users.items[i];
        sum += user->copies *
               load_of_flow(user_flow(inspection, user), user_avoidable_spread(inspection, user));
    }
    return sum;
}

bool check_time(Inspection *inspection, int64_t room) {
    const Checker *checker = inspection->checker;
    const Link *link = &checker->problem->links[inspection->link];
    int64_t load = bound_share(inspection, time_share, room);
    if (load <= room) {
        return true;
    }
    const char *reason =
        arena_printf(checker->arena, "link `%s` is loaded to %s by flows that cannot avoid it",
                     inspection_label(inspection), show_percent(load, FULL_LOAD).text);
    if (room < FULL_LOAD) {
        reason = arena_printf(checker->arena, "%s, and its %s takes %s", reason,
                              link->schedule != NONE ? "schedule" : "free_gap",
                              show_percent(FULL_LOAD - room, FULL_LOAD).text);
    }
    diag_error(checker->diag, E_LINK_OVERLOADED, link->span, "%s", reason);
    blame_bound_users(inspection, reason, room, true);
    diag_help(checker->diag, "raise the link's rate, add another way, or send less over it");
    if (link->schedule == NONE && load - avoidable_share(inspection) <= room) {
        inspection_suggest_waiting(inspection);
    }
    return false;
}

/* Gives a bound user whose largest value passes the limit that as its share, and the others none.
 * Returns that value, or 0. */
static int64_t single_out_too_large(Inspection *inspection, int64_t limit) {
    int64_t found = 0;
    for (size_t i = 0; i < inspection->users.count; i++) {
        User *user = &inspection->users.items[i];
        int64_t largest = metric_largest(user_flow(inspection, user));
        user->share = !found && largest > limit && user_is_bound(inspection, user) ? largest : 0;
        found += user->share;
    }
    return found;
}

static int64_t least_metric(const Inspection *inspection, const User *user) {
    const Flow *flow = user_flow(inspection, user);
    int64_t least = metric_largest(flow);
    for (uint32_t cell = 0; cell < flow->metric_count; cell++) {
        least = min64(least, flow->metric[cell]);
    }
    return least;
}

static int64_t metric_swing(const Inspection *inspection, const User *user) {
    return metric_largest(user_flow(inspection, user)) - least_metric(inspection, user);
}

/* As bound_share, for the instant at which one list has its largest value: the others then bring at
 * least their smallest. */
static int64_t share_at_a_peak(Inspection *inspection, int64_t limit) {
    Users *users = &inspection->users;
    FlowId peaking = NONE;
    int64_t swing = 0;
    for (User *user = users->items; user < users->items + users->count; user++) {
        if (metric_swing(inspection, user) > swing && user_is_bound(inspection, user)) {
            peaking = user->flow;
            swing = metric_swing(inspection, user);
        }
    }
    int64_t sum = swing ? swing + bound_share(inspection, least_metric, limit - swing) : 0;
    for (User *user = users->items; user < users->items + users->count; user++) {
        user->share += user->flow == peaking ? swing : 0;
    }
    users_sort_by_falling_share(users);
    return sum;
}

/* The sum of the means is a floor for the peak, and so is any one flow's largest value. */
bool check_metric(Inspection *inspection) {
    const Checker *checker = inspection->checker;
    const Link *link = &checker->problem->links[inspection->link];
    int64_t sum = single_out_too_large(inspection, link->metric_limit);
    sum = sum ? sum : bound_share(inspection, mean_metric, link->metric_limit);
    sum = sum > link->metric_limit ? sum : share_at_a_peak(inspection, link->metric_limit);
    if (sum <= link->metric_limit) {
        return true;
    }
    int64_t scale = checker->problem->metric_scale;
    const char *reason = arena_printf(
        checker->arena,
        "link `%s` has a metric_limit of %s, but flows that cannot avoid it bring at least %s",
        inspection_label(inspection), show_decimal(link->metric_limit, scale).text,
        show_decimal(sum, scale).text);
    diag_error(checker->diag, E_METRIC_OVER_LIMIT, link->span, "%s", reason);
    blame_bound_users(inspection, reason, link->metric_limit, false);
    diag_help(checker->diag, "raise the limit, or add another way");
    return false;
}

static void report_clash(const Inspection *inspection, const User *a, const User *b) {
    const Checker *checker = inspection->checker;
    const Flow *first = user_flow(inspection, a);
    const Flow *second = user_flow(inspection, b);
    Nanos step = flows_common_step(checker->problem, first, second);
    const char *reason = arena_printf(checker->arena,
                                      "flows `%s` and `%s` cannot avoid link `%s`, and can never "
                                      "share it with the same windows in every cycle",
                                      first->name, second->name, inspection_label(inspection));
    diag_error(checker->diag, E_CYCLES_CLASH, first->span, "%s", reason);
    diag_note(checker->diag, second->span,
              "their windows take %s + %s, but their cycles of %s and %s line up every %s",
              show_time(a->window).text, show_time(b->window).text,
              show_cycle(flow_exact_cycle(first)).text, show_cycle(flow_exact_cycle(second)).text,
              show_time(step).text);
    advise_on_clash(checker->problem, inspection->link, (const Flow *[]){first, second},
                    (Nanos[]){a->window, b->window}, checker->diag);
    Nanos spread = user_avoidable_spread(inspection, a) + user_avoidable_spread(inspection, b);
    if (a->window + b->window - spread <= step) {
        inspection_suggest_waiting(inspection);
    }
    checker_blame(checker, a->flow, reason);
    checker_blame(checker, b->flow, reason);
}

static bool must_clash(const Inspection *inspection, User *a, User *b) {
    Nanos period = flows_common_step(inspection->checker->problem, user_flow(inspection, a),
                                     user_flow(inspection, b));
    inspection->checker->work += 4;
    if (a->window + b->window <= period) {
        return false;
    }
    bool are_bound = user_is_bound(inspection, a) && user_is_bound(inspection, b);
    return are_bound && a->window + b->window > period;
}

bool check_pairs(Inspection *inspection) {
    User *users = inspection->users.items;
    size_t count = inspection->users.count;
    Nanos common = 0;
    for (size_t i = 0; i < count; i++) {
        common = flow_common_divisor(user_flow(inspection, &users[i]), common);
        users[i].share = users[i].window;
    }
    users_sort_by_falling_share(&inspection->users);
    for (User *a = users; a < users + count && !checker_is_spent(inspection->checker); a++) {
        for (User *b = a + 1; b < users + count && a->share + b->share > common && a->copies; b++) {
            if (must_clash(inspection, a, b)) {
                report_clash(inspection, a, b);
                return false;
            }
        }
    }
    return true;
}
