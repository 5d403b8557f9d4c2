/* glossary.h: the words for each family of variables and rows. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

/* `kinds` has a letter of labels.h for each part of the name. In the text, {0} stands for the first
 * part, and so on. NULL if the family is unknown. */
const char *glossary_find(bool is_row, const char *family, const char *kinds);

/* Whether the first `length` bytes of `word` are a family of rows in LP or MPS files. */
bool glossary_has_rows(const char *word, size_t length);
