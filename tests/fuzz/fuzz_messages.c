/* fuzz_messages.c: the language server's reader of messages, each of which is also applied as an
 * edit. The messages must not depend on how the input is cut into reads. */
#include "fuzz.h"

#include "lsp/documents.h"

/* Decoding has made every line end in \n, and has left only UTF-8; control characters stand in. */
static char raw_byte(char byte) {
    static const char stand_ins[] = " \r\xff\xe2"; /* for the bytes 1 to 4, the last being NUL */
    if (byte > 0 && (size_t)byte < sizeof stand_ins) {
        return stand_ins[(size_t)byte];
    }
    return byte;
}

static json_t *read_in_pieces(const Source *source, size_t piece) {
    Channel channel = {0};
    Bytes *input = &channel.input;
    json_t *messages = json_array();
    for (size_t at = 0; at < source->size;) {
        VEC_RESERVE(input, input->count + piece + 1);
        for (size_t end = at + piece; at < end && at < source->size; at++) {
            input->items[input->count++] = raw_byte(source->text[at]);
        }
        input->items[input->count] = '\0';
        for (json_t *message = NULL; channel_take(&channel, &message);) {
            json_array_append_new(messages, message ? message : json_null());
        }
    }
    VEC_FREE(input);
    return messages;
}

static void apply_edits(const json_t *edits) {
    Document document = {0};
    for (size_t i = 0; i < json_array_size(edits); i++) {
        document_change(&document, json_array_get(edits, i));
        Text text = document_text(&document);
        json_t *whole = json_stringn(text.bytes, text.length);
        fuzz_require(whole, "no edit cuts a character");
        json_decref(whole);
    }
    VEC_FREE(&document.text);
}

bool fuzz_one(Source *source, Arena *arena, Diag *diag) {
    (void)arena;
    (void)diag;
    json_t *at_once = read_in_pieces(source, source->size);
    json_t *in_pieces = read_in_pieces(source, 1 + source->size % 61);
    fuzz_require(json_equal(at_once, in_pieces), "the same messages, however they arrive");
    apply_edits(at_once);
    json_decref(at_once);
    json_decref(in_pieces);
    return true;
}
