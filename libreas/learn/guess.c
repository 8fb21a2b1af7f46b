#include "learn/guess.h"

#include <math.h>

#include "base/number.h"
#include "schedule/target.h"
#include "twirl/virtual/survey.h"

#define TWO_QUBIT_ERROR 4e-3
#define PULSE_ERROR 4e-4

double reas_guess_error_chance(const reas_target *target, const reas_op *op) {
    if (!reas_gate_is(op->gate, REAS_IS_UNITARY) || reas_gate_is(op->gate, REAS_IS_VIRTUAL))
        return 0;
    const double known = target ? reas_target_error_chance(target, op) : 0;
    return known > 0 ? known : reas_is_entangler(op) ? TWO_QUBIT_ERROR : PULSE_ERROR;
}

static double pulse_chance(const reas_target *target, uint16_t qubit) {
    reas_op pulse = reas_op_gate(REAS_GATE_SX, qubit, 0, 0);
    if (target && !reas_target_offer(target, &pulse))
        pulse.gate = REAS_GATE_RX;
    return reas_guess_error_chance(target, &pulse);
}

typedef struct {
    const reas_cycles *cycles;
    const reas_target *target;
    double drift; /* the typical angle by which detuning and ZZ turn a qubit in a second */
    double *busy; /* by site: its gate's seconds, or a negative number if it waits */
} guesser;

static reas_status guess_layer(guesser *work, reas_gate_layer gates, reas_noisy_layer *layer) {
    const reas_target *target = work->target;
    double longest = 0;
    for (uint32_t site = 0; site < reas_num_sites(work->cycles); site++)
        work->busy[site] = -1;
    for (size_t i = 0; i < gates.count; i++) {
        const reas_op *op = &gates.gates[i];
        const double seconds = target ? reas_target_duration(target, op) : 0;
        longest = fmax(longest, seconds);
        for (unsigned end = 0; end < 2; end++)
            work->busy[work->cycles->site_of[op->qubits[end]]] = seconds;
        for (unsigned pair = 1; pair < 16; pair++)
            REAS_TRY(reas_noisy_layer_add(layer,
                                          reas_local_pauli_of(op->qubits[0], op->qubits[1], pair),
                                          reas_guess_error_chance(target, op) / 15, 0));
    }
    const double drifts = fmin(reas_chance_from_angle(work->drift * longest), 1);
    for (uint32_t site = 0; site < reas_num_sites(work->cycles); site++) {
        const uint16_t qubit = work->cycles->qubits.items[site];
        const double pulses = 2 * pulse_chance(target, qubit);
        const double wait = longest - fmax(work->busy[site], 0);
        /* A waiting qubit is decoupled by two more pulses, where that pays. */
        double chance = work->busy[site] < 0 ? fmin(drifts, pulses)
                                             : drifts + reas_chance_from_angle(REAS_GATE_PHASE);
        chance += pulses + (target ? wait * reas_target_decay_rate(target, qubit) : 0);
        for (unsigned letter = 1; letter < 4; letter++)
            REAS_TRY(reas_noisy_layer_add(layer, reas_local_pauli_of(qubit, qubit, letter),
                                          fmin(chance, 1) / 3, 0));
    }
    return REAS_OK;
}

static reas_status guess_layers(guesser *work, reas_layer_noise *noise) {
    double zz = 0, detuning = 0;
    if (work->target)
        REAS_TRY(reas_target_static_errors(work->target, &zz, &detuning));
    work->drift = REAS_PI * hypot(2 * detuning, zz / 2);
    REAS_TRY(REAS_NEW(work->busy, reas_num_sites(work->cycles)));
    for (uint32_t number = 0; number < reas_num_layers(work->cycles); number++) {
        const reas_gate_layer gates = reas_distinct_gates(&work->cycles->layers, number);
        reas_noisy_layer *layer = NULL;
        REAS_TRY(reas_layer_noise_open(noise, gates, &layer));
        REAS_TRY(guess_layer(work, gates, layer));
    }
    return REAS_OK;
}

reas_status reas_guess_layer_noise(const reas_cycles *cycles, const reas_target *target,
                                   reas_layer_noise **out) {
    reas_layer_noise *noise = NULL;
    REAS_TRY(reas_layer_noise_new(&noise));
    guesser work = {.cycles = cycles, .target = target};
    const reas_status status = guess_layers(&work, noise);
    free(work.busy);
    return REAS_HAND_OUT(status, noise, out, reas_layer_noise_free);
}
