#include "lsp/outline.h"

#include "lang/attribute_table.h"
#include "lang/limits.h"

/* A pair of braces that is open, or the file. */
typedef struct {
    unsigned owners;
    uint32_t start;
    uint32_t leader; /* of the running statement or attribute; NONE between two */
    uint32_t brackets;
    bool in_parameters;
    bool ends_statement; /* with its closing brace */
    size_t first_symbol; /* those from here on whose scope is open end with the braces, */
    size_t first_local;  /* and these with the running statement */
} Level;

typedef struct {
    Outline *outline;
    VEC(Level) levels;
} Walk;

enum { ALL_OWNERS = (1 << OWNER_COUNT) - 1 };

#define OPEN_BLOCK (UINT32_MAX - 1)
#define OPEN_STATEMENT (UINT32_MAX - 2)

Text outline_text(const Outline *outline, size_t index) {
    if (index >= outline->tokens.count) {
        return (Text){"", 0};
    }
    Place place = outline->tokens.items[index].place;
    return (Text){outline->source->text + place.start, place.end - place.start};
}

static bool is(const Outline *outline, size_t index, const char *text) {
    return text_is(outline_text(outline, index), text);
}

static unsigned owner_named(Text word) {
    for (SyntaxKind kind = SYNTAX_NETWORK; kind <= SYNTAX_CONSTRAINT; kind++) {
        if (text_is(word, statement_keyword(kind))) {
            return statement_owner(kind);
        }
    }
    return 0;
}

static Level *level_of(const Walk *walk) {
    return &walk->levels.items[walk->levels.count - 1];
}

static void add_symbol(Walk *walk, SymbolKind kind, uint32_t index, Place scope) {
    Outline *outline = walk->outline;
    Text word = outline_text(outline, index);
    Span span = span_in(outline->source, outline->tokens.items[index].place.start, word.length);
    VEC_PUSH(&outline->symbols, (Symbol){kind, word, span, scope});
}

static void close_scopes(Walk *walk, size_t first, uint32_t open, uint32_t end) {
    for (size_t i = first; i < walk->outline->symbols.count; i++) {
        Place *scope = &walk->outline->symbols.items[i].scope;
        scope->end = scope->end == open ? end : scope->end;
    }
}

static bool defines_callable(const Outline *outline, uint32_t leader) {
    return is(outline, leader, "template") ||
           (is(outline, leader, "let") && is(outline, leader + 2, "("));
}

/* Whether the word is a loop's variable or a parameter. */
static bool is_local(const Outline *outline, const Level *level, uint32_t index) {
    if (index > level->leader && is(outline, index - 1, "for") && is(outline, index + 1, "in")) {
        return true;
    }
    return level->in_parameters && level->brackets == 1 &&
           defines_callable(outline, level->leader) &&
           (is(outline, index - 1, "(") || is(outline, index - 1, ","));
}

static bool is_declared(const Outline *outline, const Level *level, uint32_t index) {
    unsigned owner = level->owners ? 0 : owner_named(outline_text(outline, level->leader));
    bool is_second = index == level->leader + 1;
    if (owner & (OWNER_HOST | OWNER_BRIDGE)) {
        return level->brackets == 0 && (is_second || is(outline, index - 1, ","));
    }
    return owner && is_second && (owner != OWNER_LINK || is(outline, index + 1, ":"));
}

static void note_word(Walk *walk, uint32_t index) {
    const Outline *outline = walk->outline;
    const Level *level = level_of(walk);
    uint32_t leader = level->leader;
    bool is_second = index == leader + 1 && !level->owners;
    Place block = {level->start, walk->levels.count > 1 ? OPEN_BLOCK : UINT32_MAX};
    if (is_second && defines_callable(outline, leader)) {
        add_symbol(walk, is(outline, leader, "template") ? SYMBOL_TEMPLATE : SYMBOL_FUNCTION, index,
                   block);
    } else if (is_second && (is(outline, leader, "let") || is(outline, leader, "param"))) {
        add_symbol(walk, SYMBOL_VALUE, index, block);
    } else if (is_local(outline, level, index)) {
        add_symbol(walk, SYMBOL_VALUE, index,
                   (Place){outline->tokens.items[leader].place.start, OPEN_STATEMENT});
    } else if (is_declared(outline, level, index)) {
        add_symbol(walk, SYMBOL_NAME, index, (Place){0, UINT32_MAX});
    }
}

