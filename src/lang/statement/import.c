#include "lang/statement/import.h"

#include "base/source.h"
#include "lang/eval/file.h"
#include "lang/eval/library.h"
#include "lang/expression/define.h"
#include "lang/statement/statement.h"
#include "lang/syntax/parse.h"

enum { STEPS_PER_IMPORT = 1000 };

typedef struct File {
    const struct File *importer;
    const char *identity; /* the same for every path to the file */
    const Syntax *block;
    CallFrame frame;
    Context context;
} File;

typedef struct {
    Evaluator *ev;
    SyntaxForest forest;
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

static bool find(Evaluator *ev, const char *wanted, Span span, Target *target) {
    if (library_has_prefix(wanted)) {
        target->embedded = library_find(ev, wanted, span, &target->path);
        target->identity = target->embedded ? target->embedded->path : NULL;
    } else if (!file_find(ev, wanted, ".tsn", span, &target->path, &target->identity)) {
        diag_help(ev->diag, "check the path, or name its folder with `-I FOLDER`; the standard "
                            "library's paths start with `std/`");
    }
    return target->identity != NULL;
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
                 : file_load(ev, target->path, MAX_SPEC_BYTES, span);
    loader->bytes += source ? source->size : 0;
    return eval_allow(ev, span, (int64_t)loader->bytes, MAX_SPEC_BYTES, "bytes in a spec") ? source
                                                                                           : NULL;
}

static void import(Loader *loader, const File *importer, const Syntax *statement) {
    Evaluator *ev = loader->ev;
    Span span = eval_span(ev, statement->child);
    Target target = {0};
    if (!find(ev, eval_string(ev, syntax_text(statement->child)), span, &target) ||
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

void eval_files(Evaluator *ev, Source *main) {
    const SpecOptions *options = ev->options;
    Context outside = ev->here;
    Loader loader = {.ev = ev, .bytes = main->size};
    loader.global.outer = &loader.library;
    File file = {.identity = file_identity(ev, main->name),
                 .context = {&loader.global, main, NULL, &ev->pool}};
    load(&loader, &file, main);
    if (!loader.failed) {
        ev->members = &loader.forest.members;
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
    ev->members = NULL;
    VEC_FREE(&loader.files);
    arena_free(&loader.forest.arena);
}
