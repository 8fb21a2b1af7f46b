#include "sim/pauli/circuit.h"

#include "program/rules.h"
#include "sim/compile/moves.h"
#include "sim/memory_limit.h"
#include "sim/pauli/frame_samples.h"

enum {
    MAX_OPERATOR_WIDTH = REAS_MAX_TRANSFER_WIDTH - 1,
    /* A draw and the actions of its choice become one gate, if that has no more sites. */
    MAX_STEP_WIDTH = 4,
    /* Wider gates are not fused with their neighbours: each product would be large, and distinct.
     */
    MAX_FUSED_WIDTH = 2
};

typedef struct builder {
    reas_pauli_circuit *circuit;
    const reas_noisy_program *noisy;
    reas_watch *watch;
    reas_moves moves;
    reas_frame_samples samples; /* after the draws so far */
    uint32_t *of_operator;      /* one plus its transfer, or 0 */
    uint32_t *latest;           /* by site: one plus its last gate, or 0 */
    bool *undone;               /* by qubit: whether the frame left on it has been undone */
    REAS_VECTOR(reas_placed_transfer) parts; /* of the step at hand */
} builder;

static const reas_transfer *transfer_of(const builder *b, const reas_placed_transfer *gate) {
    return &b->circuit->library.transfers.items[gate->transfer];
}

static uint32_t frame_site(const builder *b, uint32_t frame) {
    return b->circuit->num_qubits + frame;
}

/* Where a step keeps its choice while its actions run. */
static uint32_t choice_site(const builder *b, uint32_t step) {
    return frame_site(b, b->moves.num_frames + b->noisy->program->steps.items[step].frames[0]);
}

static void advance_initial_state(const reas_transfer *transfer, reas_site_state *state) {
    reas_site_state next = {0};
    for (uint32_t letter = 0; letter < REAS_COUNT(next.values); letter++) {
        const reas_transfer_column column = reas_transfer_of(transfer, letter);
        for (size_t i = 0; i < column.count; i++)
            next.values[letter] +=
                column.entries[i].weight * state->values[column.entries[i].pattern];
    }
    *state = next;
}

/* A gate joins an earlier one that has all its sites. But a Clifford on two qubits stays apart from
 * a turn of one: it is cheap alone, and would make the layers that branch several times as many. */
static bool joins(const builder *b, const reas_placed_transfer *earlier,
                  const reas_placed_transfer *gate) {
    if (earlier->width > MAX_FUSED_WIDTH)
        return false;
    for (unsigned k = 0; k < gate->width; k++)
        if (reas_position(earlier->sites, earlier->width, gate->sites[k]) == earlier->width)
            return false;
    return gate->width == earlier->width || reas_transfer_branches(transfer_of(b, earlier)) ||
           !reas_transfer_branches(transfer_of(b, gate));
}

static reas_status add_gate(builder *b, const reas_placed_transfer *gate) {
    reas_pauli_circuit *circuit = b->circuit;
    uint32_t latest = 0;
    for (unsigned k = 0; k < gate->width; k++)
        latest = REAS_MAX(latest, b->latest[gate->sites[k]]);
    if (latest == 0 && gate->width == 1) {
        advance_initial_state(transfer_of(b, gate), &circuit->initial[gate->sites[0]]);
        return REAS_OK;
    }
    if (latest && joins(b, &circuit->gates.items[latest - 1], gate)) {
        reas_placed_transfer *earlier = &circuit->gates.items[latest - 1];
        const reas_placed_transfer both[] = {*earlier, *gate};
        return reas_library_product(&circuit->library, both, REAS_COUNT(both), earlier);
    }
    /* The list has room to grow, and each observable picks its own gates from it. */
    circuit->library.bytes += 4 * sizeof *gate;
    REAS_TRY(reas_check_memory("the circuit's Pauli transfer matrices",
                               (double)circuit->library.bytes, circuit->library.memory_limit));
    REAS_TRY(REAS_PUSH(circuit->gates, *gate));
    for (unsigned k = 0; k < gate->width; k++)
        b->latest[gate->sites[k]] = (uint32_t)circuit->gates.count;
    return REAS_OK;
}

static reas_status find_operator(builder *b, uint32_t number, uint32_t *transfer) {
    const reas_operator *op = &b->noisy->operators.list.items[number];
    if (b->of_operator[number] == 0) {
        if (op->width > MAX_OPERATOR_WIDTH)
            return REAS_FAIL(REAS_ERROR_LIMIT,
                             "the errors of one gate join %u qubits, and `pauli` takes up to %d",
                             op->width, MAX_OPERATOR_WIDTH);
        REAS_TRY(reas_watch_check(b->watch));
        REAS_TRY(reas_library_kraus(&b->circuit->library, reas_noisy_matrix(b->noisy, op, 0),
                                    op->count, op->width, transfer));
        b->of_operator[number] = *transfer + 1;
    }
    *transfer = b->of_operator[number] - 1;
    return REAS_OK;
}

