#include "twirl/virtual/half_turns.h"

#include "twirl/euler.h"

#define NO_PULSE UINT32_MAX

/* A qubit's one-qubit gates since its last delay. */
typedef struct {
    reas_su2 product;
    uint32_t last; /* the position of its last pulse */
    bool is_open;  /* nothing but these gates has happened since that delay */
    bool barred;   /* a barrier follows a pulse, so a further pulse may not follow at once */
} run;

typedef struct {
    reas_pulses *pulses;
    run *runs;
    uint32_t *earlier; /* by position: the pulse before it in its run */
} search;

static bool is_quarter_turn(const reas_pulse *pulse) {
    return pulse->role == REAS_PULSE_CLIFFORD && reas_pulse_x_change(pulse, 0) == REAS_X_SET;
}

/* Two like quarter turns give the frame back, unless z is drawn between them. */
static bool are_pair(const reas_pulse *first, const reas_pulse *second) {
    return is_quarter_turn(first) && is_quarter_turn(second) &&
           reas_pulse_x_inputs(first, 0) == reas_pulse_x_inputs(second, 0);
}

static void mark_run(search *work, uint32_t last) {
    reas_pulse *list = work->pulses->list.items;
    for (uint32_t position = last; position != NO_PULSE; position = work->earlier[position]) {
        reas_pulse *pulse = &list[position];
        const uint32_t before = work->earlier[position];
        if (pulse->role == REAS_PULSE_TURN) {
            pulse->role = REAS_PULSE_ROTATION;
            pulse->echo = REAS_ECHO_PART;
        } else if (before != NO_PULSE && are_pair(&list[before], pulse)) {
            list[before].echo = REAS_ECHO_PART;
            pulse->echo = REAS_ECHO_SECOND_QUARTER;
        }
    }
}

static void follow(search *work, uint32_t position, run *own) {
    const reas_pulse *pulse = &work->pulses->list.items[position];
    const reas_op *op = &pulse->op;
    if (op->condition || op->symbolic || pulse->role == REAS_PULSE_FENCE ||
        reas_gates[op->gate].num_qubits == 2) {
        own->is_open = false;
    } else if (op->gate == REAS_GATE_DELAY) {
        if (own->is_open && reas_su2_is_half_turn(own->product))
            mark_run(work, own->last);
        *own = (run){.product = REAS_SU2_IDENTITY, .last = NO_PULSE, .is_open = true};
    } else if (op->gate == REAS_GATE_BARRIER) {
        own->barred = own->last != NO_PULSE;
    } else if (own->is_open) {
        own->product = reas_su2_then(own->product, op);
        if (pulse->role == REAS_PULSE_PHASE)
            return;
        own->is_open = !own->barred;
        work->earlier[position] = own->last;
        own->last = position;
    }
}

static reas_status search_runs(search *work) {
    const reas_pulses *pulses = work->pulses;
    REAS_TRY(REAS_NEW(work->runs, pulses->circuit->num_qubits));
    REAS_TRY(REAS_NEW(work->earlier, pulses->list.count));
    for (uint32_t position = 0; position < pulses->list.count; position++) {
        uint32_t count;
        const uint16_t *qubits =
            reas_op_qubits(pulses->circuit, &pulses->list.items[position].op, &count);
        for (uint32_t i = 0; i < count; i++)
            follow(work, position, &work->runs[qubits[i]]);
    }
    return REAS_OK;
}

reas_status reas_keep_half_turns(reas_pulses *pulses) {
    search work = {.pulses = pulses};
    const reas_status status = search_runs(&work);
    free(work.runs);
    free(work.earlier);
    return status;
}
