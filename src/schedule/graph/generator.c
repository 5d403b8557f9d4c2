#include "schedule/graph/generator.h"

#include "base/rng.h"

/* Visits 0 .. size - 1, each once, in steps of about the golden section. */
typedef struct {
    int64_t size;
    int64_t step;
    int64_t at;
    int64_t left;
} Scatter;

struct Track {
    const Route *route;
    const Interval *ranges;
    const int64_t *first_point; /* of each range; points lie one stride apart from its start */
    size_t range_count;
    Scatter point;
    Scatter pass; /* ticks past the points */
};

static Scatter scatter_new(int64_t size, int64_t start) {
    int64_t step = max64(1, (int64_t)((Wide)size * 618034 / 1000000));
    while (gcd64(step, size) != 1) {
        step++;
    }
    return (Scatter){size, step, start, size};
}

/* False when it has come round to its start. */
static bool scatter_advance(Scatter *scatter) {
    scatter->at = (scatter->at + scatter->step) % scatter->size;
    return --scatter->left > 0;
}

static Track *track_new(const Generator *generator, const Job *job, const Route *route,
                        const Intervals *phases, Arena *arena) {
    int64_t *first_point = ARENA_ARRAY(arena, int64_t, phases->count);
    int64_t points = 0;
    Nanos widest = 0;
    for (size_t i = 0; i < phases->count; i++) {
        Nanos width = phases->items[i].end - phases->items[i].start;
        first_point[i] = points;
        points += ceil_div(width, generator->stride);
        widest = max64(widest, width);
    }
    Rng rng = {mix64(job->seed) ^ mix64((uint64_t)generator->flow << 32 | generator->next_rank)};
    Track *track = ARENA_NEW(arena, Track);
    *track = (Track){
        .route = route,
        .ranges = ARENA_COPY(arena, phases->items, phases->count),
        .first_point = first_point,
        .range_count = phases->count,
        .point = scatter_new(points, (int64_t)rng_below(&rng, (uint64_t)points)),
        .pass = scatter_new(ceil_div(min64(widest, generator->stride), job->problem->tick), 0),
    };
    return track;
}

static size_t range_of_point(const Track *track, int64_t point) {
    size_t low = 0;
    size_t high = track->range_count;
    while (high - low > 1) {
        size_t middle = low + (high - low) / 2;
        *(track->first_point[middle] <= point ? &low : &high) = middle;
    }
    return low;
}

static bool track_next(Track *track, Nanos stride, Nanos tick, Nanos *phase) {
    while (track->pass.left > 0) {
        size_t range = range_of_point(track, track->point.at);
        *phase = track->ranges[range].start +
                 (track->point.at - track->first_point[range]) * stride + track->pass.at * tick;
        if (!scatter_advance(&track->point)) {
            track->point.left = track->point.size;
            scatter_advance(&track->pass);
        }
        if (*phase < track->ranges[range].end) {
            return true;
        }
    }
    return false;
}

/* Opens the next candidate route that has a phase, if there is one. */
static void open_track(Generator *generator, const Space *space, Arena *arena) {
    const Job *job = space->job;
    Intervals phases = {0};
    while (phases.count == 0 && generator->next_rank < job->model.paths) {
        const Route *route = router_candidate(job->router, generator->flow, generator->next_rank++);
        if (!route) {
            generator->next_rank = job->model.paths;
            break;
        }
        space->phases(space->context, generator->flow, route, &phases);
        if (phases.count > 0) {
            VEC_PUSH(&generator->tracks, track_new(generator, job, route, &phases, arena));
        }
    }
    VEC_FREE(&phases);
}

bool generator_next(Generator *generator, const Space *space, Arena *arena, Configuration *next) {
    for (;;) {
        if (generator->turn == generator->tracks.count) {
            open_track(generator, space, arena);
        }
        if (generator->tracks.count == 0) {
            return false;
        }
        generator->turn %= generator->tracks.count;
        Track **track = &generator->tracks.items[generator->turn];
        if (track_next(*track, generator->stride, space->job->problem->tick, &next->phase)) {
            next->route = (*track)->route;
            generator->turn++;
            return true;
        }
        *track = generator->tracks.items[--generator->tracks.count];
    }
}

void generator_free(Generator *generator) {
    VEC_FREE(&generator->tracks);
}
