/* The spin echoes of a circuit that its twirl undoes. An echo is two delays of a qubit with a half
 * turn between them, so that their phases cancel. A frame that is drawn there flips the qubit once
 * more in half the instances, and the phases add up instead. */
#ifndef REAS_TWIRL_ECHOES_H
#define REAS_TWIRL_ECHOES_H

#include "base/diagnostics.h"
#include "twirl/twirl.h"

reas_status reas_twirl_undoes_echo(const reas_twirl *twirl, bool *undoes);
reas_status reas_echo_doubts(const reas_twirl *twirl, reas_diagnostics *diagnostics);

#endif
