/* installed.c: a schedule that a port already runs must be one that the port can run. */
#include "base/text.h"
#include "lang/draft/draft.h"

#include <inttypes.h>

/* A gate list is a circle, which a device may start anywhere. */
static ListNeeds needs_of(const Schedule *schedule) {
    size_t count = schedule->open_count;
    if (count == 0) {
        return (ListNeeds){.entries = 1, .step = schedule->cycle, .longest_gap = schedule->cycle};
    }
    ListNeeds needs = {0};
    Nanos origin = schedule->open[0].start;
    for (size_t i = 0; i < count; i++) {
        Interval open = schedule->open[i];
        Nanos next = i + 1 < count ? schedule->open[i + 1].start : origin + schedule->cycle;
        needs.openings += next > open.end;
        needs.longest_gap = max64(needs.longest_gap, next - open.end);
        needs.step = gcd64(gcd64(needs.step, open.end - open.start), next - open.end);
    }
    needs.entries = max64(2 * needs.openings, 1);
    return needs;
}

/* What the port cannot do, or NULL. */
static const char *find_fault(Evaluator *ev, const Link *link, Nanos cycle, ListNeeds needs) {
    Arena *words = eval_words(ev);
    if (cycle > link->max_gate_cycle) {
        return arena_printf(words, "its cycle of %s passes `max_gate_cycle`, %s",
                            show_time(cycle).text, show_time(link->max_gate_cycle).text);
    }
    if (needs.entries > link->max_gate_entries) {
        return arena_printf(words, "its %" PRId64 " entries pass `max_gate_entries`, %" PRId64,
                            needs.entries, link->max_gate_entries);
    }
    if (needs.openings > link->max_gate_openings) {
        return arena_printf(words, "its %" PRId64 " openings pass `max_gate_openings`, %" PRId64,
                            needs.openings, link->max_gate_openings);
    }
    if (needs.step % link->gate_step != 0) {
        return arena_printf(words, "its entries are not multiples of `gate_step`, %s",
                            show_time(link->gate_step).text);
    }
    if (needs.longest_gap < link->free_gap) {
        return arena_printf(words, "its longest gap of %s is below `free_gap`, %s",
                            show_time(needs.longest_gap).text, show_time(link->free_gap).text);
    }
    return NULL;
}

void schedule_install(Evaluator *ev, Link *link, const char *name, Span span) {
    Draft *draft = ev->draft;
    const Problem *problem = draft->problem;
    link->schedule = schedule_find(ev, name, span);
    if (link->schedule == NONE) {
        return;
    }
    if (!draft->list_needs) {
        draft->list_needs = ARENA_ARRAY(&draft->scratch, ListNeeds, problem->schedule_count);
    }
    const Schedule *schedule = &problem->schedules[link->schedule];
    ListNeeds *needs = &draft->list_needs[link->schedule];
    if (needs->entries == 0) {
        *needs = needs_of(schedule);
        draft_check_on_tick(ev, "cycle", schedule->cycle, schedule->span);
    }
    const char *fault = find_fault(ev, link, schedule->cycle, *needs);
    if (fault) {
        eval_error(ev, E_BAD_PORT, span, "`%s` cannot run schedule `%s`: %s",
                   link_label(problem, (LinkId)(link - problem->links), eval_words(ev)), name,
                   fault);
        diag_note(ev->diag, schedule->span, "it is declared here");
        diag_help(ev->diag, "correct the schedule, or set that attribute to `none` on this link");
    }
}
