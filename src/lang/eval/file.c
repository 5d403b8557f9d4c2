#include "lang/eval/file.h"

#include "base/source.h"
#include "lang/eval/hooks.h"

#include <sys/stat.h>

const char *file_identity(Evaluator *ev, const char *path) {
    struct stat info;
    if (strcmp(path, "-") == 0 || stat(path, &info) != 0 || !S_ISREG(info.st_mode)) {
        return NULL;
    }
    return arena_printf(eval_words(ev), "%ju:%ju", (uintmax_t)info.st_dev, (uintmax_t)info.st_ino);
}

static Text folder_of(const char *path) {
    const char *slash = strrchr(path, '/');
    return (Text){path, slash ? (size_t)(slash + 1 - path) : 0};
}

static const char *path_in(Evaluator *ev, Text folder, const char *wanted, const char *ending) {
    folder.length = wanted[0] == '/' ? 0 : folder.length;
    const char *slash = folder.length && folder.bytes[folder.length - 1] != '/' ? "/" : "";
    return arena_printf(eval_words(ev), "%.*s%s%s%s", TEXT_ARGS(folder), slash, wanted, ending);
}

bool file_find(Evaluator *ev, const char *wanted, const char *ending, Span span, const char **path,
               const char **identity) {
    const SpecOptions *options = ev->options;
    for (size_t i = 0; i <= options->import_folder_count; i++) {
        Text folder = i ? text_of(options->import_folders[i - 1]) : folder_of(span.source->name);
        for (int attempt = 0; attempt < 2; attempt++) {
            *path = path_in(ev, folder, wanted, attempt ? ending : "");
            *identity = file_identity(ev, *path);
            if (*identity) {
                return true;
            }
        }
    }
    eval_error(ev, E_IMPORT_MISSING, span, "there is no file `%s` beside `%s`%s", wanted,
               span.source->name, options->import_folder_count ? " or in a folder of -I" : "");
    return false;
}

static void note_input(Evaluator *ev, const Source *source) {
    if (source && ev->options->imported) {
        VEC_PUSH(ev->options->imported, source->name);
    }
}

static void announce(const Evaluator *ev, const char *path) {
    const SpecHooks *hooks = ev->options->hooks;
    if (hooks && hooks->on_file) {
        hooks->on_file(hooks->context, path);
    }
}

Source *file_load(Evaluator *ev, const char *path, size_t max_bytes, Span span) {
    const SpecHooks *hooks = ev->options->hooks;
    Text unsaved = {0};
    announce(ev, path);
    bool is_unsaved = hooks && hooks->find_unsaved(hooks->context, path, &unsaved);
    Source *source = is_unsaved
                         ? source_decode(ev->arena, ev->diag, path, unsaved.bytes, unsaved.length)
                         : source_load(ev->arena, ev->diag, path, max_bytes, span);
    note_input(ev, source);
    return source;
}

Worksheet file_load_worksheet(Evaluator *ev, const WorksheetQuery *query) {
    Worksheet worksheet;
    announce(ev, query->path);
    workbook_read(query, &worksheet, ev->arena, ev->diag);
    note_input(ev, worksheet.source);
    return worksheet;
}
