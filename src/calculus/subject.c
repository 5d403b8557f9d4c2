#include "calculus/subject.h"

#include "calculus/codes.h"

bool subject_resolve(const Problem *problem, const Gates *gates, const Element *element,
                     Arena *arena, Diag *diag, Subject *subject) {
    *subject = (Subject){.element = element};
    if (element->port == NONE) {
        subject->schedule = problem->schedules[element->schedule];
        return true;
    }
    subject->port = link_label(problem, element->port, arena);
    if (!gates) {
        diag_error(diag, E_PORT_NEEDS_PLAN, element->span,
                   "element `%s` takes its gate from port `%s`, which needs a plan", element->name,
                   subject->port);
        diag_help(diag, "make one with `tsnc solve SPEC -o plan.json`, and add `--plan plan.json`");
        return false;
    }
    GateOptions options = {.guard = {element->guard_bits, element->guard_time}};
    const GateList *list = gates_list(gates, element->port, &options, arena, diag);
    if (list) {
        subject->schedule = gates_schedule(list, list->others, arena);
    }
    return list != NULL;
}
