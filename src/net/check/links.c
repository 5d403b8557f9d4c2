/* links.c: a link that a flow cannot avoid lies on its quickest route. So only links that
 * look wrong under the quickest routes are examined, and only there is it asked, at the price of a
 * path search, whether a flow could go around. */
#include "base/text.h"
#include "net/check/checker.h"
#include "net/codes.h"
#include "net/load.h"
#include "net/metric.h"

enum { MOST_FLOWS_NOTED = 8 };

/* Links searched and pairs compared, after which the check lets the rest pass. */
#define MOST_WORK INT64_C(200000000)

typedef enum { UNKNOWN, FREE, BOUND } Bond;

typedef struct {
    FlowId flow;
    Bond bond;
    Nanos window;
    int64_t share;
} User;

typedef VEC(User) Users;

typedef struct {
    const Checker *checker;
    LinkId link;
    Users users;
    int64_t work;
} Inspection;

static const Flow *flow_of(const Inspection *inspection, const User *user) {
    return &inspection->checker->problem->flows[user->flow];
}

static const char *label(const Inspection *inspection) {
    return link_label(inspection->checker->problem, inspection->link, inspection->checker->arena);
}

/* Whether the user is proved to have no way around the link. */
static bool is_bound(Inspection *inspection, User *user) {
    const Problem *problem = inspection->checker->problem;
    const Flow *flow = flow_of(inspection, user);
    const Link *link = &problem->links[inspection->link];
    if ((link->from == flow->source && problem->nodes[link->from].out.count == 1) ||
        (link->to == flow->destination && problem->nodes[link->to].in.count == 1)) {
        user->bond = BOUND;
    }
    if (user->bond == UNKNOWN && inspection->work < MOST_WORK) {
        inspection->work += problem->link_count;
        bool avoidable =
            router_can_avoid(inspection->checker->router, user->flow, inspection->link);
        user->bond = avoidable ? FREE : BOUND;
    }
    return user->bond == BOUND;
}

/* The bound users' summed share if that passes `limit`; otherwise some sum that does not. */
static int64_t bound_share(Inspection *inspection, int64_t limit) {
    int64_t total = 0;
    for (size_t i = 0; i < inspection->users.count; i++) {
        total += inspection->users.items[i].share;
    }
    for (size_t i = 0; i < inspection->users.count && total > limit; i++) {
        User *user = &inspection->users.items[i];
        total -= is_bound(inspection, user) ? 0 : user->share;
    }
    return total;
}

static int by_falling_share(const void *a, const void *b) {
    const User *first = a;
    const User *second = b;
    return first->share != second->share ? COMPARE(second->share, first->share)
                                         : COMPARE(first->flow, second->flow);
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
        if (user->bond != BOUND || user->share == 0) {
            continue;
        }
        checker_blame(checker, user->flow, reason);
        count++;
        if (sum <= limit && fewest++ < MOST_FLOWS_NOTED) {
            Shown share = as_percent ? show_percent(user->share, FULL_LOAD)
                                     : show_decimal(user->share, checker->problem->metric_scale);
            diag_note(checker->diag, flow_of(inspection, user)->span, "flow `%s` brings %s",
                      flow_of(inspection, user)->name, share.text);
        }
        sum += user->share;
    }
    if (count > fewest || fewest > MOST_FLOWS_NOTED) {
        diag_note(checker->diag, NO_SPAN,
                  "the fewest flows that overload the link are the largest %zu of %zu", fewest,
                  count);
    }
}

static bool check_time(Inspection *inspection) {
    const Checker *checker = inspection->checker;
    for (size_t i = 0; i < inspection->users.count; i++) {
        User *user = &inspection->users.items[i];
        user->share = load_share(user->window, flow_of(inspection, user)->cycle);
    }
    VEC_SORT(&inspection->users, by_falling_share);
    int64_t load = bound_share(inspection, FULL_LOAD);
    if (load <= FULL_LOAD) {
        return true;
    }
    const char *reason =
        arena_printf(checker->arena, "link `%s` is loaded to %s by flows that cannot avoid it",
                     label(inspection), show_percent(load, FULL_LOAD).text);
    diag_error(checker->diag, E_LINK_OVERLOADED, checker->problem->links[inspection->link].span,
               "%s", reason);
    blame_bound_users(inspection, reason, FULL_LOAD, true);
    diag_help(checker->diag, "raise the link's rate, add another way, or send less over it");
    return false;
}

