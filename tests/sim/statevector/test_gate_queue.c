/* The stages of a state that is too large to simulate in a test. */
#include "sim/statevector/gate_queue.h"
#include "sim/statevector/kernels/dispatch.h"
#include "sim/statevector/statevector.h"
#include "support/simulation.h"

enum { GATES = 400 };

/* Gate number k is known by its first entry, which is k + 1. Every third is diagonal. */
static void fill(reas_gate_queue *queue, uint32_t n, uint64_t *masks) {
    reas_random random = test_random(n);
    for (size_t k = 0; k < GATES; k++) {
        const uint32_t first = test_below(&random, n);
        const uint32_t second = (first + 1 + test_below(&random, n - 1)) % n;
        const reas_support support = {.qubits = {REAS_MIN(first, second), REAS_MAX(first, second)},
                                      .width = 2};
        const reas_complex matrix[16] = {(double)k + 1, k % 3 != 0};
        EXPECT_OK(
            reas_gate_queue_add(queue, reas_kernels_find(REAS_VECTORS_BEST), &support, matrix));
        masks[k] = reas_support_mask(&support);
    }
}

static void expect_turn(size_t k, const uint64_t *masks, const bool *done) {
    EXPECT(!done[k], "gate %zu runs twice", k);
    for (size_t earlier = 0; earlier < k; earlier++) {
        const bool commute = !(masks[earlier] & masks[k]) || (earlier % 3 == 0 && k % 3 == 0);
        EXPECT(commute || done[earlier], "gate %zu overtakes gate %zu", k, earlier);
    }
}

TEST(stages_run_each_gate_once_in_order_and_within_their_block) {
    for (uint32_t n = 15; n <= 33; n += 3) {
        reas_gate_queue queue = {0};
        uint64_t masks[GATES], touched = 0;
        bool done[GATES] = {0};
        size_t count = 0;
        fill(&queue, n, masks);
        const int block_qubits = (int)reas_block_qubits(n);
        while (queue.waiting.count) {
            EXPECT_OK(reas_gate_queue_take_stage(&queue, touched, block_qubits));
            EXPECT(queue.stage.count > 0, "a stage is empty");
            EXPECT(__builtin_popcountll(queue.stage_qubits) == block_qubits &&
                       queue.stage_qubits >> n == 0 && queue.stage_qubits % 64 == 63,
                   "the block has the wrong qubits");
            for (size_t i = 0; i < queue.stage.count; i++, count++) {
                const size_t k =
                    (size_t)creal(queue.entries.items[queue.stage.items[i].matrix]) - 1;
                expect_turn(k, masks, done);
                done[k] = true;
                const uint64_t mixed = k % 3 ? masks[k] : 0;
                EXPECT(!(mixed & ~queue.stage_qubits), "gate %zu is outside its block", k);
                touched |= mixed;
            }
        }
        EXPECT(count == GATES, "%zu gates ran", count);
        reas_gate_queue_release(&queue);
    }
}
