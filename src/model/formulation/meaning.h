/* meaning.h: the variables and rows of a model, in words. The model must have a legend. */
#pragma once

#include "base/out.h"
#include "model/formulation/formulate.h"

/* Such as "1 if flow `f` uses link `a -> b`"; a row's is a sentence. They live in `arena`. */
const char *meaning_of_variable(const Model *model, VarId var, Arena *arena);
const char *meaning_of_row(const Model *model, size_t row, Arena *arena);

/* Has the writers put each row's meaning above it, and the rule that a big-M row stands for. */
void meaning_annotate(Model *model);

/* Writes what each variable and row stands for, as the JSON of docs/model-files.md. */
void meaning_write_map(const Formulation *formulation, bool is_lowered, Out *out);
