/* builtin.h: the functions that every spec has. */
#pragma once

#include "base/text.h"
#include "lang/eval/expect.h"

/* A call whose arguments are evaluated, free of errors, and as many as the function takes. */
typedef struct {
    const char *name;
    const Syntax *node;
    const Value *arguments;
    size_t count;
} Call;

typedef Value BuiltinFunction(Evaluator *ev, const Call *call);

typedef struct {
    Text name;
    const char *parameters; /* for messages */
    size_t least;
    size_t most;
    BuiltinFunction *run;
    bool is_template; /* called as a statement */
} Builtin;

extern const Builtin builtins[];
extern const size_t builtin_count;

/* NULL if there is none. */
const Builtin *builtin_find(Text name);
void builtin_suggest(Suggestion *suggestion);
Value builtin_call(Evaluator *ev, const Builtin *builtin, const Syntax *node, Evaluate *evaluate);

/* --- For the functions themselves --- */

Subject call_subject(const Evaluator *ev, const Call *call, size_t index);
bool call_measure(Evaluator *ev, const Call *call, size_t index, Measure measure, int64_t *whole);
bool call_sequence(Evaluator *ev, const Call *call, size_t index, Sequence *sequence);

/* list.c */
BuiltinFunction builtin_len, builtin_reverse, builtin_sort;

/* text.c */
BuiltinFunction builtin_text, builtin_name, builtin_require;

/* unknown.c */
BuiltinFunction builtin_phase, builtin_latency, builtin_uses;

/* table.c */
BuiltinFunction builtin_table;

/* math.c */
BuiltinFunction builtin_min, builtin_max, builtin_sum, builtin_gcd, builtin_lcm, builtin_abs;
BuiltinFunction builtin_floor, builtin_ceil, builtin_round;

/* random.c */
BuiltinFunction builtin_random, builtin_random_int, builtin_normal, builtin_choice, builtin_sample;

/* curve.c */
BuiltinFunction builtin_constant_rate, builtin_rate_latency, builtin_piecewise;
BuiltinFunction builtin_token_bucket, builtin_bursts, builtin_cbs;
Value curves_least(Evaluator *ev, const Call *call, Sequence arrivals);
Value curves_greatest(Evaluator *ev, const Call *call, Sequence services);
