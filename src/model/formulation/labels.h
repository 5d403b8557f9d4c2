/* labels.h: the spec's names, as parts of the names in a model. A label has only ASCII letters,
 * digits and single inner underscores, and is unique among its kind: `io[3]` becomes io_3. */
#pragma once

#include "base/out.h"
#include "model/core/model.h"
#include "net/problem.h"

/* The kinds of thing that have labels, as a legend and the glossary know them. */
enum {
    LABEL_FLOW = 'f',
    LABEL_NODE = 'n',
    LABEL_LINK = 'l',
    LABEL_TASK = 't',
    LABEL_CHAIN = 'c',
    LABEL_CONSTRAINT = 'r'
};

/* Such as "flow". */
const char *label_kind_name(char kind);

typedef struct {
    const char **flows;
    const char **nodes;
    const char **links; /* from_to, or from_to_name */
    const char **tasks; /* they differ from those of flows too */
    const char **chains;
    const char **constraints;
} ModelLabels;

/* They live as long as the model, whose heading explains those that are hard to recognise. */
ModelLabels labels_make(const Problem *problem, Model *model);

/* Writes UTF-8 text for a comment, with <U+00E4> for what is not printable ASCII. It stops once
 * `out` holds `most` bytes, and returns the rest of the text. */
const char *label_write_ascii(const char *text, size_t most, Out *out);

/* The name of a constraint's row: its label, or "rule_label" if a solver could take that for a
 * keyword or a number, or the model for one of its own names. */
const char *label_as_row_name(Model *model, const char *label);
