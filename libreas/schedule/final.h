/* Which measurements are final. */
#ifndef REAS_SCHEDULE_FINAL_H
#define REAS_SCHEDULE_FINAL_H

#include "schedule/sequence.h"

/* Where an operation stands to the end of its circuit. */
typedef enum reas_finality {
    REAS_MID_CIRCUIT,
    /* An unconditioned measurement whose qubit and bit nothing uses afterwards, or a delay after
     * one. These may be moved to the end, and a readout twirl may flip them. */
    REAS_FINAL,
    /* A measurement that would be final, but that the circuit ends by measuring its qubit again or
     * overwriting its bit. It is not final, yet it comes after the state that the user prepared. */
    REAS_REPEATED
} reas_finality;

/* Gives each position's reas_finality in `*finality`, which the caller frees. */
reas_status reas_find_final_measurements(const reas_sequence *sequence, uint8_t **finality);

#endif
