#include "report/report.h"

#include "base/embedded.h"
#include "base/text.h"
#include "report/parts.h"

typedef struct {
    Gates gates;
    const GateOptions *options;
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

static const char *remarks(Page *page) {
    const Plan *plan = page->gates.plan;
    const char *objective = plan_objective_line(page->gates.problem, plan, &page->arena);
    if (plan->activation_period <= 0) {
        return objective ? objective : "";
    }
    return arena_printf(&page->arena, "%s%sactivate at a multiple of %s",
                        objective ? objective : "", objective ? "; " : "",
                        show_time(plan->activation_period).text);
}

/* NULL unless the slot holds plain text. */
static const char *text_of(Page *page, const char *slot) {
    const Problem *problem = page->gates.problem;
    const Plan *plan = page->gates.plan;
    return strcmp(slot, "title") == 0     ? spec_name(problem)
           : strcmp(slot, "status") == 0  ? plan_status_name(plan->status)
           : strcmp(slot, "verdict") == 0 ? plan_verdict(problem, plan, &page->arena)
           : strcmp(slot, "remarks") == 0 ? remarks(page)
           : strcmp(slot, "version") == 0 ? TSNC_VERSION
                                          : NULL;
}

static bool fill(Page *page, const char *slot) {
    const char *text = text_of(page, slot);
    if (text) {
        out_xml_text(page->out, text);
    } else if (strcmp(slot, "elements") == 0) {
        report_write_elements(&page->gates, page->out);
    } else if (strcmp(slot, "data") == 0) {
        Layout layout = layout_network(page->gates.problem, &page->arena, page->diag);
        return report_write_data(&page->gates, page->options, &layout, page->out, page->diag);
    } else {
        out_str(page->out, asset(page, slot));
    }
    return true;
}

bool report_write(const Problem *problem, const Plan *plan, const GateOptions *options, Out *out,
                  Diag *diag) {
    Page page = {.options = options, .out = out, .diag = diag};
    page.gates = gates_index(problem, plan, &page.arena);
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
