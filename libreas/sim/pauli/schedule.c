#include "sim/pauli/schedule.h"

/* Stage s has two phases: 2s for its branching gates, and 2s + 1 for the rest. */
typedef struct phased_gate {
    uint32_t gate, phase;
} phased_gate;

typedef struct scheduler {
    reas_pauli_schedule *schedule;
    const reas_pauli_circuit *circuit;
    reas_letter_set *letters;
    uint32_t *phases; /* by the circuit's site: that of its last gate so far */
    REAS_VECTOR(phased_gate) cone;
} scheduler;

/* Tells whether the gate matters to the observable, and carries the letters back through it. */
static bool enter_cone(scheduler *s, const reas_placed_transfer *gate) {
    reas_letter_set after[REAS_MAX_TRANSFER_WIDTH] = {0}, before[REAS_MAX_TRANSFER_WIDTH] = {0};
    reas_letter_set on_any = 0, on_all = REAS_ANY_LETTER;
    for (unsigned k = 0; k < gate->width; k++) {
        after[k] = s->letters[gate->sites[k]];
        on_any |= after[k];
        on_all &= after[k];
    }
    if (on_any == REAS_ONLY_IDENTITY || on_all == REAS_ANY_LETTER)
        return on_all == REAS_ANY_LETTER;
    if (!reas_transfer_spread(&s->circuit->library.transfers.items[gate->transfer], after, before))
        return false;
    for (unsigned k = 0; k < gate->width; k++)
        s->letters[gate->sites[k]] = before[k];
    return true;
}

static void number_site(reas_pauli_schedule *schedule, uint32_t site) {
    if (schedule->site_of[site] == 0)
        schedule->site_of[site] = ++schedule->num_sites;
}

/* Puts a gate in the earliest phase that suits it. */
static reas_status add_gate(scheduler *s, uint32_t index) {
    const reas_placed_transfer *gate = &s->circuit->gates.items[index];
    uint32_t stage = 0;
    for (unsigned k = 0; k < gate->width; k++)
        stage = REAS_MAX(stage, s->phases[gate->sites[k]] / 2);
    const uint32_t phase = 2 * stage + (s->circuit->tables[gate->transfer].branches ? 2 : 1);
    for (unsigned k = 0; k < gate->width; k++) {
        s->phases[gate->sites[k]] = phase;
        number_site(s->schedule, gate->sites[k]);
    }
    s->schedule->num_stages = REAS_MAX(s->schedule->num_stages, phase / 2 + 1);
    return REAS_PUSH(s->cone, (phased_gate){index, phase});
}

static reas_table_gates *gates_of(const reas_pauli_schedule *schedule, uint32_t phase) {
    reas_pauli_stage *stage = &schedule->stages[phase / 2];
    return phase % 2 ? &stage->relabelling : &stage->branching;
}

static reas_status fill_stages(const scheduler *s) {
    reas_pauli_schedule *schedule = s->schedule;
    REAS_TRY(REAS_NEW(schedule->stages, schedule->num_stages));
    REAS_TRY(REAS_NEW(schedule->gates, s->cone.count));
    for (size_t i = 0; i < s->cone.count; i++)
        gates_of(schedule, s->cone.items[i].phase)->count++;
    reas_table_gate *next = schedule->gates;
    for (uint32_t phase = 0; phase < 2 * schedule->num_stages; phase++) {
        reas_table_gates *gates = gates_of(schedule, phase);
        gates->items = next;
        next += gates->count;
        gates->count = 0;
    }
    for (size_t i = 0; i < s->cone.count; i++) {
        const reas_placed_transfer *source = &s->circuit->gates.items[s->cone.items[i].gate];
        reas_table_gates *gates = gates_of(schedule, s->cone.items[i].phase);
        reas_table_gate *gate = &gates->items[gates->count++];
        gate->table = &s->circuit->tables[source->transfer];
        gate->width = source->width;
        for (unsigned k = 0; k < source->width; k++)
            gate->sites[k] = schedule->site_of[source->sites[k]] - 1;
    }
    return REAS_OK;
}

static reas_status describe_sites(reas_pauli_schedule *schedule,
                                  const reas_pauli_circuit *circuit) {
    schedule->num_words = schedule->num_sites ? (schedule->num_sites - 1) / REAS_WORD_SITES + 1 : 1;
    REAS_TRY(REAS_NEW(schedule->initial, schedule->num_sites));
    REAS_TRY(REAS_NEW(schedule->qubits, schedule->num_words));
    REAS_TRY(REAS_NEW(schedule->vanishing, schedule->num_words));
    for (uint32_t source = 0; source < circuit->num_sites; source++) {
        if (schedule->site_of[source] == 0)
            continue;
        const uint32_t site = schedule->site_of[source] - 1;
        schedule->initial[site] = circuit->initial[source];
        if (source < circuit->num_qubits)
            reas_string_multiply(schedule->qubits, site, REAS_X);
        for (unsigned letter = 0; letter < REAS_COUNT(schedule->initial->values); letter++)
            if (schedule->initial[site].values[letter] == 0)
                reas_string_multiply(&schedule->vanishing[site / REAS_WORD_SITES][letter],
                                     site % REAS_WORD_SITES, REAS_X);
    }
    return REAS_OK;
}

static reas_status make(scheduler *s) {
    const reas_pauli_circuit *circuit = s->circuit;
    REAS_TRY(REAS_NEW(s->schedule->site_of, circuit->num_sites));
    REAS_TRY(REAS_NEW(s->phases, circuit->num_sites));
    s->schedule->num_stages = 1;
    for (uint32_t site = 0; site < circuit->num_sites; site++)
        if (s->letters[site] != REAS_ONLY_IDENTITY)
            number_site(s->schedule, site);
    for (uint32_t index = (uint32_t)circuit->gates.count; index-- > 0;)
        if (enter_cone(s, &circuit->gates.items[index]))
            REAS_TRY(add_gate(s, index));
    REAS_TRY(fill_stages(s));
    return describe_sites(s->schedule, circuit);
}

reas_status reas_pauli_schedule_make(reas_pauli_schedule *schedule,
                                     const reas_pauli_circuit *circuit, reas_letter_set *letters) {
    scheduler s = {.schedule = schedule, .circuit = circuit, .letters = letters};
    const reas_status status = make(&s);
    free(s.phases);
    free(s.cone.items);
    return status;
}

void reas_pauli_schedule_release(reas_pauli_schedule *schedule) {
    free(schedule->site_of);
    free(schedule->initial);
    free(schedule->qubits);
    free(schedule->vanishing);
    free(schedule->gates);
    free(schedule->stages);
}
