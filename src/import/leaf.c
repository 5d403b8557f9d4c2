#include "import/leaf.h"

#include "import/codes.h"

int64_t leaf_number(DocReader *reader, const DocNode *leaf, const FieldRange *measure,
                    int64_t fallback) {
    int64_t value = fallback;
    NumberFault fault =
        leaf ? number_read(leaf->text, MARK_LIKELY_POINT, measure, &value) : NUMBER_GOOD;
    if (fault != NUMBER_GOOD) {
        number_report(fault, leaf->text, measure,
                      (FieldPlace){leaf->span, reader->owner, leaf->name}, reader->diag);
    }
    return value;
}

void leaf_refuse(DocReader *reader, const DocNode *leaf, const char *wanted) {
    diag_error(reader->diag, E_IMPORT_VALUE, leaf->span, "`%s` of %s is `%.80s`, but should be %s",
               leaf->name, reader->owner, leaf->text, wanted);
}

void node_warn_ignored(DocReader *reader, const DocNode *node, const char *why) {
    if (node && names_take(&reader->ignored, node->name, reader->arena)) {
        diag_warning(reader->diag, W_IMPORT_UNKNOWN_FIELD, node->span, "`%.80s` is ignored: %s",
                     node->name, why);
    }
}

static bool is_among(const char *name, const char *words) {
    for (size_t length = 0; *words; words += length + (words[length] == ' ')) {
        length = strcspn(words, " ");
        if (text_is((Text){words, length}, name)) {
            return true;
        }
    }
    return false;
}

void nodes_warn_of_others(DocReader *reader, const DocNode *first, const char *known) {
    for (const DocNode *node = first; node; node = node->sibling) {
        if (!is_among(node->name, known)) {
            node_warn_ignored(reader, node, "it is unknown here");
        }
    }
}
