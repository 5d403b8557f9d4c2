/* strings.h: the texts of a workbook, which cells either hold themselves or share in one list. */
#pragma once

#include "base/vec.h"
#include "sheet/workbook/package.h"

/* Each string as strings_write_cell writes it. */
typedef struct {
    Out text;
    VEC(uint32_t) ends;
} SharedStrings;

/* `part` may be NULL. The strings together may take `max_bytes`. */
SharedStrings strings_read(Package *package, const char *part, size_t max_bytes);
void strings_free(SharedStrings *strings);

static inline Text strings_at(const SharedStrings *strings, size_t index) {
    size_t start = index ? strings->ends.items[index - 1] : 0;
    return (Text){strings->text.data + start, strings->ends.items[index] - start};
}

/* Follows the elements within a string, so that the reader keeps the text of all its runs, but not
 * their hints at pronunciation. */
typedef struct {
    bool in_hint;
} RichText;

void rich_text_enter(RichText *rich, PartReader *reader, const char *name);
void rich_text_leave(RichText *rich, PartReader *reader, const char *name);

/* Writes a string of the file as a cell of Source.sheet, in quotes unless it is plainly a text. */
void strings_write_cell(Text text, Out *out);
