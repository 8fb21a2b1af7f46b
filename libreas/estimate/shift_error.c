#include "estimate/shift_error.h"

#include <math.h>

#include "circuit/light_cone.h"
#include "estimate/slopes.h"
#include "shifts/interpolate.h"
#include "twirl/placement.h"
#include "twirl/rotation.h"
#include "twirl/virtual/lower.h"

/* Of amplitudes times gates, for all observables together: about a second. */
#define SIMULATION_BUDGET 0x1p26
enum { MOST_SIMULATED_QUBITS = 22 };

/* At an extremum the slope is 0, and the error is of second order. Slopes that are taken one
 * standard error to either side hold that too. */
enum { NUM_SIDES = 2 };

/* An angle rests on two entries of the table, and a virtual twirl runs an rx at two sizes. */
enum { ENTRIES_PER_SIZE = 2, NUM_SOURCES = 2 * ENTRIES_PER_SIZE };

/* How the error of one operation's angle comes from the table. All zeros is none. */
typedef struct {
    uint32_t entries[NUM_SOURCES];
    double weights[NUM_SOURCES]; /* with the angle's sign */
    double remainder;
    bool uncertain;
} angle_error;

/* How one observable follows one entry's shift. */
typedef struct {
    double slopes[NUM_SIDES]; /* from the terms that were simulated */
    double bound;             /* on what the others add */
} entry_slope;

typedef struct {
    const reas_calibration *table;
    const reas_pauli_sum *sum;
    uint32_t num_qubits;
    /* The circuit as the twirl runs it, without frames. */
    REAS_VECTOR(reas_op) ops;
    REAS_VECTOR(angle_error) angle_errors;
    bool any_uncertain;

    /* For the observable at hand. */
    double allowance; /* its part of the budget */
    entry_slope *entry_slopes;
    double simulated_bias, bounded_bias;
    double unplaced_weight; /* of the terms whose light cone was not even looked for */
    bool bounded;

    /* For the light cone at hand. */
    bool *in_cone;
    uint32_t *local_qubit;
    reas_op_numbers cone;
    REAS_VECTOR(reas_op) local_ops;
    REAS_VECTOR(double) op_slopes;
    reas_pauli_sum local_sum;
} propagation;

/* Adds the error of `op`, which the part `share` of all instances run, as the size number `which`.
 */
static void add_size(const reas_twirl_options *options, const reas_op *op, double share,
                     size_t which, angle_error *error) {
    const reas_rotation rotation = reas_rotation_describe(options, op);
    reas_shift_sources sources;
    if (rotation.correction != REAS_CORRECTION_NO_ENTRY ||
        !reas_calibration_sources(options->calibration, rotation.site, rotation.angle, &sources))
        return;
    const bool positive = reas_gate_in(options->positive, op->gate);
    const double weight = reas_reduce_angle(op->angle, positive).negative ? -share : share;
    error->remainder += weight * sources.remainder;
    error->uncertain = true;
    for (size_t i = 0; i < ENTRIES_PER_SIZE; i++) {
        const size_t source = ENTRIES_PER_SIZE * which + i;
        error->entries[source] =
            (uint32_t)(sources.entries[i] - options->calibration->entries.items);
        error->weights[source] = weight * sources.weights[i];
    }
}

static angle_error angle_error_of(const reas_twirl_options *options, reas_op op) {
    angle_error error = {0};
    const bool two_sizes = reas_adds_half_turns(options, op.gate);
    if (!op.symbolic && (two_sizes || options->target))
        op.angle = remainder(op.angle, 2 * REAS_PI);
    add_size(options, &op, two_sizes ? 0.5 : 1, 0, &error);
    if (two_sizes && !op.symbolic) {
        op.angle -= copysign(REAS_PI, op.angle);
        add_size(options, &op, 0.5, 1, &error);
    }
    return error;
}

/* `angles` has the value of each node, or is NULL for a twirl that is not bound. */
static reas_status list_placed(propagation *work, const reas_placement *placement,
                               const reas_twirl_options *options, const double *angles) {
    for (size_t i = 0; i < placement->items.count; i++) {
        const reas_placed_op *placed = &placement->items.items[i];
        reas_op op = placed->op;
        if (op.symbolic && angles) {
            op.symbolic = 0;
            op.angle = angles[placed->op.expression];
        }
        const angle_error error =
            reas_is_correctable(placed) ? angle_error_of(options, op) : (angle_error){0};
        work->any_uncertain |= error.uncertain;
        REAS_TRY(REAS_PUSH(work->ops, op));
        REAS_TRY(REAS_PUSH(work->angle_errors, error));
    }
    return REAS_OK;
}

