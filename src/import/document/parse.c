/* parse.c: tells XML from JSON. */
#include "import/document/tree.h"

#include <string.h>

DocNode *doc_parse(const Source *source, const char *code, Arena *arena, Diag *diag) {
    bool is_xml = source->text[strspn(source->text, " \t\n")] == '<';
    return (is_xml ? doc_parse_xml : doc_parse_json)(source, code, arena, diag);
}
