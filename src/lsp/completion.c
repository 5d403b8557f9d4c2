/* completion.c: the words that may stand at the cursor. */
#include "base/source.h"
#include "lang/eval/library.h"
#include "lang/syntax/keywords.h"
#include "lsp/cursor.h"
#include "lsp/describe.h"
#include "lsp/tasks.h"
#include "net/problem.h"

enum { MOST_ITEMS = 1000 };

/* The protocol's CompletionItemKind. */
typedef enum {
    ITEM_FUNCTION = 3,
    ITEM_VARIABLE = 6,
    ITEM_MODULE = 9,
    ITEM_PROPERTY = 10,
    ITEM_VALUE = 12,
    ITEM_KEYWORD = 14,
    ITEM_REFERENCE = 18
} ItemKind;

typedef struct {
    const Cursor *cursor;
    Text typed;
    Span replaced;
    bool wants_statement;
    json_t *items;
    json_t *labels;
} Offer;

/* The new item; NULL if it does not start as the user has typed, or is there already. */
static json_t *offer_word(Offer *offer, Text word, ItemKind kind) {
    if (word.length < offer->typed.length ||
        memcmp(word.bytes, offer->typed.bytes, offer->typed.length) != 0 ||
        json_object_getn(offer->labels, word.bytes, word.length) ||
        json_array_size(offer->items) == MOST_ITEMS) {
        return NULL;
    }
    json_object_setn_new(offer->labels, word.bytes, word.length, json_true());
    json_t *item = json_pack("{ss%si}", "label", word.bytes, word.length, "kind", kind);
    json_array_append_new(offer->items, item);
    return item;
}

static void offer_attributes(Offer *offer, unsigned owners) {
    for (AttributeId id = 0; id < ATTRIBUTE_COUNT; id++) {
        const AttributeSpec *spec = &attribute_table[id];
        json_t *item = spec->owners & owners ? offer_word(offer, spec->name, ITEM_PROPERTY) : NULL;
        if (item) {
            Out out = out_to_memory();
            describe_attribute(id, &out);
            json_object_set_new(item, "documentation", describe_finish(&out));
        }
    }
    offer_word(offer, text_of("use"), ITEM_KEYWORD);
}

static void offer_choices(Offer *offer, Text leader) {
    AttributeId id = attribute_find(leader);
    const AttributeSpec *spec = id == ATTRIBUTE_COUNT ? NULL : &attribute_table[id];
    for (const char *const *word = spec ? spec->words : NULL; word && *word; word++) {
        offer_word(offer, text_of(*word), ITEM_VALUE);
    }
    if (spec && spec->optional) {
        offer_word(offer, text_of("none"), ITEM_VALUE);
    }
    for (Objective objective = OBJECTIVE_PEAK_METRIC;
         text_is(leader, "minimize") && objective < OBJECTIVE_LINEAR; objective++) {
        offer_word(offer, text_of(objective_name(objective)), ITEM_VALUE);
    }
    offer_word(offer, text_of("true"), ITEM_KEYWORD);
    offer_word(offer, text_of("false"), ITEM_KEYWORD);
}

static bool suits(const Offer *offer, const Symbol *symbol) {
    bool is_being_typed = symbol->word.bytes == offer->typed.bytes;
    /* What the library declares, it declares under the names that its caller gives. */
    bool is_placeholder =
        symbol->kind == SYMBOL_NAME && library_has_prefix(symbol->span.source->name);
    return (symbol->kind == SYMBOL_TEMPLATE) == offer->wants_statement && !is_being_typed &&
           !is_placeholder && cursor_sees(offer->cursor, symbol);
}

/* With `import`, the file is one of the library that the document has yet to import. */
static void offer_symbols(Offer *offer, const Outline *outline, const char *import) {
    static const ItemKind kinds[] = {[SYMBOL_VALUE] = ITEM_VARIABLE,
                                     [SYMBOL_FUNCTION] = ITEM_FUNCTION,
                                     [SYMBOL_TEMPLATE] = ITEM_FUNCTION,
                                     [SYMBOL_NAME] = ITEM_REFERENCE};
    for (size_t i = 0; i < outline->symbols.count; i++) {
        const Symbol *symbol = &outline->symbols.items[i];
        json_t *item =
            suits(offer, symbol) ? offer_word(offer, symbol->word, kinds[symbol->kind]) : NULL;
        if (!item) {
            continue;
        }
        Out out = out_to_memory();
        describe_symbol(symbol, &out);
        json_object_set_new(item, "documentation", describe_finish(&out));
        if (import) {
            json_object_set_new(item, "detail", json_string(import));
            json_object_set_new(item, "additionalTextEdits",
                                json_pack("[{soss++}]", "range", span_range(NO_SPAN), "newText",
                                          "import \"", import, "\";\n"));
        }
    }
}

