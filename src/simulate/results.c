/* results.c: a simulation as a table and as JSON. */
#include "base/table.h"
#include "base/text.h"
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
                   outcome->end == TRIAL_DONE ? "on time" : "unfinished", outcome->flow_count,
                   outcome->flow_count, plural(outcome->flow_count));
        return;
    }
    out_printf(out, "\nbroken: %u of %u flow%s missed a promise", simulation->broken_flows,
               outcome->flow_count, plural(outcome->flow_count));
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
    write_summary(simulation, out);
    if (simulation->sync_range) {
        write_sync_range(simulation->sync_range, out);
    }
}

static void write_time(const char *key, bool is_known, Nanos time, Out *out) {
    out_printf(out, ", \"%s_ns\": ", key);
    if (is_known && time != UNLIMITED) {
        out_int(out, time);
    } else {
        out_str(out, "null");
    }
}

static void write_figures(const Arrivals *seen, Promise promise, Verdict verdict, Out *out) {
    out_printf(out, ", \"verdict\": \"%s\", \"arrived\": %" PRId64, verdict_name(verdict),
               seen->arrived);
    write_time("least", seen->arrived > 0, seen->least, out);
    write_time("greatest", seen->arrived > 0, seen->greatest, out);
    write_time("jitter", seen->arrived > 0, seen->jitter, out);
    write_time("promised_latency", true, promise.latency, out);
    write_time("promised_jitter", true, promise.jitter, out);
}

static void write_flow(const Simulation *simulation, uint32_t index, Out *out) {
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
    out_str(out, "    {\"name\": ");
    out_json_string(out, flow->name);
    out_printf(out, ", \"scheduled\": %s, \"sent\": %" PRId64,
               outcome->is_scheduled ? "true" : "false", outcome->sent);
    write_figures(&seen, loosest, worst, out);
    write_time("deadline", true, flow->deadline, out);
    out_str(out, ", \"listeners\": [");
    for (uint32_t i = 0; i < flow->listeners.count; i++) {
        out_str(out, i ? ",\n      {\"node\": " : "\n      {\"node\": ");
        out_json_string(out, simulation->trial->problem->nodes[flow->listeners.ids[i]].name);
        write_figures(&outcome->listeners[i].seen, promises[i], verdict_at(simulation, index, i),
                      out);
        out_char(out, '}');
    }
    out_str(out, "]}");
}

void simulation_write_json(const Simulation *simulation, Out *out) {
    const Outcome *outcome = &simulation->outcome;
    const char *status = simulation_is_complete(simulation) ? "kept" : "unfinished";
    out_printf(out,
               "{\n  \"format\": \"tsnc-simulation\", \"version\": 1, \"status\": \"%s\",\n"
               "  \"seed\": %" PRIu64 ", \"rounds\": %u, \"duration_ns\": %" PRId64
               ", \"frame_hops\": %" PRId64 ", \"lost\": %" PRId64 ", \"unfit_lists\": %u",
               simulation_holds(simulation) ? status : "broken", simulation->trial->seed,
               outcome->rounds, outcome->duration, outcome->frame_hops, outcome->lost,
               simulation->unfit_lists);
    const SyncRange *range = simulation->sync_range;
    if (range) {
        write_time("sync_error_kept", range->kept >= 0, range->kept, out);
        write_time("sync_error_broken", true, range->broken, out);
    }
    out_str(out, ",\n  \"flows\": [");
    for (uint32_t flow = 0; flow < outcome->flow_count; flow++) {
        out_str(out, flow ? ",\n" : "\n");
        write_flow(simulation, flow, out);
    }
    out_str(out, outcome->flow_count ? "\n  ]\n}\n" : "]\n}\n");
}
