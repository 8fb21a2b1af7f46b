#include "qasm/read/definition.h"

#include "qasm/read/expect.h"
#include "qasm/read/gate.h"
#include "qasm/read/instruction.h"
#include "qasm/read/refusal.h"
#include "qasm/read/scope.h"
#include "qasm/read/subroutine.h"

reas_status reas_qasm_define(qasm_reader *reader, qasm_keyword kind) {
    if (reader->scope.nested)
        return QASM_MALFORMED("a definition cannot stand inside a block");
    qasm_definition added = {.kind = kind, .num_globals = (uint32_t)reader->variables.count};
    REAS_TRY(reas_qasm_read_name(reader, &added.name));
    const qasm_name known = reader->names.items[added.name];
    const char *spelling = qasm_spelling(reader, added.name);
    if (known.definition)
        return QASM_MALFORMED("`%s` is defined twice", spelling);
    const bool has_meaning =
        known.standard || reas_qasm_delay_unit(spelling) >= 0 || known.keyword == KEYWORD_SLEEP;
    added.signature = reader->lexer;
    if (kind != KEYWORD_DEF)
        REAS_TRY(reas_qasm_read_gate_signature(reader, &added));
    if (kind == KEYWORD_OPAQUE && has_meaning)
        return qasm_expect(reader, ';');
    REAS_TRY(REAS_PUSH(reader->definitions, added));
    qasm_definition *definition = &reader->definitions.items[reader->definitions.count - 1];
    reader->names.items[added.name].definition = qasm_definition_number(reader, definition);
    if (kind == KEYWORD_GATE)
        REAS_TRY(reas_qasm_check_gate(reader, definition));
    else if (kind == KEYWORD_DEF)
        REAS_TRY(reas_qasm_survey_subroutine(reader, definition));
    else
        REAS_TRY(qasm_expect(reader, ';'));
    definition->length = (size_t)(reader->lexer.start - added.signature.start);
    return REAS_OK;
}
