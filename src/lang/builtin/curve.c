/* curve.c: the service and arrival curves of network elements. */
#include "lang/builtin/builtin.h"
#include "net/problem.h"

#define ANY_TIME ((Measure){DIMENSION_TIME, 0, MAX_TIME})
#define ANY_SIZE ((Measure){DIMENSION_SIZE, 0, MAX_BITS})
#define ANY_RATE ((Measure){DIMENSION_RATE, 0, MAX_RATE})

enum { MOST_PARTS = 64 }; /* of one minimum or maximum */

static Value service_value(Evaluator *ev, Service service) {
    Service *copy = EVAL_ARRAY(ev, Service, 1);
    *copy = service;
    return (Value){.kind = VALUE_SERVICE, .service = copy};
}

static Value arrival_value(Evaluator *ev, Arrival arrival) {
    Arrival *copy = EVAL_ARRAY(ev, Arrival, 1);
    *copy = arrival;
    return (Value){.kind = VALUE_ARRIVAL, .count = 1, .arrivals = copy};
}

/* Drops the points where the slope does not change, so that a curve has one form. */
static Value simplest_service(Evaluator *ev, CurvePoint *points, size_t count, int64_t final_rate) {
    CurvePoint last = {0, 0};
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        Wide rise = i + 1 < count ? points[i + 1].bits - points[i].bits : final_rate;
        Wide run = i + 1 < count ? points[i + 1].time - points[i].time : NANOS_PER_SECOND;
        if ((points[i].bits - last.bits) * run != rise * (points[i].time - last.time)) {
            last = points[kept++] = points[i];
        }
    }
    return service_value(
        ev, (Service){.points = points, .point_count = kept, .final_rate = final_rate});
}

Value builtin_constant_rate(Evaluator *ev, const Call *call) {
    Service service = {0};
    return call_measure(ev, call, 0, ANY_RATE, &service.final_rate) ? service_value(ev, service)
                                                                    : ERROR_VALUE;
}

Value builtin_rate_latency(Evaluator *ev, const Call *call) {
    int64_t rate = 0;
    CurvePoint *corner = EVAL_ARRAY(ev, CurvePoint, 1);
    bool valid = call_measure(ev, call, 0, ANY_RATE, &rate);
    valid &= call_measure(ev, call, 1, ANY_TIME, &corner->time);
    return valid ? simplest_service(ev, corner, 1, rate) : ERROR_VALUE;
}

static bool read_point(Evaluator *ev, Subject subject, Value pair, CurvePoint *point) {
    if (pair.kind != VALUE_LIST || pair.count != 2) {
        eval_error(ev, E_BAD_CURVE, subject.span, "`%s` is not a point", eval_show(ev, pair));
        diag_help(ev->diag, "write a time and the data served by then, as in `[2us, 1000bit]`");
        return false;
    }
    return expect_measure(ev, subject, pair.items[0], ANY_TIME, &point->time) &&
           expect_measure(ev, subject, pair.items[1], ANY_SIZE, &point->bits);
}

Value builtin_piecewise(Evaluator *ev, const Call *call) {
    Value pairs = call->arguments[0];
    int64_t final_rate = 0;
    if (!expect_kind(ev, call_subject(ev, call, 0), pairs, VALUE_LIST) ||
        !call_measure(ev, call, 1, ANY_RATE, &final_rate) ||
        !eval_spend(ev, call->node, 4 * (int64_t)pairs.count)) {
        return ERROR_VALUE;
    }
    CurvePoint *points = EVAL_ARRAY(ev, CurvePoint, pairs.count);
    ItemCursor cursor = items_of(ev->here.source, call->node->child->next);
    CurvePoint last = {0, 0};
    for (uint32_t i = 0; i < pairs.count; last = points[i++]) {
        Subject subject = {call->name, items_next(&cursor)};
        if (!read_point(ev, subject, pairs.items[i], &points[i])) {
            return ERROR_VALUE;
        }
        bool is_origin = i == 0 && points[i].time == 0 && points[i].bits == 0;
        if (!is_origin && (points[i].time <= last.time || points[i].bits < last.bits)) {
            eval_error(ev, E_BAD_CURVE, subject.span,
                       "a service curve cannot go from [%s, %s] to %s", show_time(last.time).text,
                       show_size(last.bits).text, eval_show(ev, pairs.items[i]));
            diag_help(ev->diag, "it starts at [0ns, 0B]; times must rise, and sizes must not fall");
            return ERROR_VALUE;
        }
    }
    return simplest_service(ev, points, pairs.count, final_rate);
}

Value builtin_token_bucket(Evaluator *ev, const Call *call) {
    Arrival arrival = {.kind = ARRIVAL_TOKEN_BUCKET};
    bool valid = call_measure(ev, call, 0, ANY_SIZE, &arrival.bits);
    valid &= call_measure(ev, call, 1, ANY_RATE, &arrival.rate);
    return valid ? arrival_value(ev, arrival) : ERROR_VALUE;
}

