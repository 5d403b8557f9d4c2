#include "export/qdj/answers.h"

#include "calculus/network/bounds.h"
#include "export/codes.h"
#include "net/route/router.h"
#include "net/traffic.h"

/* Of the streams that no request stands behind. */
static const char own_key[] = "tsnc";

static bool has_addresses(const Problem *problem, const Flow *flow) {
    bool has_all = problem->nodes[flow->source].mac != 0;
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        has_all &= problem->nodes[flow->listeners.ids[i]].mac != 0;
    }
    return has_all;
}

static bool take_id(StrMap *taken, uint64_t id, Arena *arena) {
    return strmap_get(taken, (const char *)&id, sizeof id) == NONE &&
           strmap_add(taken, arena, ARENA_COPY(arena, &id, 1), sizeof id, 0) == NONE;
}

static RequestStation make_up_station(const Export *export, NodeId node, uint32_t index) {
    uint64_t mac = export->problem->nodes[node].mac;
    return (RequestStation){index, mac, arena_printf(export->arena, "%s", show_mac(mac, '-').text),
                            ""};
}

/* Its number comes from the flow's name, so that it stays when other flows come and go. NULL if the
 * talker has no number left. */
static const StreamRequest *make_up_request(const Export *export, const Flow *flow, StrMap *taken) {
    RequestStation talker = make_up_station(export, flow->source, 0);
    uint16_t number = (uint16_t)hash_bytes(flow->name, strlen(flow->name));
    for (uint32_t tries = 0; !take_id(taken, talker.mac << 16 | number, export->arena); number++) {
        if (++tries > UINT16_MAX) {
            return NULL;
        }
    }
    RequestStation *listeners = ARENA_ARRAY(export->arena, RequestStation, flow->listeners.count);
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        listeners[i] = make_up_station(export, flow->listeners.ids[i], i);
    }
    const char *id =
        arena_printf(export->arena, "%s:%02x-%02x", talker.address, number >> 8, number & 0xff);
    StreamRequest request = {own_key, own_key, id, talker, 0, listeners, flow->listeners.count};
    return ARENA_COPY(export->arena, &request, 1);
}

/* By flow; without a request where there can be none. */
static StreamAnswer *list_requests(const Export *export, Diag *diag) {
    const Problem *problem = export->problem;
    StreamAnswer *answers = ARENA_ARRAY(export->arena, StreamAnswer, problem->flow_count);
    StrMap taken = {0};
    for (FlowId id = 0; id < problem->flow_count; id++) {
        const Flow *flow = &problem->flows[id];
        uint64_t stream_id = 0;
        answers[id] = (StreamAnswer){flow, flow->request, .failure = STREAM_FAILURE_BANDWIDTH};
        if (flow->request && stream_id_parse(text_of(flow->request->stream_id), &stream_id)) {
            take_id(&taken, stream_id, export->arena);
        }
    }
    const Flow *first = NULL;
    size_t left_out = 0;
    for (StreamAnswer *answer = answers; answer < answers + problem->flow_count; answer++) {
        if (!answer->request && has_addresses(problem, answer->flow)) {
            answer->request = make_up_request(export, answer->flow, &taken);
        }
        first = !answer->request && left_out++ == 0 ? answer->flow : first;
    }
    if (first) {
        diag_warning(diag, W_LEFT_OUT, first->span, "the export has no stream for %zu flow%s",
                     left_out, left_out == 1 ? ", this one" : "s, such as this one");
        diag_help(diag, "802.1Qdj knows a station by its address: give the talker and each "
                        "listener a `mac`");
    }
    return answers;
}

