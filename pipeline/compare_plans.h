#pragma once

#include "core/statement.h"
#include "core/trial.h"
#include "pipeline/option_table.h"

namespace loosen::pipeline {

/// A text, or a file that has yet to be read.
struct LazySource {
  /// Without a text, this is the path.
  std::string name;
  std::optional<std::string> text;

  [[nodiscard]] Source read() const { return text ? Source(name, *text) : Source::read(name); }
};

using OnTrials = std::function<void(const std::string& plan, std::vector<Trial>)>;

/// Runs `compare` on each plan, and hands over its trials at once, so that the results of all need
/// not be held. A plan that cannot be loaded has one trial. Returns how the runs were made.
///
/// Throws the first failure if nothing has a result, or if the options are strict.
[[nodiscard]] Setup compare_plans(const Source& domain, const Source& problem,
                                  const std::vector<LazySource>& plans, Options options,
                                  const std::vector<const Method*>& chosen, GivenOptions given,
                                  const OnTrials& on_trials);

}  // namespace loosen::pipeline
