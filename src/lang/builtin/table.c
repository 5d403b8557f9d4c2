/* table.c: `table(path, sheet, columns)`, the rows of a CSV file or a workbook. Each is read once.
 */
#include "lang/builtin/builtin.h"
#include "lang/eval/cell.h"
#include "lang/eval/file.h"
#include "sheet/codes.h"

enum { STEPS_PER_CALL = 1000, STEPS_PER_HEADING = 50, BYTES_PER_STEP = 8, XML_BYTES_PER_STEP = 32 };

/* Evaluates the last argument. `identity` grows by the headings. */
static Heading *read_headings(Evaluator *ev, const Call *call, const char **identity) {
    Subject subject = call_subject(ev, call, call->count - 1);
    Value list = call->arguments[call->count - 1];
    if (!expect_kind(ev, subject, list, VALUE_LIST) ||
        !eval_allow(ev, subject.span, list.count, MAX_SHEET_COLUMNS, "columns")) {
        return NULL;
    }
    Heading *headings = EVAL_ARRAY(ev, Heading, list.count);
    const Syntax *second = call->node->child->next->next;
    ItemCursor cursor = items_of(subject.span.source, second->next ? second->next : second);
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
    ev->bytes += sheet->cells.count * sizeof(Cell) + sheet->rows.count * sizeof(SheetRow);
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

/* What a call asks for. */
typedef struct {
    const char *path;
    const char *sheet;       /* or NULL */
    const Heading *headings; /* or NULL */
    const char *identity;    /* the same for all calls that ask the same */
} Wanted;

/* A CSV file stands as a sheet without merged cells. After a failure it has no source. */
static Worksheet load_text(Evaluator *ev, const Call *call, const Wanted *wanted) {
    Span span = call_subject(ev, call, 0).span;
    if (workbook_detect(wanted->path)) {
        return file_load_worksheet(
            ev, &(WorksheetQuery){wanted->path, wanted->sheet, MAX_TABLE_BYTES, span});
    }
    if (wanted->sheet) {
        diag_error(ev->diag, E_NO_SUCH_SHEET, call_subject(ev, call, 1).span,
                   "`%s` is no workbook, and so has no sheets", wanted->path);
        diag_help(ev->diag, "leave the sheet out; to name columns, give a list of their headings");
        return (Worksheet){0};
    }
    return (Worksheet){.source = file_load(ev, wanted->path, MAX_TABLE_BYTES, span)};
}

/* Into the current pool. */
static Value load(Evaluator *ev, const Call *call, const Wanted *wanted) {
    DataTable *table = EVAL_ARRAY(ev, DataTable, 1);
    strmap_add(&ev->table_ids, eval_words(ev), wanted->identity, strlen(wanted->identity),
               (uint32_t)ev->tables.count);
    VEC_PUSH(&ev->tables, table);
    if (!eval_allow(ev, call_subject(ev, call, 0).span, (int64_t)ev->tables.count, MAX_FILES,
                    "tables")) {
        return ERROR_VALUE;
    }
    Worksheet text = load_text(ev, call, wanted);
    Source *source = text.source;
    if (!source) {
        ev->error_count++;
        return ERROR_VALUE;
    }
    source->is_table = true;
    ev->bytes += source->size + text.merges.count * sizeof(Merge);
    size_t steps = source->size / BYTES_PER_STEP + text.unpacked_bytes / XML_BYTES_PER_STEP;
    if (!eval_spend(ev, call->node, (int64_t)steps)) {
        return ERROR_VALUE;
    }
    table->sheet = wanted->headings
                       ? sheet_open_headless(source, text.merges, wanted->headings,
                                             call->arguments[call->count - 1].count)
                       : sheet_open(source, text.merges, ev->members, eval_arena(ev, 0));
    if (!read_rows(ev, call, table)) {
        table->rows = ERROR_VALUE;
    }
    return table->rows;
}

/* Reads the sheet and the columns, either of which may be left out. */
static bool read_choices(Evaluator *ev, const Call *call, Wanted *wanted) {
    Value sheet = call->count > 1 ? cell_as(ev, call->arguments[1], VALUE_STRING) : ERROR_VALUE;
    if (call->count == 3 || sheet.kind == VALUE_STRING) {
        if (!expect_kind(ev, call_subject(ev, call, 1), sheet, VALUE_STRING)) {
            return false;
        }
        wanted->sheet = eval_string(ev, value_text(sheet));
        wanted->identity = arena_printf(eval_words(ev), "%s sheet %u %s", wanted->identity,
                                        sheet.count, wanted->sheet);
    }
    if (call->count == (wanted->sheet ? 2U : 1U)) {
        return true;
    }
    wanted->headings = read_headings(ev, call, &wanted->identity);
    return wanted->headings != NULL;
}

static Value find_or_load(Evaluator *ev, const Call *call, Text path) {
    Wanted wanted = {0};
    if (!file_find(ev, eval_string(ev, path), "", call_subject(ev, call, 0).span, &wanted.path,
                   &wanted.identity)) {
        diag_help(ev->diag, "check the path, or name its folder with `-I FOLDER`");
        return ERROR_VALUE;
    }
    if (!read_choices(ev, call, &wanted)) {
        return ERROR_VALUE;
    }
    uint32_t id = strmap_get(&ev->table_ids, wanted.identity, strlen(wanted.identity));
    return id == NONE ? load(ev, call, &wanted) : ev->tables.items[id]->rows;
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
