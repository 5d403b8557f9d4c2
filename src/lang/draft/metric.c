/* metric.c: metrics and their limits, which a Problem holds as whole numbers on one scale. */
#include "base/text.h"
#include "lang/draft/draft.h"

static bool report_too_large(Evaluator *ev, Span span) {
    eval_error(ev, E_BAD_METRIC, span, "the metrics have too many digits to be added up exactly");
    diag_help(ev->diag, "scale all metrics and limits down, or give them fewer decimal places");
    return false;
}

/* The scale is the least power of ten that makes the value whole. */
static bool read_decimal(Evaluator *ev, Subject subject, Value value, Decimal *decimal) {
    if (!expect_quantity(ev, subject, value, DIMENSION_NONE)) {
        return false;
    }
    Rat number = value.number;
    if (rat_sign(number) < 0) {
        eval_error(ev, E_OUT_OF_RANGE, subject.span, "%s is out of range for `%s`",
                   eval_show(ev, value), subject.name);
        diag_help(ev->diag, "it cannot be negative");
        return false;
    }
    if (rat_compare(number, rat(MAX_METRIC_SUM)) > 0) {
        return report_too_large(ev, subject.span);
    }
    if (rat_is_big(number) || MAX_METRIC_SCALE % number.den != 0) {
        eval_error(ev, E_BAD_METRIC, subject.span,
                   "`%s` takes at most 12 decimal places, but this is %s", subject.name,
                   eval_show(ev, value));
        diag_help(ev->diag, "round it, as in `round(x, 0.001)`");
        return false;
    }
    decimal->scale = 1;
    while (decimal->scale % number.den != 0) {
        decimal->scale *= 10;
    }
    decimal->digits = capped_mul(number.num, decimal->scale / number.den);
    return decimal->digits <= MAX_METRIC_SUM || report_too_large(ev, subject.span);
}

int64_t metric_read_limit(Evaluator *ev, const Attributes *attributes) {
    if (!attribute_valid(attributes, ATTRIBUTE_METRIC_LIMIT)) {
        return INHERIT;
    }
    const Field *field = attribute_field(attributes, ATTRIBUTE_METRIC_LIMIT);
    MetricLimit limit = {{UNLIMITED, 1}, NO_SPAN};
    if (field) {
        limit.span = eval_traced(ev, field->span);
        if (!read_decimal(ev, (Subject){"metric_limit", field->span}, field->value, &limit.value)) {
            return INHERIT;
        }
    }
    ev->bytes += sizeof limit;
    VEC_PUSH(&ev->draft->limits, limit);
    return (int64_t)ev->draft->limits.count - 1;
}

static void rescale(int64_t *values, size_t count, int64_t factor) {
    for (size_t i = 0; i < count && factor > 1; i++) {
        values[i] = capped_mul(values[i], factor);
    }
}

static bool splits_cycle(Evaluator *ev, Span span, Nanos cycle, uint32_t count) {
    if (count > 0 && cycle % count == 0) {
        return true;
    }
    eval_error(ev, E_BAD_METRIC, span,
               "%u values do not split a cycle of %s into cells of whole nanoseconds", count,
               show_time(cycle).text);
    diag_help(ev->diag, "choose a number of values that divides the cycle");
    return false;
}

/* Leaves the fewest equal cells that give the same steps, and returns their count. So a metric has
 * one form, and a list of equal values is a plain number. */
static uint32_t join_cells(int64_t *metric, uint32_t count) {
    uint32_t run = count;
    for (uint32_t i = 1; i < count && run > 1; i++) {
        run = metric[i] == metric[i - 1] ? run : (uint32_t)gcd64(i, run);
    }
    for (size_t i = 1; i < count / run; i++) {
        metric[i] = metric[i * run];
    }
    return count / run;
}

void metric_read(Evaluator *ev, const Field *field, Flow *flow, FlowDetail *detail) {
    bool is_list = field->value.kind == VALUE_LIST;
    const Value *values = is_list ? field->value.items : &field->value;
    uint32_t count = is_list ? field->value.count : 1;
    if (!splits_cycle(ev, field->span, flow->cycle, count)) {
        return;
    }
    int64_t *metric = KEEP_ARRAY(ev, int64_t, count);
    ItemCursor cursor = items_of(field->span.source, field->syntax);
    int64_t scale = 1;
    bool any = false;
    for (uint32_t i = 0; i < count; i++) {
        Decimal decimal = {0, 1};
        if (!read_decimal(ev, (Subject){"metric", items_next(&cursor)}, values[i], &decimal)) {
            return;
        }
        rescale(metric, i, decimal.scale / scale);
        scale = max64(scale, decimal.scale);
        metric[i] = capped_mul(decimal.digits, scale / decimal.scale);
        any |= metric[i] != 0;
    }
    eval_charge(ev, 2 * (int64_t)count);
    if (any) {
        flow->metric = detail->metric = metric;
        flow->metric_count = join_cells(metric, count);
        detail->metric_scale = scale;
        detail->metric_span = eval_traced(ev, field->span);
    }
}

static const MetricLimit *limit_of(const Draft *draft, const Link *link) {
    int64_t index = link->metric_limit == INHERIT ? draft->network[ATTRIBUTE_METRIC_LIMIT].whole
                                                  : link->metric_limit;
    const MetricLimit *limit = index == INHERIT ? NULL : &draft->limits.items[index];
    return limit && limit->value.digits != UNLIMITED ? limit : NULL;
}

static int64_t common_scale(const Draft *draft) {
    int64_t scale = 1;
    for (size_t i = 0; i < draft->details.count; i++) {
        scale = max64(scale, draft->details.items[i].metric_scale);
    }
    for (LinkId link = 0; link < draft->problem->link_count; link++) {
        const MetricLimit *limit = limit_of(draft, &draft->problem->links[link]);
        scale = limit ? max64(scale, limit->value.scale) : scale;
    }
    return scale;
}

void metric_finish(Evaluator *ev) {
    const Draft *draft = ev->draft;
    Problem *problem = draft->problem;
    int64_t scale = problem->metric_scale = common_scale(draft);
    int64_t sum = 0;
    for (size_t i = 0; i < draft->details.count; i++) {
        const FlowDetail *detail = &draft->details.items[i];
        uint32_t count = problem->flows[detail->flow].metric_count;
        int64_t peak = 0;
        rescale(detail->metric, count, count ? scale / detail->metric_scale : 1);
        for (uint32_t cell = 0; cell < count; cell++) {
            peak = max64(peak, detail->metric[cell]);
        }
        sum = capped_add(sum, capped_mul(peak, problem->flows[detail->flow].redundancy));
        if (sum > MAX_METRIC_SUM) {
            report_too_large(ev, detail->metric_span);
            return;
        }
    }
    for (Link *link = problem->links; link < problem->links + problem->link_count; link++) {
        const MetricLimit *limit = limit_of(draft, link);
        link->metric_limit =
            limit ? capped_mul(limit->value.digits, scale / limit->value.scale) : UNLIMITED;
        if (limit && link->metric_limit > MAX_METRIC_SUM) {
            report_too_large(ev, limit->span);
            return;
        }
    }
}
