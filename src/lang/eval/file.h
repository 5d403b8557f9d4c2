/* file.h: the files on disk that a spec names. */
#pragma once

#include "lang/eval/evaluator.h"
#include "sheet/workbook/workbook.h"

/* The same text for every path to a file; NULL unless the path leads to a regular file. */
const char *file_identity(Evaluator *ev, const char *path);

/* Looks beside the file of `span`, then in each folder of -I; for `wanted` itself, then with
 * `ending`. If there is none, reports and returns false; help may follow. */
bool file_find(Evaluator *ev, const char *wanted, const char *ending, Span span, const char **path,
               const char **identity);

/* As source_load, and notes the file among the spec's inputs. */
Source *file_load(Evaluator *ev, const char *path, size_t max_bytes, Span span);

/* The same for a sheet of a workbook. After a failure it has no source. */
Worksheet file_load_worksheet(Evaluator *ev, const WorksheetQuery *query);
