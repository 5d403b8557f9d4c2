/* results.c: a simulation as a table and as JSON. */
#include "base/json.h"
#include "base/table.h"
#include "base/text.h"
#include "simulate/chains.h"
#include "simulate/verdict.h"

#include <inttypes.h>

static void time_cell(Table *table, bool is_known, Nanos time) {
    table_cell(table, is_known && time != UNLIMITED ? show_time(time).text : "-");
}

static void add_row(const Simulation *simulation, uint32_t index, uint32_t listener, Table *table) {
    const Flow *flow = flow_of(simulation, index);
    const ListenerOutcome *at = &simulation->outcome.flows[index].listeners[listener];
    Promise promise = simulation->promises[index][listener];
    int64_t sent = simulation->outcome.flows[index].sent * flow->redundancy;
    bool has_any = at->seen.arrived > 0;
    table_cell(table, listener == 0 ? flow->name : "");
    table_cell(table, simulation->trial->problem->nodes[at->node].name);
    table_cell(table, arena_printf(&table->arena, "%" PRId64 "/%" PRId64, at->seen.arrived, sent));
    time_cell(table, has_any, at->seen.least);
    time_cell(table, has_any, at->seen.greatest);
    time_cell(table, true, promise.latency);
    time_cell(table, true, flow->deadline);
    time_cell(table, has_any, at->seen.jitter);
    time_cell(table, true, min64(promise.jitter, flow->jitter));
    table_cell(table, verdict_name(verdict_at(simulation, index, listener)));
}

static void write_summary(const Simulation *simulation, Out *out) {
    const Outcome *outcome = &simulation->outcome;
    out_printf(out, "%u round%s of %s: %" PRId64 " frame hops", outcome->rounds,
               plural(outcome->rounds), show_time(outcome->duration).text, outcome->frame_hops);
    if (outcome->lost > 0) {
        out_printf(out, ", %" PRId64 " of them lost", outcome->lost);
    }
    if (simulation_holds(simulation)) {
        out_printf(out, "\n%s: %u of %u flow%s kept every promise\n",
                   outcome->end == TRIAL_DONE && simulation->untried_flows == 0 ? "on time"
                                                                                : "unfinished",
                   outcome->flow_count - simulation->untried_flows, outcome->flow_count,
                   plural(outcome->flow_count));
        return;
    }
    out_printf(out, "\nbroken: %u of %u flow%s missed a promise", simulation->broken_flows,
               outcome->flow_count, plural(outcome->flow_count));
    if (simulation->broken_chains > 0) {
        out_printf(out, "; %u chain%s late", simulation->broken_chains,
                   plural(simulation->broken_chains));
    }
    if (simulation->unfit_lists > 0) {
        out_printf(out, "; %u list%s over a port's limit", simulation->unfit_lists,
                   plural(simulation->unfit_lists));
    }
    out_char(out, '\n');
}

static void write_sync_range(const SyncRange *range, Out *out) {
    if (range->kept >= 0) {
        out_printf(out, "promises held with a clock error of %s", show_time(range->kept).text);
        if (range->broken != UNLIMITED) {
            out_printf(out, ", and broke with %s", show_time(range->broken).text);
        }
        out_char(out, '\n');
    } else if (range->broken != UNLIMITED) {
        out_printf(out, "promises broke even with a clock error of %s\n",
                   show_time(range->broken).text);
    }
}

void simulation_write_table(const Simulation *simulation, Out *out) {
    static const char *const heads[] = {"flow",     "listener", "arrived", "least",    "greatest",
                                        "promised", "deadline", "jitter",  "promised", "verdict"};
    if (simulation->outcome.flow_count > 0) {
        Table table = {.alignment = "llrrrrrrrl"};
        for (size_t i = 0; i < COUNT_OF(heads); i++) {
            table_cell(&table, heads[i]);
        }
        for (uint32_t flow = 0; flow < simulation->outcome.flow_count; flow++) {
            for (uint32_t i = 0; i < flow_of(simulation, flow)->listeners.count; i++) {
                add_row(simulation, flow, i, &table);
            }
        }
        table_write(&table, out);
        out_char(out, '\n');
    }
    chains_write_table(simulation, out);
    write_summary(simulation, out);
    if (simulation->sync_range) {
        write_sync_range(simulation->sync_range, out);
    }
}

