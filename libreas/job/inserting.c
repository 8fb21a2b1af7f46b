#include "job/inserting.h"

#include "estimate/readout.h"
#include "learn/apply.h"
#include "learn/writer.h"
#include "twirl/compile.h"

/* By qubit: the letter that it is measured in, which is Z where the basis has none. */
static void list_letters(const reas_job *job, uint32_t basis, uint8_t *letters) {
    const reas_circuit *plain = job->plain->twirls.items[0]->circuit;
    for (size_t i = job->plain->body_length; i < plain->ops.count; i++)
        if (plain->ops.items[i].gate == REAS_GATE_MEASURE)
            letters[plain->ops.items[i].qubits[0]] = REAS_Z;
    for (size_t term = reas_job_first_term(job, basis);
         basis < reas_job_num_bases(job) && term < reas_job_end_term(job, basis); term++) {
        const size_t source = job->plain->bases.source_terms.items[term];
        for (reas_factor_walk walk =
                 reas_walk_factors(reas_sum_string(&job->observables->sum, source));
             reas_next_factor(&walk);)
            letters[walk.factor.qubit] = (uint8_t)walk.factor.letter;
    }
}

/* The readout's reference has the last slot too, so its noise is divided out with the readout's. */
static reas_status write_circuit(const reas_job *job, uint32_t basis, uint8_t *letters,
                                 reas_circuit *circuit) {
    const reas_cycles *cycles = &job->cycles;
    const reas_cycle_writer writer = {cycles, job->options.target, circuit};
    const bool is_reference = basis == reas_job_num_bases(job);
    list_letters(job, basis, letters);
    if (!is_reference)
        REAS_TRY(reas_write_all_cycles(writer));
    for (uint32_t qubit = 0; qubit < cycles->num_qubits; qubit++) {
        const reas_su2 own = is_reference ? REAS_SU2_IDENTITY : cycles->last_slot[qubit];
        if (letters[qubit] != REAS_I || cycles->site_of[qubit] != REAS_NO_SITE)
            REAS_TRY(reas_write_last_slot(writer, (uint16_t)qubit,
                                          reas_su2_then_gate(own, reas_gate_to_z(letters[qubit]))));
    }
    const reas_circuit *plain = job->plain->twirls.items[0]->circuit;
    for (size_t i = job->plain->body_length; i < plain->ops.count; i++)
        if (plain->ops.items[i].gate == REAS_GATE_MEASURE)
            REAS_TRY(reas_circuit_push(circuit, plain->ops.items[i]));
    return REAS_OK;
}

typedef struct {
    reas_circuit *circuit;
    uint8_t *letters;
    reas_twirl_options options;
    reas_insertions insertions;
} ingredients;

static reas_status make_twirl(const reas_job *job, reas_job_group group, uint32_t set_size,
                              ingredients *parts, reas_twirl **out) {
    REAS_TRY(REAS_NEW(parts->letters, job->cycles.num_qubits));
    REAS_TRY(reas_circuit_copy_declarations(job->plain->twirls.items[0]->circuit, &parts->circuit));
    REAS_TRY(write_circuit(job, group.basis, parts->letters, parts->circuit));
    const reas_twirl_options corrected = reas_job_options(job, 0);
    REAS_TRY(reas_cycle_options(&job->cycles, &corrected, &parts->options));
    parts->options.balance = set_size;
    if (group.basis < reas_job_num_bases(job) && group.gain != 1 && job->layer_noise)
        REAS_TRY(reas_insertions_of_model(job->layer_noise, &job->cycles, fabs(group.gain - 1),
                                          &parts->insertions));
    const uint64_t seed = reas_job_group_seed(job, group);
    return reas_twirl_new_inserting(parts->circuit, &parts->options, &parts->insertions, seed, out);
}

reas_status reas_job_inserting_twirl(const reas_job *job, reas_job_group group, uint32_t set_size,
                                     reas_twirl **out) {
    ingredients parts = {0};
    const reas_status status = make_twirl(job, group, set_size, &parts, out);
    reas_circuit_free(parts.circuit);
    free(parts.letters);
    reas_twirl_options_release(&parts.options);
    reas_insertions_release(&parts.insertions);
    return status;
}