static reas_status list_operations(propagation *work, const reas_circuit *circuit,
                                   const reas_twirl *twirl) {
    reas_placement placement = {0};
    double *angles = NULL;
    reas_circuit *lowered = NULL;
    reas_status status = twirl->options.is_virtual
                             ? reas_lowered_circuit(circuit, &twirl->options, false, &lowered)
                             : REAS_OK;
    if (status == REAS_OK)
        status = reas_placement_make(lowered ? lowered : circuit, &twirl->options, &placement);
    reas_circuit_free(lowered);
    if (status == REAS_OK && twirl->bound)
        status = reas_circuit_evaluate(circuit, twirl->values.items, &angles);
    if (status == REAS_OK)
        status = list_placed(work, &placement, &twirl->options, angles);
    free(angles);
    reas_placement_release(&placement);
    return status;
}

/* No Pauli string changes faster than the angle of a gate. */
static void bound_operation(propagation *work, size_t number, double weight) {
    const angle_error *error = &work->angle_errors.items[number];
    for (unsigned i = 0; i < NUM_SOURCES; i++)
        work->entry_slopes[error->entries[i]].bound += weight * fabs(error->weights[i]);
    work->bounded_bias += weight * fabs(error->remainder);
    work->bounded |= error->uncertain;
}

static reas_status find_cone(propagation *work, size_t first_term, size_t end_term) {
    memset(work->in_cone, false, work->num_qubits);
    for (size_t term = first_term; term < end_term; term++)
        for (reas_factor_walk walk = reas_walk_factors(reas_sum_string(work->sum, term));
             reas_next_factor(&walk);)
            work->in_cone[walk.factor.qubit] = true;
    work->allowance -= (double)work->ops.count + work->num_qubits;
    return reas_light_cone(work->ops.items, work->ops.count, work->in_cone, &work->cone);
}

/* Numbers the cone's qubits from 0, and gives how many there are. */
static unsigned number_cone_qubits(propagation *work) {
    unsigned count = 0;
    for (uint32_t qubit = 0; qubit < work->num_qubits; qubit++)
        if (work->in_cone[qubit])
            work->local_qubit[qubit] = count++;
    return count;
}

static double simulation_cost(const propagation *work, unsigned width, size_t num_terms) {
    for (size_t i = 0; i < work->cone.count; i++) {
        const reas_op *op = &work->ops.items[work->cone.items[i]];
        if (op->condition || op->symbolic || !reas_gate_is(op->gate, REAS_IS_UNITARY))
            return INFINITY;
    }
    return width > MOST_SIMULATED_QUBITS
               ? INFINITY
               : ldexp((double)(work->cone.count + num_terms), (int)width);
}

/* Each entry moves by its standard error, in a direction of its own. The remainder's effect is its
 * size times the slope half way there. */
static double displacement(const propagation *work, const angle_error *error, unsigned side) {
    double moved = error->remainder / 2;
    for (unsigned i = 0; i < NUM_SOURCES; i++) {
        if (error->weights[i] == 0)
            continue;
        const bool up = (reas_hash(0, &error->entries[i], sizeof error->entries[i]) ^ side) & 1;
        moved +=
            (up ? 1 : -1) * error->weights[i] * work->table->entries.items[error->entries[i]].error;
    }
    return moved;
}

static reas_status simulate_side(propagation *work, unsigned width, unsigned side) {
    const size_t count = work->cone.count;
    for (size_t i = 0; i < count; i++) {
        const uint32_t number = work->cone.items[count - 1 - i];
        const reas_op *op = &work->ops.items[number];
        const unsigned last = reas_gates[op->gate].num_qubits - 1;
        work->local_ops.items[i] = reas_op_gate(
            op->gate, work->local_qubit[op->qubits[0]], work->local_qubit[op->qubits[last]],
            op->angle + displacement(work, &work->angle_errors.items[number], side));
    }
    REAS_TRY(reas_angle_slopes(work->local_ops.items, count, width, &work->local_sum,
                               work->op_slopes.items));
    for (size_t i = 0; i < count; i++) {
        const angle_error *error = &work->angle_errors.items[work->cone.items[count - 1 - i]];
        const double slope = work->op_slopes.items[i];
        for (unsigned k = 0; k < NUM_SOURCES; k++)
            work->entry_slopes[error->entries[k]].slopes[side] += slope * error->weights[k];
        work->simulated_bias += slope * error->remainder / NUM_SIDES;
    }
    return REAS_OK;
}

