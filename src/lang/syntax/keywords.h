/* keywords.h: the words that start a statement, for advice and for completion. */
#pragma once

static const char *const statement_starters[] = {
    "network",    "host",     "bridge", "link",  "flow", "schedule", "element", "task", "chain",
    "constraint", "minimize", "import", "param", "let",  "template", "for",     "if"};
