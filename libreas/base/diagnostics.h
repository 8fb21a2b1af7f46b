/* Voicing a doubt. */
#ifndef REAS_BASE_DIAGNOSTICS_H
#define REAS_BASE_DIAGNOSTICS_H

#include "base/text.h"
#include "reas/diagnostics.h"

typedef struct reas_diagnostic {
    uint32_t code;
    char *place, *cause, *remedy;
} reas_diagnostic;

/* All zeros is empty. */
struct reas_diagnostics {
    REAS_VECTOR(reas_diagnostic) list;
};

/* Copies the texts in, unless the list has the same doubt already. */
reas_status reas_diagnose(reas_diagnostics *diagnostics, uint32_t code, const char *place,
                          const char *cause, const char *remedy);
reas_status reas_diagnostics_append(reas_diagnostics *diagnostics, const reas_diagnostics *more);
void reas_diagnostics_release(reas_diagnostics *diagnostics);
/* The end of a public function that filled `diagnostics`: unless `status` is an error, moves them
 * to a new handle. Always releases them. */
reas_status reas_diagnostics_hand_out(reas_status status, reas_diagnostics *diagnostics,
                                      reas_diagnostics **out);

/* The places that one doubt is about. It keeps the first few and counts the rest, so that a wide
 * device gives one message. All zeros is empty. */
typedef struct reas_doubt_places {
    reas_text text;
    size_t count;
    size_t most; /* to name, or 0 for a few */
} reas_doubt_places;

/* Counts a place, and gives the text to name it in; NULL once there are enough. */
reas_text *reas_doubt_next_place(reas_doubt_places *places);
void reas_doubt_add_place(reas_doubt_places *places, const char *format, ...) REAS_PRINTF(2);
/* If there is any place, adds the doubt, with a cause as for printf(). Always releases the places,
 * and passes on a `status` that is an error, so that calls can follow each other. */
reas_status reas_doubt_voice(reas_status status, reas_diagnostics *diagnostics, uint32_t code,
                             reas_doubt_places *places, const char *remedy, const char *cause, ...)
    REAS_PRINTF(6);

#endif