static void answer_scheduled(const Export *export, const PlanFlow *held, StreamAnswer *answer) {
    IdList listeners = answer->flow->listeners;
    Nanos *latencies = ARENA_ARRAY(export->arena, Nanos, listeners.count);
    Nanos phase = plan_phase(held);
    for (uint32_t i = 0; i < listeners.count; i++) {
        latencies[i] = phase + held->latency;
    }
    for (uint32_t i = 0; i < held->listener_count; i++) {
        latencies[id_list_find(listeners, held->listeners[i].node)] =
            phase + held->listeners[i].latency;
    }
    *answer =
        (StreamAnswer){answer->flow, answer->request, held, STREAM_FAILURE_NONE, true, latencies};
}

static void answer_unscheduled(const Export *export, StreamAnswer *answers) {
    Bounds bounds = bounds_of_plan(export->problem, export->plan, NULL, export->arena);
    for (uint32_t i = 0; i < bounds.count; i++) {
        const PlanFlow *held = &export->plan->unscheduled[i];
        StreamAnswer *answer = &answers[held->flow];
        Nanos *latencies = ARENA_ARRAY(export->arena, Nanos, answer->flow->listeners.count);
        for (uint32_t k = 0; k < answer->flow->listeners.count; k++) {
            latencies[k] = bounds.flows[i].listeners[k].delay;
        }
        *answer = (StreamAnswer){answer->flow,        answer->request, held,
                                 STREAM_FAILURE_NONE, false,           latencies};
    }
}

/* Whether the flow would find a route in an empty network but for its limit on latency. */
static bool is_too_far(const Problem *problem, const Flow *flow) {
    Flow both[] = {*flow, *flow};
    both[1].deadline = both[1].due = UNLIMITED;
    Problem alone = *problem;
    alone.flows = both;
    alone.flow_count = COUNT_OF(both);
    Arena arena = {0};
    Router *router = router_new(&alone, &arena);
    bool is_late = router_least_latency(router, 0) == UNLIMITED &&
                   router_least_latency(router, 1) != UNLIMITED;
    router_free(router);
    arena_free(&arena);
    return is_late;
}

static FailureCode failure_of(const Problem *problem, const Flow *flow) {
    bool has_limit = flow->deadline != UNLIMITED || flow->due != UNLIMITED;
    return has_limit && (flow->scheduling == SCHEDULED_NEVER || is_too_far(problem, flow))
               ? STREAM_FAILURE_LATENCY
               : STREAM_FAILURE_BANDWIDTH;
}

Nanos answer_offset(const StreamAnswer *answer, uint32_t copy) {
    const PlanFlow *held = answer->held;
    Nanos start = UNLIMITED;
    for (const PlanHop *hop = held->hops; hop < held->hops + held->hop_count; hop++) {
        start = hop->copy == copy ? min64(start, hop->start) : start;
    }
    return start + answer->request->jitter;
}

/* A time-aware talker has one offset, and sends all frames of an interval from there on. */
static bool needs_several_offsets(const Flow *flow) {
    return flow_is_apart(flow) || !flow_starts_on_time(flow) ||
           (flow_may_vary(flow) && flow->redundancy > 1);
}

static bool is_off_the_tick(const Problem *problem, const Flow *flow) {
    return flow_messages(flow) > 1 && problem->tick > 1;
}

static void check_talker(const Problem *problem, const Flow *flow, Diag *diag) {
    if (needs_several_offsets(flow)) {
        diag_error(diag, E_CANNOT_ANSWER, flow->span,
                   "one offset cannot tell the talker of `%s` when to send", flow->name);
        diag_help(diag, "plan it with `%s = true;`",
                  flow_is_apart(flow) ? "back_to_back" : "strictly_periodic");
    } else if (is_off_the_tick(problem, flow)) {
        diag_error(diag, E_CANNOT_ANSWER, flow->span,
                   "with one offset, the talker of `%s` would send before its windows, which start "
                   "on the tick of %s",
                   flow->name, show_time(problem->tick).text);
        diag_help(diag, "plan with a `tick` that divides its cycle, or with none");
    }
}

