/* linear_sum.c: from a linear value, whose weights are exact fractions, to a LinearSum. */
#include "lang/draft/tie_draft.h"
#include "lang/eval/operator.h"

static bool calculate(Evaluator *ev, const Syntax *node, char op, Rat *number, Rat other) {
    Value result = operator_calculate(ev, node, op, value_number(*number, DIMENSION_NONE),
                                      value_number(other, DIMENSION_NONE));
    *number = result.kind == VALUE_NUMBER ? result.number : *number;
    return result.kind == VALUE_NUMBER;
}

static uint32_t mention_of(Evaluator *ev, Reference node) {
    return draft_mention(ev, (Named){node.text, node.span});
}

static ExactTerm term_of(Evaluator *ev, const Summand *summand) {
    const Reference *names = summand->names;
    LinearTerm term = {.kind = summand->kind == SUMMAND_PHASE     ? UNKNOWN_FLOW_PHASE
                               : summand->kind == SUMMAND_LATENCY ? UNKNOWN_FLOW_LATENCY
                                                                  : UNKNOWN_USES,
                       .id = tie_name_use(ev, names[0]).name,
                       .site = {NONE, NONE}};
    if (summand->name_count > 2) {
        term.site.from = mention_of(ev, names[1]);
    }
    if (summand->name_count > 1) {
        term.site.to = mention_of(ev, names[summand->name_count - 1]);
    }
    return (ExactTerm){term, summand->weight, names[0].span};
}

static int compare_unknowns(const void *left, const void *right) {
    const LinearTerm *a = &((const ExactTerm *)left)->term;
    const LinearTerm *b = &((const ExactTerm *)right)->term;
    return a->id != b->id             ? COMPARE(a->id, b->id)
           : a->kind != b->kind       ? COMPARE(a->kind, b->kind)
           : a->site.to != b->site.to ? COMPARE(a->site.to, b->site.to)
                                      : COMPARE(a->site.from, b->site.from);
}

static bool merge_terms(Evaluator *ev, const Syntax *node, ExactSum *sum) {
    qsort(sum->terms, sum->count, sizeof *sum->terms, compare_unknowns);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < sum->count;) {
        ExactTerm term = sum->terms[i++];
        for (; i < sum->count && compare_unknowns(&term, &sum->terms[i]) == 0; i++) {
            if (!calculate(ev, node, '+', &term.weight, sum->terms[i].weight)) {
                return false;
            }
        }
        if (rat_sign(term.weight) != 0) {
            sum->terms[kept++] = term;
        }
    }
    sum->count = kept;
    return true;
}

bool exact_sum_collect(Evaluator *ev, const Syntax *node, Value value, ExactSum *sum) {
    enum { STEPS_PER_TERM = 8 };
    if (!eval_spend(ev, node, STEPS_PER_TERM * (int64_t)value.count)) {
        return false;
    }
    *sum = (ExactSum){EVAL_ARRAY(ev, ExactTerm, value.count), 0, rat(0)};
    for (const Summand *item = value.summands; item < value.summands + value.count; item++) {
        if (item->kind != SUMMAND_CONSTANT) {
            sum->terms[sum->count++] = term_of(ev, item);
        } else if (!calculate(ev, node, '+', &sum->constant, item->weight)) {
            return false;
        }
    }
    return merge_terms(ev, node, sum);
}

bool exact_sum_multiply(Evaluator *ev, const Syntax *node, ExactSum *sum, Rat factor) {
    bool fits = calculate(ev, node, '*', &sum->constant, factor);
    for (uint32_t i = 0; i < sum->count && fits; i++) {
        fits = calculate(ev, node, '*', &sum->terms[i].weight, factor);
    }
    return fits;
}

static bool report_too_large(Evaluator *ev, const Syntax *node) {
    eval_error(ev, E_NUMBER_TOO_LARGE, eval_span(ev, node),
               "the factors of this sum have too many digits to be added up exactly");
    diag_help(ev->diag, "use smaller factors, or round them to fewer decimal places");
    return false;
}

bool exact_sum_make_whole(Evaluator *ev, const Syntax *node, ExactSum *sum) {
    int64_t multiple = 1;
    int64_t divisor = 0;
    for (const ExactTerm *term = sum->terms; term < sum->terms + sum->count; term++) {
        if (rat_is_big(term->weight)) {
            return report_too_large(ev, node);
        }
        multiple = capped_lcm(multiple, term->weight.den);
        divisor = gcd64(llabs(term->weight.num), divisor);
    }
    return multiple == UNLIMITED
               ? report_too_large(ev, node)
               : exact_sum_multiply(ev, node, sum, rat_ratio(multiple, max64(divisor, 1)));
}

static int64_t magnitude(Rat whole) {
    return rat_is_big(whole) ? UNLIMITED : llabs(whole.num);
}

bool exact_sum_keep(Evaluator *ev, const Syntax *node, const ExactSum *sum, ConstraintId constraint,
                    LinearSum *kept) {
    int64_t weight = 0;
    for (uint32_t i = 0; i < sum->count; i++) {
        weight = capped_add(weight, magnitude(sum->terms[i].weight));
    }
    if (weight > MAX_WEIGHT_SUM || magnitude(sum->constant) > MAX_CONSTANT) {
        return report_too_large(ev, node);
    }
    LinearTerm *terms = KEEP_ARRAY(ev, LinearTerm, sum->count);
    for (uint32_t i = 0; i < sum->count; i++) {
        terms[i] = sum->terms[i].term;
        terms[i].weight = sum->terms[i].weight.num;
        VEC_PUSH(&tie_draft(ev)->terms, (TermUse){&terms[i], sum->terms[i].span, constraint});
    }
    ev->bytes += sum->count * sizeof(TermUse);
    *kept = (LinearSum){terms, sum->count, sum->constant.num};
    return true;
}
