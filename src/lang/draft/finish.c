/* finish.c: turns the draft into a Problem, with the checks that need all declarations. */
#include "base/text.h"
#include "lang/draft/draft.h"

static bool report_unknown_nodes(Evaluator *ev) {
    const Draft *draft = ev->draft;
    for (size_t i = 0; i < draft->mentions.count && !ev->stopped; i++) {
        const Mention *mention = &draft->mentions.items[i];
        if (mention->node != NONE) {
            continue;
        }
        Suggestion suggestion = {.word = mention->name};
        for (size_t node = 0; node < draft->nodes.count && ev->error_count < DIAG_MOST_SHOWN;
             node++) {
            suggestion_offer(&suggestion, draft->nodes.items[node].name);
        }
        eval_error(ev, E_UNKNOWN_NODE, mention->first_use, "there is no node `%s`", mention->name);
        eval_suggest(ev, suggestion.best,
                     arena_printf(eval_words(ev), "declare it with `host %s;` or `bridge %s;`",
                                  mention->name, mention->name));
    }
    return draft->mentions.count > draft->nodes.count;
}

static void check_on_tick(Evaluator *ev, const char *what, Nanos time, Span span) {
    Nanos tick = ev->draft->problem->tick;
    if (time % tick != 0 && !ev->stopped) {
        eval_error(ev, E_OFF_TICK, span, "a %s of %s is not a multiple of the tick, %s", what,
                   show_time(time).text, show_time(tick).text);
        diag_note(ev->diag, ev->draft->network_spans[ATTRIBUTE_TICK], "the tick is set here");
        diag_help(ev->diag, "change the %s, or choose a tick that divides it, such as %s", what,
                  show_time(gcd64(time, tick)).text);
    }
}

static void check_tick(Evaluator *ev) {
    const Draft *draft = ev->draft;
    for (size_t i = 0; i < draft->cycles.count; i++) {
        check_on_tick(ev, "cycle", draft->cycles.items[i].cycle, draft->cycles.items[i].span);
    }
    for (size_t i = 0; i < draft->details.count; i++) {
        const FlowDetail *detail = &draft->details.items[i];
        Nanos phase = draft->problem->flows[detail->flow].phase;
        if (phase != FREE_PHASE) {
            check_on_tick(ev, "phase", phase, detail->phase_span);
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
        inherit(&node->processing, draft->network[ATTRIBUTE_PROCESSING]);
        inherit(&node->cut_through_bits, draft->network[ATTRIBUTE_CUT_THROUGH]);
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
        link->queues = PRIORITY_COUNT;
        link->schedule = NONE;
        link->max_gate_openings = link->max_gate_cycle = UNLIMITED;
        link->gate_step = 1;
        link->best_effort_bits = INT64_C(1522) * 8;
        inherit(&link->rate, draft->network[ATTRIBUTE_RATE]);
        inherit(&link->propagation, draft->network[ATTRIBUTE_PROPAGATION]);
        inherit(&link->max_gate_entries, draft->network[ATTRIBUTE_MAX_GATE_ENTRIES]);
    }
}

static void place_flows(Evaluator *ev) {
    const Mention *mentions = ev->draft->mentions.items;
    Problem *problem = ev->draft->problem;
    problem->flows = problem->flows ? problem->flows : ARENA_ARRAY(ev->arena, Flow, 0);
    for (FlowId id = 0; id < problem->flow_count; id++) {
        Flow *flow = &problem->flows[id];
        flow->source = mentions[flow->source].node;
        flow->destination = mentions[flow->destination].node;
        flow->listeners = (IdList){ARENA_COPY(ev->arena, &flow->destination, 1), 1};
    }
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

/* `visitor` holds, for each node, the last route that came by. */
static void place_route(Evaluator *ev, const FlowDetail *detail, LinkIndex index, FlowId *visitor) {
    const Problem *problem = ev->draft->problem;
    uint32_t count = problem->flows[detail->flow].route.count;
    for (uint32_t i = 0; i < count; i++) {
        NodeId id = detail->route[i] = ev->draft->mentions.items[detail->route[i]].node;
        const Node *node = &problem->nodes[id];
        if (visitor[id] == detail->flow + 1) {
            eval_error(ev, E_BAD_ROUTE, detail->route_span, "the route visits `%s` twice",
                       node->name);
            diag_help(ev->diag, "cut out the loop");
            return;
        }
        visitor[id] = detail->flow + 1;
        if (i > 0 && link_index_between(index, detail->route[i - 1], id).count == 0) {
            eval_error(ev, E_BAD_ROUTE, detail->route_span, "no link leads from `%s` to `%s`",
                       problem->nodes[detail->route[i - 1]].name, node->name);
            diag_help(ev->diag, "list every node on the way, or declare the link");
            return;
        }
        if (i > 0 && i + 1 < count && !node->is_bridge) {
            eval_error(ev, E_BAD_ROUTE, detail->route_span,
                       "the route leads through `%s`, but a host never forwards", node->name);
            diag_help(ev->diag, "go around it, or declare it as a `bridge`");
            return;
        }
    }
}

static void place_routes(Evaluator *ev, LinkIndex index) {
    const Draft *draft = ev->draft;
    FlowId *visitor = MEM_ARRAY(FlowId, draft->problem->node_count);
    for (size_t i = 0; i < draft->details.count && !ev->stopped; i++) {
        place_route(ev, &draft->details.items[i], index, visitor);
    }
    free(visitor);
}

void draft_finish(Evaluator *ev) {
    const Draft *draft = ev->draft;
    Problem *problem = draft->problem;
    problem->version = 1;
    problem->scheduled_priorities = 1 << 7;
    problem->utility_scale = 1;
    problem->tick = draft->network[ATTRIBUTE_TICK];
    problem->wrap = draft->network[ATTRIBUTE_WRAP];
    problem->preamble_bits = draft->network[ATTRIBUTE_PREAMBLE];
    problem->gap_bits = draft->network[ATTRIBUTE_GAP];
    check_tick(ev);
    if (ev->stopped || ev->incomplete || report_unknown_nodes(ev)) {
        return;
    }
    place_nodes(ev);
    place_links(ev);
    place_flows(ev);
    problem_index(problem, ev->arena);
    check_rates(ev);
    metric_finish(ev);
    LinkIndex index = link_index_build(ev);
    if (!draft->links_lost) {
        place_routes(ev, index);
        elements_finish(ev, index);
    }
    free(index.links);
}
