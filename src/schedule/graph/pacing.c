#include "schedule/graph/pacing.h"

enum {
    LEAST_WINDOW = 3,
    LARGEST_WINDOW = 10,
    LONGEST_STREAK = 2,
    PAUSE = 5,
    FIRST_THRESHOLD = 80,
    HIGHEST_THRESHOLD = 95,
    THRESHOLD_RISE = 1,
    THRESHOLD_FALL = 10,
};

Pacing pacing_new(void) {
    return (Pacing){.cover_window = LEAST_WINDOW,
                    .completion_window = LEAST_WINDOW,
                    .threshold = FIRST_THRESHOLD};
}

void pacing_free(Pacing *pacing) {
    VEC_FREE(&pacing->history);
}

/* The rounded mean of up to `window` entries before `end`. */
static uint64_t mean_before(const IdVec *history, size_t end, size_t window) {
    size_t count = window < end ? window : end;
    uint64_t sum = 0;
    for (size_t i = end - count; i < end; i++) {
        sum += history->items[i];
    }
    return count ? (sum + count / 2) / count : 0;
}

static void adjust_threshold(Pacing *pacing) {
    const IdVec *history = &pacing->history;
    uint64_t before = mean_before(history, history->count - 1, pacing->completion_window);
    uint64_t now = mean_before(history, history->count, pacing->completion_window);
    if (now > before) {
        pacing->threshold += pacing->threshold < HIGHEST_THRESHOLD ? THRESHOLD_RISE : 0;
        pacing->completion_window += (LARGEST_WINDOW - pacing->completion_window) / 2;
    } else {
        pacing->threshold -= (uint32_t)min64(pacing->threshold, THRESHOLD_FALL);
        pacing->completion_window -= now < before && pacing->completion_window > LEAST_WINDOW;
    }
}

/* The differences within the window add up to its last entry less its first. */
static bool stagnates(Pacing *pacing) {
    const IdVec *history = &pacing->history;
    if (history->count < LEAST_WINDOW) {
        return false;
    }
    size_t first = (size_t)max64(0, (int64_t)history->count - pacing->cover_window);
    bool has_risen = history->items[history->count - 1] > history->items[first];
    pacing->cover_window = has_risen ? pacing->cover_window + 1 : LEAST_WINDOW;
    return !has_risen;
}

bool pacing_record(Pacing *pacing, uint32_t covered) {
    VEC_PUSH(&pacing->history, covered);
    adjust_threshold(pacing);
    bool runs = stagnates(pacing) && pacing->cover_pause == 0;
    pacing->cover_pause -= pacing->cover_pause > 0;
    pacing->cover_streak = runs ? pacing->cover_streak + 1 : 0;
    if (pacing->cover_streak == LONGEST_STREAK) {
        pacing->cover_pause = PAUSE;
    }
    return runs;
}

bool pacing_wants_completion(const Pacing *pacing, uint32_t covered, uint32_t flow_count) {
    return (uint64_t)covered * 100 >= (uint64_t)flow_count * pacing->threshold;
}