Value builtin_bursts(Evaluator *ev, const Call *call) {
    Arrival arrival = {.kind = ARRIVAL_BURSTS};
    bool valid =
        call_measure(ev, call, 0, (Measure){DIMENSION_SIZE, 1, MAX_BITS}, &arrival.bits) &&
        call_measure(ev, call, 1, (Measure){DIMENSION_TIME, 1, MAX_TIME}, &arrival.cycle) &&
        (call->count == 2 ||
         call_measure(ev, call, 2, (Measure){DIMENSION_TIME, 0, arrival.cycle - 1},
                      &arrival.offset));
    return valid ? arrival_value(ev, arrival) : ERROR_VALUE;
}

Value builtin_cbs(Evaluator *ev, const Call *call) {
    Measure rate = {DIMENSION_RATE, 1, MAX_RATE};
    Service service = {.is_shaper = true, .lower_bits = UNLIMITED};
    bool valid = call_measure(ev, call, 0, rate, &service.final_rate);
    rate.least = service.final_rate;
    valid = valid && (call->count < 2 || call_measure(ev, call, 1, rate, &service.line_rate)) &&
            (call->count < 3 || call_measure(ev, call, 2, ANY_SIZE, &service.lower_bits));
    return valid ? service_value(ev, service) : ERROR_VALUE;
}

static bool has_room(Evaluator *ev, const Call *call, size_t parts) {
    return eval_allow(ev, eval_span(ev, call->node), (int64_t)parts, MOST_PARTS,
                      "curves in one `min` or `max`");
}

/* Makes one bucket of a sum of them. False if it is anything else, or too large. */
static bool add_up_buckets(Value curve, Arrival *sum) {
    *sum = (Arrival){.kind = ARRIVAL_TOKEN_BUCKET};
    bool are_buckets = true;
    for (uint32_t i = 0; i < curve.count; i++) {
        are_buckets &= curve.arrivals[i].kind == ARRIVAL_TOKEN_BUCKET;
        sum->bits = capped_add(sum->bits, curve.arrivals[i].bits);
        sum->rate = capped_add(sum->rate, curve.arrivals[i].rate);
    }
    return are_buckets && sum->bits <= MAX_BITS && sum->rate <= MAX_RATE;
}

Value curves_least(Evaluator *ev, const Call *call, Sequence arrivals) {
    Subject subject = eval_subject(ev, call->name, call->node);
    Arrival *buckets = EVAL_ARRAY(ev, Arrival, MOST_PARTS);
    uint32_t count = 0;
    for (const Value *curve = arrivals.items; curve < arrivals.items + arrivals.count; curve++) {
        if (!expect_kind(ev, subject, *curve, VALUE_ARRIVAL) ||
            !eval_spend(ev, call->node, curve->count)) {
            return ERROR_VALUE;
        }
        Arrival sum;
        bool is_bucket = add_up_buckets(*curve, &sum);
        if (!is_bucket && (curve->count == 1 ||
                           arrival_term_length(curve->arrivals, curve->count) < curve->count)) {
            eval_error(ev, E_BAD_CURVE, subject.span, "`min` of arrivals takes only token buckets");
            diag_help(ev->diag, "add bursts, and other minima, outside it");
            return ERROR_VALUE;
        }
        uint32_t more = is_bucket ? 1 : curve->count;
        if (!has_room(ev, call, count + more)) {
            return ERROR_VALUE;
        }
        memcpy(buckets + count, is_bucket ? &sum : curve->arrivals, more * sizeof sum);
        buckets[count].kind = count ? ARRIVAL_FURTHER_BUCKET : ARRIVAL_TOKEN_BUCKET;
        count += more;
    }
    return (Value){.kind = VALUE_ARRIVAL, .count = count, .arrivals = buckets};
}

Value curves_greatest(Evaluator *ev, const Call *call, Sequence services) {
    Subject subject = eval_subject(ev, call->name, call->node);
    Service *chain = EVAL_ARRAY(ev, Service, MOST_PARTS);
    size_t count = 0;
    for (const Value *curve = services.items; curve < services.items + services.count; curve++) {
        if (!expect_kind(ev, subject, *curve, VALUE_SERVICE)) {
            return ERROR_VALUE;
        }
        if (curve->service->is_shaper) {
            eval_error(ev, E_BAD_CURVE, subject.span, "`max` of services takes no `cbs`");
            diag_help(ev->diag, "its curve depends on the gate; give it an element of its own");
            return ERROR_VALUE;
        }
        for (const Service *part = curve->service; part; part = part->rival) {
            if (!has_room(ev, call, count + 1)) {
                return ERROR_VALUE;
            }
            chain[count] = *part;
            chain[count].rival = &chain[count + 1];
            count++;
        }
    }
    chain[count - 1].rival = NULL;
    return (Value){.kind = VALUE_SERVICE, .service = chain};
}
