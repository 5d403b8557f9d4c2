#include "lang/draft/attribute.h"

#include "base/text.h"
#include "net/problem.h"

#define MOST_COUNTED INT64_C(1000000000000)

/* Bits in the order of SyntaxKind. */
enum {
    NETWORK = 1 << 0,
    HOST = 1 << 1,
    BRIDGE = 1 << 2,
    LINK = 1 << 3,
    FLOW = 1 << 4,
    SCHEDULE = 1 << 5,
    ELEMENT = 1 << 6,
};

static const char *const keywords[] = {"network", "host",     "bridge",  "link",
                                       "flow",    "schedule", "element", "minimize"};

typedef struct {
    Text name;
    unsigned owners;
    ValueKind kind; /* VALUE_ERROR if the declaration checks the value itself */
    Measure measure;
    bool optional; /* takes `none`, which gives `unset` */
    int64_t unset;
} AttributeSpec;

/* clang-format off */
#define TIME(least)  VALUE_NUMBER, {{1, 0}, least, MAX_TIME}
#define SIZE(least)  VALUE_NUMBER, {{0, 1}, least, MAX_BITS}
#define RATE         VALUE_NUMBER, {{-1, 1}, 1, MAX_RATE}
#define COUNT(least, most) VALUE_NUMBER, {{0, 0}, least, most}
#define KIND(kind)   VALUE_##kind, {{0, 0}, 0, 0}
#define SPECIAL      KIND(ERROR)
#define ALWAYS       false, 0
#define NONE_IS(unset) true, unset

static const AttributeSpec specs[ATTRIBUTE_COUNT] = {
    [ATTRIBUTE_CYCLE]            = {TEXT("cycle"), FLOW | SCHEDULE, TIME(1), ALWAYS},
    [ATTRIBUTE_SIZE]             = {TEXT("size"), FLOW, SIZE(1), NONE_IS(0)},
    [ATTRIBUTE_DURATION]         = {TEXT("duration"), FLOW, TIME(1), NONE_IS(0)},
    [ATTRIBUTE_FRAMES]           = {TEXT("frames"), FLOW, COUNT(1, MAX_FRAMES), ALWAYS},
    [ATTRIBUTE_DEADLINE]         = {TEXT("deadline"), FLOW | ELEMENT, TIME(0), NONE_IS(UNLIMITED)},
    [ATTRIBUTE_ROUTE]            = {TEXT("route"), FLOW, KIND(LIST), NONE_IS(0)},
    [ATTRIBUTE_PHASE]            = {TEXT("phase"), FLOW, TIME(0), NONE_IS(FREE_PHASE)},
    [ATTRIBUTE_METRIC]           = {TEXT("metric"), FLOW, SPECIAL, NONE_IS(0)},
    [ATTRIBUTE_PINNED]           = {TEXT("pinned"), FLOW, KIND(BOOLEAN), ALWAYS},
    [ATTRIBUTE_MAX_SHIFT]        = {TEXT("max_shift"), FLOW, TIME(0), NONE_IS(UNLIMITED)},
    [ATTRIBUTE_MAX_AFFECTED]     = {TEXT("max_affected"), FLOW, COUNT(0, MOST_COUNTED), NONE_IS(UNLIMITED)},
    [ATTRIBUTE_TICK]             = {TEXT("tick"), NETWORK, TIME(1), ALWAYS},
    [ATTRIBUTE_WRAP]             = {TEXT("wrap"), NETWORK, KIND(BOOLEAN), ALWAYS},
    [ATTRIBUTE_PREAMBLE]         = {TEXT("preamble"), NETWORK, SIZE(0), ALWAYS},
    [ATTRIBUTE_GAP]              = {TEXT("gap"), NETWORK, SIZE(0), ALWAYS},
    [ATTRIBUTE_RATE]             = {TEXT("rate"), LINK | NETWORK, RATE, NONE_IS(0)},
    [ATTRIBUTE_PROPAGATION]      = {TEXT("propagation"), LINK | NETWORK, TIME(0), ALWAYS},
    [ATTRIBUTE_METRIC_LIMIT]     = {TEXT("metric_limit"), LINK | NETWORK, SPECIAL, NONE_IS(UNLIMITED)},
    [ATTRIBUTE_MAX_GATE_ENTRIES] = {TEXT("max_gate_entries"), LINK | NETWORK, COUNT(1, MOST_COUNTED), NONE_IS(UNLIMITED)},
    [ATTRIBUTE_INTERFACE]        = {TEXT("interface"), LINK, SPECIAL, NONE_IS(0)},
    [ATTRIBUTE_PROCESSING]       = {TEXT("processing"), BRIDGE | NETWORK, TIME(0), ALWAYS},
    [ATTRIBUTE_CUT_THROUGH]      = {TEXT("cut_through"), BRIDGE | NETWORK, SIZE(1), NONE_IS(0)},
    [ATTRIBUTE_SEND_DELAY]       = {TEXT("send_delay"), HOST | BRIDGE, TIME(0), ALWAYS},
    [ATTRIBUTE_RECEIVE_DELAY]    = {TEXT("receive_delay"), HOST | BRIDGE, TIME(0), ALWAYS},
    [ATTRIBUTE_OPEN]             = {TEXT("open"), SCHEDULE, SPECIAL, ALWAYS},
    [ATTRIBUTE_SCHEDULE]         = {TEXT("schedule"), ELEMENT, KIND(NAME), ALWAYS},
    [ATTRIBUTE_PORT]             = {TEXT("port"), ELEMENT, KIND(PORT), ALWAYS},
    [ATTRIBUTE_GUARD]            = {TEXT("guard"), ELEMENT, SPECIAL, NONE_IS(0)},
    [ATTRIBUTE_MODE]             = {TEXT("mode"), ELEMENT, SPECIAL, ALWAYS},
    [ATTRIBUTE_SERVICE]          = {TEXT("service"), ELEMENT, KIND(SERVICE), ALWAYS},
    [ATTRIBUTE_ARRIVAL]          = {TEXT("arrival"), ELEMENT, KIND(ARRIVAL), ALWAYS},
    [ATTRIBUTE_BUFFER]           = {TEXT("buffer"), ELEMENT, SIZE(0), NONE_IS(UNLIMITED)},
};
/* clang-format on */

