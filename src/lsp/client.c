#include "lsp/client.h"

#include "base/out.h"

/* The value at the end of these keys, which end in NULL. */
static const json_t *value_at(const json_t *value, const char *const *keys) {
    for (; *keys; keys++) {
        value = json_object_get(value, *keys);
    }
    return value;
}

#define CAPABILITY(params, ...) \
    value_at(params, (const char *const[]){"capabilities", __VA_ARGS__, NULL})

static bool has_markdown(const json_t *formats) {
    for (size_t i = 0; i < json_array_size(formats); i++) {
        const char *format = json_string_value(json_array_get(formats, i));
        if (format && strcmp(format, "markdown") == 0) {
            return true;
        }
    }
    return false;
}

Client client_of(const json_t *params) {
    return (Client){
        has_markdown(CAPABILITY(params, "textDocument", "hover", "contentFormat")),
        has_markdown(CAPABILITY(params, "textDocument", "completion", "completionItem",
                                "documentationFormat")),
        json_is_true(
            CAPABILITY(params, "textDocument", "publishDiagnostics", "relatedInformation")),
        json_is_true(
            CAPABILITY(params, "workspace", "didChangeWatchedFiles", "dynamicRegistration")),
    };
}

/* Drops the fences around code, and the marks before a heading. */
static void write_plain(const char *markdown, Out *out) {
    enum { SHORTEST_FENCE = 3 };
    size_t fence = 0; /* of the block that is open */
    for (size_t length = 0; *markdown; markdown += length) {
        length = strcspn(markdown, "\n");
        length += markdown[length] == '\n';
        size_t ticks = strspn(markdown, "`");
        size_t marks = fence == 0 && *markdown == '#' ? strspn(markdown, "# ") : 0;
        if (ticks >= (fence ? fence : SHORTEST_FENCE)) {
            fence = fence ? 0 : ticks;
        } else {
            out_bytes(out, markdown + marks, length - marks);
        }
    }
}

static void make_plain(json_t *markup) {
    const char *markdown = json_string_value(json_object_get(markup, "value"));
    if (markdown) {
        Out plain = out_to_memory();
        write_plain(markdown, &plain);
        json_object_set_new(markup, "kind", json_string("plaintext"));
        json_object_set_new(markup, "value", json_string(out_text(&plain)));
        out_discard(&plain);
    }
}

void client_fit_result(const Client *client, json_t *result) {
    if (!client->hovers_in_markdown) {
        make_plain(json_object_get(result, "contents"));
    }
    const json_t *items = json_object_get(result, "items");
    for (size_t i = 0; !client->completions_in_markdown && i < json_array_size(items); i++) {
        make_plain(json_object_get(json_array_get(items, i), "documentation"));
    }
}
