/* server.c: keeps the documents, and hands all work on them to workers. A check starts once the
 * editor has been quiet for a moment, and gives way to the next edit. */
#include "lsp/server.h"

#include "lsp/reading.h"
#include "lsp/tasks.h"
#include "lsp/watch.h"

#include <poll.h>

enum { QUIET_MILLISECONDS = 30, CHECK_SECONDS = 20, REQUEST_SECONDS = 3 };
enum { SYNC_INCREMENTAL = 2, SEVERITY_INFORMATION = 3 };
enum {
    PARSE_ERROR = -32700,
    INVALID_REQUEST = -32600,
    METHOD_NOT_FOUND = -32601,
    NOT_INITIALIZED = -32002
};

typedef struct {
    Channel channel;
    SpecOptions options;
    Documents documents;
    Worker checker;
    Document *checked;
    json_t *published; /* the diagnostics that the editor shows, by URI */
    Client client;
    bool is_initialized;
    bool is_shut_down;
    bool has_ended;
} Server;

static void publish_one(Server *server, const char *uri, json_t *diagnostics) {
    channel_send(&server->channel,
                 json_pack("{sss{sssO}}", "method", "textDocument/publishDiagnostics", "params",
                           "uri", uri, "diagnostics", diagnostics));
}

/* A file that an open spec imports is judged as part of that spec, and not by itself. */
static json_t *gather_diagnostics(const Server *server) {
    json_t *by_uri = json_object();
    for (size_t i = 0; i < server->documents.count; i++) {
        const Document *document = &server->documents.items[i];
        json_t *found = json_object_get(document->verdict, "diagnostics");
        if (reading_root(&server->documents, document) == document) {
            json_object_update_missing(by_uri, found);
        }
    }
    return by_uri;
}

/* Sends what has changed; and for `news`, unless that is NULL, even if nothing has. */
static void publish(Server *server, const char *news) {
    json_t *now = gather_diagnostics(server);
    json_t *none = json_array();
    const char *uri = NULL;
    json_t *diagnostics = NULL;
    if (news) {
        json_object_set_new(server->published, news, json_null());
    }
    json_object_foreach(server->published, uri, diagnostics) {
        if (!json_object_get(now, uri)) {
            publish_one(server, uri, none);
        }
    }
    json_object_foreach(now, uri, diagnostics) {
        if (!json_equal(diagnostics, json_object_get(server->published, uri))) {
            publish_one(server, uri, diagnostics);
        }
    }
    json_decref(none);
    json_decref(server->published);
    server->published = now;
}

/* Specs come before the files that they import, whose diagnostics are theirs. */
static Document *next_stale(const Server *server) {
    Document *imported = NULL;
    for (size_t i = 0; i < server->documents.count; i++) {
        Document *document = &server->documents.items[i];
        if (document->is_stale && reading_root(&server->documents, document) == document) {
            return document;
        }
        imported = document->is_stale ? document : imported;
    }
    return imported;
}

static void finish_check(Server *server) {
    Document *document = server->checked;
    json_decref(document->verdict);
    document->verdict = worker_finish(&server->checker);
    document->is_stale = false;
    if (!document->verdict) {
        document->verdict =
            json_pack("{s{s[{sosissss}]}}", "diagnostics", document->uri, "range",
                      span_range(NO_SPAN), "severity", SEVERITY_INFORMATION, "source", "tsnc",
                      "message", "this spec could not be checked while you type; run `tsnc check`");
    }
    publish(server, document->uri);
}

static void start_check(Server *server) {
    server->checked = next_stale(server);
    if (server->checked) {
        Question question = {
            &server->documents, server->checked, server->options, server->client, NULL, NULL};
        worker_start(&server->checker, lsp_check, &question, CHECK_SECONDS);
        if (server->checker.process == 0) {
            finish_check(server);
        }
    }
}

/* With NULL, any file on disk may have changed. */
static void note_change(Server *server, const char *uri) {
    worker_cancel(&server->checker);
    for (size_t i = 0; i < server->documents.count; i++) {
        Document *document = &server->documents.items[i];
        document->is_stale |= !uri || strcmp(document->uri, uri) == 0 ||
                              json_object_get(json_object_get(document->verdict, "imports"), uri);
    }
}

static bool reads_other_files(const Server *server) {
    for (size_t i = 0; i < server->documents.count; i++) {
        if (json_object_size(json_object_get(server->documents.items[i].verdict, "imports")) > 0) {
            return true;
        }
    }
    return false;
}

static void look_at_files(Server *server) {
    for (size_t i = 0; i < server->documents.count; i++) {
        Document *document = &server->documents.items[i];
        document->is_stale |= watch_sees_change(json_object_get(document->verdict, "imports"));
    }
}

static void take_notice(Server *server, const char *method, const json_t *params) {
    const json_t *named = json_object_get(params, "textDocument");
    const char *uri = json_string_value(json_object_get(named, "uri"));
    Document *document = documents_find(&server->documents, uri);
    server->has_ended = strcmp(method, "exit") == 0;
    if (!server->is_initialized) {
        return;
    }
    if (strcmp(method, "initialized") == 0 && server->client.watches_files) {
        channel_send(&server->channel, watch_request());
    } else if (strcmp(method, "textDocument/didOpen") == 0 && uri) {
        document_change(documents_open(&server->documents, uri), named);
        note_change(server, NULL); /* its importers may know it by another URI */
    } else if (strcmp(method, "textDocument/didChange") == 0 && document) {
        const json_t *changes = json_object_get(params, "contentChanges");
        for (size_t i = 0; i < json_array_size(changes); i++) {
            document_change(document, json_array_get(changes, i));
        }
        note_change(server, uri);
    } else if (strcmp(method, "textDocument/didClose") == 0 && document) {
        note_change(server, uri);
        documents_close(&server->documents, document);
        publish(server, NULL);
    } else if (strcmp(method, "textDocument/didSave") == 0 ||
               strcmp(method, "workspace/didChangeWatchedFiles") == 0) {
        note_change(server, NULL);
    }
}

