/* write.c: the failures as a table, and as JSON. */
#include "base/json.h"
#include "base/table.h"
#include "base/text.h"
#include "failures/failures.h"

enum { MOST_NAMED = 3 };

static const char *const fate_keys[FATE_COUNT] = {"arrive", "replanned", "lost", "undecided"};

static const char *names_of(const Problem *problem, const Failure *failure, Fate fate,
                            Arena *arena) {
    const char *names = "-";
    uint32_t named = 0;
    for (uint32_t i = 0; i < failure->count && named < MOST_NAMED; i++) {
        if (failure->affected[i].fate == fate) {
            const char *name = problem->flows[failure->affected[i].flow].name;
            names = named++ ? arena_printf(arena, "%s, %s", names, name) : name;
        }
    }
    uint32_t rest = failure->counts[fate] - named;
    return rest ? arena_printf(arena, "%s and %u more", names, rest) : names;
}

const char *failures_verdict(const Failures *failures, Arena *arena) {
    uint32_t worst[FATE_COUNT] = {0};
    for (uint32_t i = 0; i < failures->count; i++) {
        const uint32_t *counts = failures->failures[i].counts;
        if (counts[FATE_LOST] > 0) {
            worst[FATE_LOST]++;
        } else if (counts[FATE_UNDECIDED] > 0) {
            worst[FATE_UNDECIDED]++;
        } else {
            worst[counts[FATE_REPLANNED] > 0 ? FATE_REPLANNED : FATE_ARRIVES]++;
        }
    }
    const char *verdict = arena_printf(
        arena, "%u single failure%s: %u harmless, %u mended by an update, %u with loss",
        failures->count, plural(failures->count), worst[FATE_ARRIVES], worst[FATE_REPLANNED],
        worst[FATE_LOST]);
    return worst[FATE_UNDECIDED]
               ? arena_printf(arena, "%s, %u undecided", verdict, worst[FATE_UNDECIDED])
               : verdict;
}

void failures_write_table(const Failures *failures, Out *out) {
    static const char *const heads[FATE_COUNT] = {"still arrive", "can be re-planned", "lost",
                                                  "undecided"};
    const Problem *problem = failures->problem;
    Fate end = failures_with(failures, FATE_UNDECIDED) ? FATE_COUNT : FATE_UNDECIDED;
    Arena arena = {0};
    Table table = {.alignment = end == FATE_COUNT ? "lllll" : "llll"};
    table_cell(&table, "if this fails");
    for (Fate fate = 0; fate < end; fate++) {
        table_cell(&table, heads[fate]);
    }
    for (const Failure *failure = failures->failures;
         failure < failures->failures + failures->count; failure++) {
        if (failure->count == 0) {
            continue;
        }
        table_cell(&table, component_label(problem, failure->component, &arena));
        for (Fate fate = 0; fate < end; fate++) {
            table_cell(&table, names_of(problem, failure, fate, &arena));
        }
    }
    table_write(&table, out);
    out_printf(out, "\n%s\n", failures_verdict(failures, &arena));
    arena_free(&arena);
}

static void write_component(const Problem *problem, ComponentId component, JsonWriter *json) {
    if (!component_is_cable(problem, component)) {
        json_put_text(json, "bridge", problem->nodes[component].name);
        return;
    }
    const Link *link = &problem->links[component - problem->node_count];
    json_open_object(json, "cable", JSON_ROW);
    json_put_text(json, "from", problem->nodes[link->from].name);
    json_put_text(json, "to", problem->nodes[link->to].name);
    if (link->name) {
        json_put_text(json, "link", link->name);
    }
    json_close(json);
}

static void write_loss(const Problem *problem, const AffectedFlow *affected, JsonWriter *json) {
    json_open_object(json, NULL, JSON_ROW);
    json_put_text(json, "name", problem->flows[affected->flow].name);
    json_put_text(json, "reason", affected->reason);
    json_open_array(json, "cut_off", JSON_ROW);
    for (uint32_t i = 0; i < affected->cut_off.count; i++) {
        json_put_text(json, NULL, problem->nodes[affected->cut_off.ids[i]].name);
    }
    json_close(json);
    json_close(json);
}

static void write_fate(const Problem *problem, const Failure *failure, Fate fate,
                       JsonWriter *json) {
    json_open_array(json, fate_keys[fate], JSON_ROW);
    for (uint32_t i = 0; i < failure->count; i++) {
        const AffectedFlow *affected = &failure->affected[i];
        if (affected->fate == fate && fate == FATE_LOST) {
            write_loss(problem, affected, json);
        } else if (affected->fate == fate) {
            json_put_text(json, NULL, problem->flows[affected->flow].name);
        }
    }
    json_close(json);
}

void failures_write_json(const Failures *failures, Out *out) {
    JsonWriter json = json_begin(out, JSON_BLOCK);
    json_put_text(&json, "format", "tsnc-failures");
    json_put_int(&json, "version", 1);
    json_open_array(&json, "failures", JSON_BLOCK);
    for (uint32_t i = 0; i < failures->count; i++) {
        const Failure *failure = &failures->failures[i];
        json_open_object(&json, NULL, JSON_ROW);
        write_component(failures->problem, failure->component, &json);
        json_put_int(&json, "untouched", plan_held_count(failures->plan) - failure->count);
        for (Fate fate = 0; fate < FATE_COUNT; fate++) {
            write_fate(failures->problem, failure, fate, &json);
        }
        json_close(&json);
    }
    json_end(&json);
}
