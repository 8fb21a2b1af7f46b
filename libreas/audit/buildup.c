#include "audit/buildup.h"

#include <math.h>

#include "program/program.h"

/* A gate takes a pair of letters to `stays` times itself, plus `moves` times `image`. */
typedef struct {
    double stays, moves;
    unsigned image;
} fate;

typedef struct {
    fate of[REAS_NUM_PAIRS];
} fates;

/* A large angle is no more than a sure error. */
static double chance_of(double coefficient) {
    return fmin(coefficient * coefficient, 1);
}

/* The sign s with a b = s i (a xor b), for pairs that anticommute. */
static double sign_of_product(unsigned a, unsigned b) {
    static const unsigned follows[] = {[REAS_X] = REAS_Y, [REAS_Y] = REAS_Z, [REAS_Z] = REAS_X};
    const unsigned end = !reas_pairs_anticommute(reas_pair_letter(a, 0), reas_pair_letter(b, 0));
    return follows[reas_pair_letter(a, end)] == reas_pair_letter(b, end) ? 1 : -1;
}

static void find_fates(const reas_op *op, fates *found) {
    const bool is_rotation = reas_gate_is(op->gate, REAS_IS_ROTATION);
    const double cosine = is_rotation ? cos(op->angle) : 1, sine = is_rotation ? sin(op->angle) : 0;
    for (unsigned pair = 0; pair < REAS_NUM_PAIRS; pair++) {
        found->of[pair] = (fate){1, 0, pair};
        if (op->gate == REAS_GATE_NONE || pair >> 2 * reas_gates[op->gate].num_qubits)
            continue;
        const unsigned axis = reas_gates[op->gate].axis;
        if (is_rotation && reas_pairs_anticommute(axis, pair)) {
            found->of[pair] = (fate){cosine, sine * sign_of_product(axis, pair), axis ^ pair};
        } else if (reas_gate_is(op->gate, REAS_IS_CLIFFORD)) {
            const unsigned image = reas_gate_conjugate(op->gate, pair);
            found->of[pair] = (fate){0, image & REAS_MINUS ? -1 : 1, image % REAS_NUM_PAIRS};
        }
    }
}

/* The support on these places, as a new one if it was not known. */
static reas_status look_up(reas_buildup *buildup, uint32_t low, uint32_t high, uint32_t *number) {
    const reas_support fresh = {.places = {low, high}};
    REAS_TRY(reas_keys_add(&buildup->known, fresh.places, sizeof fresh.places, number));
    if (*number < buildup->supports.count)
        return REAS_OK;
    REAS_TRY(REAS_PUSH(buildup->supports, fresh));
    return REAS_NEW(buildup->supports.items[*number].coefficients, buildup->num_instances);
}

/* The same, in either order, and entered in the lists of both places. */
static reas_status find_support(reas_buildup *buildup, uint32_t first, uint32_t second,
                                uint32_t *number) {
    const uint32_t places[] = {REAS_MIN(first, second), REAS_MAX(first, second)};
    const size_t known = buildup->supports.count;
    REAS_TRY(look_up(buildup, places[0], places[1], number));
    for (unsigned end = 0; *number == known && first != second && end < 2; end++) {
        uint32_t head;
        REAS_TRY(look_up(buildup, places[end], places[end], &head));
        reas_support *supports = buildup->supports.items;
        supports[*number].next[end] = supports[head].next[0];
        supports[head].next[0] = *number + 1;
    }
    return REAS_OK;
}

/* The terms of a support that shares only its `side` with a gate, which has that qubit at `end`.
 * Returns what is settled. */
static double turn_one_side(double *coefficients, unsigned side, const fates *gate, unsigned end) {
    double turned[REAS_NUM_PAIRS] = {0}, settled = 0;
    for (unsigned pair = 1; pair < REAS_NUM_PAIRS; pair++) {
        if (coefficients[pair] == 0)
            continue;
        const unsigned letter = reas_pair_letter(pair, side);
        const fate *to = &gate->of[letter << 2 * end];
        const unsigned image = pair ^ (letter ^ reas_pair_letter(to->image, end)) << 2 * side;
        turned[pair] += to->stays * coefficients[pair];
        if (reas_pair_letter(to->image, !end) == REAS_I)
            turned[image] += to->moves * coefficients[pair];
        else
            settled += chance_of(to->moves * coefficients[pair]);
    }
    memcpy(coefficients, turned, sizeof turned);
    return settled;
}

/* Where the terms on a gate's own two qubits are kept. */
typedef struct {
    double *first, *second, *both;
    bool descending;
} own_terms;

static double *own_coefficient(const own_terms *terms, unsigned pair) {
    if (reas_pair_letter(pair, 1) == REAS_I)
        return &terms->first[pair];
    if (reas_pair_letter(pair, 0) == REAS_I)
        return &terms->second[reas_pair_letter(pair, 1)];
    return &terms->both[terms->descending ? reas_pair_swapped(pair) : pair];
}

