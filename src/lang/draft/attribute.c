#include "lang/draft/attribute.h"

#include "base/text.h"
#include "lang/draft/cycle.h"
#include "lang/expression/set.h"

/* What other tools call the same thing. */
static const char *usual_word(const char *word) {
    static const char *const synonyms[][2] = {
        {"period", "cycle"},      {"interval", "cycle"},
        {"latency", "deadline"},  {"max_latency", "deadline"},
        {"length", "size"},       {"frame_size", "size"},
        {"speed", "rate"},        {"bandwidth", "rate"},
        {"offset", "phase"},      {"path", "route"},
        {"delay", "propagation"}, {"pcp", "priority"},
        {"vid", "vlan"},          {"vlan_id", "vlan"},
        {"copies", "redundancy"}, {"weight", "utility"},
        {"wcet", "duration"},     {"execution_time", "duration"},
        {"fps", "frequency"},     {"frame_rate", "frequency"},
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
        if (attribute_table[id].owners & statement_owner(statement->kind)) {
            suggestion_offer(&suggestion, attribute_table[id].name.bytes);
            list = arena_printf(eval_words(ev), "%s%s %s", list, *list ? "," : "it takes",
                                attribute_table[id].name.bytes);
        }
    }
    eval_error(ev, E_UNKNOWN_ATTRIBUTE, field->name_span, "`%s` has no attribute `%s`",
               declaration_keyword(statement), word);
    if (elsewhere) {
        list = "";
        for (size_t i = 0; i < OWNER_COUNT; i++) {
            if (elsewhere->owners >> i & 1) {
                list =
                    arena_printf(eval_words(ev), "%s%s `%s`", list, *list ? " or" : "it belongs to",
                                 statement_keyword((SyntaxKind)(SYNTAX_NETWORK + i)));
            }
        }
    }
    eval_suggest(ev, elsewhere ? NULL : suggestion.best, list);
    if (elsewhere == &attribute_table[ATTRIBUTE_RATE] &&
        attribute_table[ATTRIBUTE_FREQUENCY].owners & statement_owner(statement->kind)) {
        diag_help(ev->diag, "for so many times a second, write `frequency`");
    }
}

static bool is_unset(Value value) {
    return value_is_none(value) || (value.kind == VALUE_BOOLEAN && !value.truth);
}

static bool convert_choice(Evaluator *ev, Subject subject, Value value, const char *const *words,
                           int64_t *whole) {
    if (value.kind == VALUE_BOOLEAN) {
        value = value_of_text(VALUE_NAME, text_of(value.truth ? "true" : "false"));
    }
    size_t index = 0;
    bool known = expect_choice(ev, subject, value, words, &index);
    *whole = (int64_t)index;
    return known;
}

static bool convert(Evaluator *ev, const AttributeSpec *spec, const Field *field, int64_t *whole) {
    Value value = field->value;
    Subject subject = {spec->name.bytes, field->span};
    if (spec->optional && is_unset(value)) {
        *whole = spec->unset;
        return true;
    }
    if (spec->words) {
        return convert_choice(ev, subject, value, spec->words, whole);
    }
    *whole = value.kind == VALUE_BOOLEAN && value.truth;
    if (spec->kind == VALUE_NUMBER) {
        return expect_measure(ev, subject, value, spec->measure, whole);
    }
    return spec->kind == VALUE_ERROR ? value.kind != VALUE_ERROR
                                     : expect_kind(ev, subject, value, spec->kind);
}

/* A schedule's cycle is a time like any other. */
static bool is_exact_cycle(AttributeId id, unsigned owner, const Field *field) {
    return (id == ATTRIBUTE_CYCLE && owner != OWNER_SCHEDULE) ||
           (id == ATTRIBUTE_FREQUENCY && !is_unset(field->value));
}

static bool convert_cycle(Evaluator *ev, AttributeId id, const Field *field,
                          Attributes *attributes) {
    Cycle cycle;
    if (!(id == ATTRIBUTE_CYCLE ? cycle_read : cycle_read_frequency)(ev, field, &cycle)) {
        return false;
    }
    attributes->cycle = cycle;
    attributes->whole[id] = cycles_floor(cycle, 1);
    attributes->version = cycle.count > 1 ? 3 : attributes->version;
    return true;
}