static void end_statement(Walk *walk, uint32_t end) {
    Level *level = level_of(walk);
    close_scopes(walk, level->first_local, OPEN_STATEMENT, end);
    level->leader = NONE;
    level->brackets = 0;
    level->in_parameters = false;
}

static void open_braces(Walk *walk, uint32_t index) {
    const Outline *outline = walk->outline;
    const Level *outer = level_of(walk);
    uint32_t leader = outer->leader;
    unsigned owner = owner_named(outline_text(outline, leader)) & ALL_OWNERS;
    bool has_block = is(outline, leader, "for") || is(outline, leader, "if") ||
                     is(outline, leader, "else") || is(outline, leader, "template");
    bool is_body = !outer->owners && outer->brackets == 0 && (owner || has_block);
    VEC_PUSH(&walk->levels, (Level){.owners = is_body ? owner : ALL_OWNERS,
                                    .start = outline->tokens.items[index].place.start,
                                    .leader = NONE,
                                    .ends_statement = is_body,
                                    .first_symbol = outline->symbols.count,
                                    .first_local = outline->symbols.count});
}

static void close_braces(Walk *walk, uint32_t end) {
    end_statement(walk, end);
    if (walk->levels.count > 1) {
        Level closed = walk->levels.items[--walk->levels.count];
        close_scopes(walk, closed.first_symbol, OPEN_BLOCK, end);
        if (closed.ends_statement) {
            end_statement(walk, end);
        }
    }
}

static void note_mark(Walk *walk, uint32_t index) {
    Level *level = level_of(walk);
    Place place = walk->outline->tokens.items[index].place;
    char mark = walk->outline->source->text[place.start];
    if (mark == '{' && walk->levels.count < MAX_PARSER_DEPTH) {
        open_braces(walk, index);
    } else if (mark == '}') {
        close_braces(walk, place.end);
    } else if (mark == ';') {
        end_statement(walk, place.end);
    } else if (mark == '(' || mark == '[') {
        level->in_parameters |= index == level->leader + 2;
        level->brackets++;
    } else if ((mark == ')' || mark == ']') && level->brackets > 0) {
        level->brackets--;
        level->in_parameters &= level->brackets > 0;
    }
}

static void note_token(Walk *walk, uint32_t index) {
    Outline *outline = walk->outline;
    Level *level = level_of(walk);
    if (level->leader == NONE) {
        level->leader = index;
        level->first_local = outline->symbols.count;
    }
    outline->settings[index] = (Surroundings){level->owners, level->leader == index, level->leader};
    if (index == outline->tokens.count) {
        return;
    }
    Lexeme token = outline->tokens.items[index];
    if (token.kind == LEXEME_WORD) {
        note_word(walk, index);
    } else if (token.kind == LEXEME_MARK) {
        note_mark(walk, index);
    } else if (token.kind == LEXEME_STRING && index == level->leader + 1 &&
               is(outline, level->leader, "import")) {
        bool is_closed = token.place.end > token.place.start + 1 &&
                         outline->source->text[token.place.end - 1] == '"';
        VEC_PUSH(&outline->imports, span_in(outline->source, token.place.start + 1,
                                            token.place.end - token.place.start - 1 - is_closed));
    }
}

Outline outline_of(Source *source) {
    Outline outline = {.source = source, .tokens = parse_tokens(source)};
    outline.settings = MEM_ARRAY(Surroundings, outline.tokens.count + 1);
    Walk walk = {&outline, {0}};
    VEC_PUSH(&walk.levels, (Level){.leader = NONE});
    for (uint32_t index = 0; index <= outline.tokens.count; index++) {
        note_token(&walk, index);
    }
    VEC_FREE(&walk.levels);
    return outline;
}

void outline_free(Outline *outline) {
    VEC_FREE(&outline->tokens);
    free(outline->settings);
    VEC_FREE(&outline->symbols);
    VEC_FREE(&outline->imports);
}
