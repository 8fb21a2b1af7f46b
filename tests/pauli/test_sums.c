#include "pauli/sum.h"
#include "support/dense.h"
#include "support/test.h"

enum { WIDTH = 300 };

TEST(a_string_keeps_its_letters_in_whatever_order_they_come) {
    reas_random random = test_random(1);
    reas_pauli_sum sum = {0};
    for (size_t term = 0; term < 200; term++) {
        uint8_t letters[WIDTH] = {0};
        size_t count = 0;
        EXPECT_OK(reas_sum_start_term(&sum, (double)term));
        for (uint32_t draws = test_below(&random, 12); draws > 0; draws--) {
            const reas_factor factor = {test_below(&random, WIDTH), test_below(&random, 4)};
            if (letters[factor.qubit] != REAS_I)
                continue;
            letters[factor.qubit] = (uint8_t)factor.letter;
            count += factor.letter != REAS_I;
            EXPECT_OK(reas_sum_multiply_last(&sum, factor));
        }
        const reas_pauli_view string = reas_sum_string(&sum, term);
        ck_assert_uint_eq(reas_view_num_factors(string), count);
        reas_factor_walk walk = reas_walk_factors(string);
        for (uint32_t qubit = 0; qubit < WIDTH; qubit++) {
            EXPECT(reas_view_letter(string, qubit) == letters[qubit], "qubit %u", qubit);
            if (letters[qubit] != REAS_I)
                EXPECT(reas_next_factor(&walk) && walk.factor.qubit == qubit &&
                           walk.factor.letter == letters[qubit],
                       "the walk misses qubit %u", qubit);
        }
        ck_assert(!reas_next_factor(&walk));
    }
    reas_sum_release(&sum);
}

TEST(a_matrix_splits_into_the_strings_that_made_it) {
    const uint32_t qubits[] = {200, 3};
    reas_complex matrix[16];
    for (unsigned column = 0; column < 4; column++) {
        double complex first[4] = {0}, second[4] = {0};
        first[column] = second[column] = 1;
        dense_apply_pauli(first, 2, "YZ");
        dense_apply_pauli(second, 2, "IX");
        for (unsigned row = 0; row < 4; row++)
            matrix[4 * row + column] = 0.5 * first[row] - 2 * second[row];
    }
    reas_pauli_sum sum = {0};
    EXPECT_OK(reas_sum_add_matrix(&sum, matrix, qubits, 2, 1e-12));
    reas_text text = {0};
    reas_complex again[16] = {0};
    for (size_t term = 0; term < sum.terms.count; term++) {
        reas_text_format(&text, "%+g ", reas_sum_weight(&sum, term));
        reas_view_write(reas_sum_string(&sum, term), &text);
        reas_sum_to_matrix(&sum, term, qubits, 2, again);
    }
    ck_assert_str_eq(text.items, "+0.5 Z3 Y200-2 X3");
    for (unsigned i = 0; i < 16; i++)
        EXPECT_NEAR(cabs(again[i] - matrix[i]), 0, 1e-15);
    reas_text_release(&text);
    reas_sum_release(&sum);
}
