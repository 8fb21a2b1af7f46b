#include "qasm/read/clbits.h"

#include "circuit/labels.h"
#include "qasm/read/assigned.h"
#include "qasm/read/budget.h"
#include "qasm/read/members.h"
#include "qasm/read/refusal.h"
#include "qasm/read/word.h"

static reas_status note_write(qasm_reader *reader, const qasm_value *bit, bool certain) {
    qasm_register *owner = &reader->registers.items[bit->range.register_index];
    qasm_clbit *clbit = &reader->clbits.items[bit->range.first];
    certain = certain && owner->branch_depth == reader->branch_depth;
    clbit->state = certain ? MEASURED : REAS_MAX(clbit->state, MAYBE_MEASURED);
    const uint64_t now = ++reader->clock;
    owner->used_at = owner->written_at = now;
    clbit->measured_at = reader->measured_at = now;
    return reas_qasm_forget_assignment(reader, bit->range.first, certain);
}

reas_status reas_qasm_measure_into(qasm_reader *reader, const char *name, const qasm_value *qubits,
                                   const qasm_value *bits) {
    if (qasm_in_gate(reader))
        return QASM_MALFORMED("a gate cannot measure");
    if (bits->type != VALUE_CLBITS)
        return QASM_UNSUPPORTED("`measure` can only write to bits that start as 0");
    if (bits->range.count != qubits->range.count)
        return QASM_MALFORMED("`measure` has %u qubit(s) for %u bit(s)", qubits->range.count,
                              bits->range.count);
    for (uint32_t i = 0; i < qubits->range.count; i++) {
        const qasm_value bit = qasm_item(reader, bits, i);
        REAS_TRY(note_write(reader, &bit, true));
        REAS_TRY(reas_circuit_push_named(
            reader->circuit, name,
            reas_op_measure(qasm_member(reader, qubits, i), bit.range.first)));
    }
    return REAS_OK;
}

/* Whether the measurements into `value` could as well have gone straight into `bits`. */
static bool can_move(const qasm_reader *reader, const qasm_value *bits, const qasm_value *value) {
    if (value->type != VALUE_CLBITS || !value->anonymous || !qasm_is_contiguous(bits) ||
        !qasm_is_contiguous(value) || reas_qasm_any_assigned(reader, value))
        return false;
    const qasm_register *from = &reader->registers.items[value->range.register_index];
    if (from->size != value->range.count || from->size != bits->range.count ||
        reader->registers.items[bits->range.register_index].used_at > from->made_at)
        return false;
    const qasm_clbit *clbits = reader->clbits.items;
    for (uint32_t i = 0; i < from->size; i++)
        if (clbits[from->first + i].state != MEASURED &&
            clbits[bits->range.first + i].state != NEVER_MEASURED)
            return false;
    return true;
}

static reas_status assign_each_bit(qasm_reader *reader, const qasm_value *bits, qasm_value value) {
    const size_t num_cells = reader->cells.count;
    REAS_TRY(reas_qasm_to_word(reader, &value));
    for (uint32_t i = 0; i < bits->range.count; i++) {
        const qasm_value bit = qasm_item(reader, bits, i);
        REAS_TRY(reas_qasm_assign_bit(reader, &bit, reas_qasm_word_bit(reader, &value, i)));
    }
    reader->cells.count = num_cells;
    return REAS_OK;
}

reas_status reas_qasm_assign_bits(qasm_reader *reader, const qasm_value *bits,
                                  const qasm_value *value) {
    REAS_TRY(reas_qasm_count_work(reader, bits->range.count));
    if (can_move(reader, bits, value)) {
        reader->registers.items[value->range.register_index].moved_to = bits->range.first + 1;
        for (uint32_t i = 0; i < bits->range.count; i++) {
            const qasm_value bit = qasm_item(reader, bits, i);
            REAS_TRY(note_write(reader, &bit,
                                reader->clbits.items[value->range.first + i].state == MEASURED));
        }
        return REAS_OK;
    }
    return assign_each_bit(reader, bits, *value);
}
