#include "qasm/read/scope.h"

#include "qasm/read/expect.h"
#include "qasm/read/refusal.h"

reas_status reas_qasm_intern(qasm_reader *reader, const char *text, size_t length, uint32_t *name) {
    REAS_TRY(reas_keys_add(&reader->spellings, text, length, name));
    if (*name < reader->names.count)
        return REAS_OK;
    return REAS_PUSH(reader->names, (qasm_name){.keyword = reas_qasm_find_keyword(text, length),
                                                .standard = reas_standard_find(text, length)});
}

reas_status reas_qasm_current_name(qasm_reader *reader, uint32_t *name) {
    const reas_lexer *lexer = &reader->lexer;
    if (lexer->token != TOKEN_NAME)
        return qasm_unexpected(reader, "a name");
    return reas_qasm_intern(reader, lexer->start, (size_t)(lexer->end - lexer->start), name);
}

reas_status reas_qasm_read_name(qasm_reader *reader, uint32_t *name) {
    REAS_TRY(reas_qasm_current_name(reader, name));
    reas_lexer_advance(&reader->lexer);
    return REAS_OK;
}

qasm_variable *reas_qasm_variable(qasm_reader *reader, uint32_t name) {
    const qasm_scope *scope = &reader->scope;
    uint32_t number = reader->names.items[name].variable;
    if (scope->definition) {
        /* A call sees its own variables and the global ones, but not those of its callers. */
        const uint32_t num_globals = reader->definitions.items[scope->definition - 1].num_globals;
        while (number > num_globals && number <= scope->first_of_call)
            number = reader->variables.items[number - 1].shadowed;
    }
    return number ? &reader->variables.items[number - 1] : NULL;
}

qasm_definition *reas_qasm_definition(qasm_reader *reader, uint32_t name) {
    const uint32_t number = reader->names.items[name].definition;
    if (number == 0 || (reader->scope.definition && number >= reader->scope.definition))
        return NULL;
    return &reader->definitions.items[number - 1];
}

reas_status reas_qasm_declare(qasm_reader *reader, qasm_variable variable) {
    qasm_name *name = &reader->names.items[variable.name];
    if (name->variable > reader->scope.first_variable)
        return QASM_MALFORMED("`%s` is declared twice", qasm_spelling(reader, variable.name));
    variable.shadowed = name->variable;
    variable.value.anonymous = false;
    /* An array may be the caller's, declared outside any branch. */
    variable.branch_depth = variable.value.type == VALUE_ARRAY ? 0 : reader->branch_depth;
    variable.assigned_at = ++reader->clock;
    REAS_TRY(REAS_PUSH(reader->variables, variable));
    name->variable = (uint32_t)reader->variables.count;
    return REAS_OK;
}

qasm_scope reas_qasm_enter_scope(qasm_reader *reader, uint32_t definition) {
    const qasm_scope outer = reader->scope;
    qasm_scope *scope = &reader->scope;
    scope->first_variable = reader->variables.count;
    scope->first_cell = reader->cells.count;
    scope->nested = true;
    if (definition) {
        scope->definition = definition;
        scope->first_of_call = reader->variables.count;
        scope->in_loop = false;
    }
    return outer;
}

void reas_qasm_leave_scope(qasm_reader *reader, qasm_scope outer) {
    while (reader->variables.count > reader->scope.first_variable) {
        const qasm_variable *variable = &reader->variables.items[--reader->variables.count];
        reader->names.items[variable->name].variable = variable->shadowed;
    }
    reader->cells.count = reader->scope.first_cell;
    reader->scope = outer;
}

/* A classical variable that was given measured bits names those bits; it holds no copy. */
static bool is_stale(const qasm_reader *reader, const qasm_variable *variable) {
    const qasm_value *value = &variable->value;
    if (value->type == VALUE_TEST)
        return reader->measured_at > variable->assigned_at;
    return value->type == VALUE_CLBITS && qasm_is_classical_type(variable->base) &&
           reader->registers.items[value->range.register_index].written_at > variable->assigned_at;
}

reas_status reas_qasm_read_variable(qasm_reader *reader, const qasm_variable *variable,
                                    qasm_value *value) {
    *value = variable->value;
    if (qasm_in_gate(reader) &&
        (size_t)(variable - reader->variables.items) < reader->scope.first_of_call) {
        if (qasm_is_run_time(value) || value->type == VALUE_QUBITS)
            return QASM_MALFORMED("`%s` is not an argument of this gate",
                                  qasm_spelling(reader, variable->name));
        /* A value that can change, or that may be a node of the circuit, rules out compiling. */
        if (reader->compiling &&
            (!variable->constant || reas_circuit_num_parameters(reader->circuit)))
            return QASM_UNSUPPORTED("the gate depends on more than its arguments");
    }
    if (value->type != VALUE_QUBITS && is_stale(reader, variable))
        return QASM_UNSUPPORTED("`%s` is a copy of bits that may have been measured again since",
                                qasm_spelling(reader, variable->name));
    reas_lexer_advance(&reader->lexer);
    return REAS_OK;
}