/* Makes `gate`, which has its qubits, one of the `variants` by the choice at `site`. */
static reas_status choose_by(builder *b, const uint32_t *variants, uint32_t site,
                             reas_placed_transfer *gate) {
    REAS_TRY(reas_library_chosen(&b->circuit->library, variants, gate->width, &gate->transfer));
    gate->sites[gate->width++] = site;
    return REAS_OK;
}

static reas_status place_action(builder *b, const reas_action *action, uint32_t choice,
                                reas_placed_transfer *gate) {
    if (action->conditioned)
        return REAS_FAIL(REAS_ERROR_UNSUPPORTED,
                         "the `pauli` method cannot follow conditions: use `statevector`");
    const reas_operator *shape = reas_action_any_operator(b->noisy, action);
    uint32_t variants[REAS_MAX_VARIANTS];
    for (unsigned i = 0; i < REAS_MAX_VARIANTS; i++) {
        variants[i] = action->operators[i % (1U << action->choice_bits)];
        if (variants[i] != REAS_NOTHING)
            REAS_TRY(find_operator(b, variants[i], &variants[i]));
    }
    *gate = (reas_placed_transfer){.transfer = variants[0], .width = shape->width};
    memcpy(gate->sites, shape->qubits, shape->width * sizeof *gate->sites);
    return action->choice_bits ? choose_by(b, variants, choice, gate) : REAS_OK;
}

/* `choice` is the site that is to keep the rule's choice, or REAS_NOTHING. */
static reas_status place_rule(builder *b, reas_step step, const reas_frame_rule *rule,
                              uint32_t choice, reas_placed_transfer *gate) {
    *gate = (reas_placed_transfer){
        .width = step.frames[0] == step.frames[1] ? 1 : 2,
        .sites = {frame_site(b, step.frames[0]), frame_site(b, step.frames[1])}};
    REAS_TRY(reas_library_draw(&b->circuit->library, rule, gate->width, choice != REAS_NOTHING,
                               &gate->transfer));
    if (choice != REAS_NOTHING)
        gate->sites[gate->width++] = choice;
    return REAS_OK;
}

static reas_status place_draw(builder *b, uint32_t index, uint32_t choice,
                              reas_placed_transfer *gate) {
    const reas_program *program = b->noisy->program;
    const reas_step step = program->steps.items[index];
    reas_frame_samples_advance(&b->samples, program, step);
    return place_rule(b, step, &program->rules.items[step.rule], choice, gate);
}

/* One of four Paulis on `qubit`, by the choice at `site`. */
static reas_status place_pauli(builder *b, const unsigned *letters, uint32_t qubit, uint32_t site,
                               reas_placed_transfer *gate) {
    uint32_t paulis[REAS_MAX_VARIANTS];
    for (unsigned i = 0; i < REAS_MAX_VARIANTS; i++)
        REAS_TRY(reas_library_kraus(&b->circuit->library,
                                    reas_gates[reas_pauli_gate(letters[i])].matrix, 1, 1,
                                    &paulis[i]));
    *gate = (reas_placed_transfer){.width = 1, .sites = {qubit}};
    return choose_by(b, paulis, site, gate);
}

/* Adds the parts of a step: its draw, and the actions that read its `choice`. */
static reas_status add_parts(builder *b, uint32_t choice) {
    const reas_placed_transfer *parts = b->parts.items;
    const size_t count = b->parts.count;
    b->parts.count = 0;
    reas_placed_transfer whole = {0};
    bool narrow = count > 0;
    for (size_t i = 0; i < count; i++)
        for (unsigned k = 0; narrow && k < parts[i].width; k++)
            narrow =
                parts[i].sites[k] == choice ||
                reas_qubits_join(whole.sites, &whole.width, &parts[i].sites[k], 1, MAX_STEP_WIDTH);
    if (narrow) {
        REAS_TRY(reas_library_product(&b->circuit->library, parts, count, &whole));
        return add_gate(b, &whole);
    }
    for (size_t i = 0; i < count; i++)
        REAS_TRY(add_gate(b, &parts[i]));
    return REAS_OK;
}

