/* Grouping observables into bases, and making each one's twirl. */
#include "estimate/experiment.h"

#include "base/random.h"
#include "circuit/prune.h"
#include "estimate/readout.h"
#include "schedule/final.h"
#include "twirl/batch.h"

typedef struct {
    reas_circuit *body; /* the circuit without its final measurements, with the new register */
    REAS_VECTOR(uint16_t) measured;
    uint32_t *position_of;        /* by qubit: where it is in `measured` */
    REAS_VECTOR(uint8_t) letters; /* for each basis, one for each measured qubit */
    uint32_t first_clbit;
} layout;

static reas_status make_body(const reas_circuit *circuit, layout *parts) {
    const reas_sequence sequence = reas_circuit_sequence(circuit);
    uint8_t *finality = NULL;
    bool uses_clbits = false;
    REAS_TRY(reas_circuit_copy(circuit, &parts->body));
    REAS_TRY(reas_find_final_measurements(&sequence, &finality));
    parts->body->ops.count = 0;
    for (size_t i = 0; i < circuit->ops.count; i++) {
        const reas_op *op = &circuit->ops.items[i];
        if (finality[i] == REAS_FINAL)
            continue;
        uses_clbits = uses_clbits || op->condition || op->gate == REAS_GATE_MEASURE;
        parts->body->ops.items[parts->body->ops.count++] = *op;
    }
    free(finality);
    if (!uses_clbits)
        REAS_TRY(reas_drop_clbits(parts->body));
    parts->first_clbit = parts->body->num_clbits;
    return REAS_OK;
}

/* Gives each qubit that an observable names a bit, in ascending order. */
static reas_status assign_clbits(reas_experiment *experiment, layout *parts) {
    const reas_observables *observables = experiment->observables;
    REAS_TRY(REAS_RESERVE(parts->measured, observables->num_qubits));
    REAS_TRY(REAS_NEW(parts->position_of, observables->num_qubits));
    uint8_t *named = NULL;
    REAS_TRY(reas_observables_letters(observables, observables->num_qubits, &named));
    for (uint32_t qubit = 0; qubit < observables->num_qubits; qubit++)
        if (named[qubit]) {
            parts->position_of[qubit] = (uint32_t)parts->measured.count;
            parts->measured.items[parts->measured.count++] = (uint16_t)qubit;
        }
    free(named);
    return reas_add_readout_register(parts->body, (uint32_t)parts->measured.count);
}

/* Whether the string and the basis agree wherever both have a letter. */
static bool fits_basis(const layout *parts, const uint8_t *letters, reas_pauli_view string) {
    for (reas_factor_walk walk = reas_walk_factors(string); reas_next_factor(&walk);) {
        const uint8_t letter = letters[parts->position_of[walk.factor.qubit]];
        if (letter != REAS_I && letter != walk.factor.letter)
            return false;
    }
    return true;
}

static reas_status join_basis(reas_experiment *experiment, const layout *parts, uint8_t *letters,
                              size_t term) {
    const reas_pauli_sum *source = &experiment->observables->sum;
    REAS_TRY(REAS_PUSH(experiment->bases.source_terms, term));
    REAS_TRY(reas_sum_start_term(&experiment->bases.sum, reas_sum_weight(source, term)));
    for (reas_factor_walk walk = reas_walk_factors(reas_sum_string(source, term));
         reas_next_factor(&walk);) {
        const uint32_t position = parts->position_of[walk.factor.qubit];
        letters[position] = (uint8_t)walk.factor.letter;
        REAS_TRY(reas_sum_multiply_last(
            &experiment->bases.sum,
            (reas_factor){parts->first_clbit + position, walk.factor.letter}));
    }
    return REAS_OK;
}

/* Each basis takes every term that still fits it, in order. `waiting` has room for all. */
static reas_status group_terms(reas_experiment *experiment, layout *parts, size_t *waiting) {
    const reas_pauli_sum *sum = &experiment->observables->sum;
    size_t num_waiting = 0;
    for (size_t term = 0; term < sum->terms.count; term++)
        if (reas_sum_string(sum, term).count > 0)
            waiting[num_waiting++] = term;
    while (num_waiting > 0) {
        const size_t width = parts->measured.count, before = num_waiting;
        REAS_TRY(REAS_RESERVE(parts->letters, width));
        uint8_t *letters = memset(parts->letters.items + parts->letters.count, REAS_I, width);
        parts->letters.count += width;
        num_waiting = 0;
        for (size_t i = 0; i < before; i++)
            if (fits_basis(parts, letters, reas_sum_string(sum, waiting[i])))
                REAS_TRY(join_basis(experiment, parts, letters, waiting[i]));
            else
                waiting[num_waiting++] = waiting[i];
        REAS_TRY(REAS_PUSH(experiment->bases.ends, experiment->bases.sum.terms.count));
    }
    return REAS_OK;
}

