#include "lang/draft/station.h"

#include "net/mac.h"

uint64_t station_read_mac(Evaluator *ev, const Attributes *attributes) {
    const Field *field = attribute_field(attributes, ATTRIBUTE_MAC);
    uint64_t mac = field ? mac_parse(value_text(field->value)) : 0;
    if (field && (mac == 0 || mac_is_group(mac))) {
        eval_error(ev, E_BAD_ADDRESS, field->span, "%s is not the MAC address of one station",
                   eval_show(ev, field->value));
        diag_help(ev->diag, "write six bytes, of which the first is even, as in "
                            "`\"02:00:00:00:00:01\"`");
        return 0;
    }
    return mac;
}

bool station_is_address(Value value) {
    return value.kind == VALUE_STRING && mac_parse(value_text(value)) != 0;
}

/* No name starts with a quote. */
static Shown mention_name(uint64_t mac) {
    Shown name = {"\""};
    memcpy(name.text + 1, show_mac(mac, ':').text, MAC_TEXT_BYTES);
    name.text[1 + MAC_TEXT_BYTES] = '"';
    return name;
}

uint32_t station_mention(Evaluator *ev, Value address, Span span) {
    Shown name = mention_name(mac_parse(value_text(address)));
    draft_need_version(ev->draft, 2, NO_SPAN);
    ev->draft->has_station_mentions = true;
    return draft_mention(ev, (Named){text_of(name.text), span});
}

void stations_resolve(Evaluator *ev) {
    Draft *draft = ev->draft;
    StrMap owners = {0};
    for (NodeId id = 0; id < draft->nodes.count && !ev->stopped; id++) {
        const Node *node = &draft->nodes.items[id];
        if (!node->mac) {
            continue;
        }
        NodeId other =
            strmap_add(&owners, &draft->scratch, (const char *)&node->mac, sizeof node->mac, id);
        Shown name = mention_name(node->mac);
        uint32_t mention = strmap_get(&draft->mention_ids, name.text, strlen(name.text));
        if (other != NONE) {
            eval_error(ev, E_BAD_ADDRESS, node->span, "nodes `%s` and `%s` have the same `mac`",
                       draft->nodes.items[other].name, node->name);
            diag_note(ev->diag, draft->nodes.items[other].span, "the other is here");
            diag_help(ev->diag, "give each its own address");
        } else if (mention != NONE) {
            draft->mentions.items[mention].node = id;
        }
    }
}

/* NONE if all its ends differ. */
static NodeId repeated_end(const Flow *flow) {
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        NodeId node = flow->listeners.ids[i];
        if (node == flow->source || (i > 0 && node == flow->listeners.ids[i - 1])) {
            return node;
        }
    }
    return NONE;
}

bool stations_check_ends(Evaluator *ev) {
    const Problem *problem = ev->draft->problem;
    for (FlowId id = 0; ev->draft->has_station_mentions && id < problem->flow_count; id++) {
        NodeId node = repeated_end(&problem->flows[id]);
        if (node != NONE) {
            eval_error(ev, E_BAD_ENDS, problem->flows[id].span,
                       "this flow names `%s` twice, once by its `mac`", problem->nodes[node].name);
            diag_help(ev->diag, "the talker and the listeners must all be different nodes");
            return false;
        }
    }
    return true;
}