static json_t *ask(Server *server, WorkerTask *task, const json_t *params) {
    const char *uri =
        json_string_value(json_object_get(json_object_get(params, "textDocument"), "uri"));
    Question question = {&server->documents,
                         documents_find(&server->documents, uri),
                         server->options,
                         server->client,
                         params,
                         uri ? json_object_get(server->published, uri) : NULL};
    Worker worker = {0};
    if (question.document) {
        worker_start(&worker, task, &question, REQUEST_SECONDS);
    }
    json_t *result = worker_finish(&worker);
    client_fit_result(&server->client, result);
    return result ? result : json_null();
}

static json_t *capabilities(void) {
    return json_pack("{s{s{sbsisb}sbsbs{s[ss]}}s{ssss}}", "capabilities", "textDocumentSync",
                     "openClose", true, "change", SYNC_INCREMENTAL, "save", true, "hoverProvider",
                     true, "definitionProvider", true, "completionProvider", "triggerCharacters",
                     "\"", "/", "serverInfo", "name", "tsnc", "version", TSNC_VERSION);
}

/* NULL for a method that is not known. */
static json_t *answer(Server *server, const char *method, const json_t *params) {
    static const struct {
        const char *method;
        WorkerTask *task;
    } tasks[] = {{"textDocument/hover", lsp_hover},
                 {"textDocument/completion", lsp_completion},
                 {"textDocument/definition", lsp_definition}};
    for (size_t i = 0; i < COUNT_OF(tasks); i++) {
        if (strcmp(method, tasks[i].method) == 0) {
            return ask(server, tasks[i].task, params);
        }
    }
    if (strcmp(method, "shutdown") == 0) {
        server->is_shut_down = true;
        return json_null();
    }
    if (strcmp(method, "initialize") == 0) {
        server->client = client_of(params);
        server->is_initialized = true;
        return capabilities();
    }
    return NULL;
}

static void refuse(Server *server, json_t *id, int code, const char *why) {
    channel_send(&server->channel,
                 json_pack("{sO?s{siss}}", "id", id, "error", "code", code, "message", why));
}

static void handle(Server *server, const json_t *message) {
    const char *method = json_string_value(json_object_get(message, "method"));
    const json_t *params = json_object_get(message, "params");
    json_t *id = json_object_get(message, "id");
    if (!method && (json_object_get(message, "result") || json_object_get(message, "error"))) {
        return; /* the editor's answer to watch_request, on which nothing depends */
    }
    if (!message) {
        refuse(server, NULL, PARSE_ERROR, "the message is not JSON, or is too large");
    } else if (method && !id) {
        take_notice(server, method, params);
    } else if (!method || server->is_shut_down) {
        refuse(server, id, INVALID_REQUEST,
               method ? "the server is shut down" : "the message has no method");
    } else if (server->is_initialized && strcmp(method, "initialize") == 0) {
        refuse(server, id, INVALID_REQUEST, "the server is initialized already");
    } else if (!server->is_initialized && strcmp(method, "initialize") != 0) {
        refuse(server, id, NOT_INITIALIZED, "the first request must be `initialize`");
    } else {
        json_t *result = answer(server, method, params);
        if (result) {
            channel_send(&server->channel, json_pack("{sOso}", "id", id, "result", result));
        } else {
            refuse(server, id, METHOD_NOT_FOUND, "the server has no such method");
        }
    }
}

static void read_messages(Server *server) {
    bool is_open = bytes_read(&server->channel.input, server->channel.in);
    json_t *message = NULL;
    while (!server->has_ended && channel_take(&server->channel, &message)) {
        handle(server, message);
        json_decref(message);
    }
    server->has_ended |= !is_open;
}

/* How long to wait for a message or a verdict, or -1 for as long as it takes. */
static int patience(const Server *server, bool is_checking) {
    if (is_checking) {
        return -1;
    }
    if (next_stale(server)) {
        return QUIET_MILLISECONDS;
    }
    return reads_other_files(server) ? WATCH_MILLISECONDS : -1;
}

bool lsp_serve(int in, int out, SpecOptions options) {
    Server server = {.channel = {in, out}, .options = options, .published = json_object()};
    while (!server.has_ended) {
        bool is_checking = server.checked && server.checker.process > 0;
        struct pollfd watched[] = {{in, POLLIN, 0},
                                   {is_checking ? server.checker.fd : -1, POLLIN, 0}};
        int ready = poll(watched, COUNT_OF(watched), patience(&server, is_checking));
        if (ready == 0) {
            look_at_files(&server);
            start_check(&server);
        } else if (watched[0].revents) {
            read_messages(&server);
        } else if (server.checked && watched[1].revents) {
            finish_check(&server);
        }
    }
    worker_cancel(&server.checker);
    while (server.documents.count > 0) {
        documents_close(&server.documents, server.documents.items);
    }
    VEC_FREE(&server.documents);
    VEC_FREE(&server.channel.input);
    json_decref(server.published);
    return server.is_shut_down;
}