static reas_status simulate_cone(propagation *work, unsigned width, size_t first_term,
                                 size_t end_term) {
    reas_sum_truncate(&work->local_sum, 0);
    for (size_t term = first_term; term < end_term; term++) {
        REAS_TRY(reas_sum_start_term(&work->local_sum, reas_sum_weight(work->sum, term)));
        for (reas_factor_walk walk = reas_walk_factors(reas_sum_string(work->sum, term));
             reas_next_factor(&walk);) {
            const reas_factor local = {work->local_qubit[walk.factor.qubit], walk.factor.letter};
            REAS_TRY(reas_sum_multiply_last(&work->local_sum, local));
        }
    }
    REAS_TRY(REAS_RESERVE(work->local_ops, work->cone.count));
    REAS_TRY(REAS_RESERVE(work->op_slopes, work->cone.count));
    for (unsigned side = 0; side < NUM_SIDES; side++)
        REAS_TRY(simulate_side(work, width, side));
    return REAS_OK;
}

/* Simulates the terms together if `allowance` pays for that. Leaves their light cone behind. */
static reas_status try_simulating(propagation *work, size_t first_term, size_t end_term,
                                  double allowance, bool *done) {
    REAS_TRY(find_cone(work, first_term, end_term));
    const unsigned width = number_cone_qubits(work);
    const double cost = simulation_cost(work, width, end_term - first_term);
    *done = cost <= allowance;
    if (!*done)
        return REAS_OK;
    work->allowance -= cost;
    return simulate_cone(work, width, first_term, end_term);
}

static reas_status add_terms(propagation *work, size_t first_term, size_t end_term) {
    bool done = false;
    if (work->allowance > 0 && end_term - first_term > 1)
        REAS_TRY(try_simulating(work, first_term, end_term, work->allowance, &done));
    for (size_t term = first_term; !done && term < end_term; term++) {
        const double weight = fabs(reas_sum_weight(work->sum, term));
        if (reas_sum_string(work->sum, term).count == 0)
            continue;
        if (work->allowance <= 0) {
            work->unplaced_weight += weight;
            continue;
        }
        bool simulated;
        REAS_TRY(try_simulating(work, term, term + 1, work->allowance / (double)(end_term - term),
                                &simulated));
        for (size_t i = 0; !simulated && i < work->cone.count; i++)
            bound_operation(work, work->cone.items[i], weight);
    }
    for (size_t number = 0; work->unplaced_weight > 0 && number < work->ops.count; number++)
        bound_operation(work, number, work->unplaced_weight);
    return REAS_OK;
}

/* Gives the error of the observable at hand, and makes ready for the next. */
static reas_shift_error take_error(propagation *work) {
    reas_shift_error error = {.budget = {.bias = fabs(work->simulated_bias) + work->bounded_bias},
                              .bounded = work->bounded};
    for (size_t i = 0; i < work->table->entries.count; i++) {
        const entry_slope *entry = &work->entry_slopes[i];
        const double slope =
            hypot(entry->slopes[0], entry->slopes[1]) / sqrt(NUM_SIDES) + entry->bound;
        /* An entry that is not in use may have an error of NaN. */
        if (slope != 0)
            error.budget.variance += pow(slope * work->table->entries.items[i].error, 2);
        work->entry_slopes[i] = (entry_slope){0};
    }
    work->simulated_bias = work->bounded_bias = work->unplaced_weight = 0;
    work->bounded = false;
    return error;
}

static reas_status propagate(propagation *work, const reas_observables *observables, double budget,
                             reas_shift_error *errors) {
    REAS_TRY(REAS_NEW(work->entry_slopes, work->table->entries.count));
    REAS_TRY(REAS_NEW(work->in_cone, work->num_qubits));
    REAS_TRY(REAS_NEW(work->local_qubit, work->num_qubits));
    size_t end = 0;
    for (size_t observable = 0; observable < observables->count; observable++) {
        const size_t first = end;
        while (end < work->sum->terms.count && observables->observable_of.items[end] == observable)
            end++;
        /* What one leaves unspent goes to the others. */
        const double share = budget / (double)(observables->count - observable);
        work->allowance = share;
        REAS_TRY(add_terms(work, first, end));
        budget -= share - work->allowance;
        errors[observable] = take_error(work);
    }
    return REAS_OK;
}

reas_status reas_shift_errors(const reas_circuit *circuit, const reas_twirl *twirl,
                              const reas_observables *observables, bool unknown_qubits,
                              reas_shift_error *errors) {
    if (!twirl->options.calibration || twirl->options.untwirled)
        return REAS_OK;
    propagation work = {.table = twirl->options.calibration,
                        .sum = &observables->sum,
                        .num_qubits = circuit->num_qubits};
    reas_status status = list_operations(&work, circuit, twirl);
    if (status == REAS_OK && work.any_uncertain)
        status = propagate(&work, observables, unknown_qubits ? 0 : SIMULATION_BUDGET, errors);
    free(work.ops.items);
    free(work.angle_errors.items);
    free(work.entry_slopes);
    free(work.in_cone);
    free(work.local_qubit);
    free(work.cone.items);
    free(work.local_ops.items);
    free(work.op_slopes.items);
    reas_sum_release(&work.local_sum);
    return status;
}
