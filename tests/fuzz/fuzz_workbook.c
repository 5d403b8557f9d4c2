/* fuzz_workbook.c: the parts of a workbook, which the input gives with form feeds between them.
 * They are packed here, since changed bytes of an archive would only fail its checksums. */
#include "fuzz.h"

#include "sheet/sheet.h"
#include "sheet/workbook/workbook.h"

#include <zip.h>

static const char *const part_names[] = {"sheet.xml", "strings.xml",         "styles.xml",
                                         "book.xml",  "_rels/book.xml.rels", "_rels/.rels"};

static void pack(const char *text) {
    zip_t *archive = zip_open(fuzz_scratch_path(), ZIP_CREATE | ZIP_TRUNCATE, NULL);
    fuzz_require(archive, "an archive can be made");
    for (size_t i = 0; i < COUNT_OF(part_names); i++) {
        size_t length = strcspn(text, "\f");
        zip_int64_t index =
            zip_file_add(archive, part_names[i], zip_source_buffer(archive, text, length, 0), 0);
        zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_STORE, 0);
        text += length + (text[length] != '\0');
    }
    fuzz_require(zip_close(archive) == 0, "the archive is saved");
}

static void visit_cells(const Sheet *sheet, Arena *arena) {
    for (size_t row = 0; row < sheet->rows.count && row < 100; row++) {
        for (uint32_t column = 0; column < sheet->column_count && column < 100; column++) {
            Cell cell = sheet_cell(sheet, row, column);
            fuzz_require(cell_text(sheet->source, cell, arena).length <= sheet->source->size,
                         "a cell lies within the sheet");
            sheet_cell_fault(sheet, cell);
        }
    }
    sheet_mark(sheet);
}

bool fuzz_one(Source *source, Arena *arena, Diag *diag) {
    pack(source->text);
    WorksheetQuery query = {fuzz_scratch_path(), NULL, 1 << 20, NO_SPAN};
    Worksheet worksheet;
    if (!workbook_read(&query, &worksheet, arena, diag)) {
        return false;
    }
    const Source *text = worksheet.source;
    Diag silent = diag_silent();
    const Source *decoded = source_decode(arena, &silent, "text", text->text, text->size);
    fuzz_require(decoded && !decoded->is_guessed, "a sheet's text is UTF-8");
    Sheet sheet = sheet_open(text, worksheet.merges, &(StrMap){0}, arena);
    fuzz_require(sheet_read_rows(&sheet, SIZE_MAX, diag) || worksheet.merges.count > 0,
                 "only its merged cells can spoil a sheet's rows");
    visit_cells(&sheet, arena);
    sheet_free(&sheet);
    return diag->error_count == 0;
}