const char *attribute_name(AttributeId id) {
    return specs[id].name.bytes;
}

const char *declaration_keyword(const Syntax *statement) {
    return keywords[statement->kind - SYNTAX_NETWORK];
}

static unsigned owner_bit(const Syntax *statement) {
    return 1U << (statement->kind - SYNTAX_NETWORK);
}

/* What other tools call the same thing. */
static const char *usual_word(const char *word) {
    static const char *const synonyms[][2] = {
        {"period", "cycle"},         {"interval", "cycle"},    {"latency", "deadline"},
        {"max_latency", "deadline"}, {"length", "size"},       {"frame_size", "size"},
        {"speed", "rate"},           {"bandwidth", "rate"},    {"offset", "phase"},
        {"path", "route"},           {"delay", "propagation"},
    };
    for (size_t i = 0; i < COUNT_OF(synonyms); i++) {
        if (strcmp(word, synonyms[i][0]) == 0) {
            return synonyms[i][1];
        }
    }
    return word;
}

static void report_unknown(Evaluator *ev, const Syntax *statement, const Field *field,
                           const AttributeSpec *elsewhere) {
    const char *word = eval_string(ev, field->name);
    Suggestion suggestion = {.word = usual_word(word)};
    const char *list = "";
    for (size_t id = 0; id < ATTRIBUTE_COUNT; id++) {
        if (specs[id].owners & owner_bit(statement)) {
            suggestion_offer(&suggestion, specs[id].name.bytes);
            list = arena_printf(eval_words(ev), "%s%s %s", list, *list ? "," : "it takes",
                                specs[id].name.bytes);
        }
    }
    eval_error(ev, E_UNKNOWN_ATTRIBUTE, field->name_span, "`%s` has no attribute `%s`",
               declaration_keyword(statement), word);
    if (elsewhere) {
        list = "";
        for (size_t i = 0; i < COUNT_OF(keywords); i++) {
            if (elsewhere->owners >> i & 1) {
                list = arena_printf(eval_words(ev), "%s%s `%s`", list,
                                    *list ? " or" : "it belongs to", keywords[i]);
            }
        }
    }
    eval_suggest(ev, elsewhere ? NULL : suggestion.best, list);
}

