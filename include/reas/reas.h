/** @file
 *  All of reas. base.h has the rules that every function follows.
 */
#ifndef REAS_REAS_H
#define REAS_REAS_H

#include "audit.h"
#include "base.h"
#include "batch.h"
#include "calibration.h"
#include "circuit.h"
#include "counts.h"
#include "diagnostics.h"
#include "estimate.h"
#include "experiment.h"
#include "gate.h"
#include "gate_set.h"
#include "job.h"
#include "learn.h"
#include "mitigate.h"
#include "noise.h"
#include "observables.h"
#include "pauli.h"
#include "plan.h"
#include "qasm.h"
#include "report.h"
#include "result.h"
#include "rpe.h"
#include "simulate.h"
#include "spt.h"
#include "target.h"
#include "twirl.h"

#endif
