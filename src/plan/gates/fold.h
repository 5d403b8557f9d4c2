/* fold.h: the steps from demands to the entries of one gate cycle; private to fit.c and its parts.
 *
 * The start of the list is always a border between entries, so the work is on the line [0, cycle].
 * fold.c lays the demands on it, gaps.c chooses the gaps that other traffic keeps, and entries.c
 * draws the fewest borders that those gaps and the waiting frames need. */
#pragma once

#include "plan/gates/peers.h"

typedef VEC(Nanos) GateCycles;

/* A time in which the gate of a priority must be open, or shut. At all other times it is free. */
typedef struct {
    Nanos start;
    Nanos end;
    Nanos lead; /* other traffic's gates are shut for this long before `start` */
    Priority priority;
    bool is_shut;
} GateNeed;

typedef VEC(GateNeed) GateNeeds;

/* Some border must lie from `first` to `last`, both included. */
typedef struct {
    Nanos first;
    Nanos last;
} Border;

/* A time in which other traffic may have the port. */
typedef struct {
    Nanos start;
    Nanos end;
    Nanos worth; /* to other traffic, after the guard band */
    int cost;    /* in entries; an estimate where frames wait */
    bool is_required;
    bool is_kept;
} Gap;

/* Zeroed but for `limits`, it is ready for use, and then for use again with another cycle. */
typedef struct {
    GateLimits limits; /* with the guard and the minimum on the step, and the minimum above 0 */
    Nanos cycle;
    Nanos origin;
    GateInstants taken;    /* by the limits' peers */
    GateNeeds spare_needs; /* room to sort in */
    GateNeeds needs;       /* these three are in order of time */
    VEC(Border) switches;
    VEC(Gap) gaps;
    VEC(Border) borders;
    VEC(GateEntry) entries;
} Fold;

/* Whether some list meets the limits, and the one that leaves other traffic most time. Neither
 * looks at `full_frame` and `least_frame`; only_gap.c does. */
bool fit_exists(const GateLimits *limits, const GateDemand *demands, size_t count);
bool fit_best(const GateLimits *limits, const GateDemand *demands, size_t count, Arena *arena,
              GateList *list);

bool demands_have_waits(const GateDemand *demands, size_t count);

/* Sorted by cycle, with neighbours that pass joined. Release with VEC_FREE. */
GateDemands demands_joined(const GateDemand *demands, size_t count);

/* The multiples of the step that divide the port's hyper-cycle, or its least multiple on the step,
 * within the limits. First come the divisors of `common`, the flows' greatest common one, falling:
 * they fold each demand into one window, and rule many others out. The rest rise. The demands are
 * sorted by cycle. Release with VEC_FREE. */
GateCycles cycles_of_port(const GateDemands *demands, Nanos common, const GateLimits *limits);

/* Finds needs, switches and gaps. False if some gate would have to be both open and shut. */
bool fold_demands(Fold *fold, const GateDemands *demands, Nanos cycle, Nanos origin);

void fold_free(Fold *fold);

/* Sets the entries, keeping as much for other traffic as the limits allow, or with `is_frugal` only
 * the free gap. False if the limits cannot be met. */
bool gaps_choose(Fold *fold, bool is_frugal);

/* Sets the entries for the gaps that are kept. False if an entry or an opening would be too short,
 * or would start when another port switches. */
bool entries_draw(Fold *fold);

/* Where the guard band of a gap begins, if a scheduled gate next opens at `opening`. */
Nanos entries_guard_start(const Fold *fold, const Gap *gap, Nanos opening);

/* The most often that one gate opens, counting from the start of the list. */
int64_t entries_most_openings(const Fold *fold);

/* How many they are once each is cut to max_interval; UNLIMITED if a piece is too short. */
int64_t entries_count_pieces(const Fold *fold);

/* Borrows the fold's entries. */
GateList entries_as_list(const Fold *fold);
