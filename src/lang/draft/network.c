/* network.c: the declarations `network`, `host`, `bridge` and `link`. */
#include "lang/draft/draft.h"
#include "lang/draft/station.h"

static bool is_same_limit(const Draft *draft, int64_t a, int64_t b) {
    if (a == INHERIT || b == INHERIT) {
        return true;
    }
    Decimal one = draft->limits.items[a].value;
    Decimal other = draft->limits.items[b].value;
    return one.digits == other.digits && one.scale == other.scale;
}

static void note_doubts(Draft *draft, const Attributes *attributes) {
    draft->rate_in_doubt |=
        !attribute_valid(attributes, ATTRIBUTE_RATE) &&
        (attribute_written(attributes, ATTRIBUTE_RATE) || !attributes->complete);
}

static void set_network(Evaluator *ev, const Setting *setting) {
    const Draft *draft = ev->draft;
    Setting *earlier = &ev->draft->network[setting->id];
    if (!earlier->span.source) {
        *earlier = *setting;
        return;
    }
    bool same = setting->id == ATTRIBUTE_METRIC_LIMIT
                    ? is_same_limit(draft, earlier->whole, setting->whole)
                    : setting_equal(earlier, setting);
    if (!same) {
        eval_error(ev, E_CONFLICTING_ATTRIBUTES, setting->span,
                   "the network has two values for `%s`", attribute_name(setting->id));
        diag_note(ev->diag, earlier->span, "the other is here");
        diag_help(ev->diag, "remove one of the two; all `network` statements count together");
    }
}

bool declare_network(Evaluator *ev, const Syntax *statement) {
    Draft *draft = ev->draft;
    Attributes attributes;
    draft_attributes(ev, statement, &attributes);
    attributes.whole[ATTRIBUTE_METRIC_LIMIT] = metric_read_limit(ev, &attributes);
    for (AttributeId id = 0; id < ATTRIBUTE_COUNT; id++) {
        Setting setting;
        if (setting_read(ev, &attributes, id, &setting)) {
            set_network(ev, &setting);
        } else if (attribute_written(&attributes, id) || !attributes.complete) {
            draft->priorities_in_doubt |= id == ATTRIBUTE_SCHEDULED_PRIORITIES;
            draft->ports_in_doubt |= id == ATTRIBUTE_CREDIT_SHAPED;
        }
    }
    note_doubts(draft, &attributes);
    return true;
}

static bool add_node(Evaluator *ev, Subject subject, Value value, Node node) {
    value = cell_as(ev, value, VALUE_NAME);
    Draft *draft = ev->draft;
    if (!expect_kind(ev, subject, value, VALUE_NAME)) {
        return false;
    }
    Named name = {value_text(value), subject.span};
    uint32_t id = draft_mention(ev, name);
    Mention *mention = &draft->mentions.items[id];
    if (mention->node != NONE) {
        draft_report_duplicate(ev, "node", name, draft->nodes.items[mention->node].span);
        return true;
    }
    mention->node = (NodeId)draft->nodes.count;
    node.name = mention->name;
    node.span = eval_traced(ev, name.span);
    VEC_PUSH(&draft->nodes, node);
    return true;
}

bool declare_nodes(Evaluator *ev, const Syntax *statement) {
    Attributes attributes;
    draft_attributes(ev, statement, &attributes);
    bool is_bridge = statement->kind == SYNTAX_BRIDGE;
    Node node = {
        .is_bridge = is_bridge,
        .processing = attribute_or(&attributes, ATTRIBUTE_PROCESSING, is_bridge ? INHERIT : 0),
        .cut_through_bits =
            attribute_or(&attributes, ATTRIBUTE_CUT_THROUGH, is_bridge ? INHERIT : 0),
        .processing_jitter =
            attribute_or(&attributes, ATTRIBUTE_PROCESSING_JITTER, is_bridge ? INHERIT : 0),
        .send_jitter = attribute_or(&attributes, ATTRIBUTE_SEND_JITTER, INHERIT),
        .send_delay = attribute_or(&attributes, ATTRIBUTE_SEND_DELAY, 0),
        .receive_delay = attribute_or(&attributes, ATTRIBUTE_RECEIVE_DELAY, 0),
        .mac = station_read_mac(ev, &attributes),
    };
    PortSettings ports = port_read(ev, &attributes);
    size_t first = ev->draft->nodes.count;
    bool whole = true;
    for (const Syntax *operand = statement->child->next; operand; operand = operand->next) {
        Value names = eval_as_name(ev, operand);
        Subject subject = eval_subject(ev, declaration_keyword(statement), operand);
        if (names.kind != VALUE_LIST) {
            whole &= add_node(ev, subject, names, node);
            continue;
        }
        for (uint32_t i = 0; i < names.count && whole; i++) {
            whole = eval_spend(ev, operand, 4) && add_node(ev, subject, names.items[i], node);
        }
    }
    port_assign(&ev->draft->node_ports, ports, first, ev->draft->nodes.count);
    return whole;
}

