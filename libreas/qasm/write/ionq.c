#include "qasm/write/ionq.h"

#include <math.h>

#include "base/number.h"
#include "qasm/write/braket.h"

#define QUARTER_TURN (REAS_PI / 2)
#define ROUNDING 1e-12

typedef struct {
    const reas_circuit *circuit;
    double *phases; /* by qubit: the turn about Z that is still to be done */
} tracker;

/* Into [-π, π]. The sine and cosine reduce a large angle exactly, as `remainder` does not. */
static double wrapped(double angle) {
    return fabs(angle) < 100 ? remainder(angle, 2 * REAS_PI) : atan2(sin(angle), cos(angle));
}

/* The angle from X to the letter X or Y. */
static double axis_of(unsigned letter) {
    return letter == REAS_Y ? QUARTER_TURN : 0;
}

static void add_phase(tracker *work, uint16_t qubit, double angle) {
    work->phases[qubit] = wrapped(work->phases[qubit] + wrapped(angle));
}

static void write_axis(const tracker *work, uint16_t qubit, double axis, reas_text *text) {
    reas_text_add_double(text, wrapped(axis - work->phases[qubit]));
}

static void write_pulse(const tracker *work, const char *name, uint16_t qubit, double axis,
                        reas_text *text) {
    reas_text_format(text, "%s(", name);
    write_axis(work, qubit, axis, text);
    reas_text_format(text, ") $%u;\n", qubit);
}

/* No pulse for no turn, one for a quarter or a half, and two for any other. */
static void write_turn(tracker *work, uint16_t qubit, double axis, double angle, reas_text *text) {
    const double turn = wrapped(angle), size = fabs(turn);
    const double directed = turn < 0 ? axis + REAS_PI : axis;
    if (fabs(size - REAS_PI) < ROUNDING) {
        write_pulse(work, "gpi", qubit, directed, text);
    } else if (fabs(size - QUARTER_TURN) < ROUNDING) {
        write_pulse(work, "gpi2", qubit, directed, text);
    } else if (size >= ROUNDING) {
        write_pulse(work, "gpi2", qubit, axis - QUARTER_TURN, text);
        add_phase(work, qubit, turn);
        write_pulse(work, "gpi2", qubit, axis + QUARTER_TURN, text);
    }
}

static void write_one_qubit_gate(tracker *work, const reas_op *op, reas_text *text) {
    const reas_gate_info *info = &reas_gates[op->gate];
    const double angle =
        reas_gate_is(op->gate, REAS_IS_ROTATION) ? op->angle : info->quarter_turns * QUARTER_TURN;
    if (op->gate == REAS_GATE_H) {
        add_phase(work, op->qubits[0], REAS_PI);
        write_turn(work, op->qubits[0], axis_of(REAS_Y), QUARTER_TURN, text);
    } else if (reas_gate_is(op->gate, REAS_IS_DIAGONAL)) {
        add_phase(work, op->qubits[0], angle);
    } else {
        write_turn(work, op->qubits[0], axis_of(info->axis), angle, text);
    }
}

static reas_status write_entangler(const tracker *work, const reas_op *op, reas_text *text) {
    const reas_gate_info *info = &reas_gates[op->gate];
    const unsigned letters[] = {reas_pair_letter(info->axis, 0), reas_pair_letter(info->axis, 1)};
    const bool is_ms =
        reas_gate_is(op->gate, REAS_IS_ROTATION) && letters[0] != REAS_Z && letters[1] != REAS_Z;
    if (!is_ms && op->gate != REAS_GATE_RZZ)
        return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                         "IonQ has no `%s`: compile the circuit to `rxx` or `rzz` before the twirl",
                         info->name);
    /* To turn a negative angle round here would undo the twirl's choice of direction. */
    if (is_ms && (op->angle < 0 || op->angle > QUARTER_TURN + ROUNDING))
        return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                         "IonQ's `ms` turns from 0 to π/2, and `%s` on qubits %u, %u by %g: "
                         "twirl with positive=\"%s\"",
                         info->name, op->qubits[0], op->qubits[1], op->angle, info->name);
    reas_text_add(text, is_ms ? "ms(" : "zz(");
    for (unsigned end = 0; is_ms && end < 2; end++) {
        write_axis(work, op->qubits[end], axis_of(letters[end]), text);
        reas_text_add(text, ", ");
    }
    reas_text_add_double(text, is_ms ? fmin(fabs(op->angle), QUARTER_TURN) : op->angle);
    reas_text_format(text, ") $%u, $%u;\n", op->qubits[0], op->qubits[1]);
    return text->status;
}

/* No count shows the last phases. A circuit that measures nothing gets them, as two half turns. */
static reas_status finish(const tracker *work, reas_text *text) {
    if (reas_circuit_count(work->circuit, REAS_GATE_MEASURE) > 0)
        return REAS_OK;
    for (uint32_t qubit = 0; qubit < work->circuit->num_qubits; qubit++)
        if (fabs(work->phases[qubit]) >= ROUNDING) {
            write_pulse(work, "gpi", (uint16_t)qubit, 0, text);
            write_pulse(work, "gpi", (uint16_t)qubit, work->phases[qubit] / 2, text);
        }
    return text->status;
}

static reas_status write_op(void *context, const reas_op *op, reas_text *text) {
    tracker *work = context;
    if (!op)
        return finish(work, text);
    if (op->symbolic)
        return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                         "IonQ's pulses depend on the angles: bind the parameters first");
    if (op->gate == REAS_GATE_DELAY)
        return REAS_FAIL(REAS_ERROR_UNSUPPORTED, "IonQ has no `delay`, and qubit %u has one",
                         op->qubits[0]);
    if (reas_gates[op->gate].num_qubits == 2)
        return write_entangler(work, op, text);
    /* Nothing moves in a verbatim box, so a barrier is not needed. */
    if (op->gate != REAS_GATE_BARRIER)
        write_one_qubit_gate(work, op, text);
    return text->status;
}

reas_status reas_write_ionq(const reas_circuit *circuit, reas_text *text) {
    tracker work = {.circuit = circuit};
    REAS_TRY(REAS_NEW(work.phases, circuit->num_qubits));
    const reas_status status = reas_write_braket_box(circuit, write_op, &work, text);
    free(work.phases);
    return status;
}
