/* options.h: which model to build. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum { MODEL_JOINT, MODEL_PATHS, MODEL_COVER } ModelKind;
typedef enum { STYLE_COMPACT, STYLE_TEXTBOOK } ModelStyle;

typedef struct {
    ModelKind kind;
    ModelStyle style;
    uint32_t paths;    /* candidates for each flow */
    int64_t max_terms; /* a model estimated to have more coefficients is refused */
    bool admits;       /* flows may be left out, and the objective is minus the others' utility */
    bool narrows;      /* some plans may be cut off, for the sake of MIP solvers: see narrow.h */
    bool spares_lists; /* no frame waits where its port's list could grow too long by that */
    /* For proofs: what the model cannot hold exactly gives way, where it would else be stricter
     * than the rules. That is a free_gap, and the period of a flow whose windows vary. */
    bool loosens;
    bool spares_schedules; /* no frame waits at a port with an installed schedule */
    bool keeps_periods;    /* every flow is strictly periodic, even if it need not be */
    bool has_legend;       /* so that its names can be put into words: see meaning.h */
    /* A flow that has no route keeps the links that its deadline rules out. Then a solver finds the
     * clash in the rows, and need not take the router's word for it. */
    bool keeps_links;
    bool has_own_rows; /* the user may have added variables and rows to its file */
} ModelOptions;
