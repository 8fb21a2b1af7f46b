/* The doubts that a simulation's circuit, noise and observables raise together. */
#ifndef REAS_SIM_INPUT_DOUBTS_H
#define REAS_SIM_INPUT_DOUBTS_H

#include "sim/simulation.h"

/* Adds them to the result. `source` is the circuit that the compiled program came from. */
reas_status reas_note_input_doubts(reas_simulation *s, const reas_circuit *source);

#endif