static Value from_cell(Evaluator *ev, const AttributeSpec *spec, Value cell) {
    if (spec->optional && value_is_none(cell)) {
        return cell;
    }
    if (spec->words) {
        return cell_as(ev, cell, VALUE_BOOLEAN);
    }
    if (spec == &attribute_table[ATTRIBUTE_FREQUENCY]) {
        return cell;
    }
    if (spec->kind == VALUE_ERROR) {
        return cell_has_several(cell) ? cell_as(ev, cell, VALUE_LIST) : cell;
    }
    return cell_as(ev, cell, spec->kind);
}

static int version_of(const AttributeSpec *spec, unsigned owner) {
    return spec->version_3_owners & owner ? 3 : spec->version_2_owners & owner ? 2 : 1;
}

static void read_field(Evaluator *ev, Field *field, Attributes *attributes) {
    AttributeId id = attribute_find(field->name);
    unsigned owner = statement_owner(attributes->statement->kind);
    if (id == ATTRIBUTE_COUNT || !(attribute_table[id].owners & owner)) {
        report_unknown(ev, attributes->statement, field,
                       id < ATTRIBUTE_COUNT ? &attribute_table[id] : NULL);
        attributes->complete = false;
        return;
    }
    attributes->fields[id] = field;
    if (field->value.kind == VALUE_EMPTY) {
        attributes->empty |= (AttributeSet)1 << id;
        return;
    }
    if (field->value.kind == VALUE_CELL) {
        field->value = from_cell(ev, &attribute_table[id], field->value);
    }
    if (attributes->version == 1 && version_of(&attribute_table[id], owner) > 1) {
        attributes->version_span = field->name_span;
    }
    attributes->version = (int)max64(attributes->version, version_of(&attribute_table[id], owner));
    attributes->written |= (AttributeSet)1 << id;
    if (id == ATTRIBUTE_ARRIVAL && owner == OWNER_ELEMENT && field->value.kind == VALUE_NAME) {
        attributes->valid |= (AttributeSet)1 << id; /* another element, which may come later */
        return;
    }
    bool is_valid = is_exact_cycle(id, owner, field)
                        ? convert_cycle(ev, id, field, attributes)
                        : convert(ev, &attribute_table[id], field, &attributes->whole[id]);
    attributes->valid |= (AttributeSet)is_valid << id;
}

void attributes_read(Evaluator *ev, const Syntax *statement, Attributes *attributes) {
    size_t base = ev->fields.count;
    attributes->statement = statement;
    attributes->written = attributes->valid = attributes->empty = 0;
    attributes->version = 1;
    attributes->version_span = NO_SPAN;
    attributes->cycle = cycle_whole(0);
    attributes->complete = set_push_fields(ev, statement->child, eval_expression);
    for (size_t i = base; i < ev->fields.count && !ev->stopped; i++) {
        Field *field = &ev->fields.items[i];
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
    return attribute_table[id].optional && is_unset(field->value) ? NULL : field;
}

/* Where a missing attribute should be: at its empty cell, or else at `owner`. */
static Span place_of(const Attributes *attributes, AttributeId id, Span owner) {
    return attributes->empty >> id & 1 ? attributes->fields[id]->span : owner;
}

static void advise(Evaluator *ev, const Attributes *attributes, AttributeId id,
                   const char *example) {
    if (attributes->empty >> id & 1) {
        diag_help(ev->diag, "fill the cell, or `use` a set that has the attribute");
    } else {
        diag_help(ev->diag, "add one, such as `%s;`", example);
    }
}

void attribute_require(Evaluator *ev, const Attributes *attributes, Span owner, AttributeId id,
                       const char *example) {
    if (attributes->complete && !attribute_written(attributes, id)) {
        eval_error(ev, E_MISSING_ATTRIBUTE, place_of(attributes, id, owner), "this %s has no `%s`",
                   declaration_keyword(attributes->statement), attribute_name(id));
        advise(ev, attributes, id, example);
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
                  attribute_table[id].optional ? "; `= none` drops one that comes from `use`" : "");
    } else if (attributes->complete && !is_present(attributes, id) &&
               !is_present(attributes, other)) {
        eval_error(ev, E_MISSING_ATTRIBUTE, place_of(attributes, id, owner),
                   "this %s has neither `%s` nor `%s`", keyword, attribute_name(id),
                   attribute_name(other));
        advise(ev, attributes, id, example);
    }
}
