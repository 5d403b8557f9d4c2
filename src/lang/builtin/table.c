/* table.c: `table(path, columns)`, the rows of a CSV file. Each is read once. */
#include "lang/builtin/builtin.h"
#include "lang/eval/cell.h"
#include "lang/eval/file.h"

enum { STEPS_PER_CALL = 1000, STEPS_PER_HEADING = 50, BYTES_PER_STEP = 8 };

/* Evaluates the second argument. `identity` grows by the headings. */
static Heading *read_headings(Evaluator *ev, const Call *call, const char **identity) {
    Subject subject = call_subject(ev, call, 1);
    Value list = call->arguments[1];
    if (!expect_kind(ev, subject, list, VALUE_LIST) ||
        !eval_allow(ev, subject.span, list.count, MAX_SHEET_COLUMNS, "columns")) {
        return NULL;
    }
    Heading *headings = EVAL_ARRAY(ev, Heading, list.count);
    ItemCursor cursor = items_of(subject.span.source, call->node->child->next->next);
    Out all = out_to_memory();
    out_printf(&all, "%s:", *identity);
    for (uint32_t i = 0; i < list.count && headings; i++) {
        Value item = list.items[i];
        subject.span = items_next(&cursor);
        if (!value_has_text(item)) {
            expect_failed(ev, subject, item, "a string for each column");
            headings = NULL;
        } else if (eval_spend(ev, call->node, STEPS_PER_HEADING + item.count)) {
            headings[i] = heading_read(value_text(item), subject.span,
                                       eval_arena(ev, (size_t)3 * item.count));
            out_printf(&all, "%u %s", item.count, headings[i].text);
        }
    }
    *identity = arena_printf(eval_arena(ev, all.used), "%s", out_text(&all));
    out_discard(&all);
    return ev->stopped ? NULL : headings;
}

static void add_column(Evaluator *ev, DataTable *table, uint32_t id) {
    const Heading *heading = &table->sheet.headings[id];
    DataColumn *column = &table->columns[id];
    *column = (DataColumn){table, heading, id, NONE, .unit = value_whole(1)};
    cell_unit(heading->unit, &column->unit);
    if (!*heading->key) {
        return;
    }
    Arena *arena = eval_arena(ev, 0);
    uint32_t first = strmap_add(&table->column_ids, arena, heading->key, strlen(heading->key), id);
    if (first == NONE) {
        strmap_add(&table->column_ids, arena, heading->name, strlen(heading->name), id);
    } else {
        table->columns[first].twin = id;
    }
}

/* Whether the cell is empty, or a unit with or without brackets, which then goes into `one`. */
static bool read_unit(const Sheet *sheet, uint32_t column, Value *one) {
    Cell cell = sheet_cell(sheet, 0, column);
    Text text = {sheet->source->text + cell.start, cell.length};
    if (text.length > 2 && strchr("[(", text.bytes[0]) &&
        strchr("])", text.bytes[text.length - 1])) {
        text = (Text){text.bytes + 1, text.length - 2};
    }
    return text.length == 0 || text_is(text, "-") || cell_unit(text, one);
}

/* A first row of units alone, over numbers, belongs to the header. Returns whether it is one. */
static bool take_row_of_units(DataTable *table) {
    const Sheet *sheet = &table->sheet;
    bool has_units = false;
    for (uint32_t id = 0; id < sheet->column_count && sheet->rows.count > 1; id++) {
        Value one = ERROR_VALUE;
        if (!read_unit(sheet, id, &one)) {
            return false;
        }
        Cell below = sheet_cell(sheet, 1, id);
        has_units |= one.kind == VALUE_NUMBER && below.length > 0 &&
                     is_digit(sheet->source->text[below.start]);
    }
    for (uint32_t id = 0; id < sheet->column_count && has_units; id++) {
        read_unit(sheet, id, &table->columns[id].unit);
    }
    return has_units;
}

