#include "sim/input_doubts.h"

#include "estimate/observable_doubts.h"
#include "noise/match.h"
#include "schedule/final.h"

static reas_status doubt_noise(const reas_noise *noise, const reas_program *program,
                               reas_diagnostics *diagnostics) {
    if (noise->rules.count == 0)
        return REAS_OK;
    reas_text lines = {0};
    reas_status status = reas_noise_write_unused(noise, program->variants, &lines);
    if (status == REAS_OK)
        status = lines.status;
    size_t unused = 0;
    for (size_t i = 0; i < lines.count; i++)
        unused += lines.items[i] == '\n';
    if (status == REAS_OK && unused == noise->rules.count) {
        reas_doubt_places places = {0};
        reas_doubt_add_place(&places, "the noise model");
        status = reas_doubt_voice(status, diagnostics, REAS_DIAGNOSTIC_NO_NOISE_APPLIES, &places,
                                  "check the gates and qubits that its rules name",
                                  "no rule of the noise model applies: %.*s",
                                  (int)strcspn(lines.items, "\n"), lines.items);
    }
    reas_text_release(&lines);
    return status;
}

static reas_status list_untimed(const reas_timing *timing, const reas_sequence *sequence,
                                reas_keys *seen, reas_doubt_places *places) {
    for (size_t position = 0; position < sequence->count; position++) {
        const reas_op *op = reas_sequence_op(sequence, position);
        if (!op || !reas_gate_is(op->gate, REAS_IS_UNITARY) || op->gate == REAS_GATE_ID ||
            reas_gate_is(op->gate, REAS_IS_VIRTUAL) || reas_timing_duration(timing, op))
            continue;
        const reas_pattern pattern = reas_pattern_key(reas_op_pattern(op));
        uint32_t known = reas_keys_count(seen), number = 0;
        REAS_TRY(reas_keys_add(seen, &pattern, sizeof pattern, &number));
        if (number < known)
            continue;
        reas_text name = {0};
        reas_pattern_write(pattern, &name);
        const reas_status status = name.status;
        if (status == REAS_OK)
            reas_doubt_add_place(places, "%s", name.items);
        reas_text_release(&name);
        REAS_TRY(status);
    }
    return REAS_OK;
}

/* Most often the circuit was not compiled for the device that the model is of. */
static reas_status doubt_durations(const reas_noise *noise, const reas_program *program,
                                   reas_diagnostics *diagnostics) {
    if (!reas_timing_is_set(&noise->timing))
        return REAS_OK;
    const reas_sequence sequence = reas_program_sequence(program);
    reas_keys seen = {0};
    reas_doubt_places places = {0};
    const reas_status status = list_untimed(&noise->timing, &sequence, &seen, &places);
    reas_keys_release(&seen);
    return reas_doubt_voice(status, diagnostics, REAS_DIAGNOSTIC_MISSING_FIGURE, &places,
                            "compile the circuit for the device, or set the duration",
                            "the noise model has no duration for this, so it takes no time");
}

/* Values are taken before the measurements that end the program. A twirl may have put gates after
 * the repeated ones of its circuit, which are then no longer among those. */
static reas_status is_before_repeated(const reas_simulation *s, const reas_sequence *source,
                                      bool *before) {
    uint8_t *finality = NULL;
    REAS_TRY(reas_find_final_measurements(source, &finality));
    size_t at_end = 0;
    for (size_t position = 0; position < source->count; position++)
        at_end += finality[position] != REAS_MID_CIRCUIT &&
                  reas_sequence_op(source, position)->gate == REAS_GATE_MEASURE;
    free(finality);
    *before = s->noisy.finals.count >= at_end;
    return REAS_OK;
}

/* An idle qubit is an everyday thing to observe in a simulation. It is a slip only in a circuit
 * that has been laid out on a device. */
static reas_status looks_laid_out(const reas_circuit *circuit, bool *laid_out) {
    bool *touched;
    REAS_TRY(REAS_NEW(touched, circuit->num_qubits));
    size_t num_touched = 0;
    for (size_t i = 0; i < circuit->ops.count; i++) {
        const reas_op *op = &circuit->ops.items[i];
        if (!reas_gate_is(op->gate, REAS_IS_UNITARY))
            continue;
        for (unsigned k = 0; k < reas_gates[op->gate].num_qubits; k++) {
            num_touched += !touched[op->qubits[k]];
            touched[op->qubits[k]] = true;
        }
    }
    free(touched);
    *laid_out = circuit->physical || 2 * num_touched < circuit->num_qubits;
    return REAS_OK;
}

static reas_status doubt_observables(const reas_simulation *s, const reas_circuit *source,
                                     reas_diagnostics *diagnostics) {
    if (s->observables->count == 0)
        return REAS_OK;
    const reas_sequence sequence = reas_circuit_sequence(source);
    bool before_repeated, laid_out;
    REAS_TRY(is_before_repeated(s, &sequence, &before_repeated));
    REAS_TRY(looks_laid_out(source, &laid_out));
    reas_diagnostics found = {0};
    reas_status status = reas_observable_doubts(&sequence, s->observables, before_repeated, &found);
    for (size_t i = 0; status == REAS_OK && i < found.list.count; i++) {
        const reas_diagnostic *doubt = &found.list.items[i];
        if (laid_out || doubt->code != REAS_DIAGNOSTIC_UNTOUCHED_QUBIT)
            status =
                reas_diagnose(diagnostics, doubt->code, doubt->place, doubt->cause, doubt->remedy);
    }
    reas_diagnostics_release(&found);
    return status;
}

reas_status reas_note_input_doubts(reas_simulation *s, const reas_circuit *source) {
    REAS_TRY(doubt_noise(s->noisy.noise, s->noisy.program, &s->result->input_doubts));
    REAS_TRY(doubt_durations(s->noisy.noise, s->noisy.program, &s->result->input_doubts));
    return doubt_observables(s, source, &s->result->input_doubts);
}
