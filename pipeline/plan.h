#pragma once

#include "pipeline/options.h"
#include "postprocess/methods.h"

namespace loosen {

namespace grounding {
struct InputPlan;
struct ParsedInput;
}  // namespace grounding

/// A valid plan, classical or temporal, that is ready for any method. Load one to run several
/// methods on it.
///
/// It owns its data, and is cheap to copy. Its copies and pruned plans share one ground task, so
/// only one thread at a time may call any of them. Plans that were loaded apart share nothing.
class Plan {
 public:
  /// Takes the durations, constraints and epsilon from `options`, for good.
  /// Throws InvalidPlan, LimitExceeded, parser::InputError or parser::Unsupported.
  [[nodiscard]] static Plan load(const Inputs& inputs, const Options& options = {});

  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] bool is_temporal() const;
  /// How it was written, such as "Fast Downward log".
  [[nodiscard]] const std::string& format() const;
  /// The problem has a `:metric`, and that has a value for this plan.
  [[nodiscard]] bool has_metric() const;
  [[nodiscard]] bool suits(const Method& method) const;

  /// The plan without the steps that its goal does not need. Its results list those.
  [[nodiscard]] Plan pruned(const Options& options = {}) const;

  /// Prunes if `options` say so, runs the method, and checks the result. Throws NoSchedule or
  /// NotApplicable.
  [[nodiscard]] Result run(const Method& method, const Options& options = {}) const;

  /// `load` and `run` in one, within one time limit and in far less memory: the texts are freed
  /// once they are parsed, and the plan before the result is described, unless `on_loaded` keeps a
  /// copy.
  [[nodiscard]] static Result load_and_run(Inputs inputs, const Method& method,
                                           Options options = {});
  /// The same, but it runs `if_metric` instead if the plan `has_metric`.
  [[nodiscard]] static Result load_and_run(Inputs inputs, const Method& method,
                                           const Method& if_metric, Options options);

  /// Whether `reorder` is worth a run: the makespan of a checked result that is well below
  /// `to_beat`, if a quick try finds one. With no time to search, it tries only the method "kk".
  [[nodiscard]] std::optional<Time> much_shorter_makespan(Time to_beat, Seconds search_time) const;
  /// False if the plan is so large that `much_shorter_makespan` does not try.
  [[nodiscard]] bool allows_quick_try() const;

  /// For the library's own stages.
  [[nodiscard]] const grounding::InputPlan& input() const { return *input_; }

 private:
  explicit Plan(grounding::InputPlan input);

  /// `started` is when the parsing began.
  [[nodiscard]] static Plan from_parsed(grounding::ParsedInput parsed,
                                        grounding::LoadOptions loading, const Options& options,
                                        SearchOptions::Clock::time_point started);
  /// The plan is of no use afterwards.
  [[nodiscard]] Result run_and_release(const Method& method, const Options& options);

  std::shared_ptr<const grounding::InputPlan> input_;
};

}  // namespace loosen
