/* One-qubit gates, made of the pulses that the device has and of phases. */
#ifndef REAS_TWIRL_VIRTUAL_NATIVE_H
#define REAS_TWIRL_VIRTUAL_NATIVE_H

#include "twirl/virtual/pulses.h"

/* Where pulses are written, and whose they are. */
typedef struct reas_pulse_writer {
    const reas_pulses *pulses;
    reas_pulse_list *list;
    reas_pulse_origin origin;
} reas_pulse_writer;

/* Appends `op` as it is, or refuses it if the target lacks it. */
reas_status reas_write_pulse(reas_pulse_writer writer, reas_op op);
/* Appends any unitary on one qubit, with as few pulses as it can. */
reas_status reas_write_one_qubit_gate(reas_pulse_writer writer, const reas_op *op);
/* Appends pulses that do nothing, and after which x can be chosen. */
reas_status reas_write_redraw(reas_pulse_writer writer, uint16_t qubit);
/* Finds one pulse that flips the qubit. */
bool reas_find_half_turn(const reas_pulses *pulses, uint16_t qubit, reas_op *op);

#endif
