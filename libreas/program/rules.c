#include "program/rules.h"

typedef struct {
    unsigned frames, choice;
} outcome;

static unsigned second_only(unsigned frames) {
    return reas_pair(REAS_I, reas_pair_letter(frames, 1));
}

static bool sets_direction(reas_rule_spec spec) {
    return spec.goal == REAS_TO_COMMUTING || spec.goal == REAS_TO_ANTICOMMUTING;
}

/* Whether the first frame has to anticommute with its letter of the axis. */
static unsigned must_anticommute(reas_rule_spec spec, unsigned frames) {
    return (spec.goal == REAS_TO_ANTICOMMUTING) ^
           reas_pairs_anticommute(second_only(frames), spec.axis);
}

static outcome insert_pauli(reas_rule_spec spec, unsigned frames, unsigned digit) {
    const unsigned letter = reas_pair_letter(spec.axis, 0);
    unsigned goal = spec.goal == REAS_TO_IDENTITY ? REAS_I : digit;
    if (sets_direction(spec) &&
        reas_pairs_anticommute(goal, letter) != must_anticommute(spec, frames))
        goal ^= reas_anticommuting_letter(letter);
    return (outcome){second_only(frames) | goal, reas_pair_letter(frames, 0) ^ goal};
}

static unsigned parity_goal(reas_rule_spec spec, unsigned frames) {
    return (unsigned)__builtin_parity(frames & spec.summed) ^ spec.inverted;
}

/* The choice's low bit negates the angle, and its high bit adds π. */
static outcome turn(reas_rule_spec spec, unsigned frames, unsigned digit) {
    const unsigned x = spec.goal == REAS_TO_PARITY ? parity_goal(spec, frames) : digit & 1;
    const unsigned adds_pi = x ^ (frames & REAS_X);
    return (outcome){adds_pi ? frames ^ spec.axis : frames,
                     reas_pairs_anticommute(frames, spec.axis) | adds_pi << 1};
}

/* The Z bit that an rz of a merged run leaves. */
static unsigned merged_z_bit(reas_rule_spec spec, unsigned frames, unsigned digit) {
    const unsigned x = frames & REAS_X, letter = reas_pair_letter(spec.axis, 0);
    const bool second = spec.kind == REAS_RULE_SECOND_RZ;
    if (spec.goal == REAS_TO_PARITY)
        return parity_goal(spec, frames);
    if (spec.kind == REAS_RULE_FIRST_RZ || spec.goal == REAS_TO_RANDOM)
        return digit & 1;
    if (spec.goal == REAS_TO_IDENTITY)
        return second ? x : 0;
    /* The X bit alone decides against Z; against X or Y the last Z bit can. */
    if (second != (letter == REAS_Z))
        return digit & 1;
    return must_anticommute(spec, frames) ^ (letter == REAS_X ? 0 : x);
}

static outcome apply(reas_rule_spec spec, unsigned frames, unsigned digit) {
    const bool anticommutes = reas_pairs_anticommute(frames, spec.axis);
    const unsigned turned = spec.half_turn ? frames ^ spec.axis : frames;
    switch ((reas_rule_kind)spec.kind) {
    case REAS_RULE_KEEP:
        return (outcome){frames, 0};
    case REAS_RULE_CLIFFORD: {
        const unsigned own = reas_gates[spec.gate].num_qubits == 1 ? 3 : 15;
        return (outcome){(frames & ~own) | (reas_gate_conjugate(spec.gate, frames & own) & own), 0};
    }
    case REAS_RULE_QUARTER:
        return (outcome){anticommutes ? turned ^ spec.axis : turned, 0};
    case REAS_RULE_ROTATE:
        return (outcome){frames, anticommutes};
    case REAS_RULE_POSITIVE:
        return (outcome){turned, 0};
    case REAS_RULE_READ:
        return (outcome){frames, reas_pair_letter(frames, 0)};
    case REAS_RULE_PAULI:
        return insert_pauli(spec, frames, digit);
    case REAS_RULE_TURN:
        return turn(spec, frames, digit);
    case REAS_RULE_INSERT:
        return (outcome){frames ^ digit, 0};
    default: {
        /* The choice's low bit negates the angle, and its high bit adds π. */
        const unsigned next =
            (frames & ~(unsigned)REAS_Z) | (merged_z_bit(spec, frames, digit) ? REAS_Z : 0);
        return (outcome){next, (frames & REAS_X) | (frames ^ next)};
    }
    }
}

reas_frame_rule reas_rule_tabulate(reas_rule_spec spec) {
    reas_frame_rule rule;
    for (unsigned input = 0; input < sizeof rule.entries; input++) {
        const outcome result = apply(spec, input & 15, input >> 4);
        rule.entries[input] = (uint8_t)(result.frames | result.choice << 4);
    }
    return rule;
}
