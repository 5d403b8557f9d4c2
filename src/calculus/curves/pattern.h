/* pattern.h: a gate that opens and shuts in a cycle, and its open time in any interval. */
#pragma once

#include "calculus/curves/curve.h"
#include "net/element.h"

/* An open interval and the shut time after it. Either may be empty. */
typedef struct {
    Nanos open;
    Nanos shut;
} Opening;

typedef struct StallMemo StallMemo;

/* A gate that never shuts has no opening, and is open for 1 of a cycle of 1. */
typedef struct {
    const Opening *openings;
    size_t count;
    Nanos cycle;
    Nanos open;      /* in a cycle */
    Nanos longest;   /* of the openings; only from pattern_widened */
    StallMemo *memo; /* what its curves have needed so far, shared by all copies of the pattern */
} Pattern;

/* Joins intervals across the cycle's end. All patterns live as long as their `arena`. */
Pattern pattern_of(const Schedule *schedule, Arena *arena);

/* The gate with the last `guard` of each open interval shut. */
Pattern pattern_guarded(const Pattern *gate, Nanos guard, Arena *arena);

/* The same without the gate's own shut time, so that the cycle is the gate's open time. */
Pattern pattern_of_guard_bands(const Pattern *gate, Nanos guard, Arena *arena);

/* The gate with each open interval longer by `more`, as far as the shut time allows. */
Pattern pattern_widened(const Pattern *gate, Nanos more, Arena *arena);

/* Open for the last nanosecond before each closing, so that its open time counts closings. */
Pattern pattern_of_closings(const Pattern *gate, Arena *arena);

static inline Rat pattern_share(Workspace *w, const Pattern *pattern) {
    return rat_div(w, rat(pattern->open), rat(pattern->cycle));
}

/* The most by which the open time in an interval differs from its share; rounded up. */
Nanos pattern_swing(const Pattern *pattern);

/* Up to where curves are built, and whether straight lines stand in for their steps. */
typedef struct {
    Nanos until;
    bool is_linear;
} Horizon;

/* t -> the least open time in any interval of length t - late. It may start below 0. */
Curve pattern_least_open(Workspace *w, const Pattern *pattern, Nanos late, Horizon horizon);

/* t -> the most open time in any interval of length t + early. */
Curve pattern_most_open(Workspace *w, const Pattern *pattern, Nanos early, Horizon horizon);
