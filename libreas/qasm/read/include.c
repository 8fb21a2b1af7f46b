#include "qasm/read/include.h"

#include <sys/stat.h>

#include "qasm/read/block.h"
#include "qasm/read/budget.h"
#include "qasm/read/expect.h"
#include "qasm/read/refusal.h"
#include "qasm/read/source.h"

/* Opening a file is about the work of reading this many bytes. */
enum { WORK_PER_FILE = 4096 };

/* A library whose gates are all built in, so that it is never opened. */
typedef struct {
    const char *name;
    bool implies_version_2;
} known_library;

/* Looks at the last part of the path only. NULL for any other file. */
static const known_library *find_library(const char *path, size_t length) {
    static const known_library libraries[] = {
        {"qelib1.inc", true},    {"hqslib1.inc", true},       {"hqslib1_dev.inc", true},
        {"stdgates.inc", false}, {"braket_gates.inc", false}, {"qdk.inc", false},
    };
    size_t base = length;
    while (base > 0 && path[base - 1] != '/' && path[base - 1] != '\\')
        base--;
    for (size_t i = 0; i < REAS_COUNT(libraries); i++)
        if (strlen(libraries[i].name) == length - base &&
            memcmp(libraries[i].name, path + base, length - base) == 0)
            return &libraries[i];
    return NULL;
}

/* A file from a stranger must not reach the user's other files. */
static reas_status add_included(qasm_reader *reader, const char *name, int length,
                                reas_text *path) {
    const char *beside = reas_qasm_source_of(reader, name)->path;
    if (!beside)
        return QASM_UNSUPPORTED("cannot include \"%.*s\": text given as a string opens no file, so "
                                "load the program from its path",
                                length, name);
    const char *slash = strrchr(beside, '/');
    const size_t folder = slash ? (size_t)(slash + 1 - beside) : 0;
    reas_text_add_bytes(path, beside, folder);
    reas_text_add_bytes(path, name, (size_t)length);
    REAS_TRY(path->status);
    const char *own = path->items + folder;
    if (own[0] == '/' || strncmp(own, "../", 3) == 0 || strstr(own, "/../"))
        return QASM_UNSUPPORTED("cannot include \"%s\": it must be in or below the folder of the "
                                "file that includes it",
                                own);
    struct stat about;
    if (stat(path->items, &about) == 0 && !S_ISREG(about.st_mode))
        return REAS_FAIL(REAS_ERROR_FILE, "cannot include \"%s\": it is not a plain file", own);
    REAS_TRY(reas_qasm_add_file(reader, path->items));
    const size_t size = reader->sources.items[reader->sources.count - 1].text.count;
    reader->included_bytes += size;
    if (reader->source_bytes + reader->included_bytes > REAS_MAX_TEXT_BYTES)
        return REAS_FAIL(REAS_ERROR_LIMIT, "with its includes the text passes the limit of 1 GiB");
    return reas_qasm_count_work(reader, size + WORK_PER_FILE);
}

reas_status reas_qasm_include(qasm_reader *reader) {
    if (reader->lexer.token != TOKEN_STRING)
        return qasm_unexpected(reader, "a file name in quotes");
    const char *name = reader->lexer.start + 1;
    const size_t length = (size_t)(reader->lexer.end - 1 - name);
    reas_lexer_advance(&reader->lexer);
    REAS_TRY(qasm_expect(reader, ';'));
    const known_library *library = find_library(name, length);
    reader->has_include = true;
    if (library) {
        reader->is_braket |= strcmp(library->name, "braket_gates.inc") == 0;
        if (library->implies_version_2 && !reader->version_stated)
            reader->version = 2;
        return REAS_OK;
    }
    reas_text path = {0};
    const reas_status status = add_included(reader, name, (int)length, &path);
    reas_text_release(&path);
    REAS_TRY(status);
    const reas_lexer after = reader->lexer;
    reas_qasm_start_newest_source(reader);
    REAS_TRY(reas_qasm_statements(reader, TOKEN_END));
    reader->lexer = after;
    return REAS_OK;
}
