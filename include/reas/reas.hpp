/** @file
 *  reas for C++17: move-only owners of the C handles, which throw reas::Error.
 *
 *  Each class mirrors the C type of its name, whose header has the details. For a C function that
 *  has no method, pass `get()` and wrap the call in reas::check().
 */
#ifndef REAS_REAS_HPP
#define REAS_REAS_HPP

#include "cpp/audit.hpp"
#include "cpp/base.hpp"
#include "cpp/batch.hpp"
#include "cpp/calibration.hpp"
#include "cpp/circuit.hpp"
#include "cpp/counts.hpp"
#include "cpp/estimate.hpp"
#include "cpp/experiment.hpp"
#include "cpp/gate.hpp"
#include "cpp/job.hpp"
#include "cpp/learn.hpp"
#include "cpp/mitigate.hpp"
#include "cpp/noise.hpp"
#include "cpp/pauli.hpp"
#include "cpp/plan.hpp"
#include "cpp/report.hpp"
#include "cpp/result.hpp"
#include "cpp/rpe.hpp"
#include "cpp/simulate.hpp"
#include "cpp/target.hpp"
#include "cpp/twirl.hpp"

#undef REAS_STORED

#endif
