#include "fuzz.h"

#include "lang/spec.h"

#include <stdio.h>
#include <unistd.h>

void fuzz_require(bool condition, const char *what) {
    if (!condition) {
        fprintf(stderr, "does not hold: %s\n", what);
        abort();
    }
}

static void remove_scratch_file(void) {
    unlink(fuzz_scratch_path());
}

const char *fuzz_scratch_path(void) {
    static char path[] = "/tmp/tsnc-fuzz-XXXXXX";
    static bool exists;
    if (!exists) {
        exists = close(mkstemp(path)) == 0;
        fuzz_require(exists, "a temporary file can be made");
        atexit(remove_scratch_file);
    }
    return path;
}

Source *fuzz_fixture(const char *path, Arena *arena, Diag *diag) {
    Source *source = source_load(arena, diag, path, SOURCE_MAX_BYTES, NO_SPAN);
    fuzz_require(source, "the fuzzer runs in the project's root");
    return source;
}

const Problem *fuzz_compile(const char *text, Arena *arena, Diag *diag) {
    Source *source = source_decode(arena, diag, "made.tsn", text, strlen(text));
    const Problem *problem = source ? spec_compile(arena, diag, source, &(SpecOptions){0}) : NULL;
    fuzz_require(problem, "a spec that tsnc wrote compiles");
    return problem;
}

static const char *flat_text(const Problem *problem, Arena *arena) {
    Out out = out_to_memory();
    spec_write_flat(problem, &out);
    const char *text = arena_text(arena, out.data, out.used);
    out_discard(&out);
    return text;
}

void fuzz_require_round_trip(const Problem *problem, Arena *arena, Diag *diag) {
    const char *flat = flat_text(problem, arena);
    const char *again = flat_text(fuzz_compile(flat, arena, diag), arena);
    fuzz_require(strcmp(flat, again) == 0, "the flat form reads back unchanged");
}

bool fuzz_import(Importer *importer, const Source *source, Arena *arena, Diag *diag) {
    size_t split = strcspn(source->text, "\f");
    size_t rest = split + (split < source->size);
    const Source *first = source_decode(arena, diag, "first", source->text, split);
    const Source *second =
        source_decode(arena, diag, "second", source->text + rest, source->size - rest);
    const char *spec = first && second ? importer(first, second, arena, diag) : NULL;
    return spec && fuzz_compile(spec, arena, diag);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    Arena arena = {0};
    Diag diag = {0};
    Source *source = source_decode(&arena, &diag, "input", bytes, size);
    bool is_accepted = source && fuzz_one(source, &arena, &diag);
    fuzz_require(is_accepted == (diag.error_count == 0), "an input is refused with an error");
    Out messages = out_to_memory();
    diag_write(&diag, &messages, false);
    out_discard(&messages);
    diag_free(&diag);
    arena_free(&arena);
    return 0;
}
