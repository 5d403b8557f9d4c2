/* xml.c: the XML encoding. YANG data may have several top elements, so they are parsed inside one
 * of ours. That also rules out a document type declaration, as NETCONF does. */
#include "base/arith.h"
#include "simulate/codes.h"
#include "simulate/yang_reader/tree.h"

#include <expat.h>
#include <string.h>

#define WRAPPER "<data>"
#define WRAPPER_END "</data>"
#define SPACE " \t\r\n"

typedef struct {
    const Source *source;
    Arena *arena;
    XML_Parser expat;
    YangNode *open[YANG_MAX_DEPTH + 1];
    size_t depth;
    int64_t shift;       /* from Expat's place to that in the file */
    Out text;            /* since the last tag */
    const char *refusal; /* why we stopped Expat */
} Parser;

static Span here(const Parser *parser) {
    int64_t size = (int64_t)parser->source->size;
    int64_t at = min64(max64(0, XML_GetCurrentByteIndex(parser->expat) + parser->shift), size);
    int64_t length = min64(XML_GetCurrentByteCount(parser->expat), size - at);
    return span_in(parser->source, (size_t)at, (size_t)length);
}

static void refuse(Parser *parser, const char *cause) {
    parser->refusal = cause;
    XML_StopParser(parser->expat, XML_FALSE);
}

static void XMLCALL enter(void *context, const XML_Char *tag, const XML_Char **attributes) {
    (void)attributes;
    Parser *parser = context;
    if (parser->depth == YANG_MAX_DEPTH) {
        refuse(parser, "elements nest too deeply");
        return;
    }
    YangNode *node = yang_add(parser->open[parser->depth], tag, here(parser), parser->arena);
    parser->open[++parser->depth] = node;
    parser->text.used = 0;
}

static void XMLCALL leave(void *context, const XML_Char *tag) {
    (void)tag;
    Parser *parser = context;
    YangNode *node = parser->open[parser->depth--];
    if (!node->first_child) {
        const char *text = out_text(&parser->text);
        text += strspn(text, SPACE);
        size_t length = strlen(text);
        while (length > 0 && strchr(SPACE, text[length - 1])) {
            length--;
        }
        node->text = arena_text(parser->arena, text, length);
    }
}

static void XMLCALL add_text(void *context, const XML_Char *text, int length) {
    Parser *parser = context;
    out_bytes(&parser->text, text, (size_t)length);
}

static size_t declaration_length(const char *text) {
    const char *start = text + strspn(text, SPACE);
    const char *end = strncmp(start, "<?xml ", strlen("<?xml ")) == 0 ? strstr(start, "?>") : NULL;
    return end ? (size_t)(end - text) + strlen("?>") : 0;
}

static bool parse_wrapped(Parser *parser) {
    const Source *source = parser->source;
    size_t skipped = declaration_length(source->text);
    parser->shift = (int64_t)skipped - (int64_t)strlen(WRAPPER);
    return XML_Parse(parser->expat, WRAPPER, strlen(WRAPPER), 0) &&
           XML_Parse(parser->expat, source->text + skipped, (int)(source->size - skipped), 0) &&
           XML_Parse(parser->expat, WRAPPER_END, strlen(WRAPPER_END), 1);
}

YangNode *yang_parse_xml(const Source *source, Arena *arena, Diag *diag) {
    YangNode *root = ARENA_NEW(arena, YangNode);
    Parser parser = {source, arena, XML_ParserCreate("UTF-8"), {root}, .text = out_to_memory()};
    if (!parser.expat) {
        mem_exhausted();
    }
    XML_SetUserData(parser.expat, &parser);
    XML_SetElementHandler(parser.expat, enter, leave);
    XML_SetCharacterDataHandler(parser.expat, add_text);
    if (!parse_wrapped(&parser)) {
        const char *cause = XML_ErrorString(XML_GetErrorCode(parser.expat));
        diag_error(diag, E_YANG_SYNTAX, here(&parser), "this is not valid XML: %s",
                   parser.refusal ? parser.refusal : cause);
        root = NULL;
    }
    XML_ParserFree(parser.expat);
    out_discard(&parser.text);
    return root;
}
