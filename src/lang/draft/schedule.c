/* schedule.c: the declaration `schedule`. */
#include "base/text.h"
#include "lang/draft/draft.h"

typedef struct {
    Interval interval;
    Span span;
} WrittenInterval;

static int by_start(const void *left, const void *right) {
    const WrittenInterval *a = left;
    const WrittenInterval *b = right;
    if (a->interval.start != b->interval.start) {
        return COMPARE(a->interval.start, b->interval.start);
    }
    return a->span.start != b->span.start ? COMPARE(a->span.start, b->span.start)
                                          : COMPARE(a->interval.end, b->interval.end);
}

static bool read_opening(Evaluator *ev, Value range, Nanos cycle, WrittenInterval *opening) {
    Subject subject = {"open", opening->span};
    Interval *interval = &opening->interval;
    Measure any_time = {DIMENSION_TIME, -MAX_TIME, MAX_TIME};
    if (range.kind != VALUE_RANGE) {
        return expect_failed(ev, subject, range, "intervals such as `0us..1us`");
    }
    if (!expect_measure(ev, subject, range.items[0], any_time, &interval->start) ||
        !expect_measure(ev, subject, range.items[1], any_time, &interval->end)) {
        return false;
    }
    if (interval->start >= interval->end) {
        eval_error(ev, E_BAD_INTERVAL, opening->span,
                   "the interval %s does not end after it starts", eval_show(ev, range));
    } else if (interval->start < 0 || interval->end > cycle) {
        eval_error(ev, E_BAD_INTERVAL, opening->span, "the interval %s leaves the cycle of %s",
                   eval_show(ev, range), show_time(cycle).text);
    } else {
        return true;
    }
    diag_help(ev->diag, "write `start..end` within the cycle; split an interval that crosses the "
                        "cycle's end in two");
    return false;
}

/* Sorts the openings and joins those that touch. */
static void merge(Evaluator *ev, WrittenInterval *openings, size_t count, Schedule *schedule) {
    qsort(openings, count, sizeof *openings, by_start);
    Interval *open = KEEP_ARRAY(ev, Interval, count);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        Interval next = openings[i].interval;
        if (kept && next.start < open[kept - 1].end) {
            Interval other = openings[i - 1].interval;
            eval_error(ev, E_OVERLAP, openings[i].span, "the interval %s..%s overlaps %s..%s",
                       show_time(next.start).text, show_time(next.end).text,
                       show_time(other.start).text, show_time(other.end).text);
            diag_help(ev->diag, "join the two, or shorten one; intervals may touch");
            return;
        }
        if (kept && next.start == open[kept - 1].end) {
            open[kept - 1].end = next.end;
        } else {
            open[kept++] = next;
        }
    }
    schedule->open = open;
    schedule->open_count = kept;
}

static void read_open(Evaluator *ev, const Field *field, Schedule *schedule) {
    enum { STEPS_PER_INTERVAL = 20 };
    bool is_list = field->value.kind == VALUE_LIST;
    const Value *ranges = is_list ? field->value.items : &field->value;
    size_t count = is_list ? field->value.count : 1;
    eval_charge(ev, STEPS_PER_INTERVAL * (int64_t)count);
    WrittenInterval *openings = MEM_ARRAY(WrittenInterval, count);
    ItemCursor cursor = items_of(field->span.source, field->syntax);
    size_t valid = 0;
    for (size_t i = 0; i < count && !ev->stopped; i++) {
        openings[valid].span = items_next(&cursor);
        valid += read_opening(ev, ranges[i], schedule->cycle, &openings[valid]);
    }
    merge(ev, openings, valid, schedule);
    free(openings);
}

bool declare_schedule(Evaluator *ev, const Syntax *statement) {
    Draft *draft = ev->draft;
    Named name;
    if (!draft_name(ev, statement, statement->child->next, &name)) {
        return false;
    }
    Attributes attributes;
    draft_attributes(ev, statement, &attributes);
    attribute_require(ev, &attributes, name.span, ATTRIBUTE_CYCLE, "cycle = 1ms");
    attribute_require(ev, &attributes, name.span, ATTRIBUTE_OPEN, "open = [0us..100us]");
    uint32_t id = (uint32_t)draft->schedules.count;
    uint32_t earlier = NONE;
    Schedule schedule = {
        .name = draft_claim(ev, &draft->schedule_ids, &draft->scratch, name, id, &earlier),
        .span = eval_traced(ev, name.span),
        .cycle = attribute_or(&attributes, ATTRIBUTE_CYCLE, MAX_TIME),
    };
    const Field *open = attribute_field(&attributes, ATTRIBUTE_OPEN);
    if (open) {
        read_open(ev, open, &schedule);
    }
    if (!schedule.name) {
        draft_report_duplicate(ev, "schedule", name, draft->schedules.items[earlier].span);
        return true;
    }
    VEC_PUSH(&draft->schedules, schedule);
    return eval_allow(ev, name.span, (int64_t)id + 1, MAX_GATES, "schedules");
}

uint32_t schedule_find(Evaluator *ev, const char *name, Span span) {
    const Draft *draft = ev->draft;
    uint32_t id = strmap_get(&draft->schedule_ids, name, strlen(name));
    if (id != NONE) {
        return id;
    }
    Suggestion suggestion = {.word = name};
    for (size_t i = 0; i < draft->schedules.count && ev->error_count < DIAG_MOST_SHOWN; i++) {
        suggestion_offer(&suggestion, draft->schedules.items[i].name);
    }
    eval_error(ev, E_UNKNOWN_GATE, span, "there is no schedule `%s`", name);
    eval_suggest(ev, suggestion.best,
                 "declare it, as in `schedule gate { cycle = 8us; open = [0us..4us]; }`");
    return NONE;
}
