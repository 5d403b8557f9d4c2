/* element.c: the declaration `element`, and the schedule or link that it refers to. */
#include "base/text.h"
#include "lang/draft/draft.h"

static void read_guard(Evaluator *ev, const Attributes *attributes, Element *element) {
    const Field *field = attribute_field(attributes, ATTRIBUTE_GUARD);
    if (!field) {
        return;
    }
    Subject subject = {"guard", field->span};
    if (attribute_written(attributes, ATTRIBUTE_SCHEDULE) ||
        !attribute_written(attributes, ATTRIBUTE_PORT)) {
        eval_error(ev, E_CONFLICTING_ATTRIBUTES, field->name_span,
                   "only an element with a `port` has a `guard`");
        diag_help(ev->diag, "take the guard band out of the schedule's intervals");
    } else if (dimension_equal(field->value.dimension, DIMENSION_TIME)) {
        expect_measure(ev, subject, field->value, (Measure){DIMENSION_TIME, 0, MAX_TIME},
                       &element->guard_time);
    } else {
        expect_measure(ev, subject, field->value, (Measure){DIMENSION_SIZE, 0, MAX_BITS},
                       &element->guard_bits);
    }
}

static void *keep_copy(Evaluator *ev, const void *items, size_t count, size_t size) {
    eval_charge(ev, (int64_t)count);
    void *copy = eval_keep(ev, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

static void keep_service(Evaluator *ev, Service *service) {
    for (Service *part = service; part;) {
        part->points = keep_copy(ev, part->points, part->point_count, sizeof(CurvePoint));
        Service *rival = part->rival ? keep_copy(ev, part->rival, 1, sizeof(Service)) : NULL;
        part->rival = rival;
        part = rival;
    }
}

static bool has_version_2_curves(const Element *element) {
    bool has = element->service.rival || element->service.is_shaper;
    for (size_t i = 0; i < element->arrival_count; i++) {
        has |= element->arrivals[i].kind == ARRIVAL_FURTHER_BUCKET;
    }
    return has;
}

static void read_frames(Evaluator *ev, const Attributes *attributes, Element *element) {
    element->size_bits = attribute_or(attributes, ATTRIBUTE_SIZE, 0);
    element->min_size_bits = attribute_or(attributes, ATTRIBUTE_MIN_SIZE, 0);
    const Field *least = attribute_field(attributes, ATTRIBUTE_MIN_SIZE);
    if (!least) {
        element->min_size_bits = element->size_bits;
    } else if (element->min_size_bits > element->size_bits &&
               !attribute_faulty(attributes, ATTRIBUTE_SIZE)) {
        eval_error(ev, E_CONFLICTING_ATTRIBUTES, least->span,
                   "a `min_size` of %s needs a `size` of at least that",
                   show_size(element->min_size_bits).text);
        diag_help(ev->diag, "`size` is the longest frame, and `min_size` the shortest");
    }
}

static bool names_gate(const Attributes *attributes) {
    return attribute_written(attributes, ATTRIBUTE_SCHEDULE) ||
           attribute_written(attributes, ATTRIBUTE_PORT);
}

/* Without a gate the element is the textbook's server, which pays its latency in each backlog. */
static void read_curves(Evaluator *ev, const Attributes *attributes, Element *element) {
    const Field *service = attribute_field(attributes, ATTRIBUTE_SERVICE);
    const Field *arrival = attribute_field(attributes, ATTRIBUTE_ARRIVAL);
    GateMode usual = names_gate(attributes) ? MODE_BLOCKING : MODE_HALT_RESTART;
    element->mode = (GateMode)attribute_or(attributes, ATTRIBUTE_MODE, usual);
    element->mode_is_stated = attribute_written(attributes, ATTRIBUTE_MODE);
    if (service) {
        element->service = *service->value.service;
        keep_service(ev, &element->service);
    }
    if (arrival && arrival->value.kind != VALUE_NAME) {
        element->arrival_count = arrival->value.count;
        element->arrivals =
            keep_copy(ev, arrival->value.arrivals, arrival->value.count, sizeof(Arrival));
    }
}

static GateUse read_gate(Evaluator *ev, const Attributes *attributes) {
    GateUse gate = {.from = NONE, .has_service = attribute_written(attributes, ATTRIBUTE_SERVICE)};
    const Field *schedule = attribute_field(attributes, ATTRIBUTE_SCHEDULE);
    const Field *port = attribute_field(attributes, ATTRIBUTE_PORT);
    if (schedule) {
        gate.name = eval_keep_text(ev, value_text(schedule->value));
        gate.span = eval_traced(ev, schedule->span);
    } else if (port) {
        const Value *names = port->value.items;
        gate.from = draft_mention(ev, (Named){value_text(names[0]), port->span});
        gate.to = draft_mention(ev, (Named){value_text(names[1]), port->span});
        gate.name = port->value.count > 2 ? eval_keep_text(ev, value_text(names[2])) : NULL;
        gate.span = eval_traced(ev, port->span);
    }
    const Field *arrival = attribute_field(attributes, ATTRIBUTE_ARRIVAL);
    if (arrival && arrival->value.kind == VALUE_NAME) {
        gate.feeder = eval_keep_text(ev, value_text(arrival->value));
        gate.feeder_span = eval_traced(ev, arrival->span);
    }
    return gate;
}

bool declare_element(Evaluator *ev, const Syntax *statement) {
    Draft *draft = ev->draft;
    Named name;
    if (!draft_name(ev, statement, statement->child->next, &name)) {
        return true;
    }
    Attributes attributes;
    draft_attributes(ev, statement, &attributes);
    if (names_gate(&attributes)) {
        attribute_require_one(ev, &attributes, name.span, ATTRIBUTE_SCHEDULE, ATTRIBUTE_PORT,
                              "port = sw1 -> sw2");
    }
    attribute_require(ev, &attributes, name.span, ATTRIBUTE_ARRIVAL,
                      "arrival = token_bucket(3kB, 50Mbps)");
    if (!attribute_written(&attributes, ATTRIBUTE_PORT)) {
        attribute_require(ev, &attributes, name.span, ATTRIBUTE_SERVICE,
                          "service = constant_rate(1Gbps)");
    }
    uint32_t id = (uint32_t)draft->elements.count;
    uint32_t earlier = NONE;
    Element element = {
        .name = draft_claim(ev, &draft->element_ids, &draft->scratch, name, id, &earlier),
        .span = eval_traced(ev, name.span),
        .schedule = NONE,
        .port = NONE,
        .deadline = attribute_or(&attributes, ATTRIBUTE_DEADLINE, UNLIMITED),
        .buffer_bits = attribute_or(&attributes, ATTRIBUTE_BUFFER, UNLIMITED),
    };
    read_guard(ev, &attributes, &element);
    read_curves(ev, &attributes, &element);
    read_frames(ev, &attributes, &element);
    if (has_version_2_curves(&element)) {
        draft_need_version(draft, 2, element.span);
    }
    if (!element.name) {
        draft_report_duplicate(ev, "element", name, draft->elements.items[earlier].span);
        return true;
    }
    GateUse gate = read_gate(ev, &attributes);
    if (gate.feeder || !names_gate(&attributes)) {
        draft_need_version(draft, 2, element.span);
    }
    VEC_PUSH(&draft->elements, element);
    VEC_PUSH(&draft->gates, gate);
    return eval_allow(ev, name.span, (int64_t)id + 1, MAX_GATES, "elements");
}

static void find_port(Evaluator *ev, const GateUse *gate, LinkIndex index, Element *element) {
    const Problem *problem = ev->draft->problem;
    const Mention *from = &ev->draft->mentions.items[gate->from];
    const Mention *to = &ev->draft->mentions.items[gate->to];
    LinkIndex between = link_index_between(index, from->node, to->node);
    const Link *link = !gate->name && between.count == 1 ? between.links[0]
                                                         : link_index_named(between, gate->name);
    if (!link) {
        eval_error(ev, E_UNKNOWN_GATE, gate->span, "there is no link `%s%s%s -> %s`",
                   gate->name ? gate->name : "", gate->name ? ": " : "", from->name, to->name);
        LinkId other = between.count ? (LinkId)(between.links[0] - problem->links) : NONE;
        eval_suggest(ev, other == NONE ? NULL : link_label(problem, other, eval_words(ev)),
                     "a port is the sending end of one link; name its two nodes");
        return;
    }
    element->port = (LinkId)(link - problem->links);
    if (!gate->has_service) {
        element->service.final_rate = link->rate;
    }
    if (link->rate == 0 && !ev->draft->rate_in_doubt &&
        (!gate->has_service || element->guard_bits)) {
        eval_error(ev, E_NO_RATE, gate->span, "link `%s` has no rate",
                   link_label(problem, element->port, eval_words(ev)));
        diag_help(ev->diag, "give the link a `rate`, or the element a `service` and its `guard` as "
                            "a time");
    }
}

static void find_feeder(Evaluator *ev, const GateUse *use, Element *element) {
    const Problem *problem = ev->draft->problem;
    uint32_t id = strmap_get(&ev->draft->element_ids, use->feeder, strlen(use->feeder));
    if (id != NONE) {
        element->feeder = &problem->elements[id];
        return;
    }
    Suggestion suggestion = {.word = use->feeder};
    for (uint32_t i = 0; i < problem->element_count && ev->error_count < DIAG_MOST_SHOWN; i++) {
        suggestion_offer(&suggestion, problem->elements[i].name);
    }
    eval_error(ev, E_UNDEFINED, use->feeder_span, "`%s` is neither an arrival curve nor an element",
               use->feeder);
    eval_suggest(ev, suggestion.best,
                 "give a curve, such as `token_bucket(3kB, 50Mbps)`, or the element that feeds it");
}

/* Cuts a faulty row, so that it is reported once. */
static void check_row(Evaluator *ev, const GateUse *use, Element *element) {
    const Element *before = element->feeder;
    for (int count = 1; before && before != element && count < MAX_ELEMENTS_IN_ROW; count++) {
        before = before->feeder;
    }
    if (before == element) {
        eval_error(ev, E_BAD_ROW_OF_ELEMENTS, use->feeder_span,
                   "element `%s` is fed by its own output", element->name);
        diag_help(ev->diag, "give the first element of the row an arrival curve");
    } else if (before) {
        eval_error(ev, E_BAD_ROW_OF_ELEMENTS, use->feeder_span,
                   "the row that feeds element `%s` does not begin within %d elements",
                   element->name, MAX_ELEMENTS_IN_ROW);
        diag_help(ev->diag, "begin it with an arrival curve; describe a longer line with flows");
    }
    element->feeder = before ? NULL : element->feeder;
}

void elements_finish(Evaluator *ev, LinkIndex index) {
    const Draft *draft = ev->draft;
    Problem *problem = draft->problem;
    problem->elements = ARENA_COPY(ev->arena, draft->elements.items, draft->elements.count);
    problem->element_count = (uint32_t)draft->elements.count;
    for (uint32_t id = 0; id < problem->element_count && !ev->stopped; id++) {
        const GateUse *gate = &draft->gates.items[id];
        if (gate->from != NONE) {
            find_port(ev, gate, index, &problem->elements[id]);
        } else if (gate->name) {
            problem->elements[id].schedule = schedule_find(ev, gate->name, gate->span);
        }
        if (gate->feeder) {
            find_feeder(ev, gate, &problem->elements[id]);
        }
    }
    for (uint32_t id = 0; id < problem->element_count && !ev->stopped; id++) {
        check_row(ev, &draft->gates.items[id], &problem->elements[id]);
    }
}