/* A flow that nobody asked about must not keep the requests from their answers. */
static void drop_unasked_misfits(const Problem *problem, StreamAnswer *answers, Diag *diag) {
    bool has_requests = false;
    for (FlowId id = 0; id < problem->flow_count; id++) {
        has_requests |= problem->flows[id].request != NULL;
    }
    for (FlowId id = 0; id < problem->flow_count && has_requests; id++) {
        const Flow *flow = &problem->flows[id];
        if (!flow->request && answers[id].request && answers[id].has_windows &&
            (needs_several_offsets(flow) || is_off_the_tick(problem, flow))) {
            diag_warning(diag, W_LEFT_OUT, flow->span,
                         "the export has no stream for `%s`, since one offset cannot tell its "
                         "talker when to send",
                         flow->name);
            diag_help(diag, "no request asks for it; `--format csv` gives its send times");
            answers[id].request = NULL;
        }
    }
}

static void check_answer(const Problem *problem, const StreamAnswer *answer, Diag *diag) {
    const Flow *flow = answer->flow;
    Nanos longest = answer->has_windows ? answer_offset(answer, flow->redundancy - 1) : 0;
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        if (answer->latencies[i] == UNLIMITED) {
            diag_warning(diag, W_LEFT_OUT, flow->span,
                         "the answer states no latency for `%s`, since none is proved", flow->name);
            diag_help(diag, "`tsnc analyze` says why; with a `deadline` such a stream fails");
        } else {
            longest = max64(longest, answer->latencies[i]);
        }
    }
    if (longest > UINT32_MAX) {
        diag_error(diag, E_TIME_TOO_LONG, flow->span,
                   "the answer for `%s` needs a time of %s, but the schema holds at most %s",
                   flow->name, show_time(longest).text, show_time(UINT32_MAX).text);
    }
    if (answer->has_windows) {
        check_talker(problem, flow, diag);
    }
}

static int by_controller(const void *a, const void *b) {
    const StreamAnswer *one = a;
    const StreamAnswer *other = b;
    int order = strcmp(one->request->domain, other->request->domain);
    order = order ? order : strcmp(one->request->cuc, other->request->cuc);
    return order ? order : COMPARE(one->flow, other->flow);
}

static void index_by_node(Export *export) {
    const StreamAnswers *answers = export->answers;
    IdVec *lists = MEM_ARRAY(IdVec, export->problem->node_count);
    for (uint32_t i = 0; i < answers->count; i++) {
        const Flow *flow = answers->items[i].flow;
        VEC_PUSH(&lists[flow->source], i);
        for (uint32_t k = 0; k < flow->listeners.count; k++) {
            VEC_PUSH(&lists[flow->listeners.ids[k]], i);
        }
    }
    export->flows_at = ARENA_ARRAY(export->arena, IdList, export->problem->node_count);
    for (NodeId node = 0; node < export->problem->node_count; node++) {
        if (lists[node].count > 0) {
            export->flows_at[node] =
                (IdList){ARENA_COPY(export->arena, lists[node].items, lists[node].count),
                         (uint32_t)lists[node].count};
        }
        VEC_FREE(&lists[node]);
    }
    free(lists);
}

void answers_prepare(Export *export, Diag *diag) {
    const Plan *plan = export->plan;
    StreamAnswer *all = list_requests(export, diag);
    for (const PlanFlow *held = plan->flows; held < plan->flows + plan->flow_count; held++) {
        answer_scheduled(export, held, &all[held->flow]);
    }
    answer_unscheduled(export, all);
    drop_unasked_misfits(export->problem, all, diag);
    StreamAnswers answers = {all, 0};
    for (StreamAnswer *answer = all; answer < all + export->problem->flow_count; answer++) {
        if (!answer->request) {
            continue;
        }
        if (answer->held) {
            check_answer(export->problem, answer, diag);
        } else {
            answer->failure = failure_of(export->problem, answer->flow);
        }
        answers.items[answers.count++] = *answer;
    }
    qsort(answers.items, answers.count, sizeof *answers.items, by_controller);
    export->answers = ARENA_COPY(export->arena, &answers, 1);
    index_by_node(export);
}
