/* client.h: what the editor has said that it can do, and answers cut down to that. */
#pragma once

#include <jansson.h>
#include <stdbool.h>

/* Zeroed, it can do nothing beyond the protocol's core. */
typedef struct {
    bool hovers_in_markdown;
    bool completions_in_markdown;
    bool shows_related_places; /* of a diagnostic */
    bool watches_files;        /* if it is asked to */
} Client;

/* From the params of `initialize`. */
Client client_of(const json_t *params);

/* Turns the Markdown in a hover or in a list of completions into plain text, where it must. */
void client_fit_result(const Client *client, json_t *result);
