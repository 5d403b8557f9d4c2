/* chains.c: the latency of a chain, which is the greatest age of a result.
 *
 * A result is one run of a last step. For each step that it rests on, an integer says from how many
 * cycles back the input comes, and rows say that each input is complete in time. An older input
 * only makes the result older, so nothing need ask for the newest, unless the latency must be
 * exact. Times here count in the chain's parts of a nanosecond. */
#include "model/formulation/unwrapped/ties/layout.h"

/* One run of a last step. */
typedef struct {
    const Precedence *end;
    uint32_t run;
    VarId
        *backs; /* by step; NONE for the last step itself, and for those that it does not rest on */
} ChainResult;

typedef struct {
    TieBuilder *builder;
    const Chain *chain;
    ChainVars *vars;
    const char *label;
    Amount *latencies; /* by precedence: that of a flow `before`; without a variable for a task */
    Nanos longest;     /* no result that counts is older */
    uint64_t names;    /* so far, to tell its rows apart */
    Arena arena;
    VEC(ChainResult) results;
} ChainRows;

static const char *step_label(const TieBuilder *builder, const ChainStep *step) {
    return (step->is_task ? builder->labels->tasks : builder->labels->flows)[step->id];
}

static VarId step_admitted(const TieBuilder *builder, const ChainStep *step) {
    return step->is_task ? builder->vars->tasks[step->id].admitted
                         : tie_flow(builder, step->id)->admitted;
}

static const char *next_name(ChainRows *rows, const char *family, uint32_t one, uint32_t two) {
    const ChainStep *steps = rows->chain->steps;
    return NAME(rows->builder->model, family, rows->label, step_label(rows->builder, &steps[one]),
                step_label(rows->builder, &steps[two]), numeral(rows->names++).text);
}

static Wide parts_of_cycle(const Chain *chain, uint32_t step) {
    Cycle cycle = chain->steps[step].cycle;
    return (Wide)cycle.span * (chain->scale / cycle.count);
}

/* What a precedence's lead has beyond the latency of a flow. */
static Nanos fixed_lead(const ChainRows *rows, const Precedence *precedence) {
    const ChainStep *step = &rows->chain->steps[precedence->before];
    return precedence_delay(precedence) + (step->is_task
                                               ? rows->builder->ties->tasks[step->id].duration
                                               : rows->builder->problem->sync_error);
}

/* Each step adds at most its lead, and less than a cycle until its result is taken. */
static void measure_leads(ChainRows *rows) {
    const Chain *chain = rows->chain;
    rows->latencies = ARENA_ARRAY(&rows->arena, Amount, chain->precedence_count);
    Nanos *oldest = ARENA_ARRAY(&rows->arena, Nanos, chain->step_count);
    for (uint32_t i = 0; i < chain->precedence_count; i++) {
        const Precedence *precedence = &chain->precedences[i];
        const ChainStep *step = &chain->steps[precedence->before];
        Nanos age = capped_add(oldest[precedence->before], fixed_lead(rows, precedence));
        rows->latencies[i] = (Amount){NONE, 0};
        if (!step->is_task) {
            Amount latency = rows->latencies[i] =
                tie_latency(rows->builder, step->id, precedence->node);
            age =
                capped_add(age, rows->builder->model->vars.items[latency.var].upper * latency.unit);
        }
        if (precedence->after == NONE) {
            rows->longest = max64(rows->longest, age);
        } else {
            oldest[precedence->after] =
                max64(oldest[precedence->after], capped_add(age, cycles_ceil(step->cycle, 1)));
        }
    }
    rows->longest = min64(rows->longest, chain->deadline);
}

/* Adds when the run of the step starts that the result rests on. */
static void add_start(const ChainRows *rows, Linear *sum, int sign, const ChainResult *result,
                      uint32_t index) {
    const TieBuilder *builder = rows->builder;
    const ChainStep *step = &rows->chain->steps[index];
    Time start =
        step->is_task ? builder->vars->tasks[step->id].start : tie_flow(builder, step->id)->phase;
    linear_add_time(&builder->rules, sum, (Wide)sign * rows->chain->scale, start);
    Wide cycle = sign * parts_of_cycle(rows->chain, index);
    if (index == result->end->before) {
        sum->constant += cycle * result->run;
    } else {
        linear_add(sum, -cycle, (Amount){result->backs[index], 1});
    }
}

/* From the start of the step `from` until the precedence's input is complete. */
static Linear time_to_input(const ChainRows *rows, const ChainResult *result,
                            const Precedence *precedence, uint32_t from) {
    Linear sum = {.constant = (Wide)rows->chain->scale * fixed_lead(rows, precedence)};
    Amount latency = rows->latencies[precedence - rows->chain->precedences];
    if (latency.var != NONE) {
        linear_add(&sum, rows->chain->scale, latency);
    }
    add_start(rows, &sum, 1, result, precedence->before);
    add_start(rows, &sum, -1, result, from);
    return sum;
}

