/* xml.c: the XML encoding, as NETCONF carries it. */
#include "base/arith.h"
#include "simulate/codes.h"
#include "simulate/yang/tree.h"

#include <expat.h>
#include <string.h>

#define SPACE " \t\r\n"

typedef struct {
    const Source *source;
    Arena *arena;
    XML_Parser expat;
    YangNode *open[YANG_MAX_DEPTH + 1];
    size_t depth;
    Out text;            /* since the last tag */
    const char *refusal; /* why we stopped Expat */
} Parser;

static Span here(const Parser *parser) {
    int64_t at = max64(0, XML_GetCurrentByteIndex(parser->expat));
    return span_in(parser->source, (size_t)at, (size_t)XML_GetCurrentByteCount(parser->expat));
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

static void XMLCALL refuse_doctype(void *context, const XML_Char *name, const XML_Char *system,
                                   const XML_Char *public, int has_subset) {
    (void)name, (void)system, (void)public, (void)has_subset;
    refuse(context, "NETCONF allows no document type declaration");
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
    XML_SetStartDoctypeDeclHandler(parser.expat, refuse_doctype);
    if (XML_Parse(parser.expat, source->text, (int)source->size, 1) != XML_STATUS_OK) {
        const char *cause = XML_ErrorString(XML_GetErrorCode(parser.expat));
        diag_error(diag, E_YANG_SYNTAX, here(&parser), "this is not valid XML: %s",
                   parser.refusal ? parser.refusal : cause);
        root = NULL;
    }
    XML_ParserFree(parser.expat);
    out_discard(&parser.text);
    return root;
}
