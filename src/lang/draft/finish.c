/* finish.c: turns the draft into a Problem, with the checks that need all declarations. */
#include "base/text.h"
#include "lang/draft/draft.h"
#include "lang/draft/request.h"
#include "lang/draft/station.h"

/* Whether the name is one word of a cell that, taken whole, names a node. */
static bool is_part_of_name(Evaluator *ev, const Mention *mention) {
    const Trace *cell = span_table_step(mention->first_use);
    if (!cell || cell->at.length > MAX_TEXT_BYTES) {
        return false;
    }
    Value whole = cell_name(ev, (Text){cell->at.source->text + cell->at.start, cell->at.length});
    return draft_has_node(ev->draft, value_text(whole));
}

static bool report_unknown_nodes(Evaluator *ev) {
    const Draft *draft = ev->draft;
    bool has_any = false;
    stations_resolve(ev);
    for (size_t i = 0; i < draft->mentions.count && !ev->stopped; i++) {
        const Mention *mention = &draft->mentions.items[i];
        if (mention->node != NONE) {
            continue;
        }
        has_any = true;
        if (station_is_mentioned(mention)) {
            eval_error(ev, E_UNKNOWN_NODE, mention->first_use, "no node has the address %s",
                       mention->name);
            diag_help(ev->diag, "give the station that address, as in `host plc { mac = %s; }`",
                      mention->name);
            if (draft->nodes.count == 0) {
                diag_help(ev->diag,
                          "this spec has no nodes: `import` it into that of your network");
            }
            continue;
        }
        Suggestion suggestion = {.word = mention->name};
        for (size_t node = 0; node < draft->nodes.count && ev->error_count < DIAG_MOST_SHOWN;
             node++) {
            suggestion_offer(&suggestion, draft->nodes.items[node].name);
        }
        eval_error(ev, E_UNKNOWN_NODE, mention->first_use, "there is no node `%s`", mention->name);
        if (is_part_of_name(ev, mention)) {
            diag_help(
                ev->diag,
                "spaces part the names in this cell; for one node, declare it before the flow");
            continue;
        }
        eval_suggest(ev, suggestion.best,
                     arena_printf(eval_words(ev), "declare it with `host %s;` or `bridge %s;`",
                                  mention->name, mention->name));
    }
    return has_any || ev->stopped;
}

static void check_tick(Evaluator *ev) {
    const Draft *draft = ev->draft;
    for (size_t i = 0; i < draft->details.count; i++) {
        const FlowDetail *detail = &draft->details.items[i];
        Nanos phase = draft->problem->flows[detail->flow].phase;
        if (phase != FREE_PHASE) {
            draft_check_on_tick(ev, "phase", phase, detail->phase_span);
        }
    }
}

static void inherit(int64_t *value, int64_t fallback) {
    *value = *value == INHERIT ? fallback : *value;
}

static void place_nodes(Evaluator *ev) {
    const Draft *draft = ev->draft;
    Problem *problem = draft->problem;
    problem->nodes = ARENA_COPY(ev->arena, draft->nodes.items, draft->nodes.count);
    problem->node_count = (uint32_t)draft->nodes.count;
    strmap_reserve(&problem->node_ids, ev->arena, problem->node_count);
    for (NodeId id = 0; id < problem->node_count; id++) {
        Node *node = &problem->nodes[id];
        inherit(&node->processing, draft->network[ATTRIBUTE_PROCESSING].whole);
        inherit(&node->cut_through_bits, draft->network[ATTRIBUTE_CUT_THROUGH].whole);
        inherit(&node->processing_jitter, draft->network[ATTRIBUTE_PROCESSING_JITTER].whole);
        inherit(&node->send_jitter, draft->network[ATTRIBUTE_SEND_JITTER].whole);
        strmap_add(&problem->node_ids, ev->arena, node->name, strlen(node->name), id);
    }
}

static void place_links(Evaluator *ev) {
    Draft *draft = ev->draft;
    Problem *problem = draft->problem;
    problem->links = ARENA_COPY(ev->arena, draft->links.items, draft->links.count);
    problem->link_count = (uint32_t)draft->links.count;
    VEC_FREE(&draft->links);
    for (LinkId id = 0; id < problem->link_count; id++) {
        Link *link = &problem->links[id];
        link->from = draft->mentions.items[link->from].node;
        link->to = draft->mentions.items[link->to].node;
        inherit(&link->rate, draft->network[ATTRIBUTE_RATE].whole);
        inherit(&link->propagation, draft->network[ATTRIBUTE_PROPAGATION].whole);
    }
}

static void place_flows(Evaluator *ev) {
    Problem *problem = ev->draft->problem;
    problem->flows = problem->flows ? problem->flows : ARENA_ARRAY(ev->arena, Flow, 0);
    traffic_finish(ev);
    listeners_finish(ev);
    ev->draft->links_lost |= !stations_check_ends(ev);
    requests_finish(ev);
    utility_finish(ev);
    priorities_finish(ev);
    addresses_finish(ev);
}

static void check_rates(Evaluator *ev) {
    const Problem *problem = ev->draft->problem;
    FlowId sized = ev->draft->rate_in_doubt ? NONE : ev->draft->first_sized;
    for (LinkId id = 0; sized != NONE && id < problem->link_count; id++) {
        if (problem->links[id].rate == 0) {
            eval_error(ev, E_NO_RATE, problem->links[id].span, "link `%s` has no rate",
                       link_label(problem, id, eval_words(ev)));
            diag_note(ev->diag, problem->flows[sized].span,
                      "every link needs one, since this flow has a `size`");
            diag_help(ev->diag, "give all links a default, as in `network { rate = 1Gbps; }`");
            return;
        }
    }
}

static int64_t longest_unscheduled_frame(const Problem *problem) {
    int64_t bits = 0;
    for (const Flow *flow = problem->flows; flow < problem->flows + problem->flow_count; flow++) {
        bits = flow->scheduling == SCHEDULED_ALWAYS ? bits : max64(bits, flow->size_bits);
    }
    return bits;
}

void draft_finish(Evaluator *ev) {
    const Draft *draft = ev->draft;
    Problem *problem = draft->problem;
    problem->scheduled_priorities =
        (PrioritySet)draft->network[ATTRIBUTE_SCHEDULED_PRIORITIES].whole;
    problem->sync_error = draft->network[ATTRIBUTE_SYNC_ERROR].whole;
    problem->tick = draft->network[ATTRIBUTE_TICK].whole;
    problem->wrap = draft->network[ATTRIBUTE_WRAP].whole;
    problem->preamble_bits = draft->network[ATTRIBUTE_PREAMBLE].whole;
    problem->gap_bits = draft->network[ATTRIBUTE_GAP].whole;
    draft_need_version(ev->draft, ev->has_read_hertz ? 3 : 1, NO_SPAN);
    check_tick(ev);
    if (ev->stopped || ev->incomplete || report_unknown_nodes(ev)) {
        return;
    }
    place_nodes(ev);
    place_links(ev);
    place_flows(ev);
    problem->unscheduled_bits = longest_unscheduled_frame(problem);
    problem_index(problem, ev->arena);
    check_rates(ev);
    metric_finish(ev);
    problem->schedules = ARENA_COPY(ev->arena, draft->schedules.items, draft->schedules.count);
    problem->schedule_count = (uint32_t)draft->schedules.count;
    ports_finish(ev);
    LinkIndex index = link_index_build(ev);
    if (!draft->links_lost) {
        routes_finish(ev, index);
        elements_finish(ev, index);
    }
    free(index.links);
    ties_finish(ev);
}
