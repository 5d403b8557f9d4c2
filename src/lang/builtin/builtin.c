#include "lang/builtin/builtin.h"

#define ANY SIZE_MAX

const Builtin builtins[] = {
    {TEXT("abs"), "x", 1, 1, builtin_abs, false},
    {TEXT("bursts"), "size, cycle, offset = 0ns", 2, 3, builtin_bursts, false},
    {TEXT("cbs"), "idle_slope, line_rate = the port's, lower_frame = the port's", 1, 3, builtin_cbs,
     false},
    {TEXT("ceil"), "x, step = 1", 1, 2, builtin_ceil, false},
    {TEXT("choice"), "list, key, ...", 2, ANY, builtin_choice, false},
    {TEXT("constant_rate"), "rate", 1, 1, builtin_constant_rate, false},
    {TEXT("floor"), "x, step = 1", 1, 2, builtin_floor, false},
    {TEXT("gcd"), "x, ...", 1, ANY, builtin_gcd, false},
    {TEXT("latency"), "flow_or_chain", 1, 1, builtin_latency, false},
    {TEXT("lcm"), "x, ...", 1, ANY, builtin_lcm, false},
    {TEXT("len"), "list", 1, 1, builtin_len, false},
    {TEXT("max"), "x, ...", 1, ANY, builtin_max, false},
    {TEXT("min"), "x, ...", 1, ANY, builtin_min, false},
    {TEXT("name"), "part, ...", 1, ANY, builtin_name, false},
    {TEXT("normal"), "key, ...", 1, ANY, builtin_normal, false},
    {TEXT("phase"), "flow_or_task", 1, 1, builtin_phase, false},
    {TEXT("piecewise"), "[[time, size], ...], final_rate", 2, 2, builtin_piecewise, false},
    {TEXT("random"), "key, ...", 1, ANY, builtin_random, false},
    {TEXT("random_int"), "least, most, key, ...", 3, ANY, builtin_random_int, false},
    {TEXT("rate_latency"), "rate, latency", 2, 2, builtin_rate_latency, false},
    {TEXT("require"), "condition, message, ...", 1, ANY, builtin_require, true},
    {TEXT("reverse"), "list", 1, 1, builtin_reverse, false},
    {TEXT("round"), "x, step = 1", 1, 2, builtin_round, false},
    {TEXT("sample"), "list, count, key, ...", 3, ANY, builtin_sample, false},
    {TEXT("sort"), "list", 1, 1, builtin_sort, false},
    {TEXT("sum"), "x, ...", 1, ANY, builtin_sum, false},
    {TEXT("table"), "path, sheet = the first, columns = those of its header", 1, 3, builtin_table,
     false},
    {TEXT("text"), "part, ...", 1, ANY, builtin_text, false},
    {TEXT("token_bucket"), "size, rate", 2, 2, builtin_token_bucket, false},
    {TEXT("uses"), "flow, node, next_node = any", 2, 3, builtin_uses, false},
};

const size_t builtin_count = COUNT_OF(builtins);

const Builtin *builtin_find(Text name) {
    for (size_t i = 0; i < COUNT_OF(builtins); i++) {
        if (text_equal(name, builtins[i].name)) {
            return &builtins[i];
        }
    }
    return NULL;
}

void builtin_suggest(Suggestion *suggestion) {
    for (size_t i = 0; i < COUNT_OF(builtins); i++) {
        suggestion_offer(suggestion, builtins[i].name.bytes);
    }
}

Value builtin_call(Evaluator *ev, const Builtin *builtin, const Syntax *node, Evaluate *evaluate) {
    Call call = {.name = builtin->name.bytes, .node = node};
    bool named = false;
    for (const Syntax *argument = node->child->next; argument; argument = argument->next) {
        named |= argument->kind == SYNTAX_FIELD;
        call.count++;
    }
    if (named || call.count < builtin->least || call.count > builtin->most) {
        const char *count = call.count < builtin->least ? "few" : "many";
        if (named) {
            eval_error(ev, E_BAD_CALL, eval_span(ev, node),
                       "`%s` takes its arguments without names", call.name);
        } else {
            eval_error(ev, E_BAD_CALL, eval_span(ev, node), "too %s arguments for `%s`", count,
                       call.name);
        }
        diag_help(ev->diag, "it is defined as `%s(%s)`%s", call.name, builtin->parameters,
                  strstr(builtin->parameters, "key") ? "; the keys, such as a seed and an index, "
                                                       "decide what it draws"
                                                     : "");
        return ERROR_VALUE;
    }
    Value few[8];
    Value *next = call.count <= COUNT_OF(few) ? few : EVAL_ARRAY(ev, Value, call.count);
    call.arguments = next;
    bool whole = true;
    for (const Syntax *argument = node->child->next; argument; argument = argument->next) {
        *next = evaluate(ev, argument);
        whole &= next++->kind != VALUE_ERROR;
    }
    return whole && eval_spend(ev, node, 2) ? builtin->run(ev, &call) : ERROR_VALUE;
}
