#include "qasm/read/loop.h"

#include "qasm/read/block.h"
#include "qasm/read/branch.h"
#include "qasm/read/budget.h"
#include "qasm/read/convert.h"
#include "qasm/read/expect.h"
#include "qasm/read/expression.h"
#include "qasm/read/members.h"
#include "qasm/read/refusal.h"
#include "qasm/read/scope.h"
#include "qasm/read/skip.h"

/* A round costs the work of this many bytes, beside that of its text. */
enum { MAX_WHILE_ROUNDS = 1000000, WORK_PER_ROUND = 8 };

typedef struct {
    reas_lexer body, after;
    size_t first_op;
} loop;

static reas_status open_loop(qasm_reader *reader, loop *state) {
    state->body = reader->lexer;
    state->first_op = reader->circuit->ops.count;
    REAS_TRY(reas_qasm_skip_statement(reader));
    state->after = reader->lexer;
    return REAS_OK;
}

/* Runs the body once, with `variable` declared unless it is NULL. Leaves a `break` standing. */
static reas_status run_round(qasm_reader *reader, const loop *state,
                             const qasm_variable *variable) {
    REAS_TRY(reas_qasm_count_work(reader, WORK_PER_ROUND +
                                              (uint64_t)(state->after.start - state->body.start)));
    const qasm_scope outer = reas_qasm_enter_scope(reader, 0);
    reader->scope.in_loop = true;
    reader->lexer = state->body;
    reas_status status = variable ? reas_qasm_declare(reader, *variable) : REAS_OK;
    if (status == REAS_OK)
        status = reas_qasm_run_body(reader);
    reas_qasm_leave_scope(reader, outer);
    reader->jump = reader->jump == KEYWORD_CONTINUE ? KEYWORD_NONE : reader->jump;
    return status;
}

static void close_loop(qasm_reader *reader, const loop *state) {
    reader->jump = reader->jump == KEYWORD_BREAK ? KEYWORD_NONE : reader->jump;
    reader->lexer = state->after;
}

/* What a `for` runs through: `items`, or the integers of `range` if that is VALUE_NONE. */
typedef struct {
    qasm_variable variable;
    qasm_value items;
    qasm_range range;
    uint64_t count;
} loop_head;

static reas_status read_loop_head(qasm_reader *reader, loop_head *head) {
    qasm_type type = {.base = KEYWORD_NONE};
    reas_lexer second = reader->lexer;
    reas_lexer_advance(&second);
    /* Older writers leave the type out. */
    if (reas_qasm_keyword(&second) != KEYWORD_IN)
        REAS_TRY(reas_qasm_type(reader, &type));
    *head = (loop_head){.variable = {.base = type.base, .size = type.size}};
    REAS_TRY(reas_qasm_read_name(reader, &head->variable.name));
    if (!reas_qasm_accept_keyword(reader, KEYWORD_IN))
        return qasm_unexpected(reader, "`in`");
    if (!qasm_accept(reader, '[')) {
        uint32_t length;
        REAS_TRY(reas_qasm_primary(reader, &head->items));
        REAS_TRY(qasm_length(&head->items, &length));
        head->count = length;
        return REAS_OK;
    }
    REAS_TRY(reas_qasm_integer_expression(reader, &head->range.first));
    REAS_TRY(reas_qasm_range(reader, &head->range));
    if (!head->range.has_last)
        return qasm_unexpected(reader, "the end of the range");
    head->count = reas_qasm_range_length(&head->range);
    return qasm_expect(reader, ']');
}

static reas_status run_rounds(qasm_reader *reader, loop_head *head, const loop *state) {
    qasm_variable *variable = &head->variable;
    variable->constant = variable->base == KEYWORD_NONE;
    for (uint64_t i = 0; i < head->count && !reader->jump; i++) {
        variable->value = head->items.type == VALUE_NONE
                              ? qasm_integer((int64_t)((uint64_t)head->range.first +
                                                       i * (uint64_t)head->range.step))
                              : qasm_item(reader, &head->items, (uint32_t)i);
        if (variable->base != KEYWORD_NONE)
            REAS_TRY(
                reas_qasm_convert(reader, variable->base, variable->size, false, &variable->value));
        REAS_TRY(run_round(reader, state, variable));
        const double made = (double)(reader->circuit->ops.count - state->first_op);
        if (made >= QASM_SAMPLE_OPERATIONS && !reader->jump)
            REAS_TRY(
                reas_check_num_operations((uint64_t)(made / (double)(i + 1) * reader->repeats)));
    }
    return REAS_OK;
}

static reas_status run_for(qasm_reader *reader, loop_head *head, loop *state) {
    const double outer_repeats = reader->repeats;
    if (outer_repeats * (double)head->count > REAS_MAX_OPERATIONS)
        return REAS_FAIL(REAS_ERROR_LIMIT, "loops pass the limit of 50 million operations");
    REAS_TRY(open_loop(reader, state));
    reader->repeats *= (double)head->count;
    const reas_status status = run_rounds(reader, head, state);
    reader->repeats = outer_repeats;
    close_loop(reader, state);
    return status;
}

reas_status reas_qasm_for(qasm_reader *reader) {
    /* On the heap, since loops nest 200 deep and a host's stack may be small. */
    struct {
        loop_head head;
        loop state;
    } * own;
    REAS_TRY(REAS_NEW(own, 1));
    reas_status status = read_loop_head(reader, &own->head);
    if (status == REAS_OK)
        status = run_for(reader, &own->head, &own->state);
    free(own);
    return status;
}

reas_status reas_qasm_while(qasm_reader *reader) {
    const reas_lexer head = reader->lexer;
    loop state;
    REAS_TRY(reas_qasm_skip_brackets(reader));
    REAS_TRY(open_loop(reader, &state));
    for (uint32_t round = 0; !reader->jump; round++) {
        qasm_value test;
        reader->lexer = head;
        REAS_TRY(reas_qasm_count_work(reader, (uint64_t)(state.body.start - head.start)));
        REAS_TRY(reas_qasm_read_test(reader, &test));
        if (test.type == VALUE_TEST)
            return QASM_UNSUPPORTED(
                "a `while` loop that depends on a measurement cannot be twirled");
        if (!test.integer)
            break;
        if (round == MAX_WHILE_ROUNDS ||
            reader->circuit->ops.count - state.first_op > MAX_WHILE_ROUNDS)
            return REAS_FAIL(REAS_ERROR_LIMIT,
                             "a `while` loop passes the limit of %d rounds or "
                             "operations; use `for`",
                             MAX_WHILE_ROUNDS);
        const reas_status status = run_round(reader, &state, NULL);
        if (status == REAS_ERROR_UNSUPPORTED)
            reas_error_prefix("a `while` loop must be known before the circuit runs");
        REAS_TRY(status);
    }
    close_loop(reader, &state);
    return REAS_OK;
}

static bool can_jump(const qasm_reader *reader, qasm_keyword keyword) {
    if (keyword == KEYWORD_RETURN)
        return reader->scope.definition && !qasm_in_gate(reader);
    return keyword == KEYWORD_END ? !reader->scope.definition : reader->scope.in_loop;
}

reas_status reas_qasm_jump(qasm_reader *reader, qasm_keyword keyword) {
    if (!can_jump(reader, keyword))
        return QASM_MALFORMED("there is nothing here for this statement to leave");
    qasm_value result = {0};
    if (keyword == KEYWORD_RETURN && reader->lexer.token != ';')
        REAS_TRY(reas_qasm_expression(reader, &result));
    reader->result = result;
    reader->jump = keyword;
    return qasm_expect(reader, ';');
}
