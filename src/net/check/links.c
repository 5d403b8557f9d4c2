/* links.c: finds the links that look wrong under the first candidates, and inspects them. */
#include "net/check/users.h"
#include "net/load.h"

/* What the first candidates show of the whole network. */
typedef struct {
    LinkLoad *loads;
    Nanos common_cycle; /* divides all others */
    Nanos hyper_cycle;
} Survey;

static int64_t room_of(const Problem *problem, const Survey *survey, LinkId link) {
    return FULL_LOAD - port_gap_share(problem, link, survey->hyper_cycle);
}

/* Version 1 leaves a clash of fixed phases to the engines, which explain it. */
static bool is_pressed(const Problem *problem, const Survey *survey, LinkId link) {
    return problem->version > 1 &&
           (survey->loads[link].density > FULL_LOAD || problem->links[link].schedule != NONE);
}

static bool is_suspect(const Problem *problem, const Survey *survey, LinkId link) {
    const LinkLoad *load = &survey->loads[link];
    const Link *port = &problem->links[link];
    if (load->flow_count == 0) {
        return false;
    }
    return is_pressed(problem, survey, link) || load->load > room_of(problem, survey, link) ||
           load->metric > port->metric_limit ||
           priority_count(load->fixed_priorities) > link_scheduled_classes(port) ||
           (load->flow_count > 1 && 2 * load->longest_window > survey->common_cycle) ||
           (port->free_gap > 0 &&
            load->longest_window + port->free_gap + timing_overrun(problem, link) >
                min64(survey->common_cycle, port->max_gate_cycle));
}

static void inspect(Inspection *inspection, const Survey *survey) {
    const Problem *problem = inspection->checker->problem;
    LinkId link = inspection->link;
    Arena arena = {0};
    inspection->shut = port_shut_times(inspection, &arena);
    int64_t room = room_of(problem, survey, link) - port_shut_share(inspection);
    if (check_port(inspection) && check_time(inspection, room) && check_pairs(inspection) &&
        is_pressed(problem, survey, link)) {
        check_intervals(inspection);
    }
    if (survey->loads[link].metric > problem->links[link].metric_limit) {
        check_metric(inspection);
    }
    arena_free(&arena);
}

bool check_links(Checker *checker) {
    const Problem *problem = checker->problem;
    Survey survey = {load_on_quickest_routes(problem, checker->router, checker->budget), 0,
                     problem_may_vary(problem) ? UNLIMITED : problem_hyper_cycle(problem)};
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        survey.common_cycle = flow_common_divisor(&problem->flows[flow], survey.common_cycle);
    }
    Users *suspects = NULL;
    bool crowded = false;
    for (LinkId link = 0; link < problem->link_count; link++) {
        crowded |= survey.loads[link].load > FULL_LOAD;
        if (is_suspect(problem, &survey, link)) {
            suspects = suspects ? suspects : MEM_ARRAY(Users, problem->link_count);
            VEC_RESERVE(&suspects[link], survey.loads[link].flow_count);
        }
    }
    if (suspects) {
        users_collect(checker, suspects);
    }
    for (LinkId link = 0; suspects && link < problem->link_count; link++) {
        Inspection inspection = {checker, link, suspects[link], {0}};
        if (inspection.users.count > 0 && !budget_spent(checker->budget)) {
            inspect(&inspection, &survey);
        }
        VEC_FREE(&inspection.users);
    }
    free(suspects);
    free(survey.loads);
    return crowded;
}