static bool is_unset(Value value) {
    return value_is_none(value) || (value.kind == VALUE_BOOLEAN && !value.truth);
}

static bool convert(Evaluator *ev, const AttributeSpec *spec, const Field *field, int64_t *whole) {
    Value value = field->value;
    Subject subject = {spec->name.bytes, field->span};
    if (spec->optional && is_unset(value)) {
        *whole = spec->unset;
        return true;
    }
    *whole = value.kind == VALUE_BOOLEAN && value.truth;
    if (spec->kind == VALUE_NUMBER) {
        return expect_measure(ev, subject, value, spec->measure, whole);
    }
    return spec->kind == VALUE_ERROR ? value.kind != VALUE_ERROR
                                     : expect_kind(ev, subject, value, spec->kind);
}

static void read_field(Evaluator *ev, const Field *field, Attributes *attributes) {
    size_t id = 0;
    while (id < ATTRIBUTE_COUNT && !text_equal(field->name, specs[id].name)) {
        id++;
    }
    if (id == ATTRIBUTE_COUNT || !(specs[id].owners & owner_bit(attributes->statement))) {
        report_unknown(ev, attributes->statement, field, id < ATTRIBUTE_COUNT ? &specs[id] : NULL);
        attributes->complete = false;
        return;
    }
    attributes->fields[id] = field;
    attributes->written |= UINT64_C(1) << id;
    attributes->valid |= (uint64_t)convert(ev, &specs[id], field, &attributes->whole[id]) << id;
}

void attributes_read(Evaluator *ev, const Syntax *statement, Attributes *attributes) {
    size_t base = ev->fields.count;
    attributes->statement = statement;
    attributes->written = attributes->valid = 0;
    attributes->complete = eval_push_fields(ev, statement->child);
    for (size_t i = base; i < ev->fields.count && !ev->stopped; i++) {
        const Field *field = &ev->fields.items[i];
        size_t errors_before = ev->error_count;
        read_field(ev, field, attributes);
        if (field->inherited && ev->error_count > errors_before) {
            diag_note(ev->diag, eval_span(ev, statement), "its set is used here");
        }
    }
    attributes->complete &= !ev->stopped;
    ev->fields.count = base;
}

const Field *attribute_field(const Attributes *attributes, AttributeId id) {
    if (!attribute_valid(attributes, id)) {
        return NULL;
    }
    const Field *field = attributes->fields[id];
    return specs[id].optional && is_unset(field->value) ? NULL : field;
}

void attribute_require(Evaluator *ev, const Attributes *attributes, Span owner, AttributeId id,
                       const char *example) {
    if (attributes->complete && !attribute_written(attributes, id)) {
        eval_error(ev, E_MISSING_ATTRIBUTE, owner, "this %s has no `%s`",
                   declaration_keyword(attributes->statement), attribute_name(id));
        diag_help(ev->diag, "add one, such as `%s;`", example);
    }
}

static bool is_present(const Attributes *attributes, AttributeId id) {
    return attribute_valid(attributes, id) ? attribute_field(attributes, id) != NULL
                                           : attribute_written(attributes, id);
}

void attribute_require_one(Evaluator *ev, const Attributes *attributes, Span owner, AttributeId id,
                           AttributeId other, const char *example) {
    const char *keyword = declaration_keyword(attributes->statement);
    if (is_present(attributes, id) && is_present(attributes, other)) {
        eval_error(ev, E_CONFLICTING_ATTRIBUTES, owner, "this %s has both `%s` and `%s`", keyword,
                   attribute_name(id), attribute_name(other));
        diag_help(ev->diag, "keep one of the two%s",
                  specs[id].optional ? "; `= none` drops one that comes from `use`" : "");
    } else if (attributes->complete && !is_present(attributes, id) &&
               !is_present(attributes, other)) {
        eval_error(ev, E_MISSING_ATTRIBUTE, owner, "this %s has neither `%s` nor `%s`", keyword,
                   attribute_name(id), attribute_name(other));
        diag_help(ev->diag, "add one, such as `%s;`", example);
    }
}
