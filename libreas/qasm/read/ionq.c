#include "qasm/read/ionq.h"

#include <math.h>

#include "base/number.h"
#include "qasm/read/refusal.h"
#include "reas/qasm.h"

static bool has_register(const qasm_reader *reader, size_t index, bool classical,
                         const char *name) {
    const qasm_register *found = &reader->registers.items[index];
    return found->classical == classical && !found->scalar &&
           strcmp(qasm_spelling(reader, found->name), name) == 0;
}

/* Braket's SDK includes nothing, and declares `bit[n] b`, and then `qubit[n] q` unless its qubits
 * are physical. */
static bool opens_like_braket(const qasm_reader *reader) {
    if (reader->has_include || reader->version != 3 ||
        reader->registers.count != (reader->physical ? 1 : 2))
        return false;
    return has_register(reader, 0, true, "b") &&
           (reader->physical || has_register(reader, 1, false, "q"));
}

/* It may come after the gates, as that for a result does. */
static bool has_braket_pragma(const qasm_reader *reader) {
    for (reas_lexer lexer = reader->lexer;
         lexer.token != TOKEN_END && lexer.token != TOKEN_OPEN_COMMENT; reas_lexer_advance(&lexer))
        if (lexer.token == TOKEN_PRAGMA && reas_lexer_braket_pragma(&lexer))
            return true;
    return false;
}

static bool is_braket(qasm_reader *reader) {
    reader->is_braket = reader->is_braket || opens_like_braket(reader) || has_braket_pragma(reader);
    return reader->is_braket;
}

reas_status reas_qasm_to_radians(qasm_reader *reader, const reas_standard_gate *gate,
                                 size_t first) {
    const char *name = gate->name;
    /* `zz` is also everyone else's, in radians. */
    const bool is_ambiguous = (name[0] == 'g' && strncmp(name, "gpi", strlen("gpi")) == 0) ||
                              (name[0] == 'm' && strcmp(name, "ms") == 0);
    if (reader->ionq_unit == REAS_ANGLES_TURNS && (is_ambiguous || strcmp(name, "zz") == 0))
        for (size_t i = first; i < reader->angles.count; i++) {
            reas_angle *angle = &reader->angles.items[i];
            *angle = reas_angle_scale(&reader->builder, 2 * REAS_PI, *angle);
            if (!isfinite(angle->value) && !reader->checking)
                return QASM_MALFORMED("an angle must be finite, not %g", angle->value);
        }
    /* A definition is checked before the registers that tell the dialect are declared. */
    if (is_ambiguous && !reader->ionq_unit && !reader->checking && !is_braket(reader))
        return QASM_UNSUPPORTED("tools disagree on the unit of the angles of `%s`, and this is not "
                                "one of Braket's programs: define the gate, or read the text with "
                                "ionq_angles=\"turns\" or \"radians\"",
                                name);
    return reader->builder.status;
}