/* The rotation, if the action is one that the device runs in one direction only. */
static const reas_op *one_way_rotation(const builder *b, const reas_action *action) {
    const reas_program *program = b->noisy->program;
    if (action->step == program->steps.count || action->random)
        return NULL;
    const reas_step step = program->steps.items[action->step];
    const reas_op *op = reas_step_variant(program, action->step, 0);
    if (step.kind != REAS_STEP_ROTATION || step.num_variants > 1 || op->gate == REAS_GATE_NONE)
        return NULL;
    const reas_operator *shape = reas_action_any_operator(b->noisy, action);
    for (unsigned end = 0; end < reas_gates[op->gate].num_qubits; end++)
        if (reas_position(shape->qubits, shape->width,
                          reas_noisy_qubit(b->noisy, op->qubits[end])) == shape->width)
            return NULL;
    return op;
}

/* The twirl has drawn the frames of a one-way rotation to suit it, so one of their signs is the
 * same in all instances. Terms that differ by that sign alone are equal, and should add up before
 * they are cut. They do if the rotation is written as turning the other way for the frames that
 * never occur, as a rotation with two directions does. */
static reas_status add_fixed_action(builder *b, const reas_action *action) {
    reas_placed_transfer parts[4];
    REAS_TRY(place_action(b, action, REAS_NOTHING, &parts[2]));
    const reas_op *op = one_way_rotation(b, action);
    if (!op)
        return add_gate(b, &parts[2]);
    const reas_step step = b->noisy->program->steps.items[action->step];
    const unsigned axis = reas_gates[op->gate].axis;
    const uint64_t anticommuting = reas_frame_samples_anticommute(&b->samples, step, axis);
    if (anticommuting != 0 && anticommuting != UINT64_MAX) /* its frames have moved on */
        return add_gate(b, &parts[2]);

    const uint32_t choice = choice_site(b, action->step);
    const reas_frame_rule rule =
        reas_rule_tabulate((reas_rule_spec){.kind = REAS_RULE_ROTATE, .axis = (uint8_t)axis});
    unsigned reversing[REAS_MAX_VARIANTS] = {REAS_I};
    reversing[anticommuting ? 0 : 1] = reas_anticommuting_letter(reas_pair_letter(axis, 0));
    REAS_TRY(place_rule(b, step, &rule, choice, &parts[0]));
    REAS_TRY(
        place_pauli(b, reversing, reas_noisy_qubit(b->noisy, op->qubits[0]), choice, &parts[1]));
    parts[3] = parts[1];
    REAS_TRY(REAS_APPEND(b->parts, parts, REAS_COUNT(parts)));
    return add_parts(b, choice);
}

/* Adds a move's actions, with its draw just before the first that needs the choice. */
static reas_status add_drawing_move(builder *b, reas_move move) {
    const uint32_t choice = choice_site(b, move.step);
    const reas_action *actions = b->noisy->actions.items;
    uint32_t next = move.first_action, end = next + move.num_actions;
    for (; next < end && !actions[next].choice_bits; next++)
        REAS_TRY(add_fixed_action(b, &actions[next]));
    if (!reas_step_uses_frames(b->noisy->program, move.step))
        return REAS_OK;
    reas_placed_transfer gate;
    REAS_TRY(place_draw(b, move.step, next < end ? choice : REAS_NOTHING, &gate));
    REAS_TRY(REAS_PUSH(b->parts, gate));
    for (; next < end; next++) {
        REAS_TRY(place_action(b, &actions[next], choice, &gate));
        REAS_TRY(REAS_PUSH(b->parts, gate));
    }
    return add_parts(b, choice);
}

static reas_status add_move(builder *b, reas_move move) {
    reas_placed_transfer gate;
    if (move.kind == REAS_MOVE_DRAW)
        return add_drawing_move(b, move);
    if (move.kind == REAS_MOVE_DRAW_AHEAD) {
        REAS_TRY(place_draw(b, move.step, frame_site(b, move.spare), &gate));
        return add_gate(b, &gate);
    }
    for (uint32_t i = 0; i < move.num_actions; i++) {
        const reas_action *action = &b->noisy->actions.items[move.first_action + i];
        if (action->choice_bits) {
            REAS_TRY(place_action(b, action, frame_site(b, move.spare), &gate));
            REAS_TRY(add_gate(b, &gate));
        } else {
            REAS_TRY(add_fixed_action(b, action));
        }
    }
    return REAS_OK;
}

