/* setting.c: reads the attributes of the network and of ports, which the finish then combines. */
#include "lang/draft/draft.h"

/* A list or a range; anything else is a list of one. */
static bool read_items(Evaluator *ev, const Field *field, AttributeId id, Sequence *items) {
    Subject subject = {attribute_name(id), field->span};
    *items = (Sequence){.items = &field->value, .count = 1};
    bool is_several = field->value.kind == VALUE_LIST || field->value.kind == VALUE_RANGE;
    if (is_several && !expect_sequence(ev, subject, field->value, items)) {
        return false;
    }
    if (items->count > PRIORITY_COUNT) {
        eval_error(ev, E_BAD_PRIORITY, field->span, "`%s` has more items than there are priorities",
                   subject.name);
        diag_help(ev->diag, "priorities run from 0 to 7");
        return false;
    }
    return true;
}

/* `whole` becomes the set, and `items` keep the order. */
static bool read_priorities(Evaluator *ev, const Field *field, Setting *setting) {
    Sequence items = {0};
    if (!read_items(ev, field, setting->id, &items)) {
        return false;
    }
    int64_t *priorities = KEEP_ARRAY(ev, int64_t, (size_t)items.count);
    ItemCursor cursor = items_of(field->span.source, field->syntax);
    setting->whole = 0;
    for (int64_t i = 0; i < items.count; i++) {
        Subject subject = {attribute_name(setting->id), items_next(&cursor)};
        if (!expect_measure(ev, subject, sequence_at(items, i),
                            attribute_table[ATTRIBUTE_PRIORITY].measure, &priorities[i])) {
            return false;
        }
        if (setting->whole >> priorities[i] & 1) {
            eval_error(ev, E_BAD_PRIORITY, subject.span, "`%s` names priority %d twice",
                       subject.name, (int)priorities[i]);
            diag_help(ev->diag, "name it once");
            return false;
        }
        setting->whole |= INT64_C(1) << priorities[i];
    }
    setting->items = priorities;
    setting->count = (uint8_t)items.count;
    return true;
}

/* The same where their order means nothing. */
static bool read_priority_set(Evaluator *ev, const Field *field, Setting *setting) {
    bool is_read = read_priorities(ev, field, setting);
    setting->count = 0;
    return is_read;
}

static bool read_scheduled_priorities(Evaluator *ev, const Field *field, Setting *setting) {
    if (!read_priority_set(ev, field, setting)) {
        return false;
    }
    if (priority_count((PrioritySet)setting->whole) == PRIORITY_COUNT) {
        eval_error(ev, E_BAD_PRIORITY, field->span,
                   "`scheduled_priorities` takes at most 7 priorities, but this is 8");
        diag_help(ev->diag, "leave one to other traffic");
        return false;
    }
    return true;
}

static bool read_slopes(Evaluator *ev, const Field *field, Setting *setting) {
    Sequence items = {0};
    if (!read_items(ev, field, setting->id, &items)) {
        return false;
    }
    int64_t *slopes = KEEP_ARRAY(ev, int64_t, (size_t)items.count);
    ItemCursor cursor = items_of(field->span.source, field->syntax);
    for (int64_t i = 0; i < items.count; i++) {
        Subject subject = {"idle_slope", items_next(&cursor)};
        Value slope = sequence_at(items, i);
        if (!value_is_none(slope) &&
            !expect_measure(ev, subject, slope, attribute_table[ATTRIBUTE_RATE].measure,
                            &slopes[i])) {
            return false;
        }
    }
    setting->items = slopes;
    setting->count = (uint8_t)items.count;
    return true;
}

static bool read_free_gap(Evaluator *ev, const Field *field, Setting *setting) {
    setting->is_size = dimension_equal(field->value.dimension, DIMENSION_SIZE);
    Measure size = {DIMENSION_SIZE, 0, MAX_BITS};
    Measure time = {DIMENSION_TIME, 0, MAX_TIME};
    return expect_measure(ev, (Subject){"free_gap", field->span}, field->value,
                          setting->is_size ? size : time, &setting->whole);
}

bool setting_read(Evaluator *ev, const Attributes *attributes, AttributeId id, Setting *setting) {
    if (!attribute_valid(attributes, id)) {
        return false;
    }
    *setting = (Setting){.id = id,
                         .whole = attributes->whole[id],
                         .span = eval_traced(ev, attributes->fields[id]->span)};
    const Field *field = attribute_field(attributes, id);
    if (!field) {
        return true;
    }
    switch (id) {
    case ATTRIBUTE_SCHEDULED_PRIORITIES:
        return read_scheduled_priorities(ev, field, setting);
    case ATTRIBUTE_CREDIT_SHAPED:
        return read_priorities(ev, field, setting);
    case ATTRIBUTE_ASYNCHRONOUS_SHAPED:
    case ATTRIBUTE_EXPRESS:
        return read_priority_set(ev, field, setting);
    case ATTRIBUTE_IDLE_SLOPE:
        return read_slopes(ev, field, setting);
    case ATTRIBUTE_FREE_GAP:
        return read_free_gap(ev, field, setting);
    case ATTRIBUTE_SCHEDULE:
        setting->name = eval_keep_text(ev, value_text(field->value));
        return true;
    default:
        return true;
    }
}

bool setting_equal(const Setting *a, const Setting *b) {
    return a->whole == b->whole && a->is_size == b->is_size && a->count == b->count &&
           (a->count == 0 || memcmp(a->items, b->items, a->count * sizeof *a->items) == 0);
}
