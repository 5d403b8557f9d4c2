#include "model/core/legend.h"

#include "base/out.h"

#include <inttypes.h>

void legend_start(Model *model) {
    model->legend = ARENA_NEW(&model->arena, Legend);
}

void legend_free(Model *model) {
    if (model->legend) {
        VEC_FREE(&model->legend->referents);
        VEC_FREE(&model->legend->origins);
        VEC_FREE(&model->legend->conditions);
    }
}

void legend_add_label(Model *model, const char *label, Referent referent) {
    Legend *legend = model->legend;
    if (legend) {
        uintptr_t address = (uintptr_t)label;
        strmap_add(&legend->labels, &model->arena, ARENA_COPY(&model->arena, &address, 1),
                   sizeof address, (uint32_t)legend->referents.count);
        VEC_PUSH(&legend->referents, referent);
    }
}

static Referent referent_of(Model *model, const char *part) {
    uintptr_t address = (uintptr_t)part;
    uint32_t index = strmap_get(&model->legend->labels, (const char *)&address, sizeof address);
    if (index != NONE) {
        return model->legend->referents.items[index];
    }
    return (Referent){REFERS_TO_NUMBER, arena_text(&model->arena, part, strlen(part)), NONE, NONE};
}

void legend_add_name(Model *model, const char *name, const char *family, const char *const *parts) {
    Legend *legend = model->legend;
    if (!legend) {
        return;
    }
    uint32_t count = 0;
    while (parts[count]) {
        count++;
    }
    Referent *referents = ARENA_ARRAY(&model->arena, Referent, count);
    for (uint32_t i = 0; i < count; i++) {
        referents[i] = referent_of(model, parts[i]);
    }
    strmap_add(&legend->names, &model->arena, name, strlen(name), (uint32_t)legend->origins.count);
    VEC_PUSH(&legend->origins, (NameOrigin){family, referents, count});
}

NameOrigin legend_origin(const Model *model, const char *name) {
    uint32_t index = strmap_get(&model->legend->names, name, strlen(name));
    return index == NONE ? (NameOrigin){name, NULL, 0} : model->legend->origins.items[index];
}

static void write_sum(const Model *model, const Term *terms, size_t count, Out *out) {
    for (size_t i = 0; i < count; i++) {
        bool is_negative = terms[i].coefficient < 0;
        out_str(out, is_negative ? "- " : i > 0 ? "+ " : "");
        if (imaxabs(terms[i].coefficient) != 1) {
            out_printf(out, "%jd ", imaxabs(terms[i].coefficient));
        }
        out_printf(out, "%s ", model->vars.items[terms[i].var].name);
    }
}

/* A clause has no terms. It reads best as: if all guards but the last hold, the last does not. */
void legend_add_condition(Model *model, const Literal *guards, size_t guard_count,
                          const Term *terms, size_t term_count, Sense sense, int64_t bound) {
    Legend *legend = model->legend;
    if (!legend || guard_count == 0) {
        return;
    }
    Out out = out_to_memory();
    size_t premises = guard_count - (term_count == 0);
    for (size_t i = 0; i < premises; i++) {
        out_printf(&out, "%s %s = %d", i == 0 ? "if" : " and",
                   model->vars.items[guards[i].var].name, guards[i].value);
    }
    out_str(&out, premises > 0 ? ", then " : "");
    if (term_count == 0) {
        out_printf(&out, "%s = %d", model->vars.items[guards[premises].var].name,
                   !guards[premises].value);
    } else {
        write_sum(model, terms, term_count, &out);
        out_printf(&out, "%s %" PRId64, sense == AT_MOST ? "<=" : ">=", bound);
    }
    while (legend->conditions.count < model->rows.count) {
        VEC_PUSH(&legend->conditions, NULL);
    }
    legend->conditions.items[model->rows.count - 1] = arena_text(&model->arena, out.data, out.used);
    out_discard(&out);
}

const char *legend_condition(const Model *model, size_t row) {
    return row < model->legend->conditions.count ? model->legend->conditions.items[row] : NULL;
}
