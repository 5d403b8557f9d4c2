#include "model/formulation/meaning.h"

#include "model/core/legend.h"
#include "model/formulation/glossary.h"
#include "model/formulation/labels.h"

#include <assert.h>
#include <ctype.h>

enum { MOST_PARTS = 9 };

static void write_referent(const Referent *referent, Out *out) {
    if (referent->kind == REFERS_TO_NUMBER) {
        out_str(out, referent->name);
        return;
    }
    if (referent->frame != NONE) {
        out_printf(out, "frame %u of ", referent->frame);
    }
    if (referent->copy != NONE) {
        out_printf(out, "copy %u of ", referent->copy);
    }
    out_printf(out, "%s `%s`", label_kind_name(referent->kind), referent->name);
}

/* Returns false, and writes nothing, if the glossary lacks the name's family. */
static bool write_meaning(const Model *model, const char *name, bool is_row, Out *out) {
    NameOrigin origin = legend_origin(model, name);
    char kinds[MOST_PARTS + 1] = {0};
    assert(origin.part_count <= MOST_PARTS);
    for (uint32_t i = 0; i < origin.part_count; i++) {
        kinds[i] = origin.parts[i].kind;
    }
    const char *text = glossary_find(is_row, origin.family, kinds);
    for (const char *next = text; next && *next; next++) {
        if (*next == '{') {
            assert((uint32_t)(next[1] - '0') < origin.part_count);
            write_referent(&origin.parts[next[1] - '0'], out);
            next += 2;
        } else {
            out_char(out, *next);
        }
    }
    return text != NULL;
}

static const char *keep(Out *out, Arena *arena) {
    const char *text = arena_text(arena, out_text(out), out->used);
    out_discard(out);
    return text;
}

const char *meaning_of_variable(const Model *model, VarId var, Arena *arena) {
    const char *name = model->vars.items[var].name;
    if (strncmp(name, STAMP_PREFIX, strlen(STAMP_PREFIX)) == 0) {
        return "a constant by which `tsnc decode` knows an answer to this model";
    }
    if (strncmp(name, "y_", 2) == 0) {
        return arena_printf(arena, "a binary that switches the rows `%s` on or off", name + 2);
    }
    Out out = out_to_memory();
    write_meaning(model, name, false, &out);
    return keep(&out, arena);
}

const char *meaning_of_row(const Model *model, size_t row, Arena *arena) {
    Out out = out_to_memory();
    if (write_meaning(model, model->rows.items[row].name, true, &out)) {
        out.data[0] = (char)toupper(out.data[0]);
        out_char(&out, '.');
    }
    return keep(&out, arena);
}

void meaning_annotate(Model *model) {
    const char **annotations = ARENA_ARRAY(&model->arena, const char *, model->rows.count);
    Arena scratch = {0};
    for (size_t row = 0; row < model->rows.count; row++) {
        Out out = out_to_memory();
        label_write_ascii(meaning_of_row(model, row, &scratch), SIZE_MAX, &out);
        const char *condition = legend_condition(model, row);
        if (condition) {
            out_printf(&out, "\nIt stands for: %s.", condition);
        }
        annotations[row] = keep(&out, &model->arena);
    }
    arena_free(&scratch);
    model->legend->annotations = annotations;
}
