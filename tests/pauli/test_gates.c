#include "support/twirling.h"

static reas_op sample_op(reas_gate gate) {
    return reas_op_gate(gate, 0, reas_gates[gate].num_qubits == 2,
                        reas_gate_is_rotation(gate) ? 0.77 : 0);
}

TEST(matrices_match_the_textbook_pauli_sums) {
    for (reas_gate gate = 0; gate < REAS_NUM_GATES; gate++) {
        if (!reas_gate_is(gate, REAS_IS_UNITARY))
            continue;
        const reas_op op = sample_op(gate);
        const unsigned size = 1U << reas_gate_num_qubits(gate);
        double complex matrix[16];
        reas_gate_matrix(gate, op.angle, matrix);
        for (unsigned column = 0; column < size; column++) {
            double complex state[4] = {0};
            state[column] = 1;
            dense_apply(state, 2, &op);
            for (unsigned row = 0; row < size; row++)
                EXPECT_NEAR(cabs(matrix[row * size + column] - state[row]), 0, 1e-15);
        }
    }
}

TEST(each_pauli_image_matches_the_matrix) {
    for (reas_gate gate = 0; gate < REAS_NUM_GATES; gate++)
        for (unsigned pair = 0;
             reas_gate_is(gate, REAS_IS_CLIFFORD) && pair < 1U << 2 * reas_gate_num_qubits(gate);
             pair++) {
            const unsigned image = reas_gate_conjugate(gate, pair);
            const reas_op op = sample_op(gate);
            double complex left[4] = {1, 2 * I, -0.3, 0.7 + I}, right[4];
            memcpy(right, left, sizeof left);
            dense_apply_pauli(left, 2, (char[]){"IXZY"[pair & 3], "IXZY"[pair >> 2]});
            dense_apply(left, 2, &op);
            dense_apply(right, 2, &op);
            dense_apply_pauli(right, 2, (char[]){"IXZY"[image & 3], "IXZY"[image >> 2 & 3]});
            for (unsigned i = 0; i < 4; i++)
                EXPECT_NEAR(cabs(left[i] - (image & REAS_MINUS ? -right[i] : right[i])), 0, 1e-14);
        }
}

/* Whether two lists of gates on two qubits are equal up to a phase. */
static bool act_alike(const reas_op *left, size_t num_left, const reas_op *right,
                      size_t num_right) {
    double complex a[4] = {1, 2 * I, -0.3, 0.7 + I}, b[4];
    memcpy(b, a, sizeof a);
    for (size_t i = 0; i < num_left; i++)
        dense_apply(a, 2, &left[i]);
    for (size_t i = 0; i < num_right; i++)
        dense_apply(b, 2, &right[i]);
    return dense_distance(a, b, 4) < 1e-14;
}

static bool commute(reas_op a, reas_op b) {
    return act_alike((reas_op[]){a, b}, 2, (reas_op[]){b, a}, 2);
}

TEST(flags_and_inverses_match_the_matrix) {
    for (reas_gate gate = 0; gate < REAS_NUM_GATES; gate++) {
        const reas_gate_info *info = &reas_gates[gate];
        const unsigned classes = REAS_IS_UNITARY | REAS_IS_IDLE | REAS_IS_FENCE;
        ck_assert_int_eq(__builtin_popcount(info->flags & classes), 1);
        if (!reas_gate_is(gate, REAS_IS_UNITARY))
            continue;
        const reas_op op = sample_op(gate), reversed = reas_op_gate(gate, 1, 0, op.angle);
        const bool diagonal = commute(op, reas_op_gate(REAS_GATE_RZ, 0, 0, 0.3)) &&
                              commute(op, reas_op_gate(REAS_GATE_RZ, 1, 0, 0.3));
        ck_assert_int_eq(reas_gate_is(gate, REAS_IS_DIAGONAL), diagonal);
        ck_assert_int_eq(reas_gate_is(gate, REAS_IS_VIRTUAL),
                         diagonal && info->num_qubits == 1 && gate != REAS_GATE_ID);
        ck_assert_int_eq(reas_gate_is(gate, REAS_IS_SYMMETRIC),
                         info->num_qubits == 2 && act_alike(&op, 1, &reversed, 1));
        if (reas_gate_is(gate, REAS_IS_CLIFFORD) && gate != REAS_GATE_ISWAP)
            ck_assert(act_alike((reas_op[]){op, sample_op(info->inverse)}, 2, NULL, 0));
    }
}

TEST(axes_match_the_matrix) {
    for (reas_gate gate = 0; gate < REAS_NUM_GATES; gate++) {
        const reas_gate_info *info = &reas_gates[gate];
        const reas_op op = sample_op(gate);
        if (reas_gate_is(gate, REAS_IS_ROTATION))
            ck_assert_uint_eq(reas_rotation_gate(info->axis), gate);
        if (reas_gate_is(gate, REAS_IS_PAULI | REAS_IS_PAULI_ROOT)) {
            const reas_op turn =
                reas_op_gate(reas_rotation_gate(info->axis), 0, 0, info->quarter_turns * M_PI / 2);
            ck_assert(act_alike(&op, 1, &turn, 1));
        }
        if (reas_gate_is(gate, REAS_IS_CONTROLLED_PAULI)) {
            ck_assert_uint_eq(reas_controlled_pauli_gate(reas_pair_letter(info->axis, 1)), gate);
            ck_assert(commute(op, reas_op_gate(reas_rotation_gate(info->axis), 0, 1, 0.3)));
        }
    }
}

TEST(names_and_codes_agree) {
    for (reas_gate gate = 0, found; gate < REAS_NUM_GATES; gate++) {
        EXPECT_OK(reas_gate_from_name(reas_gate_name(gate), &found));
        ck_assert_uint_eq(found, gate);
    }
    reas_gate gate;
    EXPECT_ERROR(reas_gate_from_name("rzq", &gate), REAS_ERROR_ARGUMENT, "`rzq`");
    ck_assert_ptr_null(reas_gate_name(REAS_NUM_GATES));
}
