#include "simulate/yang_reader/port.h"

#include "base/text.h"
#include "simulate/codes.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#define MOST_SECONDS ((INT64_C(1) << 48) - 1) /* of a PTP time */

/* Only the first fault is reported; after it every value reads as the least that it may be. */
typedef struct {
    Diag *diag;
    bool has_failed;
} PortReader;

typedef struct {
    int64_t index;
    ListEntry entry;
    Span span;
} ListRow;

typedef VEC(ListRow) Rows;

static void refuse(PortReader *reader, const DocNode *node, const char *complaint) {
    if (!reader->has_failed) {
        diag_error(reader->diag, E_YANG_VALUE, node->span, "`%s` %s", node->name, complaint);
    }
    reader->has_failed = true;
}

static const DocNode *optional(PortReader *reader, const DocNode *parent, const char *name) {
    const DocNode *child = doc_child(parent, name);
    if (child && doc_next(child)) {
        refuse(reader, doc_next(child), "is given twice");
    }
    return child;
}

static const DocNode *required(PortReader *reader, const DocNode *parent, const char *name) {
    const DocNode *child = optional(reader, parent, name);
    if (parent && !child && !reader->has_failed) {
        refuse(reader, parent, arena_printf(&reader->diag->arena, "has no `%s`", name));
    }
    return child;
}

static int64_t number(PortReader *reader, const DocNode *leaf, int64_t least, int64_t most) {
    if (!leaf || reader->has_failed) {
        return least;
    }
    char *end = NULL;
    int64_t value = strtoll(leaf->text, &end, 10);
    if (end == leaf->text || *end || value < least || value > most) {
        refuse(reader, leaf,
               arena_printf(&reader->diag->arena,
                            "must be a whole number from %" PRId64 " to %" PRId64, least, most));
        return least;
    }
    return value;
}

static void read_classes(PortReader *reader, const DocNode *table, PortList *list) {
    const DocNode *count = optional(reader, table, "number-of-traffic-classes");
    int64_t classes = count ? number(reader, count, 1, PRIORITY_COUNT) : PRIORITY_COUNT;
    for (unsigned priority = 0; priority < PRIORITY_COUNT; priority++) {
        char name[sizeof "priority0"];
        snprintf(name, sizeof name, "priority%u", priority);
        const DocNode *leaf = optional(reader, table, name);
        if (leaf) {
            list->class_of[priority] = (uint8_t)number(reader, leaf, 0, classes - 1);
        }
    }
}

static ListRow read_row(PortReader *reader, const DocNode *node) {
    const DocNode *operation = required(reader, node, "operation-name");
    const char *name = operation ? doc_local_name(operation->text) : "set-gate-states";
    if (strcmp(name, "set-gate-states") != 0 && strcmp(name, "set-and-hold-mac") != 0 &&
        strcmp(name, "set-and-release-mac") != 0) {
        refuse(reader, operation,
               "must be set-gate-states, set-and-hold-mac or set-and-release-mac");
    }
    ListRow row = {.span = node->span};
    row.index = number(reader, required(reader, node, "index"), 0, UINT32_MAX);
    row.entry.open =
        (uint8_t)number(reader, required(reader, node, "gate-states-value"), 0, ALL_CLASSES);
    Nanos length = number(reader, required(reader, node, "time-interval-value"), 0, UINT32_MAX);
    row.entry.length = max64(length, 1); /* as 802.1Q has it */
    return row;
}

static int compare_rows(const void *a, const void *b) {
    const ListRow *one = a;
    const ListRow *other = b;
    return one->index != other->index ? COMPARE(one->index, other->index)
                                      : COMPARE(one->span.start, other->span.start);
}

static Rows read_rows(PortReader *reader, const DocNode *table) {
    const DocNode *list = required(reader, table, "admin-control-list");
    Rows rows = {0};
    for (const DocNode *node = doc_child(list, "gate-control-entry"); node; node = doc_next(node)) {
        ListRow row = read_row(reader, node);
        VEC_PUSH(&rows, row);
    }
    if (list && rows.count == 0) {
        refuse(reader, list, "has no `gate-control-entry`");
    }
    VEC_SORT(&rows, compare_rows);
    for (size_t i = 1; i < rows.count; i++) {
        if (rows.items[i].index == rows.items[i - 1].index) {
            refuse(reader, &(DocNode){.name = "gate-control-entry", .span = rows.items[i].span},
                   "has the `index` of an earlier one");
        }
    }
    return rows;
}

static Nanos read_cycle(PortReader *reader, const DocNode *table) {
    const DocNode *time = required(reader, table, "admin-cycle-time");
    int64_t nanos = number(reader, required(reader, time, "numerator"), 1, UINT32_MAX);
    int64_t divisor = number(reader, required(reader, time, "denominator"), 1, UINT32_MAX);
    nanos *= NANOS_PER_SECOND;
    if (time && (nanos % divisor != 0 || nanos / divisor > MAX_TIME)) {
        refuse(reader, time, "must be a whole number of nanoseconds, and at most 1000s");
    }
    return max64(1, nanos / divisor);
}

/* The cycle's end cuts a longer list short, and the last state of a shorter one lasts until then.
 */
static void fill_cycle(Rows rows, PortList *list, Arena *arena) {
    ListEntry *entries = ARENA_ARRAY(arena, ListEntry, rows.count);
    Nanos left = list->cycle;
    for (list->count = 0; list->count < rows.count && left > 0; list->count++) {
        ListEntry entry = rows.items[list->count].entry;
        entry.length = list->count + 1 == rows.count ? left : min64(entry.length, left);
        left -= entry.length;
        entries[list->count] = entry;
    }
    list->entries = entries;
}

static bool is_enabled(PortReader *reader, const DocNode *table) {
    const DocNode *leaf = optional(reader, table, "gate-enabled");
    bool is_true = leaf && strcmp(leaf->text, "true") == 0;
    if (leaf && !is_true && strcmp(leaf->text, "false") != 0) {
        refuse(reader, leaf, "must be true or false");
    }
    return is_true;
}

static Wide read_base_time(PortReader *reader, const DocNode *table) {
    const DocNode *time = optional(reader, table, "admin-base-time");
    Wide seconds = number(reader, optional(reader, time, "seconds"), 0, MOST_SECONDS);
    return seconds * NANOS_PER_SECOND +
           number(reader, optional(reader, time, "nanoseconds"), 0, NANOS_PER_SECOND - 1);
}

bool yang_read_port(const DocNode *port, PortList *list, Wide *base_time, Arena *arena,
                    Diag *diag) {
    PortReader reader = {diag, false};
    const DocNode *classes = optional(&reader, port, "traffic-class");
    read_classes(&reader, optional(&reader, classes, "traffic-class-table"), list);
    const DocNode *table = optional(&reader, port, "gate-parameter-table");
    if (table && is_enabled(&reader, table)) {
        Rows rows = read_rows(&reader, table);
        list->cycle = read_cycle(&reader, table);
        list->span = table->span;
        fill_cycle(rows, list, arena);
        VEC_FREE(&rows);
        *base_time = read_base_time(&reader, table);
    } else if (table) {
        /* A port whose gates are not enabled keeps all of them open. */
        list->count = 0;
        list->cycle = 1;
    }
    return !reader.has_failed;
}
