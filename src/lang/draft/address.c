/* address.c: a flow's `mac` and `vlan`. */
#include "lang/draft/draft.h"
#include "net/mac.h"

enum { VLAN_BITS = 12, MOST_VLAN = 4094 };

static bool read_vlan(Evaluator *ev, Span span, Value value, uint16_t *vlan) {
    int64_t whole = 0;
    bool is_valid = expect_measure(ev, (Subject){"vlan", span}, cell_as(ev, value, VALUE_NUMBER),
                                   (Measure){{0, 0}, 0, MOST_VLAN}, &whole);
    *vlan = (uint16_t)whole;
    return is_valid;
}

/* A priority tag is no VLAN to count up from, so with a single 0 every copy has that. */
static void read_vlans(Evaluator *ev, const Field *field, bool knows_copies, Flow *flow) {
    Value value = field->value;
    bool is_list = value.kind == VALUE_LIST;
    if (!is_list && (!read_vlan(ev, field->span, value, &flow->vlan) || flow->vlan != 0)) {
        return;
    }
    if (is_list && value.count != flow->redundancy) {
        if (knows_copies) {
            eval_error(ev, E_BAD_ADDRESS, field->span, "this flow has %u cop%s, but %u VLAN%s",
                       flow->redundancy, flow->redundancy == 1 ? "y" : "ies", value.count,
                       plural(value.count));
            diag_help(ev->diag, "list one for each copy, as many as `redundancy` says");
        }
        return;
    }
    uint16_t *vlans = KEEP_ARRAY(ev, uint16_t, flow->redundancy);
    ItemCursor cursor = items_of(field->span.source, field->syntax);
    for (uint32_t copy = 0; is_list && copy < value.count; copy++) {
        read_vlan(ev, items_next(&cursor), value.items[copy], &vlans[copy]);
    }
    flow->vlan = vlans[0];
    flow->vlans = vlans;
    draft_need_version(ev->draft, 3, NO_SPAN);
}

void address_read(Evaluator *ev, const Attributes *attributes, Flow *flow, FlowId id) {
    const Field *field = attribute_field(attributes, ATTRIBUTE_VLAN);
    if (field) {
        read_vlans(ev, field, !attribute_faulty(attributes, ATTRIBUTE_REDUNDANCY), flow);
    }
    field = attribute_field(attributes, ATTRIBUTE_MAC);
    if (!field) {
        return;
    }
    flow->mac = mac_parse(value_text(field->value));
    if (flow->mac == 0) {
        eval_error(ev, E_BAD_ADDRESS, field->span, "%s is not a MAC address",
                   eval_show(ev, field->value));
        diag_help(ev->diag, "write six bytes, not all zero, as in `\"01:00:5e:00:00:01\"`");
    } else if (mac_is_link_local(flow->mac)) {
        eval_error(ev, E_BAD_ADDRESS, field->span, "%s is reserved, and no bridge forwards it",
                   eval_show(ev, field->value));
        diag_help(ev->diag, "choose another address, or leave `mac` out to have one chosen");
    } else if (flow->listeners.count > 1 && !mac_is_group(flow->mac)) {
        eval_error(ev, E_BAD_ADDRESS, field->span,
                   "this flow has several listeners, but %s is the address of one station",
                   eval_show(ev, field->value));
        diag_help(ev->diag, "give it a group address, whose first byte is odd");
    } else if (flow->vlan) {
        VEC_PUSH(&ev->draft->addresses, (FlowMark){id, eval_traced(ev, field->span)});
    }
}

/* Flows may share an address and VLAN from plan version 3 on. Whether bridges can forward them
 * depends on their routes: see plan/address_book.h. */
void addresses_finish(Evaluator *ev) {
    Draft *draft = ev->draft;
    const Flow *flows = draft->problem->flows;
    const FlowMark *marks = draft->addresses.items;
    uint64_t *keys = ARENA_ARRAY(&draft->scratch, uint64_t, draft->addresses.count);
    StrMap taken = {0};
    for (uint32_t i = 0; i < draft->addresses.count && !ev->stopped; i++) {
        const Flow *flow = &flows[marks[i].flow];
        keys[i] = flow->mac << VLAN_BITS | flow->vlan;
        if (strmap_add(&taken, &draft->scratch, (const char *)&keys[i], sizeof *keys, i) != NONE) {
            draft_need_version(draft, 3, NO_SPAN);
        }
    }
}
