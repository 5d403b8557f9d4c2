/* chains.c: each chain as one timeline, which follows its oldest result from step to step. */
#include "base/text.h"
#include "net/ties/measure.h"
#include "report/parts.h"

enum { MOST_CHAINS = 24, MOST_ROWS = 100 };

#define UNSET (-((Wide)1 << 100))

/* Times count in parts of a nanosecond, by Chain.scale. */
typedef struct {
    const Problem *problem;
    const Answer *answer;
    const Chain *chain;
    Wide *starts; /* by step: of the run that is drawn */
    Wide origin;
    Wide end;
    uint32_t rows;
    Out *out;
} Drawing;

static Wide lead_of(const Drawing *drawing, const Precedence *link) {
    return (Wide)precedence_lead(drawing->problem, drawing->chain, link, drawing->answer) *
           drawing->chain->scale;
}

static Wide cycle_of(const Drawing *drawing, uint32_t step) {
    Cycle cycle = drawing->chain->steps[step].cycle;
    return (Wide)cycle.span * (drawing->chain->scale / cycle.count);
}

static Wide last_run_by(const Drawing *drawing, uint32_t step, Wide time) {
    const Chain *chain = drawing->chain;
    Wide first = (Wide)answer_step_start(drawing->answer, &chain->steps[step]) * chain->scale;
    Wide rest = (time - first) % cycle_of(drawing, step);
    return time - rest - (rest < 0 ? cycle_of(drawing, step) : 0);
}

static Wide first_run_from(const Drawing *drawing, uint32_t step, Wide time) {
    return last_run_by(drawing, step, time + cycle_of(drawing, step) - 1);
}

/* Gives each step that has no run yet the oldest one that the chosen runs rest on. */
static void choose_inputs(const Drawing *drawing, bool *is_chosen) {
    const Chain *chain = drawing->chain;
    Wide *starts = drawing->starts;
    for (uint32_t i = chain->precedence_count; i-- > 0;) {
        const Precedence *link = &chain->precedences[i];
        if (link->after != NONE && starts[link->after] != UNSET && !is_chosen[link->before]) {
            Wide start =
                last_run_by(drawing, link->before, starts[link->after] - lead_of(drawing, link));
            bool is_older = starts[link->before] == UNSET || start < starts[link->before];
            starts[link->before] = is_older ? start : starts[link->before];
        }
    }
    for (uint32_t step = 0; step < chain->step_count; step++) {
        is_chosen[step] = starts[step] != UNSET;
    }
}

/* The other branches go on with their first runs that can. */
static void choose_readers(const Drawing *drawing, const bool *is_chosen) {
    const Chain *chain = drawing->chain;
    Wide *starts = drawing->starts;
    for (uint32_t i = 0; i < chain->precedence_count && chain->precedences[i].after != NONE; i++) {
        const Precedence *link = &chain->precedences[i];
        if (starts[link->before] != UNSET && !is_chosen[link->after]) {
            Wide start =
                first_run_from(drawing, link->after, starts[link->before] + lead_of(drawing, link));
            starts[link->after] = start > starts[link->after] ? start : starts[link->after];
        }
    }
}

static void choose_runs(Drawing *drawing) {
    const Chain *chain = drawing->chain;
    ChainAge age = chain_age(drawing->problem, chain, drawing->answer);
    bool *is_chosen = MEM_ARRAY(bool, chain->step_count);
    for (uint32_t step = 0; step < chain->step_count; step++) {
        drawing->starts[step] = UNSET;
    }
    drawing->starts[age.last_step] =
        first_run_from(drawing, age.last_step, 0) + age.last_run * cycle_of(drawing, age.last_step);
    choose_inputs(drawing, is_chosen);
    drawing->origin = drawing->starts[age.first_step];
    for (uint32_t step = 0; step < chain->step_count && step < MOST_ROWS; step++) {
        choose_readers(drawing, is_chosen);
        if (drawing->starts[step] == UNSET) {
            choose_inputs(drawing, is_chosen);
        }
        if (drawing->starts[step] == UNSET) { /* in a part that no arrow joins to the rest */
            drawing->starts[step] = first_run_from(drawing, step, drawing->origin);
            is_chosen[step] = true;
        }
    }
    free(is_chosen);
}

static void measure_span(Drawing *drawing) {
    const Chain *chain = drawing->chain;
    drawing->end = drawing->origin + 1;
    for (uint32_t i = 0; i < chain->precedence_count; i++) {
        const Precedence *link = &chain->precedences[i];
        Wide start = drawing->starts[link->before];
        if (start != UNSET) {
            Wide end = start + lead_of(drawing, link);
            drawing->origin = start < drawing->origin ? start : drawing->origin;
            drawing->end = end > drawing->end ? end : drawing->end;
        }
    }
}

static void write_row(Drawing *drawing, const char *sort, const char *name, Wide start,
                      Nanos length) {
    if (drawing->rows++ >= MOST_ROWS) {
        return;
    }
    int64_t scale = drawing->chain->scale;
    double span = (double)(drawing->end - drawing->origin);
    Out *out = drawing->out;
    out_str(out, "<tr><td>");
    out_xml_text(out, name);
    out_printf(out,
               "</td><td class=\"quiet\">%s</td><td class=\"number\">%s</td><td "
               "class=\"number\">%s</td><td class=\"track\"><i class=\"%s\" "
               "style=\"margin-left:%.2f%%;width:%.2f%%\"></i></td></tr>\n",
               sort, show_time((Nanos)((start - drawing->origin) / scale)).text,
               show_time(length).text, sort, 100 * (double)(start - drawing->origin) / span,
               100 * (double)length * (double)scale / span);
}

