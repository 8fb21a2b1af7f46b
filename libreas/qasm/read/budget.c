#include "qasm/read/budget.h"

#include <math.h>

#include "qasm/read/expect.h"

/* Loops and calls may read this many bytes again, and more for each byte of the text and each
 * operation that comes of it. */
enum { FREE_WORK = 48 << 20, WORK_PER_SOURCE_BYTE = 16, WORK_PER_OPERATION = 512 };

reas_status reas_qasm_nest(qasm_reader *reader) {
    if (reader->depth == REAS_MAX_NESTING)
        return QASM_FAIL(reader, reader->lexer.start, REAS_ERROR_LIMIT,
                         "nesting passes the limit of %d", REAS_MAX_NESTING);
    reader->depth++;
    return REAS_OK;
}

reas_status reas_qasm_count_work(qasm_reader *reader, uint64_t bytes) {
    reader->work += bytes;
    if (reader->work <= FREE_WORK + WORK_PER_SOURCE_BYTE * reader->source_bytes +
                            WORK_PER_OPERATION * (reader->circuit->ops.count + reader->discarded))
        return REAS_OK;
    return REAS_FAIL(REAS_ERROR_LIMIT,
                     "loops, calls and includes pass the limit on work that makes no operation");
}

reas_status reas_qasm_check_room(const qasm_reader *reader, double more) {
    return reas_check_num_operations(reader->circuit->ops.count + reader->discarded +
                                     (uint64_t)fmin(more, REAS_MAX_OPERATIONS + 1.0));
}
