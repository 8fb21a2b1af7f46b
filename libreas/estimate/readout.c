#include "estimate/readout.h"

#include <stdio.h>

reas_status reas_add_readout_register(reas_circuit *circuit, uint32_t size) {
    char name[32] = "meas";
    for (unsigned i = 1;
         reas_keys_find(&circuit->register_names, name, strlen(name)) != REAS_NO_KEY; i++)
        snprintf(name, sizeof name, "meas%u", i);
    return size ? reas_circuit_declare_register(circuit, name, strlen(name), true, size) : REAS_OK;
}
