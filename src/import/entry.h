/* entry.h: the fields of one JSON object in an imported file, with errors that name its owner. */
#pragma once

#include "import/number.h"
#include "import/scenario.h"
#include "plan/file/json_cursor.h"

typedef struct {
    Scenario *scenario;
    const json_t *object;
    const char *owner; /* "stream `f1`" */
    Span span;
} Entry;

/* Reports and returns NULL unless the file holds an object. The caller releases it. */
json_t *entry_parse(const Source *source, Diag *diag);

/* Where the field's value is, or else the object. */
Span entry_span(const Entry *entry, const char *key);

/* The field, or NULL if it is absent or null. */
const json_t *entry_find(const Entry *entry, const char *key);

/* The same, and reports that it is missing. */
const json_t *entry_need(const Entry *entry, const char *key);

/* Reports that the field should be `wanted`. */
void entry_refuse(const Entry *entry, const char *key, const char *wanted);

/* The number in a field that must be there; 0 after an error. */
int64_t entry_number(const Entry *entry, const char *key, const FieldRange *measure);

/* A copy in Unicode's composed form, so that a name equals itself however it was saved. */
const char *entry_name(const char *text, Arena *arena);

/* The same for a string; a whole number after `letter`; else NULL. */
const char *entry_id(const Entry *entry, const json_t *value, char letter);

/* Warns, once for each name, of fields that are neither `known`, which ends in NULL, nor private.
 */
void entry_warn_of_others(const Entry *entry, const char *const *known);

/* The node that `value`, a part of the field `key`, names; NONE after an error. */
NodeId entry_node(const Entry *entry, const char *key, const json_t *value);

/* A link's name from its key; NULL for none, and for the 0 that networkx gives by default. */
const char *entry_link_name(const Entry *entry, const json_t *key);
