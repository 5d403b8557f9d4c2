/* schedule.c: a frame passes an installed schedule while that is open. Each shut time is widened by
 * the frame's own gate hold and rounded only then, so that no plan is lost to the tick. */
#include "model/formulation/unwrapped/stages.h"

static void keep_clear(const FlowBuilder *builder, const LinkVisit *visit, const Hold *barred,
                       size_t index) {
    Formulator *formulator = builder->formulator;
    if (builder->rules.is_trial) {
        rules_units(&builder->rules, barred->start.offset);
        rules_units(&builder->rules, barred->end.offset);
        rules_units(&builder->rules, barred->cycle);
        formulator->network->flow_terms += TERMS_PER_PAIR;
        return;
    }
    NumberText number = numeral(index);
    const char *parts[] = {builder->vars->copies[visit->copy].label,
                           formulator->labels.links[visit_link(visit)], number.text, NULL};
    Hold starts = {visit->earliest, visit->latest, 0, builder->vars->period};
    rules_keep_apart(&builder->rules, (ApartNames){"kshut", "aftershut", "beforeshut", parts},
                     WHEN(visit_used(visit)), barred, &starts);
}

static void keep_to_schedule(const FlowBuilder *builder, const LinkVisit *visit,
                             const Schedule *schedule) {
    Nanos tick = builder->problem->tick;
    Interval gate = unwrapped_gate_reach(builder, visit, false);
    if (schedule->open_count == 0) {
        rules_forbid(&builder->rules, visit_name(builder, "shut", visit), WHEN(visit_used(visit)));
    }
    for (size_t i = 0; i < schedule->open_count && !formulator_stopped(builder->formulator); i++) {
        Interval shut = holds_between_openings(builder->problem, visit_link(visit), i);
        Nanos last_before = floor_div(shut.start - gate.end, tick) * tick;
        Nanos first_after = round_up(shut.end - gate.start, tick);
        Hold barred = {
            {NONE, last_before}, {NONE, first_after}, first_after - last_before, schedule->cycle};
        if (shut.start < shut.end) {
            keep_clear(builder, visit, &barred, i);
        }
    }
}

void unwrapped_keep_to_schedules(FlowBuilder *builder) {
    for (uint32_t i = 0; i < builder->vars->visit_count; i++) {
        const LinkVisit *visit = &builder->vars->visits[i];
        uint32_t schedule = builder->problem->links[visit_link(visit)].schedule;
        if (schedule != NONE) {
            keep_to_schedule(builder, visit, &builder->problem->schedules[schedule]);
        }
    }
}
