#include "model/formulation/unwrapped/layout.h"

static int compare_visits(const void *a, const void *b) {
    return COMPARE(visit_link(*(LinkVisit *const *)a), visit_link(*(LinkVisit *const *)b));
}

LinkVisit *find_visit(const Copy *copy, LinkId link) {
    Use use = {.link = link};
    const LinkVisit *key = &(LinkVisit){.use = &use};
    LinkVisit **found = bsearch(&key, copy->by_link, copy->visit_count, sizeof key, compare_visits);
    return found ? *found : NULL;
}

void copy_index_visits(Copy *copy, Arena *arena) {
    copy->by_link = ARENA_ARRAY(arena, LinkVisit *, copy->visit_count);
    for (uint32_t i = 0; i < copy->visit_count; i++) {
        copy->by_link[i] = &copy->visits[i];
    }
    qsort(copy->by_link, copy->visit_count, sizeof(LinkVisit *), compare_visits);
}

Nanos unwrapped_read_time(const Formulation *formulation, const int64_t *values, Time time) {
    const Var *var = &formulation->model.vars.items[time.var];
    bool is_within = values[time.var] >= var->lower && values[time.var] <= var->upper;
    return is_within ? values[time.var] * formulation->unit + time.offset : -1;
}

Delivery unwrapped_tail(const Problem *problem, const FlowVars *vars, const LinkVisit *last,
                        bool is_retimed) {
    Delivery tail =
        timing_delivery(problem, vars->frame, (Ready){.is_retimed = is_retimed}, visit_link(last));
    return (Delivery){tail.latest + vars->lag - vars->elapsed, tail.jitter + vars->lag};
}

void unwrapped_divide_finely(Formulator *formulator, Nanos time) {
    Nanos tick = formulator->problem->tick;
    Nanos length = max64(time, -time);
    formulator_divide(formulator, length % tick == 0 ? length : tick);
    formulator->network->tail_divisor = gcd64(formulator->network->tail_divisor, length);
}

const char *flow_row_name(const FlowBuilder *builder, const char *family) {
    return builder->rules.is_trial ? "" : NAME(builder->rules.model, family, builder->label);
}

const char *instance_name(const FlowBuilder *builder, const char *family) {
    return builder->rules.is_trial ? "" : NAME(builder->rules.model, family, builder->vars->label);
}

const char *copy_name(const FlowBuilder *builder, const char *family, const Copy *copy) {
    return builder->rules.is_trial ? "" : NAME(builder->rules.model, family, copy->label);
}

const char *visit_name(const FlowBuilder *builder, const char *family, const LinkVisit *visit) {
    return step_name(builder, family, visit, NULL);
}

const char *step_name(const FlowBuilder *builder, const char *family, const LinkVisit *in,
                      const LinkVisit *out) {
    if (builder->rules.is_trial) {
        return "";
    }
    const char *const *links = builder->formulator->labels.links;
    return NAME(builder->rules.model, family, builder->vars->copies[in->copy].label,
                links[visit_link(in)], out ? links[visit_link(out)] : NULL);
}
