/* Compiling a twirl that changes frames between layers of the circuit. */
#ifndef REAS_TWIRL_LAYERED_H
#define REAS_TWIRL_LAYERED_H

#include "twirl/compiler.h"

reas_status reas_compile_layered(reas_compiler *compiler);

#endif