static bool rests_on(const ChainResult *result, uint32_t step) {
    return step != NONE && (step == result->end->before || result->backs[step] != NONE);
}

/* The input starts no later than the result, and no more than `longest` before it. */
static VarId add_back(ChainRows *rows, const ChainResult *result, uint32_t step) {
    Wide cycle = parts_of_cycle(rows->chain, step);
    Wide last = parts_of_cycle(rows->chain, result->end->before);
    Wide ahead = last * (result->run + 1) / cycle;
    Wide behind = (Wide)rows->longest * rows->chain->scale / cycle + 2 - last * result->run / cycle;
    Model *model = rows->builder->model;
    const char *name =
        NAME(model, "back", rows->label, step_label(rows->builder, &rows->chain->steps[step]),
             numeral(rows->results.count).text);
    return model_integer(model, name, (int64_t)-ahead,
                         (int64_t)(behind < UNLIMITED ? behind : UNLIMITED));
}

/* Later steps come first, so that model_complete can work each input out from its takers. Returns
 * whether the next run of the last step meets its inputs in another way than the first. */
static bool add_result(ChainRows *rows, const Precedence *end, uint32_t run) {
    const Chain *chain = rows->chain;
    ChainResult result = {end, run, ARENA_ARRAY(&rows->arena, VarId, chain->step_count)};
    bool *is_needed = MEM_ARRAY(bool, chain->step_count);
    is_needed[end->before] = true;
    for (uint32_t i = chain->precedence_count; i-- > 0;) {
        const Precedence *precedence = &chain->precedences[i];
        is_needed[precedence->before] |= precedence->after != NONE && is_needed[precedence->after];
    }
    Wide next = parts_of_cycle(chain, end->before) * (run + 1);
    bool differs = false;
    for (uint32_t step = chain->step_count; step-- > 0;) {
        bool is_input = is_needed[step] && step != end->before;
        result.backs[step] = is_input ? add_back(rows, &result, step) : NONE;
        differs |= is_input && next % parts_of_cycle(chain, step) != 0;
    }
    free(is_needed);
    VEC_PUSH(&rows->results, result);
    return differs;
}

static void require_inputs(ChainRows *rows, const ChainResult *result) {
    const Chain *chain = rows->chain;
    for (const Precedence *own = chain->precedences;
         own < chain->precedences + chain->precedence_count; own++) {
        if (rests_on(result, own->after)) {
            Linear late = time_to_input(rows, result, own, own->after);
            linear_require(&rows->builder->rules, next_name(rows, "input", own->before, own->after),
                           WHEN(IS_SET(rows->vars->admitted)), &late, AT_MOST, chain->span);
        }
    }
}

/* The step's next run is too late for one of its takers. */
static void require_newest(ChainRows *rows, const ChainResult *result, uint32_t step) {
    const Chain *chain = rows->chain;
    const Rules *rules = &rows->builder->rules;
    Choices takers = {0};
    for (const Precedence *own = chain->precedences;
         own < chain->precedences + chain->precedence_count; own++) {
        if (own->before == step && rests_on(result, own->after)) {
            const char *name = next_name(rows, "misses", step, own->after);
            Literal misses = choices_add(rules, &takers, name);
            Linear late = time_to_input(rows, result, own, own->after);
            late.constant += parts_of_cycle(chain, step) - 1;
            linear_require(rules, name, WHEN(misses), &late, AT_LEAST, chain->span);
        }
    }
    choices_require(rules, next_name(rows, "newest", step, result->end->before),
                    WHEN(IS_SET(rows->vars->admitted)), &takers);
}

static bool is_first_step(const Chain *chain, uint32_t step) {
    for (uint32_t i = 0; i < chain->precedence_count; i++) {
        if (chain->precedences[i].after == step) {
            return false;
        }
    }
    return true;
}

/* `oldest` is NULL unless the latency must be exact. It is rounded up to a nanosecond. */
static void bound_age(ChainRows *rows, const ChainResult *result, uint32_t first, Choices *oldest) {
    const Chain *chain = rows->chain;
    const Rules *rules = &rows->builder->rules;
    Linear excess = time_to_input(rows, result, result->end, first);
    linear_add(&excess, -chain->scale, rows->vars->latency);
    linear_require(rules, next_name(rows, "age", first, result->end->before),
                   WHEN(IS_SET(rows->vars->admitted)), &excess, AT_MOST, chain->span);
    if (oldest) {
        const char *name = next_name(rows, "oldest", first, result->end->before);
        Literal is_oldest = choices_add(rules, oldest, name);
        excess = time_to_input(rows, result, result->end, first);
        linear_add(&excess, -chain->scale, rows->vars->latency);
        excess.constant += chain->scale - 1;
        linear_require(rules, name, WHEN(is_oldest), &excess, AT_LEAST, chain->span);
    }
}

