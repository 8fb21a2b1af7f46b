/* The circuits of a learning plan. Site s is measured into bit s. */
#ifndef REAS_LEARN_ECHOES_H
#define REAS_LEARN_ECHOES_H

#include "learn/plan.h"

reas_status reas_learning_twirl(const reas_learning_plan *plan, uint64_t group, reas_twirl **out);

#endif