/* Returns false after a report. */
static bool read_rows(Evaluator *ev, const Call *call, DataTable *table) {
    Sheet *sheet = &table->sheet;
    if (!sheet_read_rows(sheet, MAX_LIST_ITEMS, ev->diag)) {
        ev->error_count++;
        return false;
    }
    if (sheet->rows.count == 0) {
        diag_warning(ev->diag, W_EMPTY_TABLE, eval_traced(ev, call_subject(ev, call, 0).span),
                     "`%s` has no rows", sheet->source->name);
        diag_help(ev->diag, "check that this is the right file, and that it was saved in full");
    }
    ev->bytes += sheet->cells.count * sizeof(Cell) + sheet->rows.count * sizeof(Row);
    table->columns = EVAL_ARRAY(ev, DataColumn, sheet->column_count);
    for (uint32_t id = 0; id < sheet->column_count; id++) {
        add_column(ev, table, id);
    }
    Value *rows = eval_new_items(ev, call->node, (int64_t)sheet->rows.count);
    for (uint32_t i = 0; rows && i < sheet->rows.count; i++) {
        rows[i] = (Value){.kind = VALUE_ROW, .count = i, .table = table};
    }
    if (!rows) {
        return false;
    }
    size_t first = take_row_of_units(table);
    table->rows = value_of_items(VALUE_LIST, rows + first, sheet->rows.count - first);
    return true;
}

/* Into the current pool. */
static Value load(Evaluator *ev, const Call *call, const char *path, const char *identity,
                  const Heading *headings) {
    Span span = call_subject(ev, call, 0).span;
    DataTable *table = EVAL_ARRAY(ev, DataTable, 1);
    strmap_add(&ev->table_ids, eval_words(ev), identity, strlen(identity),
               (uint32_t)ev->tables.count);
    VEC_PUSH(&ev->tables, table);
    if (!eval_allow(ev, span, (int64_t)ev->tables.count, MAX_FILES, "tables")) {
        return ERROR_VALUE;
    }
    Source *source = file_load(ev, path, MAX_TABLE_BYTES, span);
    if (!source) {
        ev->error_count++;
        return ERROR_VALUE;
    }
    source->is_table = true;
    ev->bytes += source->size;
    if (!eval_spend(ev, call->node, (int64_t)source->size / BYTES_PER_STEP)) {
        return ERROR_VALUE;
    }
    table->sheet = headings ? sheet_open_headless(source, headings, call->arguments[1].count)
                            : sheet_open(source, ev->members, eval_arena(ev, 0));
    if (!read_rows(ev, call, table)) {
        table->rows = ERROR_VALUE;
    }
    return table->rows;
}

static Value find_or_load(Evaluator *ev, const Call *call, Text wanted) {
    const char *path = NULL;
    const char *identity = NULL;
    if (!file_find(ev, eval_string(ev, wanted), "", call_subject(ev, call, 0).span, &path,
                   &identity)) {
        diag_help(ev->diag, "check the path, or name its folder with `-I FOLDER`");
        return ERROR_VALUE;
    }
    const Heading *headings = call->count > 1 ? read_headings(ev, call, &identity) : NULL;
    if (call->count > 1 && !headings) {
        return ERROR_VALUE;
    }
    uint32_t id = strmap_get(&ev->table_ids, identity, strlen(identity));
    return id == NONE ? load(ev, call, path, identity, headings) : ev->tables.items[id]->rows;
}

Value builtin_table(Evaluator *ev, const Call *call) {
    Subject subject = call_subject(ev, call, 0);
    Value path = cell_as(ev, call->arguments[0], VALUE_STRING);
    if (!ev->members) {
        eval_error(ev, E_BAD_CALL, subject.span, "only a spec can read a table");
        diag_help(ev->diag, "write the value itself");
        return ERROR_VALUE;
    }
    if (!expect_kind(ev, subject, path, VALUE_STRING) ||
        !eval_spend(ev, call->node, STEPS_PER_CALL)) {
        return ERROR_VALUE;
    }
    /* A table outlives the statement that first reads it. */
    Pool *pool = ev->here.pool;
    ev->here.pool = &ev->pool;
    Value rows = find_or_load(ev, call, value_text(path));
    ev->here.pool = pool;
    return rows;
}