static void write_figures(const Arrivals *seen, Promise promise, Verdict verdict,
                          JsonWriter *json) {
    bool has_any = seen->arrived > 0;
    json_put_text(json, "verdict", verdict_name(verdict));
    json_put_int(json, "arrived", seen->arrived);
    json_put_limit(json, "least_ns", has_any ? seen->least : UNLIMITED);
    json_put_limit(json, "greatest_ns", has_any ? seen->greatest : UNLIMITED);
    json_put_limit(json, "jitter_ns", has_any ? seen->jitter : UNLIMITED);
    json_put_limit(json, "promised_latency_ns", promise.latency);
    json_put_limit(json, "promised_jitter_ns", promise.jitter);
}

static void write_flow(const Simulation *simulation, uint32_t index, JsonWriter *json) {
    const Flow *flow = flow_of(simulation, index);
    const FlowOutcome *outcome = &simulation->outcome.flows[index];
    const Promise *promises = simulation->promises[index];
    Arrivals seen = {0};
    Promise loosest = {0};
    Verdict worst = VERDICT_KEPT;
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        arrivals_merge(&seen, &outcome->listeners[i].seen);
        loosest = (Promise){max64(loosest.latency, promises[i].latency),
                            max64(loosest.jitter, promises[i].jitter)};
        worst = (Verdict)min64(worst, verdict_at(simulation, index, i));
    }
    json_open_object(json, NULL, JSON_ROW);
    json_put_text(json, "name", flow->name);
    json_put_flag(json, "scheduled", outcome->is_scheduled);
    json_put_int(json, "sent", outcome->sent);
    write_figures(&seen, loosest, worst, json);
    json_put_limit(json, "deadline_ns", flow->deadline);
    json_open_array(json, "listeners", JSON_HANGING);
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        json_open_object(json, NULL, JSON_ROW);
        json_put_text(json, "node", simulation->trial->problem->nodes[flow->listeners.ids[i]].name);
        write_figures(&outcome->listeners[i].seen, promises[i], verdict_at(simulation, index, i),
                      json);
        json_close(json);
    }
    json_close(json);
    json_close(json);
}

void simulation_write_json(const Simulation *simulation, Out *out) {
    const Outcome *outcome = &simulation->outcome;
    const char *status = simulation_is_complete(simulation) ? "kept" : "unfinished";
    JsonWriter json = json_begin(out, JSON_PARAGRAPHS);
    json_put_text(&json, "format", "tsnc-simulation");
    json_put_int(&json, "version", 1);
    json_put_text(&json, "status", simulation_holds(simulation) ? status : "broken");
    json_break(&json);
    json_put_int(&json, "seed", (int64_t)simulation->trial->seed);
    json_put_int(&json, "rounds", outcome->rounds);
    json_put_int(&json, "duration_ns", outcome->duration);
    json_put_int(&json, "frame_hops", outcome->frame_hops);
    json_put_int(&json, "lost", outcome->lost);
    json_put_int(&json, "unfit_lists", simulation->unfit_lists);
    const SyncRange *range = simulation->sync_range;
    if (range) {
        json_put_limit(&json, "sync_error_kept_ns", range->kept >= 0 ? range->kept : UNLIMITED);
        json_put_limit(&json, "sync_error_broken_ns", range->broken);
    }
    json_break(&json);
    json_open_array(&json, "flows", JSON_BLOCK);
    for (uint32_t flow = 0; flow < outcome->flow_count; flow++) {
        write_flow(simulation, flow, &json);
    }
    json_close(&json);
    chains_write_json(simulation, &json);
    json_end(&json);
}
