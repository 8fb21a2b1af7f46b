#include "qasm/read/branch.h"

#include "qasm/read/block.h"
#include "qasm/read/budget.h"
#include "qasm/read/convert.h"
#include "qasm/read/expect.h"
#include "qasm/read/expression.h"
#include "qasm/read/operator.h"
#include "qasm/read/refusal.h"
#include "qasm/read/skip.h"

reas_status reas_qasm_read_test(qasm_reader *reader, qasm_value *test) {
    REAS_TRY(qasm_expect(reader, '('));
    const char *at = reader->lexer.start;
    REAS_TRY(reas_qasm_expression(reader, test));
    REAS_TRY(qasm_at(reader, at, reas_qasm_to_truth(reader, test)));
    return qasm_expect(reader, ')');
}

/* What follows the first side of a branch: it is passed over unless `run` is set. */
typedef reas_status (*other_side)(qasm_reader *reader, const qasm_value *subject, bool run);

static reas_status run_branch(qasm_reader *reader, const qasm_value *test, other_side other,
                              const qasm_value *subject) {
    if (test->type == VALUE_INTEGER) {
        REAS_TRY(test->integer ? reas_qasm_run_body(reader) : reas_qasm_skip_statement(reader));
        return reader->jump ? REAS_OK : other(reader, subject, !test->integer);
    }
    const size_t first = reader->circuit->ops.count;
    qasm_branch branch = {.outer = reader->branch, .test = *test, .made_at = reader->clock};
    reader->branch = &branch;
    reader->branch_depth++;
    reas_status status = reas_qasm_run_body(reader);
    const size_t first_else = reader->circuit->ops.count;
    branch.in_else = true;
    if (status == REAS_OK && !reader->jump)
        status = other(reader, subject, true);
    reader->branch_depth--;
    reader->branch = branch.outer;
    REAS_TRY(status);
    if (reader->jump)
        return QASM_UNSUPPORTED("`break`, `continue`, `return` and `end` cannot depend on a "
                                "measurement");
    return reas_circuit_branch(reader->circuit, test->condition, first, first_else);
}

static reas_status else_side(qasm_reader *reader, const qasm_value *subject, bool run) {
    (void)subject;
    if (!reas_qasm_accept_keyword(reader, KEYWORD_ELSE))
        return REAS_OK;
    return run ? reas_qasm_run_body(reader) : reas_qasm_skip_statement(reader);
}

reas_status reas_qasm_if(qasm_reader *reader) {
    qasm_value test;
    REAS_TRY(reas_qasm_read_test(reader, &test));
    return run_branch(reader, &test, else_side, NULL);
}

static reas_status read_case_test(qasm_reader *reader, const qasm_value *subject,
                                  qasm_value *test) {
    *test = qasm_integer(0);
    do {
        qasm_value match = *subject, label;
        REAS_TRY(reas_qasm_expression(reader, &label));
        REAS_TRY(reas_qasm_binary(reader, TOKEN_EQUAL, &match, &label));
        REAS_TRY(reas_qasm_binary(reader, TOKEN_OR, test, &match));
    } while (qasm_accept(reader, ',') && reader->lexer.token != '{');
    return REAS_OK;
}

/* The remaining cases of a switch are the other side of the one before. */
static reas_status run_cases(qasm_reader *reader, const qasm_value *subject, bool run) {
    while (!run && reader->lexer.token != '}')
        REAS_TRY(reas_qasm_skip_brackets(reader));
    if (reas_qasm_accept_keyword(reader, KEYWORD_DEFAULT))
        return reas_qasm_run_body(reader);
    if (!reas_qasm_accept_keyword(reader, KEYWORD_CASE))
        return REAS_OK;
    qasm_value test;
    REAS_TRY(read_case_test(reader, subject, &test));
    REAS_TRY(reas_qasm_nest(reader));
    const reas_status status = run_branch(reader, &test, run_cases, subject);
    reader->depth--;
    return status;
}

reas_status reas_qasm_switch(qasm_reader *reader) {
    qasm_value subject;
    REAS_TRY(qasm_expect(reader, '('));
    REAS_TRY(reas_qasm_expression(reader, &subject));
    REAS_TRY(qasm_expect(reader, ')'));
    REAS_TRY(qasm_expect(reader, '{'));
    REAS_TRY(run_cases(reader, &subject, true));
    return reader->jump ? REAS_OK : qasm_expect(reader, '}');
}
