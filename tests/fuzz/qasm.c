/* Reads, twirls, writes and reads again. */
#include <string.h>

#include "fuzz/fuzz.h"

static void expect_text_reads_back(const reas_twirl *twirl) {
    reas_circuit *instance = NULL, *again = NULL;
    if (reas_twirl_instance(twirl, 0, &instance) != REAS_OK)
        return;
    const uint32_t version = reas_circuit_qasm_version(instance);
    uint64_t length = 0;
    if (reas_twirl_qasm(twirl, 0, version, NULL, 0, &length) == REAS_OK) {
        char *text = malloc(length + 1);
        LAW(reas_twirl_qasm(twirl, 0, version, text, length + 1, &length) == REAS_OK);
        const reas_status status = reas_circuit_from_qasm(text, length, &again);
        /* A negated angle is one level deeper than its source. */
        LAW(status == REAS_OK || status == REAS_ERROR_LIMIT);
        /* That measurement is read with a reset after it. */
        LAW(!again || strstr(text, "measure_reset") ||
            reas_circuit_num_operations(again) == reas_circuit_num_operations(instance));
        free(text);
    }
    reas_circuit_free(instance);
    reas_circuit_free(again);
}

static void expect_dialect_reads_back(const reas_circuit *circuit, const char *dialect) {
    static char text[1 << 20];
    uint64_t length = 0;
    reas_circuit *again = NULL;
    if (reas_circuit_to_dialect(circuit, dialect, 0, text, sizeof text, &length) != REAS_OK)
        return;
    const reas_status status = reas_circuit_from_qasm(text, length, &again);
    LAW(status == REAS_OK || status == REAS_ERROR_LIMIT);
    reas_circuit_free(again);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    reas_circuit *circuit = NULL;
    if (reas_circuit_from_qasm((const char *)bytes, size, &circuit) != REAS_OK)
        return 0;
    const char *const dialects[] = {"braket", "braket-verbatim", "braket-ionq", "tket"};
    const reas_gate positive[] = {REAS_GATE_RZZ, REAS_GATE_RX};
    reas_twirl_options *options = NULL;
    reas_twirl *twirl = NULL;
    reas_plan *plan = NULL;
    reas_twirl_options_new(&options);
    reas_twirl_options_set_merge(options, size % 3 == 1);
    reas_twirl_options_set_spt(options, size % 3 == 2);
    reas_twirl_options_set_readout(options, size % 2);
    reas_twirl_options_set_idle(options, size % 5);
    reas_twirl_options_set_block(options, 1 + size % 4);
    reas_twirl_options_set_positive(options, positive, size % 7 < 2 ? 2 : 0);
    if (is_small(circuit) && reas_twirl_new(circuit, options, size, &twirl) == REAS_OK) {
        expect_text_reads_back(twirl);
        expect_dialect_reads_back(circuit, dialects[size % 4]);
        LAW(reas_plan_new(circuit, options, NULL, size, &plan) == REAS_OK);
    }
    reas_plan_free(plan);
    reas_twirl_free(twirl);
    reas_twirl_options_free(options);
    reas_circuit_free(circuit);
    return 0;
}
