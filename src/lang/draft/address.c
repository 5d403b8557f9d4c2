/* address.c: a flow's `mac` and `vlan`. */
#include "lang/draft/draft.h"

#include <ctype.h>

enum { MAC_BYTES = 6, MAC_TEXT_BYTES = 3 * MAC_BYTES - 1, GROUP_BIT = 40, VLAN_BITS = 12 };

/* 01:80:c2:00:00:00 to 0f, less their last digit. */
#define LINK_LOCAL_GROUPS UINT64_C(0x0180c200000)

/* Six pairs of hexadecimal digits, with `:` or `-` between them. Returns 0 for anything else. */
static uint64_t parse_mac(Text text) {
    if (text.length != MAC_TEXT_BYTES) {
        return 0;
    }
    uint64_t mac = 0;
    for (size_t i = 0; i < text.length; i++) {
        int c = tolower((unsigned char)text.bytes[i]);
        bool is_separator = i % 3 == 2;
        if (is_separator ? c != ':' && c != '-' : !isxdigit(c)) {
            return 0;
        }
        if (!is_separator) {
            mac = mac << 4 | (uint64_t)(isdigit(c) ? c - '0' : c - 'a' + 10);
        }
    }
    return mac;
}

void address_read(Evaluator *ev, const Attributes *attributes, Flow *flow, FlowId id) {
    flow->vlan = (uint16_t)attribute_or(attributes, ATTRIBUTE_VLAN, 0);
    const Field *field = attribute_field(attributes, ATTRIBUTE_MAC);
    if (!field) {
        return;
    }
    flow->mac = parse_mac(value_text(field->value));
    if (flow->mac == 0) {
        eval_error(ev, E_BAD_ADDRESS, field->span, "%s is not a MAC address",
                   eval_show(ev, field->value));
        diag_help(ev->diag, "write six bytes, not all zero, as in `\"01:00:5e:00:00:01\"`");
    } else if (flow->mac >> 4 == LINK_LOCAL_GROUPS) {
        eval_error(ev, E_BAD_ADDRESS, field->span, "%s is reserved, and no bridge forwards it",
                   eval_show(ev, field->value));
        diag_help(ev->diag, "choose another address, or leave `mac` out to have one chosen");
    } else if (flow->listeners.count > 1 && !(flow->mac >> GROUP_BIT & 1)) {
        eval_error(ev, E_BAD_ADDRESS, field->span,
                   "this flow has several listeners, but %s is the address of one station",
                   eval_show(ev, field->value));
        diag_help(ev->diag, "give it a group address, whose first byte is odd");
    } else if (flow->vlan) {
        VEC_PUSH(&ev->draft->addresses, (FlowMark){id, eval_traced(ev, field->span)});
    }
}

void addresses_finish(Evaluator *ev) {
    Draft *draft = ev->draft;
    const Flow *flows = draft->problem->flows;
    const FlowMark *marks = draft->addresses.items;
    uint64_t *keys = ARENA_ARRAY(&draft->scratch, uint64_t, draft->addresses.count);
    StrMap taken = {0};
    for (uint32_t i = 0; i < draft->addresses.count && !ev->stopped; i++) {
        const Flow *flow = &flows[marks[i].flow];
        keys[i] = flow->mac << VLAN_BITS | flow->vlan;
        uint32_t other =
            strmap_add(&taken, &draft->scratch, (const char *)&keys[i], sizeof *keys, i);
        if (other != NONE) {
            eval_error(ev, E_BAD_ADDRESS, marks[i].span,
                       "flows `%s` and `%s` have the same `mac` and `vlan`",
                       flows[marks[other].flow].name, flow->name);
            diag_note(ev->diag, flows[marks[other].flow].span, "the other is here");
            diag_help(ev->diag, "bridges could not tell them apart; change one, or leave it out to "
                                "have it chosen");
        }
    }
}
