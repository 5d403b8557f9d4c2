/* map.c: what each variable and row stands for, as JSON. */
#include "base/json.h"
#include "base/text.h"
#include "model/core/legend.h"
#include "model/formulation/labels.h"
#include "model/formulation/meaning.h"

enum { MAP_VERSION = 1 };

static void put_referent(JsonWriter *json, const Referent *referent) {
    json_open_object(json, NULL, JSON_ROW);
    if (referent->kind == REFERS_TO_NUMBER) {
        json_put_digits(json, "number", referent->name);
    } else {
        json_put_text(json, label_kind_name(referent->kind), referent->name);
    }
    if (referent->copy != NONE) {
        json_put_int(json, "copy", referent->copy);
    }
    if (referent->frame != NONE) {
        json_put_int(json, "frame", referent->frame);
    }
    json_close(json);
}

static void put_origin(JsonWriter *json, NameOrigin origin) {
    json_put_text(json, "family", origin.family);
    json_open_array(json, "about", JSON_ROW);
    for (uint32_t i = 0; i < origin.part_count; i++) {
        put_referent(json, &origin.parts[i]);
    }
    json_close(json);
}

/* The stamp is known by its family, and a binary of lowering by the rows that it serves. */
static NameOrigin origin_of_variable(const Formulation *formulation, VarId id) {
    const Model *model = &formulation->model;
    const char *name = model->vars.items[id].name;
    if (id == formulation->stamp) {
        return (NameOrigin){"stamp", NULL, 0};
    }
    return strncmp(name, "y_", 2) == 0 ? (NameOrigin){"y", NULL, 0} : legend_origin(model, name);
}

static void put_variable(JsonWriter *json, const Formulation *formulation, bool is_lowered,
                         VarId id, Arena *arena) {
    const Var *var = &formulation->model.vars.items[id];
    json_open_object(json, NULL, JSON_ROW);
    json_put_text(json, "name", var->name);
    json_put_text(json, "type",
                  var->is_binary                  ? "binary"
                  : var->is_relaxed && is_lowered ? "continuous"
                                                  : "integer");
    json_put_int(json, "lower", var->lower);
    json_put_int(json, "upper", var->upper);
    put_origin(json, origin_of_variable(formulation, id));
    json_put_text(json, "meaning", meaning_of_variable(&formulation->model, id, arena));
    json_close(json);
}

static void put_row(JsonWriter *json, const Model *model, size_t index, Arena *arena) {
    const Row *row = &model->rows.items[index];
    json_open_object(json, NULL, JSON_ROW);
    json_put_text(json, "name",
                  row->letter ? arena_printf(arena, "%s__%c", row->name, row->letter) : row->name);
    put_origin(json, legend_origin(model, row->name));
    json_put_text(json, "meaning", meaning_of_row(model, index, arena));
    if (legend_condition(model, index)) {
        json_put_text(json, "stands_for", legend_condition(model, index));
    }
    json_close(json);
}

void meaning_write_map(const Formulation *formulation, bool is_lowered, Out *out) {
    const Model *model = &formulation->model;
    Arena arena = {0};
    JsonWriter json = json_begin(out, JSON_BLOCK);
    json_put_text(&json, "format", "tsnc-map");
    json_put_int(&json, "version", MAP_VERSION);
    json_put_text(&json, "stamp", model->vars.items[formulation->stamp].name);
    json_put_int(&json, "unit_ns", formulation->unit);
    json_open_array(&json, "notes", JSON_BLOCK);
    for (size_t i = 0; i < model->heading.count; i++) {
        json_put_text(&json, NULL, model->heading.items[i]);
    }
    json_close(&json);
    json_open_array(&json, "variables", JSON_BLOCK);
    for (VarId var = 0; var < model->vars.count; var++) {
        put_variable(&json, formulation, is_lowered, var, &arena);
    }
    json_close(&json);
    json_open_array(&json, "rows", JSON_BLOCK);
    for (size_t i = 0; i < model->rows.count; i += 1 + (size_t)model->rows.items[i].or_next) {
        put_row(&json, model, i, &arena);
    }
    json_end(&json);
    arena_free(&arena);
}
