#include "qasm/read/block.h"

#include "qasm/read/expect.h"
#include "qasm/read/scope.h"

reas_status reas_qasm_statements(qasm_reader *reader, int last) {
    while (!reader->jump && !qasm_accept(reader, last)) {
        if (reader->lexer.token == TOKEN_END)
            return qasm_unexpected(reader, "`}`");
        REAS_TRY(reader->run_statement(reader));
    }
    return REAS_OK;
}

reas_status reas_qasm_run_body(qasm_reader *reader) {
    const qasm_scope outer = reas_qasm_enter_scope(reader, 0);
    const reas_status status = qasm_accept(reader, '{') ? reas_qasm_statements(reader, '}')
                                                        : reader->run_statement(reader);
    reas_qasm_leave_scope(reader, outer);
    return status;
}