static void offer_library(Offer *offer, bool wants_paths) {
    Reading *reading = offer->cursor->reading;
    for (const EmbeddedFile *file = embedded_files; file->path; file++) {
        const char *path = library_path(file, &reading->arena);
        json_t *item = path && wants_paths ? offer_word(offer, text_of(path), ITEM_MODULE) : NULL;
        if (item) {
            json_object_set_new(
                item, "textEdit",
                json_pack("{soss}", "range", span_range(offer->replaced), "newText", path));
        } else if (path && !wants_paths) {
            Outline outline = outline_of(
                source_decode(&reading->arena, &reading->diag, path, file->text, file->size));
            offer_symbols(offer, &outline, path);
            outline_free(&outline);
        }
    }
}

static void offer_names(Offer *offer) {
    for (size_t i = 0; i < offer->cursor->outlines.count; i++) {
        offer_symbols(offer, &offer->cursor->outlines.items[i], NULL);
    }
    for (const Builtin *builtin = builtins; builtin < builtins + builtin_count; builtin++) {
        json_t *item = builtin->is_template == offer->wants_statement
                           ? offer_word(offer, builtin->name, ITEM_FUNCTION)
                           : NULL;
        if (item) {
            json_object_set_new(item, "detail",
                                json_sprintf("%s(%s)", builtin->name.bytes, builtin->parameters));
        }
    }
    offer_library(offer, false);
}

static void offer_keywords(Offer *offer) {
    for (size_t i = 0; i < COUNT_OF(statement_starters); i++) {
        offer_word(offer, text_of(statement_starters[i]), ITEM_KEYWORD);
    }
    offer_word(offer, text_of("else"), ITEM_KEYWORD);
}

/* Those that the file sets or reads elsewhere: a text that ends in a dot cannot be run. */
static void offer_members(Offer *offer) {
    const Outline *own = offer->cursor->outlines.items;
    for (size_t i = 1; i < own->tokens.count; i++) {
        bool is_set = text_is(outline_text(own, i + 1), "=") && own->settings[i].owners;
        bool is_read = text_is(outline_text(own, i - 1), ".");
        if ((is_set || is_read) && own->tokens.items[i].kind == LEXEME_WORD &&
            i != offer->cursor->index) {
            offer_word(offer, outline_text(own, i), ITEM_PROPERTY);
        }
    }
}

static bool is_in_comment(const Cursor *cursor) {
    const Outline *own = cursor->outlines.items;
    uint32_t after = cursor->index ? own->tokens.items[cursor->index - 1].place.end : 0;
    for (uint32_t at = cursor->offset;
         !cursor->is_on_token && at > after && own->source->text[at - 1] != '\n'; at--) {
        if (own->source->text[at - 1] == '#') {
            return true;
        }
    }
    return false;
}

static void offer_all(Offer *offer) {
    const Cursor *cursor = offer->cursor;
    const Outline *own = cursor->outlines.items;
    Surroundings setting = own->settings[cursor->index];
    Text leader = outline_text(own, setting.leader);
    LexemeKind kind = cursor->is_on_token ? own->tokens.items[cursor->index].kind : LEXEME_WORD;
    if (kind == LEXEME_STRING && text_is(leader, "import") && offer->typed.length > 0) {
        offer->typed = (Text){offer->typed.bytes + 1, offer->typed.length - 1};
        offer->replaced =
            span_in(own->source, cursor->offset - offer->typed.length, offer->typed.length);
        offer_library(offer, true);
    } else if (kind != LEXEME_WORD || is_in_comment(cursor)) {
        return;
    } else if (cursor_is_after_dot(cursor)) {
        offer_members(offer);
    } else if (setting.is_leading && setting.owners) {
        offer_attributes(offer, setting.owners);
    } else if (setting.is_leading) {
        offer->wants_statement = true;
        offer_keywords(offer);
        offer_names(offer);
    } else {
        offer_choices(offer, leader);
        offer_names(offer);
    }
}

json_t *lsp_completion(const void *context) {
    Cursor cursor;
    if (!cursor_of(context, &cursor)) {
        return NULL;
    }
    Offer offer = {
        .cursor = &cursor, .typed = {"", 0}, .items = json_array(), .labels = json_object()};
    if (cursor.is_on_token) {
        Place place = cursor.outlines.items[0].tokens.items[cursor.index].place;
        offer.typed = (Text){cursor_text(&cursor).bytes, cursor.offset - place.start};
    }
    offer_all(&offer);
    return json_pack("{sbso}", "isIncomplete", json_array_size(offer.items) == MOST_ITEMS, "items",
                     offer.items);
}
