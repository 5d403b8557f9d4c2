/* labels.h: finds links by the names that people and exports give them. */
#pragma once

#include "net/problem.h"

typedef struct {
    StrMap links;
    Arena arena; /* release it when done */
} Labels;

Labels labels_index(const Problem *problem);

/* The link "a -> b" or "spare: a -> b", with any spacing and either arrow; or NONE. */
LinkId labels_find(Labels *labels, const char *text);
