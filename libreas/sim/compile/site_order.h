/* Orders a subsystem's qubits along the sites of a matrix product state, so that its gates are
 * between neighbours where they can be. Devices seldom number a chain in order. */
#ifndef REAS_SIM_COMPILE_SITE_ORDER_H
#define REAS_SIM_COMPILE_SITE_ORDER_H

#include "sim/compile/partition.h"

/* Sets the subsystem's `site_order`, from its fused gates. */
reas_status reas_subsystem_order_sites(reas_subsystem *subsystem);

#endif
