/* xml.c: the XML encoding. YANG data may have several top elements, so they are parsed inside one
 * of ours. That also rules out any definition of an entity, as NETCONF does. */
#include "base/arith.h"
#include "base/slice.h"
#include "import/document/tree.h"

#include <expat.h>
#include <string.h>

#define WRAPPER "<data>"
#define WRAPPER_END "</data>"
#define DOCTYPE "<!DOCTYPE"
#define SPACE " \t\r\n"

typedef struct {
    const Source *source;
    Arena *arena;
    XML_Parser expat;
    DocNode *open[DOC_MAX_DEPTH + 1];
    size_t depth;
    int64_t shift;       /* from Expat's place to that in the file */
    Out text;            /* since the last tag */
    const char *refusal; /* why we stopped Expat */
} XmlParser;

static Span here(const XmlParser *parser) {
    int64_t size = (int64_t)parser->source->size;
    int64_t at = min64(max64(0, XML_GetCurrentByteIndex(parser->expat) + parser->shift), size);
    int64_t length = min64(XML_GetCurrentByteCount(parser->expat), size - at);
    return span_in(parser->source, (size_t)at, (size_t)length);
}

static void refuse(XmlParser *parser, const char *cause) {
    parser->refusal = cause;
    XML_StopParser(parser->expat, XML_FALSE);
}

/* Expat gives them in the order of the tag, in which each value is the next text in quotes. */
static void add_attributes(XmlParser *parser, DocNode *element, const XML_Char **attributes) {
    const char *text = parser->source->text;
    const char *at = text + element->span.source->bytes_before + element->span.start;
    DocNode all = {0};
    for (; *attributes; attributes += 2) {
        const char *opening = at + strcspn(at, "\"'");
        at = strchr(opening + 1, *opening) + 1;
        Span span = span_in(parser->source, (size_t)(opening - text), (size_t)(at - opening));
        if (strncmp(attributes[0], "xmlns", strlen("xmlns")) != 0) {
            Text value = text_trim(text_of(attributes[1]));
            doc_add(&all, attributes[0], span, parser->arena)->text =
                arena_text(parser->arena, value.bytes, value.length);
        }
    }
    element->first_attribute = all.first_child;
}

static void XMLCALL enter(void *context, const XML_Char *tag, const XML_Char **attributes) {
    XmlParser *parser = context;
    if (parser->depth == DOC_MAX_DEPTH) {
        refuse(parser, "elements nest too deeply");
        return;
    }
    DocNode *node = doc_add(parser->open[parser->depth], tag, here(parser), parser->arena);
    add_attributes(parser, node, attributes);
    parser->open[++parser->depth] = node;
    parser->text.used = 0;
}

static void XMLCALL leave(void *context, const XML_Char *tag) {
    (void)tag;
    XmlParser *parser = context;
    DocNode *node = parser->open[parser->depth--];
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
    XmlParser *parser = context;
    out_bytes(&parser->text, text, (size_t)length);
}

static size_t declaration_length(const char *text) {
    const char *start = text + strspn(text, SPACE);
    const char *end = strncmp(start, "<?xml ", strlen("<?xml ")) == 0 ? strstr(start, "?>") : NULL;
    return end ? (size_t)(end - text) + strlen("?>") : 0;
}

/* With a document type that only names the top element, and defines nothing. */
static size_t prolog_length(const char *text) {
    size_t length = declaration_length(text);
    const char *start = text + length + strspn(text + length, SPACE);
    while (strncmp(start, "<!--", strlen("<!--")) == 0 && strstr(start, "-->")) {
        start = strstr(start, "-->") + strlen("-->");
        start += strspn(start, SPACE);
    }
    if (strncmp(start, DOCTYPE, strlen(DOCTYPE)) != 0) {
        return length;
    }
    const char *end = start + strcspn(start, "[>");
    return *end == '>' ? (size_t)(end + 1 - text) : length;
}

static bool stopped_at_doctype(const XmlParser *parser) {
    Span span = here(parser);
    size_t at = span.source->bytes_before + span.start;
    return at >= 2 && strncmp(parser->source->text + at - 2, DOCTYPE, strlen(DOCTYPE)) == 0;
}

static bool parse_wrapped(XmlParser *parser) {
    const Source *source = parser->source;
    size_t skipped = prolog_length(source->text);
    parser->shift = (int64_t)skipped - (int64_t)strlen(WRAPPER);
    return XML_Parse(parser->expat, WRAPPER, strlen(WRAPPER), 0) &&
           XML_Parse(parser->expat, source->text + skipped, (int)(source->size - skipped), 0) &&
           XML_Parse(parser->expat, WRAPPER_END, strlen(WRAPPER_END), 1);
}

DocNode *doc_parse_xml(const Source *source, const char *code, Arena *arena, Diag *diag) {
    DocNode *root = ARENA_NEW(arena, DocNode);
    XmlParser parser = {source, arena, XML_ParserCreate("UTF-8"), {root}, .text = out_to_memory()};
    if (!parser.expat) {
        mem_exhausted();
    }
    XML_SetUserData(parser.expat, &parser);
    XML_SetElementHandler(parser.expat, enter, leave);
    XML_SetCharacterDataHandler(parser.expat, add_text);
    if (!parse_wrapped(&parser)) {
        const char *cause = XML_ErrorString(XML_GetErrorCode(parser.expat));
        if (stopped_at_doctype(&parser)) {
            diag_error(diag, code, here(&parser),
                       "a document type is refused, since its entities could expand without limit");
            diag_help(diag, "remove it, and write out the entities that the file uses");
        } else {
            diag_error(diag, code, here(&parser), "this is not valid XML: %s",
                       parser.refusal ? parser.refusal : cause);
        }
        root = NULL;
    }
    XML_ParserFree(parser.expat);
    out_discard(&parser.text);
    return root;
}
