/* flow.c: the declaration `flow`. */
#include "base/text.h"
#include "lang/draft/draft.h"
#include "lang/draft/request.h"

static Flow *append(Evaluator *ev) {
    Draft *draft = ev->draft;
    Problem *problem = draft->problem;
    if (problem->flow_count == 0 || problem->flow_count == draft->flow_capacity) {
        size_t wanted = problem->flow_count ? 4 * draft->flow_capacity : draft->flow_capacity;
        draft->flow_capacity = wanted < MAX_FLOWS ? wanted : MAX_FLOWS;
        Flow *flows = ARENA_ARRAY(ev->arena, Flow, draft->flow_capacity);
        if (problem->flow_count) {
            memcpy(flows, problem->flows, problem->flow_count * sizeof *flows);
        } else {
            strmap_reserve(&problem->flow_ids, ev->arena, draft->flow_capacity);
        }
        problem->flows = flows;
    }
    return &problem->flows[problem->flow_count++];
}

static void read_phase(Evaluator *ev, const Field *field, const Flow *flow, FlowDetail *detail) {
    detail->phase_span = eval_traced(ev, field->span);
    if (flow->cycle && flow->phase >= flow->cycle) {
        eval_error(ev, E_OUT_OF_RANGE, field->span, "a phase of %s lies outside the cycle of %s",
                   show_time(flow->phase).text, show_time(flow->cycle).text);
        diag_help(ev->diag, "the phase counts from the start of each cycle; `%%` wraps it");
    }
}

static void read_details(Evaluator *ev, const Attributes *attributes, Flow *flow, FlowId id) {
    const Field *route = attribute_field(attributes, ATTRIBUTE_ROUTE);
    const Field *phase = attribute_field(attributes, ATTRIBUTE_PHASE);
    const Field *metric = attribute_field(attributes, ATTRIBUTE_METRIC);
    if (!route && !phase && !metric) {
        return;
    }
    FlowDetail detail = {.flow = id};
    if (route && !attribute_faulty(attributes, ATTRIBUTE_REDUNDANCY)) {
        route_read(ev, route, flow, &detail);
    }
    if (phase) {
        read_phase(ev, phase, flow, &detail);
    }
    if (metric) {
        metric_read(ev, metric, flow, &detail);
    }
    VEC_PUSH(&ev->draft->details, detail);
}

static void read_timing(Evaluator *ev, const Attributes *attributes, Flow *flow) {
    flow->cycle = cycles_floor(attributes->cycle, 1);
    flow->size_bits = attribute_or(attributes, ATTRIBUTE_SIZE, 0);
    flow->duration = attribute_or(attributes, ATTRIBUTE_DURATION, 0);
    flow->frames = attribute_or(attributes, ATTRIBUTE_FRAMES, 1);
    flow->deadline = attribute_or(attributes, ATTRIBUTE_DEADLINE, UNLIMITED);
    flow->phase = attribute_or(attributes, ATTRIBUTE_PHASE, FREE_PHASE);
    flow->min_size_bits = attribute_field(attributes, ATTRIBUTE_MIN_SIZE)
                              ? attributes->whole[ATTRIBUTE_MIN_SIZE]
                              : flow->size_bits;
    flow->release = attribute_or(attributes, ATTRIBUTE_RELEASE, 0);
    flow->due = attribute_or(attributes, ATTRIBUTE_DUE, UNLIMITED);
    flow->jitter = attribute_or(attributes, ATTRIBUTE_JITTER, UNLIMITED);
    flow->max_wait = attribute_or(attributes, ATTRIBUTE_MAX_WAIT, 0);
    flow->pinned = attribute_or(attributes, ATTRIBUTE_PINNED, false);
    flow->max_shift = attribute_or(attributes, ATTRIBUTE_MAX_SHIFT, UNLIMITED);
    flow->max_affected = attribute_or(attributes, ATTRIBUTE_MAX_AFFECTED, UNLIMITED);
    if (flow->deadline != UNLIMITED) {
        flow->deadline_span = eval_traced(ev, attributes->fields[ATTRIBUTE_DEADLINE]->span);
    }
}

static void read_class(const Attributes *attributes, Flow *flow) {
    flow->redundancy = (uint32_t)attribute_or(attributes, ATTRIBUTE_REDUNDANCY, 1);
    flow->scheduling = (Scheduling)attribute_or(attributes, ATTRIBUTE_SCHEDULED, SCHEDULED_ALWAYS);
    flow->priority = (Priority)attribute_or(attributes, ATTRIBUTE_PRIORITY, FREE_PRIORITY);
    flow->utility = MAX_UTILITY_SCALE;
}

static void check_min_size(Evaluator *ev, const Attributes *attributes, const Flow *flow) {
    const Field *field = attribute_field(attributes, ATTRIBUTE_MIN_SIZE);
    if (field && flow->duration && !flow->size_bits) {
        eval_error(ev, E_CONFLICTING_ATTRIBUTES, field->name_span,
                   "this flow has both `min_size` and `duration`");
        diag_help(ev->diag, "give its longest frame as a `size`");
    } else if (field && flow->size_bits && flow->min_size_bits > flow->size_bits) {
        eval_error(ev, E_CONFLICTING_ATTRIBUTES, field->span,
                   "a `min_size` of %s is above the `size` of %s",
                   show_size(flow->min_size_bits).text, show_size(flow->size_bits).text);
        diag_help(ev->diag, "`size` is the longest frame, and `min_size` the shortest");
    }
}

