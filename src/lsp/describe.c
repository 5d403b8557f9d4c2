#include "lsp/describe.h"

enum { MOST_LINE_BYTES = 200, MOST_COMMENT_LINES = 12 };

void describe_code(Text code, Out *out) {
    size_t fence = 3;
    for (size_t i = 0, run = 0; i < code.length; i++) {
        run = code.bytes[i] == '`' ? run + 1 : 0;
        fence = run < fence ? fence : run + 1;
    }
    out_repeat(out, '`', fence);
    out_printf(out, "tsn\n%.*s\n", TEXT_ARGS(code));
    out_repeat(out, '`', fence);
    out_char(out, '\n');
}

void describe_attribute(AttributeId id, Out *out) {
    const AttributeSpec *spec = &attribute_table[id];
    out_printf(out, "%s\n\nDefault: %s. On:", spec->meaning, spec->usual);
    const char *separator = " ";
    for (SyntaxKind kind = SYNTAX_NETWORK; kind <= SYNTAX_CHAIN; kind++) {
        if (spec->owners & statement_owner(kind)) {
            out_printf(out, "%s%s", separator, statement_keyword(kind));
            separator = ", ";
        }
    }
    out_str(out, ".\n");
}

void describe_builtin(const Builtin *builtin, Out *out) {
    out_printf(out, "```tsn\n%s(%s)\n```\n", builtin->name.bytes, builtin->parameters);
}

static const char *line_start(const char *text, const char *at) {
    while (at > text && at[-1] != '\n') {
        at--;
    }
    return at;
}

void describe_symbol(const Symbol *symbol, Out *out) {
    const char *text = symbol->span.source->text;
    const char *start = line_start(text, symbol->word.bytes);
    const char *end = symbol->word.bytes + strcspn(symbol->word.bytes, "\n");
    if (end - start > MOST_LINE_BYTES) {
        describe_code(symbol->word, out);
        return;
    }
    for (int lines = 0; lines < MOST_COMMENT_LINES && start > text; lines++) {
        const char *above = line_start(text, start - 1);
        if (above[strspn(above, " \t")] != '#' || start - above > MOST_LINE_BYTES) {
            break;
        }
        start = above;
    }
    describe_code((Text){start, (size_t)(end - start)}, out);
}

json_t *describe_finish(Out *out) {
    json_t *markup =
        out->used ? json_pack("{ssss}", "kind", "markdown", "value", out_text(out)) : NULL;
    out_discard(out);
    return markup;
}
