/** @file
 *  Extrapolating to zero noise on its own.
 */
#ifndef REAS_CPP_MITIGATE_HPP
#define REAS_CPP_MITIGATE_HPP

#include "twirl.hpp"

namespace reas {

/** How many times the noise of `twirl` that of `folded` is. */
inline double noise_gain(const Twirl &twirl, const Twirl &folded) {
    double gain = 0;
    check(reas_twirl_gain(twirl.get(), folded.get(), &gain));
    return gain;
}

/** Each observable at a gain of 0. `runs` has, for each gain, the estimate of every observable.
 *  `bounds` has one for each observable, or is empty for Pauli strings. */
inline std::vector<Estimate> extrapolate(const std::vector<double> &gains,
                                         const std::vector<std::vector<Estimate>> &runs,
                                         std::vector<double> bounds = {}) {
    const size_t count = runs.empty() ? 0 : runs[0].size();
    if (bounds.empty())
        bounds.assign(count, 1);
    if (runs.size() != gains.size() || bounds.size() != count)
        throw Error(REAS_ERROR_ARGUMENT,
                    "give a run for each gain, and a bound for each observable");
    std::vector<double> means(count * runs.size()), errors(means.size());
    for (size_t gain = 0; gain < runs.size(); gain++) {
        if (runs[gain].size() != count)
            throw Error(REAS_ERROR_ARGUMENT, "the runs differ in their number of observables");
        for (size_t i = 0; i < count; i++) {
            means[i * runs.size() + gain] = runs[gain][i].value;
            errors[i * runs.size() + gain] = runs[gain][i].error;
        }
    }
    return detail::estimates(count, [&](double *values, double *bars, uint64_t) {
        return reas_extrapolate(gains.data(), detail::size32(gains), means.data(), errors.data(),
                                bounds.data(), count, values, bars);
    });
}

} // namespace reas

#endif