/* Twirls the body as it is now, followed by the measurements. `letters` is NULL for all Z. */
static reas_status add_twirl(reas_experiment *experiment, layout *parts, const uint8_t *letters) {
    reas_circuit *body = parts->body;
    const size_t length = body->ops.count;
    for (size_t i = 0; letters && i < parts->measured.count; i++)
        REAS_TRY(reas_push_basis_change(body, reas_gate_to_z(letters[i]), parts->measured.items[i],
                                        experiment->options.is_virtual));
    for (uint32_t i = 0; i < parts->measured.count; i++)
        REAS_TRY(reas_circuit_push(
            body, reas_op_measure(parts->measured.items[i], parts->first_clbit + i)));
    const size_t group = experiment->twirls.count;
    REAS_TRY(REAS_RESERVE(experiment->twirls, 1));
    REAS_TRY(reas_twirl_new(body, &experiment->options,
                            reas_derive_seed(experiment->seed, REAS_FOR_EXPERIMENT, group),
                            &experiment->twirls.items[group]));
    experiment->twirls.count++;
    body->ops.count = length;
    return REAS_OK;
}

/* Every basis keeps a twirl like the first, with its own copy of the circuit and the options. */
static reas_status check_total_size(const reas_twirl *first, size_t bases) {
    const reas_circuit *circuit = first->circuit;
    const uint64_t each = first->program.steps.count + circuit->registers.count +
                          circuit->nodes.count + circuit->conditions.count +
                          circuit->barrier_qubits.count + first->options.coupling.count +
                          reas_calibration_num_entries(first->options.calibration) +
                          reas_target_num_gates(first->options.target);
    if (each <= REAS_MAX_OPERATIONS / bases)
        return REAS_OK;
    return REAS_FAIL(REAS_ERROR_LIMIT,
                     "%zu bases of about %" PRIu64 " operations each pass the limit of 50 million: "
                     "share the observables among several experiments",
                     bases, each);
}

static reas_status add_twirls(reas_experiment *experiment, layout *parts) {
    const size_t bases = experiment->bases.ends.count;
    if ((bases + 1) * (uint64_t)experiment->instances > REAS_MAX_OPERATIONS)
        return REAS_FAIL(REAS_ERROR_LIMIT,
                         "the experiment passes the limit of 50 million circuits");
    for (size_t basis = 0; basis < bases; basis++) {
        if (basis == 1)
            REAS_TRY(check_total_size(experiment->twirls.items[0], bases));
        REAS_TRY(
            add_twirl(experiment, parts, parts->letters.items + basis * parts->measured.count));
    }
    parts->body->ops.count = 0;
    return experiment->mitigate && bases > 0 ? add_twirl(experiment, parts, NULL) : REAS_OK;
}

static reas_status keep_inputs(reas_experiment *experiment, const reas_circuit *circuit,
                               const reas_observables *observables,
                               const reas_twirl_options *options) {
    REAS_TRY(reas_twirl_options_copy(options, &experiment->options));
    experiment->options.readout = experiment->options.readout || experiment->mitigate;
    REAS_TRY(reas_circuit_copy(circuit, &experiment->circuit));
    return reas_observables_copy(observables, &experiment->observables);
}

static reas_status lay_out(reas_experiment *experiment, layout *parts) {
    REAS_TRY(make_body(experiment->circuit, parts));
    REAS_TRY(assign_clbits(experiment, parts));
    experiment->num_clbits = parts->body->num_clbits;
    experiment->body_length = parts->body->ops.count;
    size_t *waiting;
    REAS_TRY(REAS_NEW(waiting, experiment->observables->sum.terms.count));
    const reas_status status = group_terms(experiment, parts, waiting);
    free(waiting);
    return status == REAS_OK ? add_twirls(experiment, parts) : status;
}

reas_status reas_experiment_rebuild(const reas_circuit *circuit,
                                    const reas_observables *observables,
                                    const reas_twirl_options *options, uint64_t seed,
                                    uint32_t instances, bool mitigate, reas_experiment **out) {
    REAS_TRY(reas_observables_check_width(observables, circuit->num_qubits));
    if (instances < 2)
        return REAS_INVALID("an error bar needs at least 2 instances, not %u", instances);
    reas_experiment *experiment;
    REAS_TRY(REAS_NEW(experiment, 1));
    *experiment = (reas_experiment){.seed = seed, .instances = instances, .mitigate = mitigate};
    layout parts = {0};
    reas_status status = keep_inputs(experiment, circuit, observables, options);
    if (status == REAS_OK)
        status = lay_out(experiment, &parts);
    reas_circuit_free(parts.body);
    free(parts.measured.items);
    free(parts.position_of);
    free(parts.letters.items);
    return REAS_HAND_OUT(status, experiment, out, reas_experiment_free);
}

/* A circuit that ends by measuring a qubit twice means the state before both. That matters only
 * where an observable has X or Y; elsewhere the first measurement stays, as it always has. */