/* Undoes the frame that a step leaves on a final measurement. */
static reas_status add_readout(builder *b, const reas_final_measurement *final) {
    static const unsigned letters[REAS_MAX_VARIANTS] = {0, 1, 2, 3};
    const uint32_t qubit = reas_noisy_qubit(b->noisy, final->place);
    if (b->noisy->program->steps.items[final->step].kind != REAS_STEP_READOUT ||
        qubit == REAS_NOTHING || b->undone[qubit])
        return REAS_OK;
    b->undone[qubit] = true;
    const uint32_t choice = choice_site(b, final->step);
    reas_placed_transfer parts[2];
    REAS_TRY(place_draw(b, final->step, choice, &parts[0]));
    REAS_TRY(place_pauli(b, letters, qubit, choice, &parts[1]));
    REAS_TRY(REAS_APPEND(b->parts, parts, REAS_COUNT(parts)));
    return add_parts(b, choice);
}

/* A gate that is the first on all its sites need not branch: only the value of what it gives
 * counts. */
static reas_status evaluate_first_gates(builder *b) {
    reas_pauli_circuit *circuit = b->circuit;
    memset(b->latest, 0, circuit->num_sites * sizeof *b->latest);
    for (uint32_t i = 0; i < circuit->gates.count; i++) {
        reas_placed_transfer *gate = &circuit->gates.items[i];
        bool is_first = true;
        for (unsigned k = 0; k < gate->width; k++) {
            is_first &= b->latest[gate->sites[k]] == 0;
            b->latest[gate->sites[k]] = i + 1;
        }
        if (is_first && reas_transfer_branches(transfer_of(b, gate)))
            REAS_TRY(reas_library_evaluate(&circuit->library, circuit->initial, gate));
    }
    return REAS_OK;
}

static reas_status make_tables(reas_pauli_circuit *circuit) {
    REAS_TRY(REAS_NEW(circuit->tables, circuit->library.transfers.count));
    for (size_t i = 0; i < circuit->gates.count; i++) {
        const uint32_t number = circuit->gates.items[i].transfer;
        if (circuit->tables[number].width == 0)
            REAS_TRY(reas_pauli_table_make(&circuit->tables[number],
                                           &circuit->library.transfers.items[number]));
    }
    return REAS_OK;
}

static reas_status build(builder *b) {
    /* Qubits start in |0>, and frames as the identity, whose every sign is +1. */
    static const reas_site_state zero = {{[REAS_I] = 1, [REAS_Z] = 1}}, identity = {{1, 1, 1, 1}};
    reas_pauli_circuit *circuit = b->circuit;
    REAS_TRY(reas_moves_plan(b->noisy, &b->moves));
    circuit->num_qubits = (uint32_t)b->noisy->places.count;
    circuit->num_sites = circuit->num_qubits + 2 * b->moves.num_frames;
    REAS_TRY(REAS_NEW(circuit->initial, circuit->num_sites));
    for (uint32_t site = 0; site < circuit->num_sites; site++)
        circuit->initial[site] = site < circuit->num_qubits ? zero : identity;
    REAS_TRY(reas_frame_samples_start(&b->samples, b->moves.num_frames));
    REAS_TRY(REAS_NEW(b->of_operator, b->noisy->operators.list.count));
    REAS_TRY(REAS_NEW(b->latest, circuit->num_sites));
    REAS_TRY(REAS_NEW(b->undone, circuit->num_qubits));
    for (size_t i = 0; i < b->moves.list.count; i++) {
        REAS_TRY(reas_watch_check(b->watch));
        REAS_TRY(add_move(b, b->moves.list.items[i]));
    }
    for (size_t i = 0; i < b->noisy->finals.count; i++)
        REAS_TRY(add_readout(b, &b->noisy->finals.items[i]));
    REAS_TRY(evaluate_first_gates(b));
    return make_tables(circuit);
}

reas_status reas_pauli_circuit_make(reas_pauli_circuit *circuit, const reas_noisy_program *noisy,
                                    uint64_t memory_limit, reas_watch *watch) {
    circuit->library = (reas_transfer_library){.memory_limit = memory_limit};
    builder b = {.circuit = circuit, .noisy = noisy, .watch = watch};
    const reas_status status = build(&b);
    free(b.moves.list.items);
    free(b.samples.frames);
    free(b.of_operator);
    free(b.latest);
    free(b.undone);
    free(b.parts.items);
    return status;
}

void reas_pauli_circuit_release(reas_pauli_circuit *circuit) {
    for (size_t i = 0; circuit->tables && i < circuit->library.transfers.count; i++)
        reas_pauli_table_release(&circuit->tables[i]);
    free(circuit->tables);
    reas_library_release(&circuit->library);
    free(circuit->initial);
    free(circuit->gates.items);
}
