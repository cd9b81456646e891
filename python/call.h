#pragma once

#include "loosen/loosen.h"
#include "output/comparison.h"
#include "pipeline/compare_plans.h"

namespace loosen::python {

using pipeline::LazySource;

/// All that one call of a command needs. It refers to no Python object.
struct Call {
  std::string command;
  LazySource domain;
  LazySource problem;
  /// Only `compare` takes more than one.
  std::vector<LazySource> plans;
  /// These name the side files, which follow.
  pipeline::GivenOptions given;
  std::optional<LazySource> durations;
  std::vector<LazySource> non_concurrent;
  std::vector<LazySource> constraints;
  /// The caller has a function for durations.
  bool asks_durations = false;
  bool reports_progress = false;
  /// For `dispatch`.
  bool keeps_journal = false;
};

struct Compared {
  output::Comparison table;
  /// As the runs of `table`, plan after plan.
  std::vector<Trial> trials;
};

using Outcome = std::variant<Result, Validation, States, Compared, Supervisor, Risk>;

/// With the side files read. Throws what the library throws, as `run` does.
[[nodiscard]] Options options_of(const Call& call);
[[nodiscard]] Outcome run(const Call& call, const Options& options);

}  // namespace loosen::python