/* The sum of the means is a floor for the peak, and so is any one flow's largest value. */
static void check_metric(Inspection *inspection) {
    const Checker *checker = inspection->checker;
    const Link *link = &checker->problem->links[inspection->link];
    const User *too_large = NULL;
    for (size_t i = 0; i < inspection->users.count && !too_large; i++) {
        User *user = &inspection->users.items[i];
        bool over = metric_largest(flow_of(inspection, user)) > link->metric_limit;
        too_large = over && is_bound(inspection, user) ? user : NULL;
    }
    for (size_t i = 0; i < inspection->users.count; i++) {
        User *user = &inspection->users.items[i];
        const Flow *flow = flow_of(inspection, user);
        user->share = !too_large ? metric_mean(flow) : user == too_large ? metric_largest(flow) : 0;
    }
    VEC_SORT(&inspection->users, by_falling_share);
    int64_t sum = bound_share(inspection, link->metric_limit);
    if (sum <= link->metric_limit) {
        return;
    }
    int64_t scale = checker->problem->metric_scale;
    const char *reason = arena_printf(
        checker->arena,
        "link `%s` has a metric_limit of %s, but flows that cannot avoid it bring at least %s",
        label(inspection), show_decimal(link->metric_limit, scale).text,
        show_decimal(sum, scale).text);
    diag_error(checker->diag, E_METRIC_OVER_LIMIT, link->span, "%s", reason);
    blame_bound_users(inspection, reason, link->metric_limit, false);
    diag_help(checker->diag, "raise the limit, or add another way");
}

static void report_clash(const Inspection *inspection, const User *a, const User *b) {
    const Checker *checker = inspection->checker;
    const Flow *first = flow_of(inspection, a);
    const Flow *second = flow_of(inspection, b);
    const char *reason = arena_printf(
        checker->arena, "flows `%s` and `%s` cannot avoid link `%s`, and can never share it",
        first->name, second->name, label(inspection));
    diag_error(checker->diag, E_CYCLES_CLASH, first->span, "%s", reason);
    diag_note(checker->diag, second->span,
              "their windows take %s + %s, but their cycles of %s and %s line up every %s",
              show_time(a->window).text, show_time(b->window).text, show_time(first->cycle).text,
              show_time(second->cycle).text, show_time(gcd64(first->cycle, second->cycle)).text);
    diag_help(checker->diag, "choose cycles whose greatest common divisor is at least %s",
              show_time(a->window + b->window).text);
    checker_blame(checker, a->flow, reason);
    checker_blame(checker, b->flow, reason);
}

static void check_pairs(Inspection *inspection) {
    User *users = inspection->users.items;
    size_t count = inspection->users.count;
    Nanos common = 0;
    for (size_t i = 0; i < count; i++) {
        common = gcd64(flow_of(inspection, &users[i])->cycle, common);
        users[i].share = users[i].window;
    }
    VEC_SORT(&inspection->users, by_falling_share);
    for (User *a = users; a < users + count && inspection->work < MOST_WORK; a++) {
        for (User *b = a + 1;
             b < users + count && a->window + b->window > common && a->bond != FREE; b++) {
            Nanos period = gcd64(flow_of(inspection, a)->cycle, flow_of(inspection, b)->cycle);
            inspection->work += 4;
            if (a->window + b->window > period && is_bound(inspection, a) &&
                is_bound(inspection, b)) {
                report_clash(inspection, a, b);
                return;
            }
        }
    }
}

/* The users of every link that may be wrong, by link; NULL if there is no such link. */
static Users *collect_suspects(const Checker *checker, const LinkLoad *loads) {
    const Problem *problem = checker->problem;
    Nanos common = 0;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        common = gcd64(problem->flows[flow].cycle, common);
    }
    Users *users = NULL;
    for (LinkId link = 0; link < problem->link_count; link++) {
        const LinkLoad *load = &loads[link];
        if (load->load > FULL_LOAD || load->metric > problem->links[link].metric_limit ||
            (load->flow_count > 1 && 2 * load->longest_window > common)) {
            users = users ? users : MEM_ARRAY(Users, problem->link_count);
            VEC_RESERVE(&users[link], load->flow_count);
        }
    }
    for (FlowId flow = 0; users && flow < problem->flow_count; flow++) {
        const Route *route = router_candidate(checker->router, flow, 0);
        for (uint32_t i = 0; route && i < route->hop_count; i++) {
            if (users[route->hops[i].link].items) {
                VEC_PUSH(&users[route->hops[i].link],
                         (User){.flow = flow, .window = route->hops[i].window});
            }
        }
    }
    return users;
}

bool check_links(const Checker *checker) {
    const Problem *problem = checker->problem;
    LinkLoad *loads = load_on_quickest_routes(problem, checker->router);
    Users *suspects = collect_suspects(checker, loads);
    Inspection inspection = {.checker = checker};
    bool crowded = false;
    for (LinkId link = 0; suspects && link < problem->link_count; link++) {
        inspection.link = link;
        inspection.users = suspects[link];
        crowded |= loads[link].load > FULL_LOAD;
        if (inspection.users.count > 0 && check_time(&inspection)) {
            check_pairs(&inspection);
        }
        if (loads[link].metric > problem->links[link].metric_limit) {
            check_metric(&inspection);
        }
        VEC_FREE(&inspection.users);
    }
    free(suspects);
    free(loads);
    return crowded;
}
