#include "import/entry.h"

#include "import/codes.h"
#include "lang/name.h"

json_t *entry_parse(const Source *source, Diag *diag) {
    json_error_t error;
    json_t *root = json_loadb(source->text, source->size, JSON_REJECT_DUPLICATES, &error);
    if (!root && !*error.text) {
        mem_exhausted(); /* the one failure that Jansson has no words for */
    }
    if (!root) {
        size_t at = error.position > 0 ? (size_t)error.position - 1 : 0;
        while (at > 0 && ((unsigned char)source->text[at] & 0xc0) == 0x80) {
            at--;
        }
        bool repeats = json_error_code(&error) == json_error_duplicate_key;
        diag_error(diag, repeats ? E_IMPORT_DUPLICATE : E_IMPORT_SYNTAX, span_in(source, at, 1),
                   "%s: %s", repeats ? "a name is there twice" : "the file is not JSON",
                   error.text);
    } else if (!json_is_object(root)) {
        diag_error(diag, E_IMPORT_LAYOUT, span_of_file(source),
                   "the file holds a JSON array, but should hold an object");
        json_decref(root);
        return NULL;
    }
    return root;
}

/* Finding it parses the object again, which a message that goes unseen is not worth. */
Span entry_span(const Entry *entry, const char *key) {
    return diag_is_full(entry->scenario->diag) ? entry->span : span_of_member(entry->span, key);
}

const json_t *entry_find(const Entry *entry, const char *key) {
    const json_t *value = json_object_get(entry->object, key);
    return json_is_null(value) ? NULL : value;
}

const json_t *entry_need(const Entry *entry, const char *key) {
    const json_t *value = entry_find(entry, key);
    if (!value) {
        diag_error(entry->scenario->diag, E_IMPORT_LAYOUT, entry->span, "%s has no `%s`",
                   entry->owner, key);
    }
    return value;
}

void entry_refuse(const Entry *entry, const char *key, const char *wanted) {
    diag_error(entry->scenario->diag, E_IMPORT_VALUE, entry_span(entry, key),
               "`%s` of %s should be %s", key, entry->owner, wanted);
}

/* Fifteen digits give back the decimal that a real was read from. */
static const char *number_text(const json_t *value, Arena *arena) {
    if (json_is_integer(value)) {
        return arena_printf(arena, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
    }
    return json_is_real(value) ? arena_printf(arena, "%.15g", json_real_value(value))
                               : json_string_value(value);
}

int64_t entry_number(const Entry *entry, const char *key, const FieldRange *measure) {
    const json_t *value = entry_need(entry, key);
    const char *text = number_text(value, entry->scenario->arena);
    int64_t number = 0;
    if (value && !text) {
        entry_refuse(entry, key, "a number");
    }
    NumberFault fault = text ? number_read(text, json_is_string(value) ? MARK_UNKNOWN : MARK_POINT,
                                           measure, &number)
                             : NUMBER_GOOD;
    if (fault != NUMBER_GOOD) {
        number_report(fault, text, measure, (FieldPlace){entry_span(entry, key), entry->owner, key},
                      entry->scenario->diag);
    }
    return number;
}

const char *entry_name(const char *text, Arena *arena) {
    return name_compose(text_of(arena_text(arena, text, strlen(text))), arena).bytes;
}

const char *entry_id(const Entry *entry, const json_t *value, char letter) {
    Arena *arena = entry->scenario->arena;
    if (json_is_integer(value)) {
        return arena_printf(arena, "%c%s", letter, number_text(value, arena));
    }
    return json_is_string(value) ? entry_name(json_string_value(value), arena) : NULL;
}

void entry_warn_of_others(const Entry *entry, const char *const *known) {
    Scenario *scenario = entry->scenario;
    json_t *object = (json_t *)entry->object;
    for (void *member = json_object_iter(object); member;
         member = json_object_iter_next(object, member)) {
        const char *key = json_object_iter_key(member);
        const char *const *match = known;
        while (*match && strcmp(*match, key) != 0) {
            match++;
        }
        if (!*match && *key != '_' &&
            names_take(&scenario->unknown_fields, arena_printf(scenario->arena, "%s", key),
                       scenario->arena)) {
            diag_warning(scenario->diag, W_IMPORT_UNKNOWN_FIELD, entry->span,
                         "`%s` of %s is unknown, and has no effect on the spec", key, entry->owner);
        }
    }
}

NodeId entry_node(const Entry *entry, const char *key, const json_t *value) {
    const char *name = entry_id(entry, value, 'n');
    if (!name) {
        entry_refuse(entry, key, "the id of a node");
        return NONE;
    }
    NodeId node = scenario_node(entry->scenario, name);
    if (node == NONE) {
        scenario_refuse_node(entry->scenario, name, entry->owner, entry_span(entry, key));
    }
    return node;
}

const char *entry_link_name(const Entry *entry, const json_t *key) {
    return json_is_integer(key) && json_integer_value(key) == 0 ? NULL : entry_id(entry, key, 'e');
}
