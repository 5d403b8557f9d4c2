/* cell.h: text in a CSV file that a spreadsheet may open. */
#pragma once

#include "base/out.h"

/* It leads a file that is not all ASCII, or Excel would guess a legacy code page. */
#define CELL_BYTE_ORDER_MARK "\xef\xbb\xbf"

/* Both take NULL for no text. */
bool cell_is_ascii(const char *text);

/* A comma and the text, which stays text. */
void cell_write(const char *text, Out *out);