/* The step, and then the unscheduled flows that it sends. */
static void write_step(Drawing *drawing, uint32_t index) {
    const Chain *chain = drawing->chain;
    const ChainStep *step = &chain->steps[index];
    const Precedence *end = chain->precedences + chain->precedence_count;
    Nanos length = 0;
    for (const Precedence *link = chain->precedences; link < end; link++) {
        if (link->before == index) {
            length = max64(length, precedence_lead(drawing->problem, chain, link, drawing->answer) -
                                       precedence_delay(link));
        }
    }
    write_row(drawing, step->is_task ? "task" : "flow", chain_step_name(drawing->problem, step),
              drawing->starts[index], length);
    for (const Precedence *link = chain->precedences; link < end; link++) {
        const Relay *relay = link->before == index ? link->relay : NULL;
        for (const Precedence *other = chain->precedences; relay && other < link; other++) {
            relay = other->relay && other->relay->flow == relay->flow ? NULL : relay;
        }
        if (relay) {
            write_row(drawing, "unscheduled", relay->name,
                      drawing->starts[index] + (Wide)(length + relay->pause) * chain->scale,
                      relay->length);
        }
    }
}

static void write_chain(const Problem *problem, const Answer *answer, const PlanChain *planned,
                        Out *out) {
    const Chain *chain = &problem->ties->chains[planned->chain];
    Drawing drawing = {problem, answer, chain, MEM_ARRAY(Wide, chain->step_count), .out = out};
    choose_runs(&drawing);
    measure_span(&drawing);
    out_str(out, "<article class=\"chain\"><h3>");
    out_xml_text(out, chain->name);
    out_printf(out, " <span class=\"quiet\">latency %s", show_time(planned->latency).text);
    if (chain->deadline != UNLIMITED) {
        out_printf(out, ", deadline %s", show_time(chain->deadline).text);
    }
    out_str(out, "</span></h3>\n<table><thead><tr><th>Step</th><th></th><th "
                 "class=\"number\">Starts</th><th class=\"number\">Lasts</th><th "
                 "class=\"track\"></th></tr></thead><tbody>\n");
    for (uint32_t step = 0; step < chain->step_count && step < MOST_ROWS; step++) {
        write_step(&drawing, step);
    }
    out_str(out, "</tbody></table>");
    if (drawing.rows > MOST_ROWS || chain->step_count > MOST_ROWS) {
        out_printf(out, "<p class=\"quiet\">Only the first %d steps are shown.</p>", MOST_ROWS);
    }
    out_str(out, "</article>\n");
    free(drawing.starts);
}

static void write_rejected(const char *sort, const Rejection *rejected, uint32_t count, Out *out) {
    for (uint32_t i = 0; i < count && i < MOST_CHAINS; i++) {
        out_printf(out, "<p class=\"chain bad\">The %s <b>", sort);
        out_xml_text(out, rejected[i].name);
        out_str(out, "</b> is rejected: ");
        out_xml_text(out, rejected[i].reason);
        out_str(out, "</p>\n");
    }
}

typedef struct {
    Nanos spare;
    const PlanChain *planned;
} RankedChain;

static int by_spare(const void *left, const void *right) {
    const RankedChain *a = left;
    const RankedChain *b = right;
    return a->spare != b->spare ? COMPARE(a->spare, b->spare) : COMPARE(a->planned, b->planned);
}

void report_write_chains(const Problem *problem, const Plan *plan, Out *out) {
    const PlanTies *ties = &plan->ties;
    if (ties->chain_count + ties->rejected_chain_count + ties->rejected_task_count == 0) {
        return;
    }
    Arena arena = {0};
    RankedChain *ranked = ARENA_ARRAY(&arena, RankedChain, ties->chain_count);
    for (uint32_t i = 0; i < ties->chain_count; i++) {
        const PlanChain *planned = &ties->chains[i];
        ranked[i] = (RankedChain){problem->ties->chains[planned->chain].deadline - planned->latency,
                                  planned};
    }
    out_str(out, "<section id=\"chains\"><header><h2>Chains</h2><p class=\"quiet\">Each follows "
                 "its oldest result.");
    if (ties->chain_count > MOST_CHAINS) {
        qsort(ranked, ties->chain_count, sizeof *ranked, by_spare);
        out_printf(out, " These are the %d of %u with the least time to spare.", MOST_CHAINS,
                   ties->chain_count);
    }
    out_str(out, "</p></header>\n");
    write_rejected("chain", ties->rejected_chains, ties->rejected_chain_count, out);
    write_rejected("task", ties->rejected_tasks, ties->rejected_task_count, out);
    Answer answer = plan_to_answer(problem, plan, &arena);
    for (uint32_t i = 0; i < ties->chain_count && i < MOST_CHAINS; i++) {
        write_chain(problem, &answer, ranked[i].planned, out);
    }
    out_str(out, "</section>\n");
    arena_free(&arena);
}