static void turn_both_sides(const own_terms *terms, const fates *gate) {
    double turned[REAS_NUM_PAIRS] = {0};
    for (unsigned pair = 1; pair < REAS_NUM_PAIRS; pair++) {
        const double coefficient = *own_coefficient(terms, pair);
        turned[pair] += gate->of[pair].stays * coefficient;
        turned[gate->of[pair].image] += gate->of[pair].moves * coefficient;
    }
    for (unsigned pair = 1; pair < REAS_NUM_PAIRS; pair++)
        *own_coefficient(terms, pair) = turned[pair];
}

static double chance_in(const reas_buildup *buildup, const reas_support *support) {
    double chance = 0;
    for (unsigned instance = 0; instance < buildup->num_instances; instance++)
        for (unsigned pair = 1; pair < REAS_NUM_PAIRS; pair++)
            chance += chance_of(support->coefficients[instance][pair]);
    return chance;
}

/* A step on its way through the supports. */
typedef struct {
    const reas_op *op;
    const uint8_t *choices;
    fates gates[REAS_MAX_VARIANTS];
    uint32_t heads[2], both; /* the supports on its own qubits; the last only if it has two */
} passage;

static void pass_list(reas_buildup *buildup, const passage *step, unsigned end) {
    const bool is_pair = reas_gates[step->op->gate].num_qubits == 2;
    for (uint32_t link = step->heads[end] + 1; link;) {
        const uint32_t number = link - 1;
        reas_support *support = &buildup->supports.items[number];
        const unsigned side = support->places[0] != step->op->qubits[end];
        link = support->next[side];
        if (reas_gate_is(step->op->gate, REAS_IS_FENCE)) {
            buildup->settled += chance_in(buildup, support);
            memset(support->coefficients, 0,
                   buildup->num_instances * sizeof *support->coefficients);
        } else if (!is_pair || (number != step->heads[end] && number != step->both)) {
            for (unsigned i = 0; i < buildup->num_instances; i++)
                buildup->settled += turn_one_side(support->coefficients[i], side,
                                                  &step->gates[step->choices[i]], end);
        }
    }
}

reas_status reas_buildup_pass(reas_buildup *buildup, const reas_op *variants, unsigned num_variants,
                              const uint8_t *choices) {
    const reas_op *op = &variants[num_variants - 1];
    if (!reas_gate_is(op->gate, REAS_IS_UNITARY | REAS_IS_FENCE))
        return REAS_OK;
    const unsigned width = reas_gates[op->gate].num_qubits;
    passage step = {.op = op, .choices = choices};
    for (unsigned choice = 0; choice < num_variants; choice++)
        find_fates(&variants[choice], &step.gates[choice]);
    if (width == 2)
        REAS_TRY(find_support(buildup, op->qubits[0], op->qubits[1], &step.both));
    for (unsigned end = 0; end < width; end++) {
        REAS_TRY(find_support(buildup, op->qubits[end], op->qubits[end], &step.heads[end]));
        pass_list(buildup, &step, end);
    }
    const reas_support *supports = buildup->supports.items;
    for (unsigned i = 0; width == 2 && i < buildup->num_instances; i++) {
        const own_terms terms = {
            supports[step.heads[0]].coefficients[i], supports[step.heads[1]].coefficients[i],
            supports[step.both].coefficients[i], op->qubits[0] > op->qubits[1]};
        turn_both_sides(&terms, &step.gates[choices[i]]);
    }
    return REAS_OK;
}

reas_status reas_buildup_add(reas_buildup *buildup, const reas_factor *factors, size_t count,
                             const double *weights, const uint8_t *choices) {
    if (count > 2) {
        for (unsigned i = 0; i < buildup->num_instances; i++)
            buildup->settled += chance_of(weights[choices[i]]);
        return REAS_OK;
    }
    const reas_factor first = factors[0], last = factors[count - 1];
    const unsigned pair = reas_pair(first.letter, count == 2 ? last.letter : REAS_I);
    uint32_t number;
    REAS_TRY(find_support(buildup, first.qubit, last.qubit, &number));
    const unsigned ascending = first.qubit > last.qubit ? reas_pair_swapped(pair) : pair;
    for (unsigned i = 0; i < buildup->num_instances; i++)
        buildup->supports.items[number].coefficients[i][ascending] += weights[choices[i]];
    return REAS_OK;
}

double reas_buildup_total(const reas_buildup *buildup) {
    double total = buildup->settled;
    for (size_t i = 0; i < buildup->supports.count; i++)
        total += chance_in(buildup, &buildup->supports.items[i]);
    return total / buildup->num_instances;
}

void reas_buildup_release(reas_buildup *buildup) {
    for (size_t i = 0; i < buildup->supports.count; i++)
        free(buildup->supports.items[i].coefficients);
    free(buildup->supports.items);
    reas_keys_release(&buildup->known);
}
