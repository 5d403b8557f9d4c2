/* shell.h: writing scripts for a POSIX shell, in which any text stays text. */
#pragma once

#include "base/out.h"

void shell_write_word(const char *text, Out *out);

/* `name='rows'`, with each row on a line. Takes the rows out of a memory Out, and closes it. */
void shell_write_table(const char *name, Out *rows, const char *indent, Out *out);

/* A file of assets/ after an empty line, without its first, which is for shellcheck. */
void shell_write_asset(const char *name, Out *out);

/* Ends the `case` over nodes and its function; any other name is refused in these words. */
void shell_end_node_cases(const char *refusal, Out *out);
