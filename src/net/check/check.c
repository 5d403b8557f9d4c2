#include "net/check/check.h"

#include "base/text.h"
#include "net/check/checker.h"
#include "net/codes.h"
#include "net/congestion.h"
#include "net/instances.h"
#include "net/load.h"
#include "net/metric.h"

#include <inttypes.h>

enum { MOST_LINKS_NOTED = 4 };

/* Listeners times copies times links: each path of each copy is a search of the whole network. */
enum { MOST_COPY_WORK = 20000000 };

static int64_t time_demand(const Problem *problem, const Flow *flow, LinkId link) {
    Nanos time = instances_wire_time(problem, flow, link, timing_window(problem, flow, link));
    return flow->redundancy * load_of_flow(flow, time);
}

static void check_network(const Checker *checker) {
    const Problem *problem = checker->problem;
    IdVec links = {0};
    int64_t load =
        congestion_bound(problem, checker->router, time_demand, FULL_LOAD, checker->budget, &links);
    if (load > FULL_LOAD && links.count > 0) {
        int64_t tenths = load / (FULL_LOAD / 1000); /* of a percent */
        const char *reason =
            arena_printf(checker->arena, "whatever the routes, some link is loaded to %s %s%%",
                         tenths > 1000 ? "at least" : "over", show_decimal(tenths, 10).text);
        diag_error(checker->diag, E_NETWORK_OVERLOADED, problem->links[links.items[0]].span, "%s",
                   reason);
        Out list = out_to_memory();
        for (size_t i = 0; i < links.count && i < MOST_LINKS_NOTED; i++) {
            out_printf(&list, "%s`%s`", i ? ", " : "",
                       link_label(problem, links.items[i], checker->arena));
        }
        diag_note(checker->diag, NO_SPAN, "the bottleneck is %s%s", out_text(&list),
                  links.count > MOST_LINKS_NOTED ? " and others" : "");
        out_discard(&list);
        diag_help(checker->diag, "add capacity across these links, or send less over them");
        for (FlowId flow = 0; flow < problem->flow_count; flow++) {
            checker_blame(checker, flow, reason);
        }
    }
    VEC_FREE(&links);
}

bool check_problem(const Problem *problem, Router *router, const Budget *budget, Diag *diag,
                   const char **reasons, Arena *arena) {
    Checker checker = {
        problem, router, budget, diag, reasons, arena, .floors = {.problem = problem}};
    size_t errors = diag->error_count;
    router_find_ahead(router, budget);
    check_flows(&checker);
    if (problem->ties) {
        check_chains(&checker);
        check_tasks(&checker);
        check_constraints(&checker);
    }
    if (check_links(&checker) && diag->error_count == errors && !budget_spent(budget)) {
        check_network(&checker);
    }
    VEC_FREE(&checker.refused);
    floors_free(&checker.floors);
    return diag->error_count == errors;
}

static bool check_cells(const Problem *problem, Diag *diag) {
    if (metric_cell_count(problem) <= MAX_METRIC_CELLS) {
        return true;
    }
    const Flow *last = &problem->flows[problem->flow_count - 1];
    while (last->metric_count <= 1) {
        last--;
    }
    diag_error(diag, E_TOO_MANY_CELLS, last->span,
               "the list metrics have more than %" PRId64 " cells in their common period",
               MAX_METRIC_CELLS);
    diag_help(diag, "give these flows cycles that divide one another, shorter lists, or scalars");
    return false;
}

bool check_limits(const Problem *problem, Diag *diag) {
    for (const Flow *flow = problem->flows; flow < problem->flows + problem->flow_count; flow++) {
        if (flow->redundancy == 1) {
            continue;
        }
        int64_t most = max64(1, MOST_COPY_WORK / max64(1, problem->link_count) / flow->redundancy);
        if (flow->listeners.count > most) {
            diag_error(diag, E_TOO_MANY_PATHS, flow->span,
                       "flow `%s` has %u listeners, but with %u copies on %u links it can have at "
                       "most %" PRId64,
                       flow->name, flow->listeners.count, flow->redundancy, problem->link_count,
                       most);
            diag_help(diag, "split it into flows with fewer listeners");
            return false;
        }
    }
    return check_cells(problem, diag);
}
