#include "calculus/network/reasons.h"

#include "base/text.h"
#include "calculus/codes.h"
#include "calculus/network/queue.h"

const char *queue_priority_text(const Queue *queue, Arena *arena) {
    const char *text = "";
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        if (priority_in(queue->priorities, priority)) {
            text = arena_printf(arena, "%s%s%u", text, *text ? ", " : "", priority);
        }
    }
    return text;
}

static const char *const failure_texts[] = {
    [FAILURE_NO_LIST] = "the port has no gate list",
    [FAILURE_UNLISTED_TRAFFIC] = "traffic that the spec does not list shares the queue",
    [FAILURE_UNSHAPED_FEED] = "its asynchronous shaper takes flows that met without one",
    [FAILURE_NO_OPENING] = "the gate is never open for long enough",
    [FAILURE_OVERLOAD] = "overloaded: more arrives than the port can send",
    [FAILURE_SLOPE_TOO_LOW] = "overloaded: more arrives than the idle slope lets through",
    [FAILURE_SLOPES_TOO_HIGH] = "slopes and guard bands leave the credit without a limit",
    [FAILURE_LITTLE_SERVICE] = "the service that is certain falls short of the traffic",
    [FAILURE_DIVERGES] = "the bounds keep growing round a ring",
    [FAILURE_OUT_OF_TIME] = "the analysis ran out of time",
};

static const char *const cost_texts[] = {
    [COST_OWN_CLASS] = "its own class",
    [COST_HIGHER] = "higher priorities",
    [COST_LOWER] = "a lower frame that has started",
    [COST_GATE] = "the shut gate and its guard bands",
    [COST_SHAPER] = "its shaper",
};

const char *queue_cause_text(const Network *network, const Queue *queue, Arena *arena) {
    if (queue->bound.failure == FAILURE_INHERITED) {
        const Queue *origin = &network->queues[queue->bound.origin];
        return arena_printf(arena, "it depends on priority %s of %s",
                            queue_priority_text(origin, arena),
                            link_label(network->problem, origin->link, arena));
    }
    if (queue->bound.failure) {
        return failure_texts[queue->bound.failure];
    }
    uint32_t heaviest = queue_heaviest_flow(network, queue);
    if (heaviest == NONE) {
        return cost_texts[queue->bound.cost];
    }
    return arena_printf(arena, "%s, most of all `%s`", cost_texts[queue->bound.cost],
                        network->plan->unscheduled[heaviest].name);
}

const char *flow_fault_text(const FlowBound *bound, Arena *arena) {
    if (bound->verdict == VERDICT_UNTIMED) {
        return "only windows keep a `phase`, `release` or `due`";
    }
    if (bound->verdict == VERDICT_STARVED) {
        return "its route is not shown to carry it";
    }
    if (bound->delay == UNLIMITED) {
        return "no bound on its delay was found";
    }
    if (bound->verdict == VERDICT_LATE) {
        return arena_printf(arena, "its delay bound of %s is above its deadline of %s",
                            show_time(bound->delay).text, show_time(bound->flow->deadline).text);
    }
    return arena_printf(arena, "its jitter bound of %s is above its limit of %s",
                        show_time(bound->jitter).text, show_time(bound->flow->jitter).text);
}

const char *flow_cause_text(const Bounds *bounds, const FlowBound *bound, Arena *arena) {
    const Queue *queue = bounds_culprit(bounds, bound);
    const char *port = link_label(bounds->network->problem, queue->link, arena);
    const char *cause = queue_cause_text(bounds->network, queue, arena);
    if (queue->bound.failure) {
        return arena_printf(arena, "at priority %s of %s, %s", queue_priority_text(queue, arena),
                            port, cause);
    }
    return arena_printf(arena, "%s costs most, %s, through %s", port,
                        show_time(queue->bound.delay).text, cause);
}

