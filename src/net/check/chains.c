/* chains.c: chains whose steps alone take longer than their deadline. */
#include "base/text.h"
#include "net/check/checker.h"
#include "net/codes.h"
#include "net/ties/critical_path.h"

enum { MOST_STEPS_NOTED = 12 };

static void note_precedence(const Checker *checker, const Chain *chain, const CriticalPath *path,
                            uint32_t index) {
    const Problem *problem = checker->problem;
    const Precedence *link = &chain->precedences[index];
    const ChainStep *step = &chain->steps[link->before];
    Out text = out_to_memory();
    out_printf(&text, step->is_task ? "task `%s` takes %s" : "flow `%s` takes at least %s",
               chain_step_name(problem, step), show_time(path->lengths[index]).text);
    if (!step->is_task && problem->sync_error) {
        out_str(&text, " with the `sync_error`");
    }
    if (link->relay && link->relay->pause) {
        out_printf(&text, ", then a pause of %s", show_time(link->relay->pause).text);
    }
    if (link->relay) {
        out_printf(&text, ", then flow `%s` counts with %s", link->relay->name,
                   show_time(link->relay->length).text);
    }
    if (link->pause) {
        out_printf(&text, ", then a pause of %s", show_time(link->pause).text);
    }
    Nanos rounding =
        critical_lead(problem, chain, path, index) - path->lengths[index] - precedence_delay(link);
    if (rounding) {
        out_printf(&text, ", then %s until the next tick", show_time(rounding).text);
    }
    Span span = step->is_task ? problem->ties->tasks[step->id].span : problem->flows[step->id].span;
    diag_note(checker->diag, span, "%s", out_text(&text));
    out_discard(&text);
}

static void note_way(const Checker *checker, const Chain *chain, const CriticalPath *path) {
    IdVec way = critical_precedences(checker->problem, chain, path);
    Nanos rest = 0;
    for (size_t i = 0; i < way.count; i++) {
        if (i < MOST_STEPS_NOTED) {
            note_precedence(checker, chain, path, way.items[i]);
        } else {
            rest += critical_lead(checker->problem, chain, path, way.items[i]);
        }
    }
    if (way.count > MOST_STEPS_NOTED) {
        diag_note(checker->diag, NO_SPAN, "%zu more step%s at least %s",
                  way.count - MOST_STEPS_NOTED,
                  way.count == MOST_STEPS_NOTED + 1 ? " takes" : "s take", show_time(rest).text);
    }
    VEC_FREE(&way);
    if (path->stale) {
        const ChainStep *slow = &chain->steps[path->slow_step];
        diag_note(checker->diag, NO_SPAN,
                  "`%s` runs every %s and the last step every %s, so some results wait at least %s "
                  "more",
                  chain_step_name(checker->problem, slow), show_cycle(slow->cycle).text,
                  show_cycle(path->last_cycle).text, show_time(path->stale).text);
    }
}

void check_chains(const Checker *checker) {
    const Problem *problem = checker->problem;
    Arena scratch = {0};
    const CriticalPath *paths = critical_paths(problem, checker->router, &scratch);
    for (ChainId id = 0; id < problem->ties->chain_count; id++) {
        const Chain *chain = &problem->ties->chains[id];
        if (paths[id].floor <= chain->deadline || paths[id].floor == UNLIMITED) {
            continue;
        }
        const char *reason = arena_printf(
            checker->arena, "chain `%s` takes at least %s, but its deadline is %s", chain->name,
            show_time(paths[id].floor).text, show_time(chain->deadline).text);
        diag_error(checker->diag, E_CHAIN_TOO_LONG, chain->deadline_span, "%s", reason);
        note_way(checker, chain, &paths[id]);
        diag_help(checker->diag, "raise the deadline, or shorten one of these steps%s",
                  paths[id].stale ? ", or give the steps one cycle" : "");
        for (uint32_t step = 0; step < chain->step_count; step++) {
            if (!chain->steps[step].is_task) {
                checker_blame(checker, chain->steps[step].id, reason);
            }
        }
    }
    arena_free(&scratch);
}
