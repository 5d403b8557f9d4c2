/* cplex.c: CPLEX's XML solution, and what its `display` prints. Of a pool of solutions, the first
 * is the incumbent. */
#include "model/files/solution/codes.h"
#include "model/files/solution/reader.h"

#include <expat.h>

typedef struct {
    SolutionReader *reader;
    XML_Parser parser;
    size_t solution_count;
    bool has_failed; /* and reported */
} CplexFile;

static const char *attribute(const XML_Char **attributes, const char *name) {
    for (; *attributes; attributes += 2) {
        if (strcmp(attributes[0], name) == 0) {
            return attributes[1];
        }
    }
    return NULL;
}

static SolverClaim claim_of(long status) {
    switch (status) {
    case 101: /* 102 is optimal only within the gap */
        return CLAIM_OPTIMAL;
    case 3:
    case 103:
    case 119: /* infeasible or unbounded, but every variable of our models is bounded */
        return CLAIM_INFEASIBLE;
    case 2:
    case 118:
        return CLAIM_UNBOUNDED;
    case 106: /* the limits on nodes, time, errors, memory, aborts, tree and ticks */
    case 108:
    case 110:
    case 112:
    case 114:
    case 117:
    case 132:
    case 133:
        return CLAIM_NOTHING;
    default:
        return CLAIM_FEASIBLE;
    }
}

static Span current_span(const CplexFile *document) {
    XML_Index at = XML_GetCurrentByteIndex(document->parser);
    return span_in(document->reader->source, at > 0 ? (size_t)at : 0,
                   (size_t)XML_GetCurrentByteCount(document->parser));
}

static bool read_variable(CplexFile *document, const XML_Char **attributes) {
    const char *name = attribute(attributes, "name");
    const char *value = attribute(attributes, "value");
    Span span = current_span(document);
    return name && value ? reader_add_text(document->reader, name, value, span)
                         : reader_expected(document->reader, span, "a name and a value");
}

/* Write levels 3 and 4 leave out zeros. Levels 2 and 4 leave out the continuous variables, which
 * the binding works out. */
static bool read_header(CplexFile *document, const XML_Char **attributes) {
    enum { FIRST_RELAXED = 120, LAST_RELAXED = 126, NONZERO_LEVEL = 3 };
    const char *level = attribute(attributes, "writeLevel");
    const char *text = attribute(attributes, "solutionStatusValue");
    long status = text ? strtol(text, NULL, 10) : 0;
    document->reader->solution->omits_zeros = level && strtol(level, NULL, 10) >= NONZERO_LEVEL;
    if (status >= FIRST_RELAXED && status <= LAST_RELAXED) {
        return reader_refuse(document->reader, current_span(document),
                             "comes from `feasopt`, which loosens the rows", "use `mipopt`");
    }
    reader_claim(document->reader, claim_of(status), current_span(document));
    return true;
}

static void XMLCALL open_element(void *context, const XML_Char *tag, const XML_Char **attributes) {
    CplexFile *document = context;
    document->solution_count += strcmp(tag, "CPLEXSolution") == 0;
    if (document->solution_count != 1 || document->has_failed) {
        return;
    }
    if (strcmp(tag, "header") == 0) {
        document->has_failed = !read_header(document, attributes);
    } else if (strcmp(tag, "variable") == 0) {
        document->has_failed = !read_variable(document, attributes);
    }
}

static void report_syntax(const CplexFile *document) {
    enum XML_Error error = XML_GetErrorCode(document->parser);
    if (error == XML_ERROR_NO_ELEMENTS || error == XML_ERROR_UNCLOSED_TOKEN) {
        reader_cut_off(document->reader, "the end of the XML");
    } else {
        reader_expected(document->reader, current_span(document), "well-formed XML");
    }
}

bool read_cplex(SolutionReader *reader) {
    const Source *source = reader->source;
    CplexFile document = {reader, XML_ParserCreate("UTF-8"), 0, false};
    if (!document.parser) {
        mem_exhausted();
    }
    reader->solution->claim = CLAIM_FEASIBLE;
    reader->solution->omission = "write the whole solution, with `set output writelevel 1`";
    XML_SetUserData(document.parser, &document);
    XML_SetStartElementHandler(document.parser, open_element);
    bool is_xml = XML_Parse(document.parser, source->text, (int)source->size, 1) == XML_STATUS_OK;
    if (!is_xml && !document.has_failed) {
        report_syntax(&document);
    } else if (document.solution_count == 0) {
        diag_error(reader->diag, E_SOLUTION_UNKNOWN, span_of_file(source),
                   "this XML has no `CPLEXSolution`, so it is not an answer of CPLEX");
    }
    XML_ParserFree(document.parser);
    return is_xml && !document.has_failed && document.solution_count > 0;
}

/* `display solution variables -` has no status. It ends with a word on the zeros, or the prompt. */
bool read_cplex_display(SolutionReader *reader) {
    Line line;
    reader_line(reader, &line);
    reader->solution->claim = CLAIM_FEASIBLE;
    reader->solution->omits_zeros = true;
    while (reader_line(reader, &line) && !span_starts(line.span, "All other variables") &&
           !span_starts(line.span, "CPLEX>")) {
        if (!reader_add_pair(reader, &line, 2)) {
            return false;
        }
    }
    return true;
}
