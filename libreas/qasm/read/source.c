#include "qasm/read/source.h"

#include "base/encoding.h"
#include "base/file.h"
#include "base/utf8.h"

const qasm_source *reas_qasm_source_of(const qasm_reader *reader, const char *at) {
    const qasm_source *source = &reader->sources.items[reader->sources.count - 1];
    while (source > reader->sources.items &&
           (uintptr_t)at - (uintptr_t)source->text.items > source->text.count)
        source--;
    return source;
}

void reas_qasm_prefix_place(const qasm_reader *reader) {
    const qasm_source *source = reas_qasm_source_of(reader, reader->fault);
    size_t line = 1, column = 1;
    for (const char *at = source->text.items; at < reader->fault; at++) {
        const bool breaks = *at == '\n' || (*at == '\r' && at[1] != '\n');
        line += breaks;
        column = breaks ? 1 : column + !reas_utf8_is_continuation(*at);
    }
    reas_error_prefix("%s%sline %zu, column %zu", source->path ? source->path : "",
                      source->path ? ", " : "", line, column);
}

reas_status reas_qasm_add_text(qasm_reader *reader, const char *path, const char *bytes,
                               uint64_t length) {
    REAS_TRY(REAS_PUSH(reader->sources, (qasm_source){0}));
    qasm_source *source = &reader->sources.items[reader->sources.count - 1];
    if (path && !(source->path = strdup(path)))
        return REAS_OUT_OF_MEMORY();
    const reas_status status = reas_decode_document(bytes, length, &source->text);
    if (status != REAS_OK && path)
        reas_error_prefix("%s", path);
    return status;
}

reas_status reas_qasm_add_file(qasm_reader *reader, const char *path) {
    reas_text bytes = {0};
    reas_status status = reas_file_read(path, &bytes);
    if (status == REAS_OK)
        status = reas_qasm_add_text(reader, path, bytes.items, bytes.count);
    reas_text_release(&bytes);
    return status;
}

void reas_qasm_start_newest_source(qasm_reader *reader) {
    reader->lexer =
        (reas_lexer){.end = reader->sources.items[reader->sources.count - 1].text.items};
    reas_lexer_advance(&reader->lexer);
}
