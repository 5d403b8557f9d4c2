#include "lang/eval/import.h"

#include "base/embedded.h"
#include "base/source.h"
#include "lang/eval/define.h"
#include "lang/eval/statement.h"
#include "lang/syntax/parse.h"

#include <stdint.h>
#include <sys/stat.h>

enum { STEPS_PER_IMPORT = 1000 };

static const char library_folder[] = "stdlib/";
static const char library_prefix[] = "std/";
static const char ending[] = ".tsn";

typedef struct File {
    const struct File *importer;
    const char *identity; /* the same for every path to the file */
    const Syntax *block;
    Frame frame;
    Context context;
} File;

typedef struct {
    Evaluator *ev;
    const SpecOptions *options;
    Forest forest;
    Scope library;
    Scope global;
    StrMap seen;
    VEC(File *) files; /* each after those that it imports */
    size_t bytes;
    bool failed;
} Loader;

/* Where an import leads: to a built-in file, or else to one on disk. */
typedef struct {
    const EmbeddedFile *embedded;
    const char *path;
    const char *identity;
} Target;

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

static bool find_in_library(Evaluator *ev, const char *wanted, Span span, Target *target) {
    Suggestion suggestion = {.word = wanted};
    const char *known = "the standard library has";
    for (const EmbeddedFile *file = embedded_files; file->path; file++) {
        Text name = library_name(file);
        if (name.length == 0) {
            continue;
        }
        const char *bare = arena_printf(eval_words(ev), "%s%.*s", library_prefix, TEXT_ARGS(name));
        const char *full = arena_printf(eval_words(ev), "%s%s", bare, ending);
        if (strcmp(wanted, bare) == 0 || strcmp(wanted, full) == 0) {
            *target = (Target){file, full, file->path};
            return true;
        }
        suggestion_offer(&suggestion, bare);
        known = arena_printf(eval_words(ev), "%s `%s`", known, bare);
    }
    eval_error(ev, E_IMPORT_MISSING, span, "the standard library has no `%s`", wanted);
    eval_suggest(ev, suggestion.best, known);
    return false;
}

/* NULL unless the path leads to a regular file. */
static const char *identity_of(Evaluator *ev, const char *path) {
    struct stat info;
    if (strcmp(path, "-") == 0 || stat(path, &info) != 0 || !S_ISREG(info.st_mode)) {
        return NULL;
    }
    return arena_printf(eval_words(ev), "%ju:%ju", (uintmax_t)info.st_dev, (uintmax_t)info.st_ino);
}

static bool find_in_folder(Evaluator *ev, Text folder, const char *wanted, Target *target) {
    folder.length = wanted[0] == '/' ? 0 : folder.length;
    const char *slash = folder.length && folder.bytes[folder.length - 1] != '/' ? "/" : "";
    for (int attempt = 0; attempt < 2 && !target->identity; attempt++) {
        target->path = arena_printf(eval_words(ev), "%.*s%s%s%s", TEXT_ARGS(folder), slash, wanted,
                                    attempt ? ending : "");
        target->identity = identity_of(ev, target->path);
    }
    return target->identity != NULL;
}

static bool find(Loader *loader, const char *wanted, Span span, Target *target) {
    Evaluator *ev = loader->ev;
    if (strncmp(wanted, library_prefix, strlen(library_prefix)) == 0) {
        return find_in_library(ev, wanted, span, target);
    }
    const char *importer = span.source->name;
    const char *slash = strrchr(importer, '/');
    bool found = find_in_folder(ev, (Text){importer, slash ? (size_t)(slash + 1 - importer) : 0},
                                wanted, target);
    for (size_t i = 0; i < loader->options->import_folder_count && !found; i++) {
        found = find_in_folder(ev, text_of(loader->options->import_folders[i]), wanted, target);
    }
    if (!found) {
        eval_error(ev, E_IMPORT_MISSING, span, "there is no file `%s` beside `%s`%s", wanted,
                   importer, loader->options->import_folder_count ? " or in a folder of -I" : "");
        diag_help(ev->diag, "check the path, or name its folder with `-I FOLDER`; the standard "
                            "library's paths start with `std/`");
    }
    return found;
}

static bool is_cycle(Evaluator *ev, const File *importer, const Target *target, Span span) {
    const File *start = importer;
    while (start && !(start->identity && strcmp(start->identity, target->identity) == 0)) {
        start = start->importer;
    }
    if (!start) {
        return false;
    }
    const char *cycle = start->context.source->name;
    for (const File *file = importer; file != start->importer; file = file->importer) {
        cycle = arena_printf(eval_words(ev), "%s -> %s", file->context.source->name, cycle);
    }
    eval_error(ev, E_IMPORT_CYCLE, span, "these files import each other: %s", cycle);
    diag_help(ev->diag, "remove this import; all files of a spec see each other's definitions");
    return true;
}

