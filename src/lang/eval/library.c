#include "lang/eval/library.h"

#include "base/text.h"

static const char library_folder[] = "stdlib/";
static const char library_prefix[] = "std/";
static const char ending[] = ".tsn";

/* "topology" for "stdlib/topology.tsn"; empty for a file outside the library. */
static Text library_name(const EmbeddedFile *file) {
    size_t folder = strlen(library_folder);
    if (strncmp(file->path, library_folder, folder) != 0) {
        return (Text){"", 0};
    }
    return (Text){file->path + folder, strlen(file->path) - folder - strlen(ending)};
}

static bool defines(const char *text, const char *keyword, Text word, bool callable) {
    for (const char *at = strstr(text, keyword); at; at = strstr(at + 1, keyword)) {
        const char *name = at + strlen(keyword);
        if (text_equal((Text){name, strcspn(name, " (")}, word) &&
            (name[word.length] == '(') == callable) {
            return true;
        }
    }
    return false;
}

void library_suggest(Evaluator *ev, Text word, bool callable, const char *meant,
                     const char *otherwise) {
    for (const EmbeddedFile *file = embedded_files; file->path; file++) {
        if (library_name(file).length && (defines(file->text, "\nlet ", word, callable) ||
                                          defines(file->text, "\ntemplate ", word, callable))) {
            diag_help(ev->diag, "it comes with `import \"%s%.*s\";`", library_prefix,
                      TEXT_ARGS(library_name(file)));
            return;
        }
    }
    eval_suggest(ev, meant, otherwise);
}

bool library_has_prefix(const char *path) {
    return strncmp(path, library_prefix, strlen(library_prefix)) == 0;
}

const char *library_path(const EmbeddedFile *file, Arena *arena) {
    Text name = library_name(file);
    return name.length ? arena_printf(arena, "%s%.*s", library_prefix, TEXT_ARGS(name)) : NULL;
}

const EmbeddedFile *library_find(Evaluator *ev, const char *wanted, Span span, const char **path) {
    Suggestion suggestion = {.word = wanted};
    const char *known = "the standard library has";
    for (const EmbeddedFile *file = embedded_files; file->path; file++) {
        const char *bare = library_path(file, eval_words(ev));
        if (!bare) {
            continue;
        }
        const char *full = arena_printf(eval_words(ev), "%s%s", bare, ending);
        if (strcmp(wanted, bare) == 0 || strcmp(wanted, full) == 0) {
            *path = full;
            return file;
        }
        suggestion_offer(&suggestion, bare);
        known = arena_printf(eval_words(ev), "%s `%s`", known, bare);
    }
    eval_error(ev, E_IMPORT_MISSING, span, "the standard library has no `%s`", wanted);
    eval_suggest(ev, suggestion.best, known);
    return NULL;
}
