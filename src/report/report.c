#include "report/report.h"

#include "base/embedded.h"
#include "base/text.h"
#include "report/parts.h"

typedef struct {
    const Job *job;
    bool is_valid;
    Gates gates;
    const GateOptions *options;
    Bounds bounds;
    Arena arena;
    Out *out;
    Diag *diag;
} Page;

static const char *asset(Page *page, const char *name) {
    return embedded_find(arena_printf(&page->arena, "src/report/assets/%s", name))->text;
}

/* Without its folders, which are no business of the page's readers. */
static const char *spec_name(const Problem *problem) {
    const char *slash = strrchr(problem->source->name, '/');
    return slash ? slash + 1 : problem->source->name;
}

static const char *joined(Page *page, const char *first, const char *second) {
    if (!second) {
        return first;
    }
    return *first ? arena_printf(&page->arena, "%s; %s", first, second) : second;
}

static const char *remarks(Page *page) {
    const Problem *problem = page->gates.problem;
    const Plan *plan = page->gates.plan;
    const char *text = joined(page, "", plan_objective_line(problem, plan, &page->arena));
    text = joined(page, text, plan_utility_line(problem, plan, &page->arena));
    if (plan->activation_period <= 0) {
        return text;
    }
    return joined(page, text,
                  arena_printf(&page->arena, "activate at a multiple of %s",
                               show_time(plan->activation_period).text));
}

/* NULL unless the slot holds plain text. */
static const char *text_of(Page *page, const char *slot) {
    const Problem *problem = page->gates.problem;
    const Plan *plan = page->gates.plan;
    if (strcmp(slot, "title") == 0) {
        return spec_name(problem);
    }
    if (strcmp(slot, "status") == 0) {
        return plan_status_name(page->is_valid ? plan->status : PLAN_INFEASIBLE); /* its colour */
    }
    if (strcmp(slot, "verdict") == 0) {
        return page->is_valid ? plan_verdict(problem, plan, &page->arena)
                              : "invalid: a flow without windows is not proved to be on time";
    }
    if (strcmp(slot, "remarks") == 0) {
        return remarks(page);
    }
    return strcmp(slot, "version") == 0 ? TSNC_VERSION : NULL;
}

static bool fill(Page *page, const char *slot) {
    const char *text = text_of(page, slot);
    if (text) {
        out_xml_text(page->out, text);
    } else if (strcmp(slot, "bounds") == 0) {
        report_write_bounds(&page->bounds, page->out);
    } else if (strcmp(slot, "chains") == 0) {
        report_write_chains(page->gates.problem, page->gates.plan, page->out);
    } else if (strcmp(slot, "elements") == 0) {
        report_write_elements(&page->gates, page->out);
    } else if (strcmp(slot, "failures") == 0) {
        report_write_failures(page->job, page->gates.plan, page->out);
    } else if (strcmp(slot, "data") == 0) {
        Layout layout = layout_network(page->gates.problem, &page->arena, page->diag);
        return report_write_data(&page->gates, page->options, &page->bounds, &layout, page->out,
                                 page->diag);
    } else {
        out_str(page->out, asset(page, slot));
    }
    return true;
}

bool report_write(const Job *job, const Plan *plan, bool is_valid, const GateOptions *options,
                  Out *out) {
    Page page = {
        .job = job, .is_valid = is_valid, .options = options, .out = out, .diag = job->diag};
    page.gates = gates_index(job->problem, plan, &page.arena);
    page.bounds = bounds_of_plan(job->problem, plan, options, &page.arena);
    const char *rest = asset(&page, "page.html");
    bool is_whole = true;
    for (const char *slot; is_whole && (slot = strstr(rest, "{{"));) {
        size_t length = strcspn(slot + 2, "}");
        out_bytes(out, rest, (size_t)(slot - rest));
        is_whole = fill(&page, arena_text(&page.arena, slot + 2, length));
        rest = slot + length + strlen("{{}}");
    }
    out_str(out, rest);
    arena_free(&page.arena);
    return is_whole;
}
