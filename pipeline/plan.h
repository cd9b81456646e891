#pragma once

#include "loosen/pipeline/options.h"
#include "loosen/postprocess/methods.h"

namespace loosen {

namespace grounding {
struct InputPlan;
}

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
  [[nodiscard]] bool suits(const Method& method) const;

  /// The plan without the steps that its goal does not need. Its results list those.
  [[nodiscard]] Plan pruned(const Options& options = {}) const;

  /// Prunes if `options` say so, runs the method, and checks the result. Throws NoSchedule or
  /// NotApplicable.
  [[nodiscard]] Result run(const Method& method, const Options& options = {}) const;

  /// Whether `reorder` is worth a run: the makespan of a checked result that is well below
  /// `to_beat`, if a quick try finds one. With no time to search, it tries only the method "kk".
  [[nodiscard]] std::optional<Time> much_shorter_makespan(Time to_beat, Seconds search_time) const;

 private:
  explicit Plan(grounding::InputPlan input);

  std::shared_ptr<const grounding::InputPlan> input_;
};

}  // namespace loosen
