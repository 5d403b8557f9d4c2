/* documents.h: the files that are open in the editor, with their unsaved text. */
#pragma once

#include "base/slice.h"
#include "lsp/channel.h"
#include "lsp/position.h"

typedef struct {
    Arena arena; /* holds the two names */
    const char *uri;
    const char *path; /* with links resolved, if the file exists */
    Bytes text;
    bool is_stale;   /* it must be checked again */
    json_t *verdict; /* of the last check, as lsp_check gives it; or NULL */
} Document;

typedef VEC(Document) Documents;

/* These return NULL if it is not open. The result holds until one is opened or closed. */
Document *documents_find(const Documents *documents, const char *uri);
const Document *documents_at_path(const Documents *documents, const char *path);

/* An empty document, unless it is open already. */
Document *documents_open(Documents *documents, const char *uri);
void documents_close(Documents *documents, Document *document);

/* Applies an edit: `text` in place of its `range`, or of everything. */
void document_change(Document *document, const json_t *change);

static inline Text document_text(const Document *document) {
    return (Text){document->text.count ? document->text.items : "", document->text.count};
}

/* The path with links resolved, if the file exists. */
const char *path_resolved(const char *path, Arena *arena);
