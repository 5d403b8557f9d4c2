/* options.h: which model to build. */
#pragma once

#include <stdint.h>

typedef enum { MODEL_JOINT, MODEL_PATHS, MODEL_COVER } ModelKind;
typedef enum { STYLE_COMPACT, STYLE_TEXTBOOK } ModelStyle;

typedef struct {
    ModelKind kind;
    ModelStyle style;
    uint32_t paths;    /* candidates for each flow */
    int64_t max_terms; /* a model estimated to have more coefficients is refused */
} ModelOptions;