static void load(Loader *loader, File *file, Source *source);

static Source *read_target(Loader *loader, const Target *target, Span span) {
    Evaluator *ev = loader->ev;
    if (!eval_allow(ev, span, (int64_t)loader->seen.count, MAX_FILES, "imported files") ||
        !eval_allow(ev, span, (int64_t)ev->depth, MAX_IMPORT_DEPTH, "imports within imports")) {
        return NULL;
    }
    const EmbeddedFile *embedded = target->embedded;
    Source *source =
        embedded ? source_decode(ev->arena, ev->diag, target->path, embedded->text, embedded->size)
                 : source_load(ev->arena, ev->diag, target->path, MAX_SPEC_BYTES, span);
    loader->bytes += source ? source->size : 0;
    if (source && !embedded && loader->options->imported) {
        VEC_PUSH(loader->options->imported, source->name);
    }
    return eval_allow(ev, span, (int64_t)loader->bytes, MAX_SPEC_BYTES, "bytes in a spec") ? source
                                                                                           : NULL;
}

static void import(Loader *loader, const File *importer, const Syntax *statement) {
    Evaluator *ev = loader->ev;
    Span span = eval_span(ev, statement->child);
    Target target = {0};
    if (!find(loader, eval_string(ev, syntax_text(statement->child)), span, &target) ||
        is_cycle(ev, importer, &target, span)) {
        loader->failed = true;
        return;
    }
    if (strmap_add(&loader->seen, eval_words(ev), target.identity, strlen(target.identity), 0) !=
        NONE) {
        return;
    }
    Source *source = read_target(loader, &target, span);
    if (!source) {
        loader->failed = true;
        return;
    }
    File *file = EVAL_ARRAY(ev, File, 1);
    *file = (File){.importer = importer,
                   .identity = target.identity,
                   .frame = {.outer = importer->context.frame, .kind = FRAME_IMPORT, .at = span},
                   .context = {target.embedded ? &loader->library : &loader->global, source,
                               &file->frame, &ev->pool}};
    load(loader, file, source);
}

static void load(Loader *loader, File *file, Source *source) {
    Evaluator *ev = loader->ev;
    file->block = parse_file(&loader->forest, ev->diag, source);
    if (!file->block) {
        loader->failed = true;
        return;
    }
    ev->depth++;
    for (const Syntax *statement = file->block->child; statement; statement = statement->next) {
        if (statement->kind == SYNTAX_IMPORT && !ev->stopped) {
            ev->here = file->context;
            import(loader, file, statement);
            eval_spend(ev, statement, STEPS_PER_IMPORT);
        }
    }
    ev->depth--;
    VEC_PUSH(&loader->files, file);
}

static void define_all(Loader *loader, Scope *scope) {
    Evaluator *ev = loader->ev;
    size_t count = 0;
    for (size_t i = 0; i < loader->files.count; i++) {
        const File *file = loader->files.items[i];
        count += file->context.scope == scope ? scope_count_definitions(file->block) : 0;
    }
    scope_reserve(ev, scope, count);
    for (size_t i = 0; i < loader->files.count; i++) {
        const File *file = loader->files.items[i];
        if (file->context.scope == scope) {
            ev->here = file->context;
            scope_define(ev, &file->context, file->block);
        }
    }
}

static void run_all(Loader *loader) {
    Evaluator *ev = loader->ev;
    for (size_t i = 0; i < loader->files.count; i++) {
        const File *file = loader->files.items[i];
        ev->here = file->context;
        for (const Syntax *statement = file->block->child; statement && !ev->stopped;
             statement = statement->next) {
            eval_top_statement(ev, statement);
        }
    }
}

void eval_files(Evaluator *ev, Source *main, const SpecOptions *options) {
    Context outside = ev->here;
    Loader loader = {.ev = ev, .options = options, .bytes = main->size};
    loader.global.outer = &loader.library;
    File file = {.identity = identity_of(ev, main->name),
                 .context = {&loader.global, main, NULL, &ev->pool}};
    load(&loader, &file, main);
    if (!loader.failed) {
        define_all(&loader, &loader.library);
        define_all(&loader, &loader.global);
        ev->here = file.context;
        for (size_t i = 0; i < options->define_count; i++) {
            define_attach(ev, options->defines[i]);
        }
        run_all(&loader);
    } else {
        ev->stopped = true;
    }
    ev->here = outside;
    VEC_FREE(&loader.files);
    arena_free(&loader.forest.arena);
}
