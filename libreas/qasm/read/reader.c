/* The OpenQASM reader: one front end for both versions. It builds no tree. It runs the program as
 * it reads, and reads a loop's or a definition's text again each time that is run. Whatever does
 * not depend on a measurement or an input is worked out on the way. */
#include "qasm/read/budget.h"
#include "qasm/read/expect.h"
#include "qasm/read/register.h"
#include "qasm/read/source.h"
#include "qasm/read/statement.h"
#include "qasm/read/subroutine.h"
#include "reas/qasm.h"

/* Once the operations so far, scaled to the whole text, pass the limit, they are counted and no
 * longer kept. So a text that is too large is refused without taking the memory. */
static reas_status project_size(qasm_reader *reader) {
    const size_t made = reader->circuit->ops.count;
    const double read = (double)(reader->lexer.start - reader->sources.items[0].text.items);
    if (reader->discarded ||
        (made >= QASM_SAMPLE_OPERATIONS && !reader->known_to_fit &&
         (double)made * (double)reader->source_bytes > REAS_MAX_OPERATIONS * read)) {
        reader->discarded += made;
        reader->circuit->ops.count = 0;
    }
    return qasm_at(reader, reader->lexer.start, reas_check_num_operations(reader->discarded));
}

static reas_status run_program(qasm_reader *reader) {
    REAS_TRY(reas_circuit_new(0, 0, &reader->circuit));
    reader->builder.circuit = reader->circuit;
    reader->run_statement = reas_qasm_statement;
    reader->call_subroutine = reas_qasm_run_subroutine;
    reader->version = 3;
    reader->repeats = 1;
    reader->source_bytes = reader->sources.items[0].text.count;
    reas_qasm_start_newest_source(reader);
    if (reader->lexer.token == TOKEN_END)
        return qasm_unexpected(reader, "an OpenQASM program");
    while (!reader->jump && reader->lexer.token != TOKEN_END) {
        REAS_TRY(reas_qasm_statement(reader));
        REAS_TRY(project_size(reader));
    }
    return reas_qasm_finish_registers(reader);
}

static void release(qasm_reader *reader) {
    for (size_t i = 0; i < reader->sources.count; i++) {
        free(reader->sources.items[i].path);
        reas_text_release(&reader->sources.items[i].text);
    }
    for (size_t i = 0; i < reader->definitions.count; i++)
        reas_circuit_free(reader->definitions.items[i].compiled);
    reas_keys_release(&reader->spellings);
    reas_keys_release(&reader->lengths);
    void *const vectors[] = {
        reader->sources.items,   reader->names.items,     reader->variables.items,
        reader->cells.items,     reader->registers.items, reader->definitions.items,
        reader->modifiers.items, reader->clbits.items,    reader->assigned_bits.items,
        reader->arguments.items, reader->angles.items,    reader->qubits.items};
    for (size_t i = 0; i < REAS_COUNT(vectors); i++)
        free(vectors[i]);
}

/* Unless `status` is an error, runs the reader's one source. Always releases the reader. */
static reas_status read_and_release(reas_status status, qasm_reader *reader, reas_circuit **out) {
    if (status == REAS_OK) {
        status = run_program(reader);
        status = status == REAS_ERROR_ARGUMENT ? REAS_ERROR_PARSE : status;
    }
    if (status == REAS_OK && reader->discarded) {
        const qasm_source *source = reader->sources.items;
        qasm_reader again = {.known_to_fit = true, .ionq_unit = reader->ionq_unit};
        status = read_and_release(
            reas_qasm_add_text(&again, source->path, source->text.items, source->text.count),
            &again, out);
        reas_circuit_free(reader->circuit);
        release(reader);
        return status;
    }
    if (status != REAS_OK && reader->fault)
        reas_qasm_prefix_place(reader);
    release(reader);
    return REAS_HAND_OUT(status, reader->circuit, out, reas_circuit_free);
}

reas_status reas_circuit_from_qasm(const char *text, uint64_t length, reas_circuit **out) {
    REAS_REQUIRE(out);
    qasm_reader reader = {0};
    return read_and_release(reas_qasm_add_text(&reader, NULL, text, length), &reader, out);
}

reas_status reas_circuit_from_ionq_qasm(const char *text, uint64_t length, uint32_t unit,
                                        reas_circuit **out) {
    REAS_REQUIRE(out);
    if (unit != REAS_ANGLES_RADIANS && unit != REAS_ANGLES_TURNS)
        return REAS_INVALID("the unit must be REAS_ANGLES_RADIANS or REAS_ANGLES_TURNS, not %u",
                            unit);
    qasm_reader reader = {.ionq_unit = unit};
    return read_and_release(reas_qasm_add_text(&reader, NULL, text, length), &reader, out);
}

reas_status reas_circuit_load(const char *path, reas_circuit **out) {
    REAS_REQUIRE(out);
    qasm_reader reader = {0};
    return read_and_release(reas_qasm_add_file(&reader, path), &reader, out);
}
