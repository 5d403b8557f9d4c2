#include "import/records.h"

#include "import/codes.h"

static const char *key_of(const char *name, Arena *arena) {
    return heading_read(text_of(name), NO_SPAN, arena).key;
}

static StrMap wanted_keys(const Column *columns, Arena *arena) {
    StrMap wanted = {0};
    for (const Column *column = columns; column->name; column++) {
        const char *names[] = {column->name, column->alias};
        for (size_t i = 0; i < COUNT_OF(names) && names[i] && !column->optional; i++) {
            const char *key = key_of(names[i], arena);
            strmap_add(&wanted, arena, key, strlen(key), 0);
        }
    }
    return wanted;
}

/* The format fixes the units, so a heading that names one is not its column. */
static size_t count_headings(const Sheet *sheet, const char *key, uint32_t *place) {
    size_t count = 0;
    for (uint32_t i = sheet->column_count; i-- > 0;) {
        if (sheet->headings[i].unit.length == 0 && strcmp(sheet->headings[i].key, key) == 0) {
            *place = i;
            count++;
        }
    }
    return count;
}

static void report_missing(const Records *records, const char *name, const char *what, Diag *diag) {
    Out names = out_to_memory();
    bool has_any = false;
    for (size_t i = 0; records->columns[i].name; i++) {
        if (!records->columns[i].optional) {
            out_printf(&names, "%s%s", i ? ", " : "", records->columns[i].name);
            has_any |= records->places[i] != NONE;
        }
    }
    diag_error(diag, E_IMPORT_LAYOUT,
               has_any ? records->sheet.header : span_of_file(records->sheet.source),
               "the %s has no column `%s`", what, name);
    diag_help(diag, "it needs a header row with %s%s", out_text(&names),
              has_any ? "" : "; are the two files in the right order?");
    diag_help(diag, "for other headings or units, read the file in a spec, with `table`");
    out_discard(&names);
}

static bool place_columns(Records *records, const char *what, Arena *arena, Diag *diag) {
    const char *missing = NULL;
    const char *repeated = NULL;
    for (size_t i = 0; records->columns[i].name; i++) {
        const Column *column = &records->columns[i];
        uint32_t *place = &records->places[i];
        *place = NONE;
        size_t count = count_headings(&records->sheet, key_of(column->name, arena), place);
        if (count == 0 && column->alias) {
            count = count_headings(&records->sheet, key_of(column->alias, arena), place);
        }
        repeated = count > 1 ? column->name : repeated;
        missing = count == 0 && !column->optional && !missing ? column->name : missing;
    }
    if (missing) {
        report_missing(records, missing, what, diag);
    } else if (repeated) {
        diag_error(diag, E_IMPORT_LAYOUT, records->sheet.header,
                   "the %s has two columns named `%s`", what, repeated);
    }
    return !missing && !repeated;
}

static void warn_of_other_columns(const Records *records, Diag *diag) {
    const Sheet *sheet = &records->sheet;
    for (uint32_t place = 0; place < sheet->column_count; place++) {
        bool known = !*sheet->headings[place].text;
        for (size_t i = 0; records->columns[i].name; i++) {
            known |= records->places[i] == place;
        }
        if (!known) {
            diag_warning(diag, W_IMPORT_UNKNOWN_FIELD, span_of_file(sheet->source),
                         "column `%s` is unknown, and has no effect on the spec",
                         sheet->headings[place].text);
        }
    }
}

bool records_read(const Source *source, const Column *columns, const char *what, size_t most_rows,
                  Records *records, Arena *arena, Diag *diag) {
    StrMap wanted = wanted_keys(columns, arena);
    *records =
        (Records){.sheet = sheet_open(source, (Merges){0}, &wanted, arena), .columns = columns};
    if (!place_columns(records, what, arena, diag)) {
        return false;
    }
    warn_of_other_columns(records, diag);
    if (!sheet_read_rows(&records->sheet, most_rows, diag)) {
        return false;
    }
    for (size_t i = 0; columns[i].name; i++) {
        if (records->places[i] != NONE) {
            records->mark |= sheet_column_mark(&records->sheet, records->places[i]);
        }
    }
    if (records->mark == MARK_UNKNOWN && records->sheet.delimiter == ',') {
        records->mark = MARK_LIKELY_POINT;
    }
    return true;
}

const char *records_text(const Records *records, size_t row, size_t column, Arena *arena) {
    Cell cell = sheet_cell(&records->sheet, row, records->places[column]);
    Text text = cell_text(records->sheet.source, cell, arena);
    return text.length ? arena_text(arena, text.bytes, text.length) : "";
}
