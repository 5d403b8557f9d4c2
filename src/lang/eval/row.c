#include "lang/eval/row.h"

#include "base/text.h"
#include "lang/eval/cell.h"
#include "sheet/codes.h"

enum { STEPS_PER_KEY = 20, MOST_LISTED = 20 };

DataColumn *row_column(Evaluator *ev, Value row, Text name) {
    const StrMap *ids = &row.table->column_ids;
    uint32_t id = strmap_get(ids, name.bytes, name.length);
    if (id == NONE) {
        Arena arena = {0};
        const char *key = heading_read(name, NO_SPAN, &arena).key;
        id = strmap_get(ids, key, strlen(key));
        arena_free(&arena);
        eval_charge(ev, STEPS_PER_KEY + (int64_t)name.length);
    }
    return id == NONE ? NULL : &row.table->columns[id];
}

/* No row is to blame for a fault of the header. */
static void report(Evaluator *ev, const char *code, const Syntax *word, const char *fault) {
    CallFrame *frame = ev->here.frame;
    if (frame && frame->value.kind == VALUE_ROW) {
        ev->here.frame = frame->outer;
    }
    eval_error(ev, code, eval_span(ev, word), "the table has %s `%.*s`", fault,
               TEXT_ARGS(syntax_text(word)));
    ev->here.frame = frame;
}

static void report_unknown(Evaluator *ev, const Syntax *word, const Sheet *sheet) {
    Suggestion suggestion = {.word = eval_string(ev, syntax_text(word))};
    const char *list = "";
    for (uint32_t i = 0; i < sheet->column_count; i++) {
        const char *name = sheet->headings[i].name;
        suggestion_offer(&suggestion, name);
        if (*name && i < MOST_LISTED) {
            list = arena_printf(eval_words(ev), "%s%s%s", list, *list ? ", " : "", name);
        }
    }
    report(ev, E_NO_SUCH_ITEM, word, "no column");
    diag_note(ev->diag, sheet->header, "its columns are %s%s", *list ? list : "without names",
              sheet->column_count > MOST_LISTED ? ", ..." : "");
    eval_suggest(ev, suggestion.best,
                 "add the column; for a file with no header, name the columns, as in "
                 "`table(\"a.csv\", [\"name\", \"cycle [us]\"])`");
    ev->stopped |= !suggestion.best; /* all other columns may well be missing too */
}

Value row_member(Evaluator *ev, const Syntax *member, Value row) {
    const Syntax *word = member->child->next;
    const Sheet *sheet = &row.table->sheet;
    DataColumn *column = row_column(ev, row, syntax_text(word));
    if (!column) {
        report_unknown(ev, word, sheet);
        return ERROR_VALUE;
    }
    if (column->twin != NONE) {
        report(ev, E_DUPLICATE, word, "two columns called");
        diag_note(ev->diag, column->heading->span, "one is here");
        diag_note(ev->diag, sheet->headings[column->twin].span, "the other is here");
        diag_help(ev->diag, "rename one of the two");
        return ERROR_VALUE;
    }
    eval_note_cell(ev, member, (CellId){column, row.count});
    Cell cell = sheet_cell(sheet, row.count, column->index);
    if (!eval_allow(ev, eval_span(ev, member), cell.length, MAX_CELL_BYTES, "bytes in a cell")) {
        return ERROR_VALUE;
    }
    const char *fault = sheet_cell_fault(sheet, cell);
    if (fault) {
        eval_error(ev, E_CELL_WITHOUT_VALUE, eval_span(ev, member), "the formula in this cell %s",
                   fault);
        diag_help(ev->diag, "open the workbook in a spreadsheet program, see that the cell shows "
                            "a value, and save it");
        return ERROR_VALUE;
    }
    return cell_value(
        ev, column,
        cell_text(sheet->source, cell, eval_arena(ev, cell.has_quotes ? cell.length : 0)));
}
