/** @file
 *  From a circuit to the ideal values of its observables.
 */
#ifndef REAS_CPP_JOB_HPP
#define REAS_CPP_JOB_HPP

#include "learn.hpp"

namespace reas {

/** What a job does about stochastic noise; see job.h. */
enum class JobMethod : uint32_t {
    automatic = REAS_JOB_AUTO,
    suppress = REAS_JOB_SUPPRESS,
    fold = REAS_JOB_FOLD,
    inject = REAS_JOB_INJECT,
    cancel = REAS_JOB_CANCEL
};

inline std::string to_string(JobMethod method) {
    return detail::name(reas_job_method_name, method);
}

/** What a job has found. */
class Answer : public Owner<reas_answer, reas_answer_free> {
  public:
    /** The parts of the error bars, which add in squares. */
    struct ErrorSources {
        std::vector<double> fit, readout, calibration;
    };
    /** The observables as measured at one gain of the noise. */
    struct Point {
        double gain;
        std::vector<Estimate> mean;
    };
    using Owner::Owner;
    uint64_t size() const { return reas_answer_num_observables(get()); }
    std::vector<Estimate> mean() const {
        return detail::estimates(size(), reas_answer_mean, get());
    }
    ErrorSources error_sources() const {
        const std::vector<double> zeros(size());
        ErrorSources sources{zeros, zeros, zeros};
        check(reas_answer_error_sources(get(), sources.fit.data(), sources.readout.data(),
                                        sources.calibration.data(), size()));
        return sources;
    }
    std::vector<Point> points() const {
        std::vector<Point> points(reas_answer_num_gains(get()));
        for (uint32_t i = 0; i < points.size(); i++)
            points[i].mean =
                detail::estimates(size(), reas_answer_point, get(), i, &points[i].gain);
        return points;
    }
    std::string text() const { return detail::text(reas_answer_text, get()); }
    std::vector<Diagnostic> diagnostics() const {
        return detail::diagnostics(reas_answer_diagnostics, get());
    }
};

/** What a job may spend, and on which device. */
struct JobOptions {
    /** The most shots in all. Default: a million, unless there is a `precision`. */
    std::optional<uint64_t> budget;
    double precision = 0; /**< the largest error bar wanted, or 0 to spend the budget */
    JobMethod method = JobMethod::automatic;
    uint64_t seed = 0;
    TwirlOptions twirl; /**< the target, `positive`, `exempt`, and an earlier job's table */
    std::optional<LayerNoise> layer_noise; /**< an earlier job's model */
};

/** Calibrates, twirls, removes readout error and then the stochastic noise, in stages. */
class Job : public REAS_STORED(Job, reas_job) {
  public:
    struct Price {
        uint64_t shots, circuits;
        double seconds; /**< NaN without a target that has its repetition delay */
        double error;
    };
    /** The circuits of one stage, and the shots to run each for. */
    struct Request {
        Batch circuits;
        uint64_t shots;
        uint32_t stage;
    };
    using Stored::Stored;
    Job(const Circuit &circuit, const Observables &observables, const JobOptions &options = {})
        : Stored(make(reas_job_new_with_noise, circuit.get(), observables.get(),
                      options.twirl.get(),
                      options.layer_noise ? options.layer_noise->get() : nullptr,
                      options.budget.value_or(options.precision > 0 ? 0 : default_budget),
                      options.precision, detail::code(options.method), options.seed)) {}
    /** The forecast that was made before any shot. */
    Price price() const {
        Price price{};
        check(reas_job_price(get(), &price.shots, &price.circuits, &price.seconds, &price.error));
        return price;
    }
    std::string text() const { return detail::text(reas_job_text, get()); }
    std::vector<Diagnostic> diagnostics() const {
        return detail::diagnostics(reas_job_diagnostics, get());
    }
    uint64_t shots_spent() const { return reas_job_shots_spent(get()); }
    /** The table that it measured or was given, to use in another job. */
    std::optional<Calibration> calibration() const {
        const reas_calibration *table = reas_job_calibration(get());
        if (!table)
            return std::nullopt;
        return detail::made<Calibration, reas_calibration>(reas_calibration_copy, table);
    }
    /** The model of the noise that it learned or was given, to use in another job. */
    std::optional<LayerNoise> layer_noise() const {
        const reas_layer_noise *model = reas_job_layer_noise(get());
        if (!model)
            return std::nullopt;
        return detail::made<LayerNoise, reas_layer_noise>(reas_layer_noise_copy, model);
    }
    /** The one that it uses, which for `automatic` is the one that it chose. */
    JobMethod method() const { return static_cast<JobMethod>(reas_job_chosen_method(get())); }
    /** Before the first request, takes over the readout calibration of an `earlier` job. It does,
     *  and says so, if the terms are on the same qubits and that one is precise enough. */
    bool reuse_readout(const Job &earlier) {
        return detail::value<int32_t>(reas_job_reuse_readout, get(), earlier.get());
    }
    /** Takes over the counts in the file `checkpoint`, if there is one. */
    void resume(const std::string &checkpoint) {
        check(reas_job_resume(get(), detail::c_str(checkpoint)));
    }
    /** The stage that needs its counts, or none if the job is done. */
    std::optional<Request> next() {
        uint64_t shots = 0;
        check(reas_job_next_shots(get(), &shots));
        if (shots == 0)
            return std::nullopt;
        return Request{detail::made<Batch, reas_batch>(reas_job_next_batch, get()), shots,
                       reas_job_num_stages_done(get())};
    }
    void add(const Request &request, const Counts &counts) {
        check(reas_job_add(get(), request.stage, counts.get()));
    }
    /** The answer from the counts so far. */
    Answer answer() const { return detail::made<Answer, reas_answer>(reas_job_answer, get()); }
    /** Runs the remaining stages. `device(const Batch &, uint64_t shots)` gives their Counts. What
     *  it throws crosses no C frame, and the job keeps the stages before. With a `checkpoint` the
     *  job resumes from that file, and saves there after each stage. */
    template <typename Device> Answer run(Device &&device, const std::string &checkpoint = {}) {
        if (!checkpoint.empty())
            resume(checkpoint);
        while (const std::optional<Request> request = next()) {
            add(*request, device(request->circuits, request->shots));
            if (!checkpoint.empty())
                save(checkpoint);
        }
        return answer();
    }

  private:
    static constexpr uint64_t default_budget = 1000000;
};

/** The ideal value of each observable, from `device`; see Job::run(). Without a `checkpoint`, an
 *  exception loses the counts so far. */
template <typename Device>
Answer estimate(const Circuit &circuit, const Observables &observables, Device &&device,
                const JobOptions &options = {}, const std::string &checkpoint = {}) {
    return Job(circuit, observables, options).run(std::forward<Device>(device), checkpoint);
}

} // namespace reas

#endif