static void add_rows(ChainRows *rows) {
    const Chain *chain = rows->chain;
    bool is_exact = rows->vars->need == NEEDS_EXACT_LATENCY;
    Choices oldest = {0};
    for (size_t i = 0; i < rows->results.count && !formulator_stopped(rows->builder->formulator);
         i++) {
        const ChainResult *result = &rows->results.items[i];
        require_inputs(rows, result);
        for (uint32_t step = 0; step < chain->step_count; step++) {
            if (is_exact && result->backs[step] != NONE) {
                require_newest(rows, result, step);
            }
            if (rests_on(result, step) && is_first_step(chain, step)) {
                bound_age(rows, result, step, is_exact ? &oldest : NULL);
            }
        }
    }
    if (is_exact) {
        choices_require(&rows->builder->rules, NAME(rows->builder->model, "oldest", rows->label),
                        WHEN(IS_SET(rows->vars->admitted)), &oldest);
    }
}

static void admit_whole(ChainRows *rows) {
    TieBuilder *builder = rows->builder;
    Model *model = builder->model;
    rows->vars->admitted = NONE;
    if (!builder->formulator->request->options.admits) {
        return;
    }
    rows->vars->admitted = model_binary(model, NAME(model, "holds", rows->label));
    model_cost(model, -1, rows->vars->admitted);
    for (uint32_t i = 0; i < rows->chain->step_count; i++) {
        const ChainStep *step = &rows->chain->steps[i];
        rules_forbid(&builder->rules, NAME(model, "whole", rows->label, step_label(builder, step)),
                     WHEN(IS_SET(rows->vars->admitted), IS_CLEAR(step_admitted(builder, step))));
    }
}

static void add_chain(TieBuilder *builder, ChainId id) {
    const Chain *chain = &builder->ties->chains[id];
    ChainRows rows = {builder, chain, &builder->vars->chains[id],
                      .label = builder->labels->chains[id]};
    admit_whole(&rows);
    measure_leads(&rows);
    for (uint32_t i = 0; i < chain->precedence_count; i++) {
        bool has_more = chain->precedences[i].after == NONE;
        for (uint32_t run = 0; has_more; run++) {
            has_more = add_result(&rows, &chain->precedences[i], run);
        }
    }
    Nanos unit = unwrapped_fine_unit(builder->formulator);
    rows.vars->latency =
        (Amount){model_integer(builder->model, NAME(builder->model, "age", rows.label), 0,
                               rows.longest / unit),
                 unit};
    add_rows(&rows);
    VEC_FREE(&rows.results);
    arena_free(&rows.arena);
}

/* A step of chains is admitted only with one of them. Tasks come after the flows in `holders`. */
static void admit_steps(TieBuilder *builder) {
    const Ties *ties = builder->ties;
    uint32_t flows = builder->problem->flow_count;
    Choices *holders = MEM_ARRAY(Choices, (size_t)flows + ties->task_count);
    for (ChainId id = 0; id < ties->chain_count; id++) {
        for (uint32_t i = 0; i < ties->chains[id].step_count; i++) {
            const ChainStep *step = &ties->chains[id].steps[i];
            Choices *own = &holders[step->id + (step->is_task ? flows : 0)];
            VEC_PUSH(own, builder->vars->chains[id].admitted);
        }
    }
    for (uint32_t i = 0; i < flows + ties->task_count; i++) {
        ChainStep step = {.is_task = i >= flows, .id = i >= flows ? i - flows : i};
        if (holders[i].count > 0) {
            choices_require(&builder->rules,
                            NAME(builder->model, "chained", step_label(builder, &step)),
                            WHEN(IS_SET(step_admitted(builder, &step))), &holders[i]);
        }
    }
    free(holders);
}

void tie_add_chains(TieBuilder *builder) {
    model_topic(
        builder->model,
        "Chains: lat_FLOW is at least the flow's latency. Result N of a chain rests on the "
        "run of a step that is back_CHAIN__STEP__N cycles back. Each input is complete when "
        "it is taken, and no result is older than age_CHAIN, whose bound is the deadline.");
    for (ChainId id = 0;
         id < builder->ties->chain_count && !formulator_stopped(builder->formulator); id++) {
        add_chain(builder, id);
    }
    if (builder->formulator->request->options.admits && !formulator_stopped(builder->formulator)) {
        admit_steps(builder);
    }
}
