#include "model/formulation/labels.h"

#include "model/core/legend.h"
#include "model/formulation/glossary.h"
#include "net/ties/ties.h"

#include <ctype.h>
#include <strings.h>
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
    case LABEL_TASK:
        return "task";
    case LABEL_CHAIN:
        return "chain";
    case LABEL_CONSTRAINT:
        return "constraint";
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

/* `items` are `count` structs of `size` bytes that each start with their name. */
static const char **label_all(Namer *namer, const void *items, uint32_t count, size_t size) {
    const char **labels = ARENA_ARRAY(&namer->model->arena, const char *, count);
    for (uint32_t id = 0; id < count; id++) {
        const char *name = *(const char *const *)((const char *)items + id * size);
        labels[id] = make_label(namer, id, name, name);
    }
    return labels;
}

_Static_assert(offsetof(Flow, name) == 0 && offsetof(Node, name) == 0 &&
                   offsetof(Task, name) == 0 && offsetof(Chain, name) == 0 &&
                   offsetof(Constraint, name) == 0,
               "label_all reads the name from the start of each");

ModelLabels labels_make(const Problem *problem, Model *model) {
    const Ties *ties = problem_ties(problem);
    Arena scratch = {0};
    ModelLabels labels = {.links = ARENA_ARRAY(&model->arena, const char *, problem->link_count)};
    Namer namer = {model, LABEL_FLOW, {0}, &scratch};
    labels.flows = label_all(&namer, problem->flows, problem->flow_count, sizeof(Flow));
    namer.kind = LABEL_TASK;
    labels.tasks = label_all(&namer, ties->tasks, ties->task_count, sizeof(Task));
    namer = (Namer){model, LABEL_NODE, {0}, &scratch};
    labels.nodes = label_all(&namer, problem->nodes, problem->node_count, sizeof(Node));
    namer = (Namer){model, LABEL_LINK, {0}, &scratch};
    for (LinkId id = 0; id < problem->link_count; id++) {
        labels.links[id] = label_link(&namer, problem, labels.nodes, id);
    }
    namer = (Namer){model, LABEL_CHAIN, {0}, &scratch};
    labels.chains = label_all(&namer, ties->chains, ties->chain_count, sizeof(Chain));
    namer = (Namer){model, LABEL_CONSTRAINT, {0}, &scratch};
    labels.constraints =
        label_all(&namer, ties->constraints, ties->constraint_count, sizeof(Constraint));
    arena_free(&scratch);
    return labels;
}

/* Whether some reader of LP or MPS files takes it for a word of the format, or for a number. */
static bool is_reserved(const char *label) {
    static const char *const keywords[] = {
        "obj",      "stamp",   "min",     "max",      "minimize", "maximize", "minimise",
        "maximise", "minimum", "maximum", "st",       "subject",  "such",     "bound",
        "bounds",   "free",    "gen",     "general",  "generals", "int",      "integer",
        "integers", "bin",     "binary",  "binaries", "sec",      "sin",      "semi",
        "semis",    "sos",     "sos1",    "sos2",     "end",      "rhs",      "marker"};
    for (size_t i = 0; i < COUNT_OF(keywords); i++) {
        if (strcasecmp(label, keywords[i]) == 0) {
            return true;
        }
    }
    bool is_exponent = tolower(label[0]) == 'e' && (!isalpha(label[1]) || tolower(label[1]) == 'e');
    return is_exponent || isdigit(label[0]) || strncasecmp(label, "inf", 3) == 0 ||
           strncasecmp(label, "nan", 3) == 0;
}

const char *label_as_row_name(Model *model, const char *label) {
    size_t word = strcspn(label, "_");
    if (is_reserved(label) || (label[word] && glossary_has_rows(label, word))) {
        const char *name = NAME(model, "rule", label);
        model_heading(model, "%s is the row of the constraint %s.", name, label);
        return name;
    }
    legend_add_name(model, label, "rule", (const char *[]){label, NULL});
    return label;
}
