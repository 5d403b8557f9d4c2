/* schedule.c: a frame passes an installed schedule while that is open, or waits while it is shut
 * and starts as it opens. Each time of the schedule is widened by the frame's own hold and rounded
 * only then, so that no plan is lost to the tick. */
#include "model/formulation/unwrapped/stages.h"

/* A time of the frame that keeps clear of some of the schedule's. */
typedef struct {
    const char *families[3]; /* as in ApartNames */
    Guards guards;
    Time start;
    Time end;
    Interval reach; /* beyond those two */
} Clearance;

static void keep_clear(const FlowBuilder *builder, const LinkVisit *visit, const Clearance *own,
                       Interval time, size_t index) {
    Formulator *formulator = builder->formulator;
    const Problem *problem = builder->problem;
    Nanos last_before = floor_div(time.start - own->reach.end, problem->tick) * problem->tick;
    Nanos first_after = round_up(time.end - own->reach.start, problem->tick);
    Hold barred = {{NONE, last_before},
                   {NONE, first_after},
                   first_after - last_before,
                   problem->schedules[problem->links[visit_link(visit)].schedule].cycle};
    if (time.start == time.end) {
        return;
    }
    if (builder->rules.is_trial) {
        rules_units(&builder->rules, barred.start.offset);
        rules_units(&builder->rules, barred.end.offset);
        rules_units(&builder->rules, barred.cycle);
        formulator->network->flow_terms += TERMS_PER_PAIR;
        return;
    }
    NumberText number = numeral(index);
    const char *parts[] = {builder->vars->copies[visit->copy].label,
                           formulator->labels.links[visit_link(visit)], number.text, NULL};
    Hold held = {own->start, own->end, 0, builder->vars->period};
    rules_keep_apart(&builder->rules,
                     (ApartNames){own->families[0], own->families[1], own->families[2], parts},
                     own->guards, &barred, &held);
}

static void pass_while_open(const FlowBuilder *builder, const LinkVisit *visit,
                            const Schedule *schedule) {
    Clearance gate = {{"kshut", "aftershut", "beforeshut"},
                      WHEN(visit_used(visit), IS_CLEAR(visit->waits)),
                      visit->earliest,
                      visit->latest,
                      unwrapped_gate_reach(builder, visit, false)};
    for (size_t i = 0; i < schedule->open_count && !formulator_stopped(builder->formulator); i++) {
        keep_clear(builder, visit, &gate,
                   holds_between_openings(builder->problem, visit_link(visit), i), i);
    }
}

static void wait_while_shut(const FlowBuilder *builder, const LinkVisit *visit,
                            const Schedule *schedule) {
    const Problem *problem = builder->problem;
    LinkId link = visit_link(visit);
    Clearance gate = {
        {"kshutw", "aftershutw", "beforeshutw"},
        WHEN(IS_SET(visit->waits)),
        visit->earliest,
        visit->latest,
        {timing_opening_slack(problem, link), unwrapped_gate_reach(builder, visit, true).end}};
    Clearance wait = {{"kopen", "afteropen", "beforeopen"},
                      WHEN(IS_SET(visit->waits)),
                      visit->ready_earliest,
                      visit->earliest,
                      {-holds_queue_lead(problem, builder->flow, link), 0}};
    for (size_t i = 0; i < schedule->open_count && !formulator_stopped(builder->formulator); i++) {
        keep_clear(builder, visit, &gate, holds_shut_after(schedule, i), i);
        keep_clear(builder, visit, &wait, schedule->open[i], i);
    }
}

void unwrapped_keep_to_schedules(FlowBuilder *builder) {
    for (uint32_t i = 0; i < builder->vars->visit_count; i++) {
        const LinkVisit *visit = &builder->vars->visits[i];
        uint32_t installed = builder->problem->links[visit_link(visit)].schedule;
        if (installed == NONE) {
            continue;
        }
        const Schedule *schedule = &builder->problem->schedules[installed];
        if (schedule->open_count == 0) {
            rules_forbid(&builder->rules, visit_name(builder, "shut", visit),
                         WHEN(visit_used(visit)));
        }
        pass_while_open(builder, visit, schedule);
        if (visit->waits != NONE) {
            wait_while_shut(builder, visit, schedule);
        }
    }
}
