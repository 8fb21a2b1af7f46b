/* The shots of many instances, as those of one circuit. */
#include "estimate/counts.h"
#include "reas/estimate.h"
#include "twirl/twirl.h"

/* Every shot's outcome, by its place among all. */
static void list_shots(const reas_counts *decoded, const uint64_t **outcomes) {
    for (uint64_t circuit = 0; circuit < decoded->num_circuits; circuit++) {
        const reas_histogram *rows = &decoded->circuits[circuit];
        for (size_t row = 0; row < rows->shots.count; row++)
            for (uint64_t shot = 0; shot < rows->shots.items[row]; shot++)
                *outcomes++ = rows->outcomes.items + row * decoded->words;
    }
}

static reas_status draw_shots(const reas_counts *decoded, uint64_t seed, uint64_t shots,
                              reas_counts *pooled) {
    uint64_t total = 0;
    for (uint64_t circuit = 0; circuit < decoded->num_circuits; circuit++)
        total += REAS_MIN(decoded->circuits[circuit].total, REAS_MAX_POOLED_SHOTS + 1 - total);
    if (total > REAS_MAX_POOLED_SHOTS)
        return REAS_FAIL(REAS_ERROR_LIMIT, "the counts pass the limit of 2^27 shots to pool");
    if (shots > total)
        return REAS_INVALID("the counts have %" PRIu64 " shots, fewer than the %" PRIu64 " wanted",
                            total, shots);
    const uint64_t **outcomes = (const uint64_t **)reas_allocate(total, sizeof(uint64_t *));
    if (!outcomes)
        return REAS_OUT_OF_MEMORY();
    list_shots(decoded, outcomes);
    reas_random random = reas_random_stream(seed, REAS_FOR_POOLING, 0, 0);
    reas_status status = REAS_OK;
    for (uint64_t left = total; status == REAS_OK && left > total - shots; left--) {
        const uint64_t drawn = reas_random_word(&random) % left;
        status = reas_counts_add_rows(pooled, 0, outcomes[drawn], NULL, 1);
        outcomes[drawn] = outcomes[left - 1];
    }
    free((void *)outcomes);
    return status;
}

reas_status reas_twirl_pool(const reas_twirl *twirl, const reas_counts *counts, uint64_t shots,
                            reas_counts **out) {
    REAS_REQUIRE(out);
    reas_counts *decoded = NULL, *pooled = NULL;
    REAS_TRY(reas_twirl_decode(twirl, 0, counts, &decoded));
    reas_status status = reas_counts_new(decoded->num_clbits, 1, &pooled);
    if (status == REAS_OK)
        status = draw_shots(decoded, twirl->program.seed, shots, pooled);
    reas_counts_free(decoded);
    return REAS_HAND_OUT(status, pooled, out, reas_counts_free);
}
