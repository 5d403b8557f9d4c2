#include "plan/gates/warnings.h"

#include "base/text.h"
#include "plan/gates/codes.h"

/* Planning spends only so much on looking for short gaps; an export looks at every port. */
enum { MOST_FLOWS_FOR_GAPS = 20000, MOST_WINDOWS_FOR_GAPS = 50000 };

/* Under exact gate lists, only a coarse tick together with a train of frames upsets a queue. */
static void warn_of_overtaking(const Problem *problem, const Plan *plan, Diag *diag) {
    bool has_trains = false;
    for (FlowId flow = 0; flow < problem->flow_count && problem->tick > 1 && problem->version == 1;
         flow++) {
        has_trains |= problem->flows[flow].frames > 1;
    }
    if (!has_trains) {
        return;
    }
    Diag unheard = {0};
    Gates gates = gates_index(problem, plan, &unheard.arena);
    if (!gates_check_order(&gates, &(GateOptions){0}, &unheard)) {
        const DiagPart *fault = &unheard.parts.items[0];
        diag_warning(diag, W_PLAN_NEEDS_TWO_QUEUES, fault->span, "%s", fault->message);
        diag_help(diag, "`tsnc export` will refuse this plan: plan with a finer `tick`");
    }
    diag_free(&unheard);
}

/* The verifier refuses a version 2 plan whose lists do not fit. */
static void warn_of_long_list(const Problem *problem, const Plan *plan, Diag *diag) {
    LinkId link = problem->version == 1 ? gates_find_misfit(problem, plan) : NONE;
    if (link != NONE) {
        diag_warning(diag, W_LONG_GATE_LIST, problem->links[link].span,
                     "the gate list of port `%s` is longer than its `max_gate_entries`, and cannot "
                     "be shortened safely",
                     link_label(problem, link, &diag->arena));
        gates_help_with_early_frames(diag);
    }
}

void gates_help_with_early_frames(Diag *diag) {
    diag_note(diag, NO_SPAN,
              "the tick brings frames early, and a gate that stays open may let one "
              "overtake another");
    diag_help(diag, "plan with `tick = 1ns`, or with a `sync_error`, even of 0ns: windows then "
                    "cover early frames");
}

void short_gaps_note(ShortGaps *found, const Problem *problem, const GateList *list) {
    if (list && !gates_pass_full_frame(problem, list)) {
        if (found->count == 0) {
            *found = (ShortGaps){.first = list->link, .longest_gap = list->longest_gap};
        }
        found->count++;
    }
}

void short_gaps_warn(const ShortGaps *found, const Problem *problem, Diag *diag) {
    if (found->count == 0) {
        return;
    }
    const Link *link = &problem->links[found->first];
    diag_warning(diag, W_NO_GAP_FOR_FRAME, link->span,
                 "no gap on port `%s` holds a frame of %s, so one would block its queue for good",
                 link_label(problem, found->first, &diag->arena),
                 show_size(link->best_effort_bits).text);
    diag_note(diag, NO_SPAN, "it needs %s, and the longest gap is %s",
              show_time(gates_full_frame_time(problem, found->first)).text,
              show_time(found->longest_gap).text);
    if (found->count > 1) {
        diag_note(diag, NO_SPAN, "the same holds on %zu more port%s", found->count - 1,
                  plural(found->count - 1));
    }
    diag_help(diag,
              "plan with `free_gap = %s;` if the cycles leave room for that, or keep other frames "
              "shorter and say so with `best_effort_frame`",
              show_size(link->best_effort_bits + problem->preamble_bits + problem->gap_bits).text);
}

/* Whether even the mean gap of a port without limits holds a full frame. */
static bool has_ample_gaps(const Gates *gates, LinkId link) {
    const Port *port = &gates->ports[link];
    const Link *wire = &gates->problem->links[link];
    if (gates_port_is_limited(wire) || wire->schedule != NONE) {
        return false;
    }
    Nanos spare = gates_full_frame_time(gates->problem, link) + 2 * (wire->gate_step - 1);
    Nanos needed = 0;
    for (uint32_t i = 0; i < port->use_count; i++) {
        GateDemand demand = gates_demand_of(gates, port->uses[i]);
        Nanos each = demand.open.end - demand.open.start + spare;
        needed = capped_add(needed, capped_mul(each, port->cycle / demand.cycle));
    }
    return needed <= port->cycle;
}

/* Where a flow comes again before a full frame could end, no other plan would do better. */
static bool cycles_allow_gap(const Gates *gates, LinkId link) {
    const Port *port = &gates->ports[link];
    Nanos frame = gates_full_frame_time(gates->problem, link);
    bool allow = frame > 0 && port->use_count > 0;
    for (uint32_t i = 0; i < port->use_count && allow; i++) {
        allow = gates->plan->flows[port->uses[i].flow].cycle > frame;
    }
    return allow;
}

static void warn_of_short_gaps(const Gates *gates, Diag *diag) {
    const Problem *problem = gates->problem;
    Diag unheard = {0};
    ShortGaps found = {0};
    int64_t allowance = MOST_WINDOWS_FOR_GAPS;
    for (LinkId link = 0; link < problem->link_count; link++) {
        const Port *port = &gates->ports[link];
        if (port->window_count <= allowance && cycles_allow_gap(gates, link) &&
            !has_ample_gaps(gates, link)) {
            allowance -= port->window_count;
            short_gaps_note(&found, problem,
                            gates_list(gates, link, &(GateOptions){0}, &unheard.arena, &unheard));
        }
    }
    short_gaps_warn(&found, problem, diag);
    diag_free(&unheard);
}

LongestList plan_warn(const Problem *problem, const Plan *plan, Diag *diag) {
    warn_of_long_list(problem, plan, diag);
    warn_of_overtaking(problem, plan, diag);
    if (plan->flow_count > MOST_FLOWS_FOR_GAPS) {
        return (LongestList){0};
    }
    Arena arena = {0};
    Gates gates = gates_index(problem, plan, &arena);
    warn_of_short_gaps(&gates, diag);
    LongestList longest = longest_list_find(&gates);
    longest_list_warn(&longest, &gates, diag);
    arena_free(&arena);
    return longest;
}
