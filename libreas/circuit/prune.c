#include "circuit/prune.h"

void reas_drop_parameters(reas_circuit *circuit) {
    reas_keys_release(&circuit->parameter_names);
    circuit->nodes.count = 0;
}

reas_status reas_drop_clbits(reas_circuit *circuit) {
    reas_keys names = {0};
    for (uint32_t i = 0, number; i < circuit->registers.count; i++) {
        const char *name = reas_keys_at(&circuit->register_names, i);
        if (circuit->registers.items[i].classical)
            continue;
        const reas_status status = reas_keys_add(&names, name, strlen(name), &number);
        if (status != REAS_OK) {
            reas_keys_release(&names);
            return status;
        }
        circuit->registers.items[number] = circuit->registers.items[i];
    }
    reas_keys_release(&circuit->register_names);
    circuit->register_names = names;
    circuit->registers.count = reas_keys_count(&names);
    circuit->classical_registers.count = 0;
    circuit->num_clbits = 0;
    circuit->conditions.count = 0;
    return REAS_OK;
}
