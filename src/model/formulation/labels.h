/* labels.h: the spec's names, as parts of the names in a model. A label has only ASCII letters,
 * digits and single inner underscores, and is unique among its kind: `io[3]` becomes io_3. */
#pragma once

#include "model/core/model.h"
#include "net/problem.h"

typedef struct {
    const char **flows;
    const char **nodes;
    const char **links; /* from_to, or from_to_name */
} ModelLabels;

/* They live as long as the model, whose heading explains those that are hard to recognise. */
ModelLabels labels_make(const Problem *problem, Model *model);
