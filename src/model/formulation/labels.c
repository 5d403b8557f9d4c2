#include "model/formulation/labels.h"

#include "model/core/legend.h"

#include <utf8proc.h>

enum { LONGEST_LABEL = 40, LONGEST_QUOTE = 60, LONGEST_DECOMPOSITION = 18 };

/* The labels of one kind of thing. */
typedef struct {
    Model *model;
    char kind;
    StrMap taken;
    Arena *scratch;
} Namer;

static bool is_plain(utf8proc_int32_t c) {
    return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

/* Takes the next character off valid UTF-8. */
static utf8proc_int32_t take_character(const char **text) {
    utf8proc_int32_t c = '?';
    utf8proc_ssize_t length = utf8proc_iterate((const utf8proc_uint8_t *)*text, -1, &c);
    *text += length > 0 ? length : 1;
    return c;
}

/* The letter under any accents; 0 for an accent by itself. */
static utf8proc_int32_t base_letter(utf8proc_int32_t c) {
    utf8proc_int32_t parts[LONGEST_DECOMPOSITION] = {0};
    int boundary = 0;
    utf8proc_decompose_char(c, parts, LONGEST_DECOMPOSITION,
                            UTF8PROC_DECOMPOSE | UTF8PROC_COMPAT | UTF8PROC_STRIPMARK, &boundary);
    return parts[0];
}

/* Keeps letters and digits, and one underscore for each run of anything else between them. Sets
 * `lossy` if more than punctuation is lost. */
static const char *simplify(Arena *arena, const char *name, bool *lossy) {
    char label[LONGEST_LABEL + 2];
    size_t length = 0;
    bool gap = false;
    while (*name && length < LONGEST_LABEL) {
        utf8proc_int32_t c = take_character(&name);
        if (c > 127) {
            *lossy = true;
            c = base_letter(c);
        }
        if (is_plain(c)) {
            if (gap && length > 0) {
                label[length++] = '_';
            }
            label[length++] = (char)c;
        }
        gap = c == 0 ? gap : !is_plain(c);
    }
    *lossy = *lossy || *name;
    label[length] = '\0';
    return arena_text(arena, label, length);
}

/* Not every solver is known to take other than ASCII, even in a comment. */
const char *label_write_ascii(const char *text, size_t most, Out *out) {
    while (*text && out->used < most) {
        utf8proc_int32_t c = take_character(&text);
        out_printf(out, c >= ' ' && c < 127 ? "%c" : "<U+%04X>", c);
    }
    return text;
}

const char *label_kind_name(char kind) {
    switch (kind) {
    case LABEL_FLOW:
        return "flow";
    case LABEL_NODE:
        return "node";
    case LABEL_LINK:
        return "link";
    default:
        return "number";
    }
}

static void explain(Namer *namer, const char *label, const char *name) {
    Out quote = out_to_memory();
    const char *rest = label_write_ascii(name, LONGEST_QUOTE, &quote);
    model_heading(namer->model, "%s is the %s `%s%s`.", label, label_kind_name(namer->kind),
                  out_text(&quote), *rest ? "..." : "");
    out_discard(&quote);
}

/* A label for thing number `index`, from `wish`. The heading calls it `name` if it needs to. */
static const char *make_label(Namer *namer, uint32_t index, const char *wish, const char *name) {
    Arena *arena = &namer->model->arena;
    bool lossy = false;
    const char *label = simplify(arena, wish, &lossy);
    if (!label[strspn(label, "0123456789_")]) {
        label = arena_printf(arena, "%s%u", label_kind_name(namer->kind), index);
        lossy = true;
    }
    while (strmap_add(&namer->taken, namer->scratch, label, strlen(label), index) != NONE) {
        label = arena_printf(arena, "%s_x%u", label, index);
        lossy = true;
    }
    if (lossy) {
        explain(namer, label, name);
    }
    if (namer->model->legend) {
        const char *kept = arena_text(arena, name, strlen(name));
        legend_add_label(namer->model, label, (Referent){namer->kind, kept, NONE, NONE});
    }
    return label;
}

static const char *label_link(Namer *namer, const Problem *problem, const char **nodes, LinkId id) {
    const Link *link = &problem->links[id];
    const char *wish = arena_printf(namer->scratch, "%s_%s_%s", nodes[link->from], nodes[link->to],
                                    link->name ? link->name : "");
    return make_label(namer, id, wish, link_label(problem, id, namer->scratch));
}

ModelLabels labels_make(const Problem *problem, Model *model) {
    Arena scratch = {0};
    ModelLabels labels = {ARENA_ARRAY(&model->arena, const char *, problem->flow_count),
                          ARENA_ARRAY(&model->arena, const char *, problem->node_count),
                          ARENA_ARRAY(&model->arena, const char *, problem->link_count)};
    Namer namer = {model, LABEL_FLOW, {0}, &scratch};
    for (FlowId id = 0; id < problem->flow_count; id++) {
        labels.flows[id] = make_label(&namer, id, problem->flows[id].name, problem->flows[id].name);
    }
    namer = (Namer){model, LABEL_NODE, {0}, &scratch};
    for (NodeId id = 0; id < problem->node_count; id++) {
        labels.nodes[id] = make_label(&namer, id, problem->nodes[id].name, problem->nodes[id].name);
    }
    namer = (Namer){model, LABEL_LINK, {0}, &scratch};
    for (LinkId id = 0; id < problem->link_count; id++) {
        labels.links[id] = label_link(&namer, problem, labels.nodes, id);
    }
    arena_free(&scratch);
    return labels;
}