static reas_status drop_repeated_measurements(reas_circuit *circuit,
                                              const reas_observables *observables) {
    const reas_sequence sequence = reas_circuit_sequence(circuit);
    uint8_t *finality = NULL, *letters = NULL;
    reas_status status = reas_find_final_measurements(&sequence, &finality);
    if (status == REAS_OK)
        status = reas_observables_letters(observables, circuit->num_qubits, &letters);
    if (status == REAS_OK) {
        size_t kept = 0;
        for (size_t i = 0; i < sequence.count; i++) {
            const reas_op op = circuit->ops.items[i];
            if (finality[i] != REAS_REPEATED || !(letters[op.qubits[0]] & REAS_X))
                circuit->ops.items[kept++] = op;
        }
        circuit->ops.count = kept;
    }
    free(finality);
    free(letters);
    return status;
}

reas_status reas_experiment_new(const reas_circuit *circuit, const reas_observables *observables,
                                const reas_twirl_options *options, uint64_t seed,
                                uint32_t instances, int32_t mitigate, reas_experiment **out) {
    REAS_REQUIRE(circuit);
    REAS_REQUIRE(observables);
    REAS_REQUIRE(out);
    REAS_TRY(reas_observables_check_width(observables, circuit->num_qubits));
    reas_circuit *meant = NULL;
    REAS_TRY(reas_circuit_copy(circuit, &meant));
    reas_status status = drop_repeated_measurements(meant, observables);
    if (status == REAS_OK)
        status =
            reas_experiment_rebuild(meant, observables, options, seed, instances, mitigate, out);
    reas_circuit_free(meant);
    return status;
}

static reas_status fill_bound(const reas_experiment *from, const double *values,
                              uint32_t num_values, reas_experiment *bound) {
    REAS_TRY(keep_inputs(bound, from->circuit, from->observables, &from->options));
    REAS_TRY(reas_bases_copy(&from->bases, &bound->bases));
    REAS_TRY(REAS_RESERVE(bound->twirls, from->twirls.count));
    for (size_t i = 0; i < from->twirls.count; i++, bound->twirls.count++)
        REAS_TRY(
            reas_twirl_bind(from->twirls.items[i], values, num_values, &bound->twirls.items[i]));
    return REAS_OK;
}

reas_status reas_experiment_bind(const reas_experiment *experiment, const double *values,
                                 uint32_t num_values, reas_experiment **out) {
    REAS_REQUIRE(experiment);
    REAS_REQUIRE(out);
    reas_experiment *bound;
    REAS_TRY(REAS_NEW(bound, 1));
    *bound = (reas_experiment){.seed = experiment->seed,
                               .instances = experiment->instances,
                               .mitigate = experiment->mitigate,
                               .num_clbits = experiment->num_clbits,
                               .body_length = experiment->body_length};
    const reas_status status = fill_bound(experiment, values, num_values, bound);
    return REAS_HAND_OUT(status, bound, out, reas_experiment_free);
}

void reas_experiment_free(reas_experiment *experiment) {
    if (!experiment)
        return;
    reas_circuit_free(experiment->circuit);
    reas_observables_free(experiment->observables);
    reas_twirl_options_release(&experiment->options);
    reas_bases_release(&experiment->bases);
    for (size_t i = 0; i < experiment->twirls.count; i++)
        reas_twirl_free(experiment->twirls.items[i]);
    free(experiment->twirls.items);
    free(experiment);
}

uint64_t reas_experiment_num_circuits(const reas_experiment *experiment) {
    return experiment ? experiment->twirls.count * (uint64_t)experiment->instances : 0;
}

uint64_t reas_experiment_group_size(const reas_experiment *experiment) {
    return experiment ? experiment->instances : 0;
}

uint32_t reas_experiment_num_clbits(const reas_experiment *experiment) {
    return experiment ? experiment->num_clbits : 0;
}

uint64_t reas_experiment_num_observables(const reas_experiment *experiment) {
    return experiment ? experiment->observables->count : 0;
}

const reas_twirl *reas_experiment_twirl(const reas_experiment *experiment, uint64_t group) {
    return experiment && group < experiment->twirls.count ? experiment->twirls.items[group] : NULL;
}

reas_status reas_experiment_circuit(const reas_experiment *experiment, uint64_t index,
                                    reas_circuit **out) {
    REAS_REQUIRE(experiment);
    REAS_TRY(reas_check_index("circuit", index, reas_experiment_num_circuits(experiment)));
    return reas_twirl_instance(experiment->twirls.items[index / experiment->instances],
                               index % experiment->instances, out);
}

reas_status reas_experiment_batch(const reas_experiment *experiment, reas_batch **out) {
    REAS_REQUIRE(experiment);
    REAS_REQUIRE(out);
    const reas_batch_shape shape = {experiment->twirls.count, experiment->instances,
                                    experiment->num_clbits};
    return reas_batch_of_twirls(shape, (const reas_twirl *const *)experiment->twirls.items, out);
}
