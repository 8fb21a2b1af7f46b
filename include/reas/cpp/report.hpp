/** @file
 *  What a twirl costs, what it gains, and whether it pays.
 */
#ifndef REAS_CPP_REPORT_HPP
#define REAS_CPP_REPORT_HPP

#include <cmath>
#include <optional>

#include "base.hpp"

namespace reas {

/** How the errors of an instance compare with those of the bare circuit. */
enum class Verdict : uint32_t {
    unknown = REAS_VERDICT_UNKNOWN,
    helps = REAS_VERDICT_HELPS,
    neutral = REAS_VERDICT_NEUTRAL,
    harms = REAS_VERDICT_HARMS
};

inline std::string to_string(Verdict verdict) {
    return detail::name(reas_verdict_name, verdict);
}

/** A twirl beside its bare circuit; see report.h. A figure that is not known is empty. */
struct Report {
    int64_t circuit_pulses, added_pulses;
    std::optional<double> circuit_seconds, instance_seconds;
    std::optional<double> own_errors, inserted_errors; /**< stochastic ones, in one shot */
    std::optional<double> circuit_coherent, instance_coherent;
    Verdict verdict;
    std::string text;
    std::vector<Diagnostic> diagnostics;
};

namespace detail {

inline Report report(const reas_report *handle) {
    const auto figure = [handle](reas_report_item item) {
        const double found = value<double>(reas_report_figure, handle, item);
        return std::isnan(found) ? std::nullopt : std::optional(found);
    };
    return {static_cast<int64_t>(figure(REAS_REPORT_CIRCUIT_PULSES).value_or(0)),
            static_cast<int64_t>(figure(REAS_REPORT_ADDED_PULSES).value_or(0)),
            figure(REAS_REPORT_CIRCUIT_SECONDS),
            figure(REAS_REPORT_INSTANCE_SECONDS),
            figure(REAS_REPORT_OWN_ERRORS),
            figure(REAS_REPORT_INSERTED_ERRORS),
            figure(REAS_REPORT_CIRCUIT_COHERENT),
            figure(REAS_REPORT_INSTANCE_COHERENT),
            static_cast<Verdict>(reas_report_verdict(handle)),
            text(reas_report_text, handle),
            diagnostics(reas_report_diagnostics, handle)};
}

inline Report report(const reas_twirl *twirl, const reas_target *target) {
    using Handle = Owner<reas_report, reas_report_free>;
    return report(made<Handle, reas_report>(reas_report_new, twirl, target).get());
}

} // namespace detail

} // namespace reas

#endif
