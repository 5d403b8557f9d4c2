#include "model/formulation/lists.h"

#include "base/text.h"
#include "model/formulation/codes.h"
#include "plan/gates/gates.h"

/* The gap, and the open time on either side of it. */
enum { ENTRIES_AROUND_A_GAP = 3 };

const char strict_gap_advice[] =
    "it rounds the gap to the `tick` and the `gate_step`, and tries one gate cycle; `tsnc solve` "
    "also tries a model that errs to the other side";

const char strict_period_advice[] = "with `strictly_periodic = false` a longer period may fit "
                                    "where this one does not; `tsnc solve` "
                                    "also tries a model that allows every period";

bool lists_may_break(const Link *port, bool has_waits) {
    bool is_counted = port->max_gate_entries != UNLIMITED || port->max_gate_openings != UNLIMITED;
    if (port->schedule != NONE) {
        return false;
    }
    if (device_limits_port(port)) {
        return has_waits || port->free_gap > 0;
    }
    if (has_waits) {
        return is_counted || port->max_gate_cycle != UNLIMITED;
    }
    return port->free_gap > 0 &&
           (port->max_gate_entries < ENTRIES_AROUND_A_GAP || port->max_gate_openings != UNLIMITED);
}

const char *lists_limits_of(const Problem *problem, LinkId link, Arena *arena) {
    const Link *port = &problem->links[link];
    const char *names[7];
    size_t count = 0;
    if (port->max_gate_entries != UNLIMITED) {
        names[count++] = "`max_gate_entries`";
    }
    if (port->max_gate_openings != UNLIMITED) {
        names[count++] = "`max_gate_openings`";
    }
    if (port->max_gate_cycle != UNLIMITED) {
        names[count++] = "`max_gate_cycle`";
    }
    if (port->max_gate_interval > 0) {
        names[count++] = "`max_gate_interval`";
    }
    if (port->min_gate_opening > 0) {
        names[count++] = "`min_gate_opening`";
    }
    if (port->staggered_gates) {
        names[count++] = "`staggered_gates`";
    }
    if (port->device != DEVICE_NONE) {
        names[count++] = "`device`";
    }
    const char *text = count > 0 ? list_in_words(names, count, arena) : "the limits";
    return arena_printf(arena, "%s of link `%s`", text, link_label(problem, link, arena));
}

void lists_warn(const Formulation *formulation, Diag *diag) {
    const Problem *problem = formulation->problem;
    LinkId link = formulation->unchecked_port;
    if (link != NONE) {
        diag_warning(diag, W_LISTS_LEFT_OUT, problem->links[link].span,
                     "the model leaves out the limits of gate lists, such as %s",
                     lists_limits_of(problem, link, &diag->arena));
        diag_help(diag, "`tsnc decode` refuses an answer that breaks one, and `tsnc solve` meets "
                        "them");
    }
    if (formulation->strict_flow) {
        diag_warning(diag, W_STRICT_GAP, formulation->strict_flow->span,
                     "the model repeats the windows of flow `%s` after the hyper-cycle, so its "
                     "\"infeasible\" and \"optimal\" prove nothing",
                     formulation->strict_flow->name);
        diag_help(diag, "%s", strict_period_advice);
    }
    link = formulation->strict_port;
    if (link != NONE) {
        diag_warning(diag, W_STRICT_GAP, problem->links[link].span,
                     "the model is stricter than the `free_gap` of link `%s`, so its "
                     "\"infeasible\" and \"optimal\" prove nothing",
                     link_label(problem, link, &diag->arena));
        diag_help(diag, "%s", strict_gap_advice);
    }
}

LinkId lists_find_misfit(const Formulation *formulation, const Answer *answer) {
    if (formulation->problem->version == 1) {
        return NONE;
    }
    Arena arena = {0};
    const Problem *problem = formulation->problem;
    LinkId link = gates_find_misfit(problem, plan_from_answer(problem, answer, &arena));
    arena_free(&arena);
    return link;
}