static void check_release(Evaluator *ev, const Attributes *attributes, const Flow *flow) {
    const Field *field = attribute_field(attributes, ATTRIBUTE_RELEASE);
    if (field && flow->cycle && flow->release >= flow->cycle) {
        eval_error(ev, E_OUT_OF_RANGE, field->span, "a release of %s lies outside the cycle of %s",
                   show_time(flow->release).text, show_time(flow->cycle).text);
        diag_help(ev->diag, "it counts from the start of each cycle");
    } else if (field && flow->phase != FREE_PHASE && flow->phase < flow->release) {
        eval_error(ev, E_CONFLICTING_ATTRIBUTES, field->span,
                   "a release of %s comes after the fixed phase of %s",
                   show_time(flow->release).text, show_time(flow->phase).text);
        diag_help(ev->diag, "`release` is the earliest phase; keep one of the two");
    }
}

static bool read_head(Evaluator *ev, const Syntax *statement, Named *name, Ends *ends) {
    const Syntax *arrow = statement->child->next;
    const Syntax *label = arrow->child->next->next;
    *name = (Named){.span = eval_span(ev, arrow)};
    if (!label) {
        eval_error(ev, E_BAD_NAME, name->span, "a flow needs a name");
        diag_help(ev->diag, "write it before a colon, as in `flow control: plc -> io`");
    }
    bool valid = label && draft_name(ev, statement, label, name);
    strmap_prefetch(&ev->draft->problem->flow_ids, name->text.bytes, name->text.length);
    if (arrow->op == OP_BOTH_WAYS) {
        eval_error(ev, E_BAD_ENDS, eval_span(ev, arrow), "a flow goes one way only");
        diag_help(ev->diag, "write `->`, and a second flow for the way back");
    }
    return draft_ends(ev, statement, ends) && valid;
}

static bool is_given(const Attributes *attributes, AttributeId id) {
    return attribute_field(attributes, id) || attribute_faulty(attributes, id);
}

/* A flow says once how often it sends, and once how much. */
static void require_traffic(Evaluator *ev, const Attributes *attributes, Span name) {
    AttributeId cycle =
        is_given(attributes, ATTRIBUTE_FREQUENCY) ? ATTRIBUTE_FREQUENCY : ATTRIBUTE_CYCLE;
    if (attribute_written(attributes, ATTRIBUTE_ARRIVAL)) {
        attribute_require_one(ev, attributes, name, cycle, ATTRIBUTE_ARRIVAL, "cycle = 1ms");
    } else if (cycle == ATTRIBUTE_FREQUENCY) {
        attribute_require_one(ev, attributes, name, ATTRIBUTE_CYCLE, cycle, "cycle = 1ms");
    } else {
        attribute_require(ev, attributes, name, cycle, "cycle = 1ms");
    }
    if (!is_given(attributes, ATTRIBUTE_PAYLOAD)) {
        attribute_require_one(ev, attributes, name, ATTRIBUTE_SIZE, ATTRIBUTE_DURATION,
                              "size = 128B");
    }
}

bool declare_flow(Evaluator *ev, const Syntax *statement) {
    Problem *problem = ev->draft->problem;
    Named name;
    Ends ends;
    bool valid = read_head(ev, statement, &name, &ends);
    Attributes attributes;
    draft_attributes(ev, statement, &attributes);
    require_traffic(ev, &attributes, name.span);
    FlowId id = problem->flow_count;
    if (!valid || !eval_allow(ev, name.span, (int64_t)id + 1, MAX_FLOWS, "flows")) {
        return true;
    }
    FlowId earlier = NONE;
    const char *kept = draft_claim(ev, &problem->flow_ids, ev->arena, name, id, &earlier);
    if (!kept) {
        draft_report_duplicate(ev, "flow", name, problem->flows[earlier].span);
        return true;
    }
    Flow *flow = append(ev);
    flow->name = kept;
    flow->span = eval_traced(ev, name.span);
    flow->source = ends.from;
    flow->destination = ends.to;
    flow->listeners = ends.listeners;
    read_class(&attributes, flow);
    read_timing(ev, &attributes, flow);
    read_details(ev, &attributes, flow, id);
    if (attributes.version > 1) {
        check_min_size(ev, &attributes, flow);
        check_release(ev, &attributes, flow);
        utility_read(ev, attribute_field(&attributes, ATTRIBUTE_UTILITY), flow);
        priority_read(ev, &attributes, flow, id);
        address_read(ev, &attributes, flow, id);
        request_read(ev, &attributes, flow, id);
    }
    if (attributes.version > 2) {
        traffic_read(ev, &attributes, id);
    }
    bool has_size = flow->size_bits || attribute_or(&attributes, ATTRIBUTE_PAYLOAD, 0);
    if (has_size && ev->draft->first_sized == NONE) {
        ev->draft->first_sized = id;
    }
    return true;
}