static const char *cure(const Queue *queue) {
    switch (queue->bound.failure) {
    case FAILURE_NONE:
        return "take traffic off that port; `tsnc analyze` tries other cures for the first few "
               "flows";
    case FAILURE_UNLISTED_TRAFFIC:
        return "give it a higher `priority` or the port more `queues`, or set "
               "`best_effort_frame = none`";
    case FAILURE_UNSHAPED_FEED:
        return "such a shaper may hold frames for ever; put the priority into "
               "`asynchronous_shaped` "
               "on the port before it too, or on neither";
    case FAILURE_SLOPE_TOO_LOW:
    case FAILURE_SLOPES_TOO_HIGH:
        return "change that port's `idle_slope`, or leave it out for `tsnc solve` to choose";
    case FAILURE_DIVERGES:
        return "no port need be overloaded: put the priority into `asynchronous_shaped` on every "
               "port, or shorten routes";
    default:
        return "take traffic or windows off that port";
    }
}

static void explain(const Bounds *bounds, const FlowBound *bound, const char *remedy, Diag *diag) {
    if (!diag->dropping && bound->verdict != VERDICT_UNTIMED) {
        diag_note(diag, NO_SPAN, "%s", flow_cause_text(bounds, bound, &diag->arena));
        const Queue *culprit = bounds_culprit(bounds, bound);
        if (!remedy || culprit->bound.failure) {
            diag_help(diag, "%s", cure(culprit));
        }
        if (remedy) {
            diag_help(diag, "%s", remedy);
        }
    }
}

bool flow_bound_check(const Bounds *bounds, const FlowBound *bound, const char *remedy,
                      Diag *diag) {
    if (bound->verdict != VERDICT_PROVED) {
        diag_error(diag, E_BOUND_NOT_PROVED, bound->flow->span,
                   "flow `%s` is not proved to be on time: %s", bound->flow->name,
                   flow_fault_text(bound, &diag->arena));
        explain(bounds, bound, remedy, diag);
    }
    return bound->verdict == VERDICT_PROVED;
}

bool bounds_check_finished(const Bounds *bounds, Diag *diag) {
    if (bounds->is_cut_short) {
        diag_error(diag, E_ANALYSIS_OUT_OF_TIME, NO_SPAN,
                   "the time limit ended before the unscheduled flows were analysed");
        diag_help(diag, "raise --time-limit, or leave it out");
    }
    return !bounds->is_cut_short;
}

void bounds_warn_of_missing(const Bounds *bounds, Diag *diag) {
    const FlowBound *first = NULL;
    size_t others = 0;
    for (const FlowBound *bound = bounds->flows; bound < bounds->flows + bounds->count; bound++) {
        if (bound->verdict == VERDICT_PROVED && bound->delay == UNLIMITED) {
            others += first != NULL;
            first = first ? first : bound;
        }
    }
    if (first) {
        const char *more = arena_printf(&diag->arena, " and %zu more", others);
        diag_warning(diag, W_NO_BOUND, first->flow->span, "no bound was found for flow `%s`%s",
                     first->flow->name, others ? more : "");
        explain(bounds, first, NULL, diag);
    }
}

static bool changes_lists(const GateOptions *options) {
    return options->guard.bits || options->guard.time || options->min_interval.bits ||
           options->min_interval.time || options->max_entries || options->max_cycle;
}

static bool is_voided(const FlowBound *plain, const FlowBound *changed) {
    return plain->verdict == VERDICT_PROVED && changed->verdict != VERDICT_PROVED;
}

void bounds_warn_of_options(const Problem *problem, const Plan *plan, const GateOptions *options,
                            Diag *diag) {
    Arena arena = {0};
    Bounds changed = bounds_of_plan(problem, plan, options, &arena);
    bool compares = changed.unproved > 0 && changes_lists(options);
    Bounds plain = compares ? bounds_of_plan(problem, plan, NULL, &arena) : changed;
    for (uint32_t i = 0; i < changed.count; i++) {
        const FlowBound *bound = &changed.flows[i];
        if (bound->verdict != VERDICT_PROVED) {
            diag_warning(diag, W_LISTS_VOID_PROOF, bound->flow->span,
                         "under these gate lists, flow `%s` is not proved to be on time: %s",
                         bound->flow->name, flow_fault_text(bound, &arena));
            diag_note(diag, NO_SPAN, "%s", flow_cause_text(&changed, bound, &arena));
            diag_help(diag, is_voided(&plain.flows[i], bound)
                                ? "the proof holds without the guard band, minimum interval or "
                                  "limits of this export; put the port's limits into the spec"
                                : "plan again with `tsnc solve`");
        }
    }
    arena_free(&arena);
}