static const char *read_interface(Evaluator *ev, Span span, Value value) {
    value = cell_as(ev, value, VALUE_STRING);
    if (value.kind == VALUE_NAME) {
        eval_error(ev, E_BAD_INTERFACE, span, "the name of an interface is a string");
        diag_help(ev->diag, "write `\"%s\"`", eval_show(ev, value));
        return NULL;
    }
    if (!expect_kind(ev, (Subject){"interface", span}, value, VALUE_STRING)) {
        return NULL;
    }
    bool printable = value.count > 0 && value.count <= MAX_INTERFACE_BYTES;
    for (uint32_t i = 0; i < value.count; i++) {
        printable &= (unsigned char)value.bytes[i] >= ' ' && value.bytes[i] != '\x7f';
    }
    if (!printable) {
        eval_error(ev, E_BAD_INTERFACE, span,
                   "the name of an interface has 1 to %d bytes and no control character",
                   MAX_INTERFACE_BYTES);
        diag_help(ev->diag, "write it as the device does, such as `\"eth1\"`");
        return NULL;
    }
    return eval_keep_text(ev, value_text(value));
}

static void read_interfaces(Evaluator *ev, const Field *field, bool both_ways,
                            const char *names[2]) {
    if (field->value.kind != VALUE_LIST) {
        names[0] = names[1] = read_interface(ev, field->span, field->value);
        return;
    }
    if (!both_ways || field->value.count != 2) {
        eval_error(ev, E_BAD_INTERFACE, field->span, "this link has %s, but the list names %u",
                   both_ways ? "two egress ports" : "one egress port", field->value.count);
        diag_help(ev->diag, "give one string, or for `a <-> b` a list of the ports on `a` and `b`");
        return;
    }
    ItemCursor cursor = items_of(field->span.source, field->syntax);
    for (size_t end = 0; end < 2; end++) {
        names[end] = read_interface(ev, items_next(&cursor), field->value.items[end]);
    }
}

bool declare_link(Evaluator *ev, const Syntax *statement) {
    Draft *draft = ev->draft;
    const Syntax *arrow = statement->child->next;
    const Syntax *label = arrow->child->next->next;
    bool both_ways = arrow->op == OP_BOTH_WAYS;
    Named name = {0};
    Ends ends;
    bool valid = !label || draft_name(ev, statement, label, &name);
    valid &= draft_ends(ev, statement, &ends);

    Attributes attributes;
    draft_attributes(ev, statement, &attributes);
    const char *interfaces[2] = {NULL, NULL};
    const Field *interface = attribute_field(&attributes, ATTRIBUTE_INTERFACE);
    if (interface) {
        read_interfaces(ev, interface, both_ways, interfaces);
    }
    Link link = {
        .name = valid && label ? eval_keep_text(ev, name.text) : NULL,
        .span = eval_traced(ev, eval_span(ev, arrow)),
        .rate = attribute_or(&attributes, ATTRIBUTE_RATE, INHERIT),
        .propagation = attribute_or(&attributes, ATTRIBUTE_PROPAGATION, INHERIT),
        .metric_limit = metric_read_limit(ev, &attributes),
    };
    note_doubts(draft, &attributes);
    draft->links_lost |= !valid;
    uint32_t count = valid ? 1U + both_ways : 0;
    port_assign(&draft->link_ports, port_read(ev, &attributes), draft->links.count,
                draft->links.count + count);
    for (size_t end = 0; end < count; end++) {
        link.from = end ? ends.to : ends.from;
        link.to = end ? ends.from : ends.to;
        link.interface = interfaces[end];
        VEC_PUSH(&draft->links, link);
    }
    return eval_allow(ev, link.span, (int64_t)draft->links.count, MAX_LINKS, "links");
}
