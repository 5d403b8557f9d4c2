#include "cli/options.h"

#include "base/text.h"
#include "cli/codes.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>

#define AS_SPEC(field, kind, flag, letter, value, fallback, least, most, help) \
    {offsetof(Options, field), flag, value, fallback, help, least, most, KIND_##kind, letter},
const OptionSpec option_specs[OPTION_COUNT] = {OPTIONS(AS_SPEC)};

static bool parse_number(const OptionSpec *spec, const char *text, int64_t *number, Diag *diag) {
    char *end = NULL;
    errno = 0;
    *number = strtoll(text, &end, 10);
    if (end > text && !*end && !errno && *number >= spec->least && *number <= spec->most) {
        return true;
    }
    diag_error(diag, E_USAGE, NO_SPAN,
               "--%s takes a whole number from %" PRId64 " to %" PRId64 ", not `%s`", spec->flag,
               spec->least, spec->most, text);
    return false;
}

static bool parse_seconds(const OptionSpec *spec, const char *text, Nanos *time, Diag *diag) {
    char *end = NULL;
    double seconds = strtod(text, &end);
    bool has_digits = end > text && (isdigit((unsigned char)*text) || *text == '.');
    if (strcmp(end, "ms") == 0) {
        seconds /= 1000;
    } else if (*end && strcmp(end, "s") != 0) {
        has_digits = false;
    }
    if (has_digits && seconds > 0 && seconds <= (double)spec->most) {
        *time = (Nanos)(seconds * (double)NANOS_PER_SECOND);
        return true;
    }
    diag_error(diag, E_USAGE, NO_SPAN,
               "--%s takes a positive number of seconds, such as 30 or 0.5, not `%s`", spec->flag,
               text);
    return false;
}

static bool parse_choice(const OptionSpec *spec, const char *text, int *choice, Diag *diag) {
    Suggestion suggestion = {.word = text};
    *choice = 0;
    for (const char *rest = spec->value; *rest; ++*choice) {
        size_t length = strcspn(rest, "|");
        if (strlen(text) == length && strncmp(rest, text, length) == 0) {
            return true;
        }
        suggestion_offer(&suggestion, arena_text(&diag->arena, rest, length));
        rest += length + (rest[length] == '|');
    }
    diag_error(diag, E_USAGE, NO_SPAN, "--%s takes %s, not `%s`", spec->flag, spec->value, text);
    if (suggestion.best) {
        diag_help(diag, "did you mean `%s`?", suggestion.best);
    }
    return false;
}

static bool store(Options *options, const OptionSpec *spec, const char *text, Diag *diag) {
    void *field = (char *)options + spec->offset;
    switch (spec->kind) {
    case KIND_FLAG:
        *(bool *)field = true;
        return true;
    case KIND_TEXT:
        *(const char **)field = text;
        return true;
    case KIND_LIST:
        VEC_PUSH((Words *)field, text);
        return true;
    case KIND_NUMBER:
        return parse_number(spec, text, field, diag);
    case KIND_SECONDS:
        return parse_seconds(spec, text, field, diag);
    case KIND_CHOICE:
        return parse_choice(spec, text, field, diag);
    }
    return false;
}

/* The option that `word` names. `value` gets what is joined to it, as in -Dn=1 or --seed=2. */
static const OptionSpec *find(OptionSet accepted, const char *word, const char **value,
                              Diag *diag) {
    bool is_long = word[1] == '-';
    size_t length = is_long ? strcspn(word, "=") : 2;
    *value = word[length] ? word + length + is_long : NULL;
    Suggestion suggestion = {.word = is_long ? arena_text(&diag->arena, word + 2, length - 2)
                                             : word + 1};
    for (size_t id = 0; id < OPTION_COUNT; id++) {
        const OptionSpec *spec = &option_specs[id];
        if (accepted >> id & 1) {
            if (is_long ? strcmp(suggestion.word, spec->flag) == 0 : word[1] == spec->letter) {
                return spec;
            }
            suggestion_offer(&suggestion, spec->flag);
        }
    }
    diag_error(diag, E_USAGE, NO_SPAN, "this command has no option `%s`", word);
    if (strcmp(word, "--json") == 0) {
        diag_help(diag, "`--diagnostics json` writes its messages as JSON");
    } else if (suggestion.best) {
        diag_help(diag, "did you mean `--%s`?", suggestion.best);
    } else {
        diag_help(diag, "--help lists its options");
    }
    return NULL;
}

bool options_parse(Options *options, OptionSet accepted, int count, char **words, Diag *diag) {
    for (size_t id = 0; id < OPTION_COUNT; id++) {
        if (option_specs[id].fallback) {
            store(options, &option_specs[id], option_specs[id].fallback, diag);
        }
    }
    bool only_operands = false;
    for (int i = 0; i < count; i++) {
        const char *value = NULL;
        if (only_operands || words[i][0] != '-' || !words[i][1]) {
            VEC_PUSH(&options->operands, words[i]);
            continue;
        }
        if (strcmp(words[i], "--") == 0) {
            only_operands = true;
            continue;
        }
        const OptionSpec *spec = find(accepted, words[i], &value, diag);
        while (spec && !spec->value && value && words[i][1] != '-') { /* as in -qo FILE */
            options->given |= (OptionSet)1 << (spec - option_specs);
            store(options, spec, "", diag);
            spec = find(accepted, arena_printf(&diag->arena, "-%s", value), &value, diag);
            value = value ? words[i] + strlen(words[i]) - strlen(value) : NULL;
        }
        if (!spec) {
            return false;
        }
        if (spec->value && !value && i + 1 < count) {
            value = words[++i];
        }
        if (spec->value ? !value || !*value : value != NULL) {
            diag_error(diag, E_USAGE, NO_SPAN, "--%s takes %s", spec->flag,
                       spec->value ? spec->value : "no value");
            return false;
        }
        options->given |= (OptionSet)1 << (spec - option_specs);
        if (!store(options, spec, value ? value : "", diag)) {
            return false;
        }
    }
    return true;
}

void options_free(Options *options) {
    for (const OptionSpec *spec = option_specs; spec < option_specs + OPTION_COUNT; spec++) {
        if (spec->kind == KIND_LIST) {
            VEC_FREE((Words *)((char *)options + spec->offset));
        }
    }
    VEC_FREE(&options->operands);
}
