/* Compiling a virtual twirl. */
#ifndef REAS_TWIRL_VIRTUAL_EMIT_H
#define REAS_TWIRL_VIRTUAL_EMIT_H

#include "twirl/compiler.h"

/* Runs the passes, and adds the steps. `angles` has the value of each node, or is NULL. */
reas_status reas_compile_virtual(reas_compiler *compiler, const double *angles);

#endif
