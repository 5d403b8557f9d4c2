#include "sheet/workbook/workbook.h"

#include "base/codes.h"
#include "base/text.h"
#include "sheet/codes.h"
#include "sheet/workbook/grid.h"

#include <stdio.h>
#include <strings.h>

enum { MARK_BYTES = 4, MOST_LISTED_SHEETS = 20 };

static const char archive_mark[] = "PK\3\4";
static const char binary_mark[] = "\xd0\xcf\x11\xe0";

static bool starts_with(const char *path, const char *mark) {
    char start[MARK_BYTES];
    FILE *file = fopen(path, "rb");
    if (!file) {
        return false;
    }
    bool is_read = fread(start, 1, MARK_BYTES, file) == MARK_BYTES;
    fclose(file);
    return is_read && memcmp(start, mark, MARK_BYTES) == 0;
}

bool workbook_detect(const char *path) {
    return starts_with(path, archive_mark) || starts_with(path, binary_mark);
}

/* NULL if there is none. */
static const SheetEntry *find_sheet(const Contents *contents, const char *wanted) {
    for (size_t i = 0; i < contents->sheets.count; i++) {
        const SheetEntry *sheet = &contents->sheets.items[i];
        if (wanted ? strcasecmp(sheet->name, wanted) == 0 : !sheet->is_hidden) {
            return sheet;
        }
    }
    return wanted ? NULL : contents->sheets.items;
}

static void report_no_sheet(const WorksheetQuery *query, const Contents *contents, Arena *arena,
                            Diag *diag) {
    const char *names[MOST_LISTED_SHEETS + 1];
    size_t count = 0;
    for (; count < contents->sheets.count && count <= MOST_LISTED_SHEETS; count++) {
        names[count] = count == MOST_LISTED_SHEETS
                           ? "more"
                           : arena_printf(arena, "`%s`", contents->sheets.items[count].name);
    }
    diag_error(diag, E_NO_SUCH_SHEET, query->blame, "`%s` has no sheet `%s`", query->path,
               query->sheet);
    diag_help(diag, "it has %s", list_in_words(names, count, arena));
}

static void report_fault(const WorksheetQuery *query, const Package *package, Diag *diag) {
    diag_error(diag, package->is_too_large ? E_FILE_TOO_LARGE : E_BAD_WORKBOOK, query->blame,
               "cannot read `%s`: %s", query->path, package->fault);
    diag_help(diag, "open it in a spreadsheet program, and save the sheet as .xlsx or as CSV");
}

static void read_sheet(Package *package, const Contents *contents, const SheetEntry *sheet,
                       const WorksheetQuery *query, Worksheet *worksheet, Arena *arena) {
    Grid grid = grid_read(package, contents, sheet->part, query->max_bytes);
    if (!package->fault) {
        Source *source = ARENA_NEW(arena, Source);
        *source = (Source){.name = arena_text(arena, query->path, strlen(query->path)),
                           .text = ARENA_ARRAY(arena, char, grid.text.used + 2),
                           .size = grid.text.used,
                           .sheet = arena_text(arena, sheet->name, strlen(sheet->name))};
        memcpy(source->text, out_text(&grid.text), source->size);
        size_t count = grid.merges.count;
        Merges merges = {count ? ARENA_COPY(arena, grid.merges.items, count) : NULL, count};
        *worksheet = (Worksheet){source, merges, package->unpacked};
    }
    grid_free(&grid);
}

bool workbook_read(const WorksheetQuery *query, Worksheet *worksheet, Arena *arena, Diag *diag) {
    Package package = {0};
    if (starts_with(query->path, binary_mark)) {
        package_fail(&package, "it is in the older format .xls, or has a password");
    } else {
        package = package_open(query->path, query->max_bytes);
    }
    Contents contents = contents_read(&package);
    const SheetEntry *sheet = package.fault ? NULL : find_sheet(&contents, query->sheet);
    *worksheet = (Worksheet){0};
    if (sheet) {
        read_sheet(&package, &contents, sheet, query, worksheet, arena);
    }
    if (package.fault) {
        report_fault(query, &package, diag);
    } else if (!sheet) {
        report_no_sheet(query, &contents, &package.arena, diag);
    }
    VEC_FREE(&contents.sheets);
    package_close(&package);
    return worksheet->source != NULL;
}
