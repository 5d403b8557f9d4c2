/* priorities.c: each flow's choice of a priority, and the classes that this takes on a port. */
#include "model/formulation/unwrapped/stages.h"

/* Else nothing is lost if each flow takes its highest. */
bool unwrapped_chooses_priorities(const Problem *problem) {
    bool any_fixed = false;
    for (FlowId flow = 0; flow < problem->flow_count; flow++) {
        any_fixed |=
            flow_priorities(problem, &problem->flows[flow]) != problem->scheduled_priorities;
    }
    bool lacks_classes = false;
    for (LinkId link = 0; link < problem->link_count; link++) {
        lacks_classes |= link_scheduled_classes(&problem->links[link]) <
                         priority_count(problem->scheduled_priorities);
    }
    return (any_fixed && lacks_classes) || problem_allows_waits(problem);
}

PrioritySet unwrapped_priorities(const Formulator *formulator, FlowId flow) {
    PrioritySet all = flow_priorities(formulator->problem, &formulator->problem->flows[flow]);
    return (PrioritySet)(formulator->network->chooses_priorities ? all
                                                                 : 1U << priority_highest(all));
}

void unwrapped_choose_priority(FlowBuilder *builder) {
    Model *model = builder->rules.model;
    PrioritySet choices = unwrapped_priorities(builder->formulator, builder->id);
    bool has_choice = priority_count(choices) > 1;
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        VarId *var = &builder->vars->priorities[priority];
        *var = NONE;
        if (has_choice && priority_in(choices, priority)) {
            *var = model_binary(model, NAME(model, "q", builder->label, numeral(priority).text));
            model_term(model, 1, *var);
        }
    }
    if (has_choice) {
        model_row(model, flow_row_name(builder, "priority"), EXACTLY, 1);
    }
}

/* A binary that is set only if no flow of the priority crosses the port. */
static VarId add_absence(Formulator *formulator, LinkId link, unsigned priority) {
    Model *model = formulator->model;
    const Rules rules = {.formulator = formulator, .model = model};
    const char *port = formulator->labels.links[link];
    VarId absent = model_binary(model, NAME(model, "absent", port, numeral(priority).text));
    for (uint32_t i = 0; i < formulator->users[link].count; i++) {
        const Use *use = formulator->users[link].items[i];
        const FlowVars *vars = formulator->flows[use->flow].vars;
        if (!use->is_later && priority_in(unwrapped_priorities(formulator, use->flow), priority)) {
            const char *copy = vars->copies[visit_of(formulator, use)->copy].label;
            rules_forbid(
                &rules, NAME(model, "class", copy, port, numeral(priority).text),
                WHEN(IS_SET(absent), IS_SET(use->used), IS_SET(vars->priorities[priority])));
        }
    }
    return absent;
}

static void limit_port(Formulator *formulator, LinkId link) {
    PrioritySet possible = 0;
    for (uint32_t i = 0; i < formulator->users[link].count; i++) {
        possible |= unwrapped_priorities(formulator, formulator->users[link].items[i]->flow);
    }
    uint32_t classes = link_scheduled_classes(&formulator->problem->links[link]);
    if (priority_count(possible) <= classes) {
        return;
    }
    VarId absent[PRIORITY_COUNT];
    uint32_t count = 0;
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        if (priority_in(possible, priority)) {
            absent[count++] = add_absence(formulator, link, priority);
        }
    }
    Model *model = formulator->model;
    for (uint32_t i = 0; i < count; i++) {
        model_term(model, 1, absent[i]);
    }
    model_row(model, NAME(model, "queues", formulator->labels.links[link]), AT_LEAST,
              count - classes);
}

void unwrapped_limit_classes(Formulator *formulator) {
    model_topic(formulator->model,
                "Queues: absent_LINK__P is 1 only if no flow of priority P uses the link, and "
                "those that are left have a class each.");
    for (LinkId link = 0; link < formulator->problem->link_count; link++) {
        limit_port(formulator, link);
    }
}
