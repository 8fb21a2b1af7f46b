/* A twirl's instances: as circuits, as text, and as a template with its rows. */
#include "program/instance.h"
#include "program/sample.h"
#include "program/template.h"
#include "twirl/twirl.h"

reas_status reas_twirl_instance(const reas_twirl *twirl, uint64_t index, reas_circuit **out) {
    REAS_REQUIRE(twirl);
    REAS_REQUIRE(out);
    REAS_TRY(reas_twirl_check_instances(twirl));
    return reas_program_instance(&twirl->program, index, out);
}

reas_status reas_twirl_qasm(const reas_twirl *twirl, uint64_t index, uint32_t version, char *buffer,
                            uint64_t capacity, uint64_t *length) {
    REAS_REQUIRE(twirl);
    REAS_TRY(reas_twirl_check_instances(twirl));
    /* Filling the cache changes nothing that a caller can see. */
    reas_text_cache *cache = &((reas_twirl *)twirl)->text_cache;
    return reas_program_qasm(&twirl->program, cache, index, version, buffer, capacity, length);
}

reas_status reas_twirl_flips(const reas_twirl *twirl, uint64_t index, uint64_t *words,
                             uint64_t capacity) {
    REAS_REQUIRE(twirl);
    const size_t count = REAS_MAX((twirl->circuit->num_clbits + 63) / 64, 1);
    REAS_TRY(reas_check_capacity(words, capacity, count, 1));
    if (!twirl->options.readout) {
        memset(words, 0, count * sizeof *words);
        return REAS_OK;
    }
    REAS_TRY(reas_twirl_check_instances(twirl));
    return reas_program_flips(&twirl->program, index, words, count);
}

/* They must not be ones that `positive` restricts. */
static reas_status choose_pauli_rotations(const reas_twirl_options *options,
                                          reas_pauli_rotations *paulis) {
    const bool no_rx = reas_gate_in(options->positive, REAS_GATE_RX);
    const bool no_ry = reas_gate_in(options->positive, REAS_GATE_RY);
    const bool no_rz = reas_gate_in(options->positive, REAS_GATE_RZ);
    if (!reas_has_free_phases(options) && no_rx + no_ry + no_rz > 1)
        return REAS_FAIL(REAS_ERROR_UNSUPPORTED, "a template needs two of `rx`, `ry` and `rz` that "
                                                 "`positive` does not name");
    *paulis = (reas_pauli_rotations){
        {no_rx ? REAS_GATE_RY : REAS_GATE_RX, no_rz ? REAS_GATE_RY : REAS_GATE_RZ}};
    return REAS_OK;
}

reas_status reas_twirl_template(const reas_twirl *twirl, reas_circuit **out) {
    REAS_REQUIRE(twirl);
    REAS_REQUIRE(out);
    reas_pauli_rotations paulis;
    REAS_TRY(choose_pauli_rotations(&twirl->options, &paulis));
    return reas_program_template(&twirl->program, paulis, out);
}

uint64_t reas_twirl_num_parameters(const reas_twirl *twirl) {
    return twirl ? reas_program_num_parameters(&twirl->program) : 0;
}

reas_status reas_twirl_parameters(const reas_twirl *twirl, uint64_t first, uint64_t count,
                                  double *table, uint64_t capacity) {
    REAS_REQUIRE(twirl);
    if (twirl->program.symbolic.count && !twirl->bound)
        return REAS_INVALID("bind the twirl first: a parameter table holds numbers");
    REAS_TRY(reas_check_instances(first, count));
    reas_pauli_rotations paulis;
    REAS_TRY(choose_pauli_rotations(&twirl->options, &paulis));
    REAS_TRY(reas_check_capacity(table, capacity, count, reas_twirl_num_parameters(twirl)));
    return reas_program_parameters(&twirl->program, paulis, first, count, table);
}
