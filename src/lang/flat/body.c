/* body.c: the pieces that flat declarations are made of. */
#include "lang/flat/flat.h"
#include "net/mac.h"

void body_begin(Body *body, AttributeId id) {
    out_str(body->out, body->open ? "; " : " { ");
    out_str(body->out, attribute_name(id));
    out_str(body->out, " = ");
    body->open = true;
}

void body_put(Body *body, AttributeId id, const char *value) {
    body_begin(body, id);
    out_str(body->out, value);
}

void body_put_unless(Body *body, AttributeId id, Shown (*show)(int64_t), int64_t value,
                     int64_t usual) {
    if (value != usual) {
        body_put(body, id, show(value).text);
    }
}

void body_put_choice(Body *body, AttributeId id, unsigned index) {
    if (index > 0) {
        body_put(body, id, attribute_table[id].words[index]);
    }
}

void body_put_priorities(Body *body, AttributeId id, PrioritySet priorities) {
    body_put(body, id, priorities ? "[" : "[]");
    while (priorities) {
        Priority priority = priority_highest(priorities);
        priorities ^= (PrioritySet)(1U << priority);
        out_printf(body->out, "%u%s", priority, priorities ? ", " : "]");
    }
}

void body_end(Body *body) {
    out_str(body->out, body->open ? "; }\n" : ";\n");
}

void body_put_mac(Body *body, uint64_t mac) {
    if (mac) {
        body_begin(body, ATTRIBUTE_MAC);
        flat_write_string(show_mac(mac, ':').text, body->out);
    }
}

void flat_write_string(const char *text, Out *out) {
    out_char(out, '"');
    for (; *text; text++) {
        out_repeat(out, '\\', *text == '"' || *text == '\\');
        out_char(out, *text);
    }
    out_char(out, '"');
}

Shown show_count(int64_t count) {
    return show_decimal(count, 1);
}

void flat_write_arrow(const Problem *problem, const char *name, NodeId from, const char *arrow,
                      NodeId to, Out *out) {
    if (name) {
        out_str(out, name);
        out_str(out, ": ");
    }
    out_str(out, problem->nodes[from].name);
    out_str(out, arrow);
    out_str(out, problem->nodes[to].name);
}
