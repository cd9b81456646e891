#pragma once

#include <set>

#include "grounding/instantiate/ground_task.h"
#include "grounding/load_options.h"
#include "parser/side_rule.h"

namespace loosen::grounding {

/// The true atoms of basic predicates, static ones too. Each is a symbol and then its objects.
using Facts = std::set<std::vector<std::uint32_t>>;
/// The functions that have a value, in the same form.
using Values = std::map<std::vector<std::uint32_t>, Number>;

/// A planning task, and the user's rules that bind any plan for it. What binds one step of one plan
/// comes with that plan; see `UserRules`. Copies share the ground task.
struct Problem {
  std::shared_ptr<GroundTask> task;
  /// Its side files have been read, and are of use only for their names.
  LoadOptions options;
  /// Those of the side files and those that a result has stored; see rule_files.h.
  std::vector<parser::SideRule> patterns;
  Time epsilon = default_epsilon;
  /// If so, a plan is temporal even without a durative step or a timed literal.
  bool is_temporal = false;

  /// What is left to do if the world is in this state just before `time`, and no step is running.
  /// Its clock starts at 0 again. Linear in the task.
  ///
  /// A plan for it is valid exactly if, delayed by `time`, it completes a run that has led to that
  /// state. What a step can do depends on the state alone, and the state is given whole. Nothing
  /// that was ground is kept, since formulas have the old static atoms built in. Timed literals
  /// before `time` are part of the state, which may have overruled them, and so are dropped. The
  /// others keep their distance, as do release times and deadlines. A deadline that has passed
  /// becomes negative, and rules out the steps that it binds. A release time that has passed stays
  /// as 0, since it may be the special case that frees a step from a later one. Resources and
  /// conflicts bind only steps that overlap, and the earlier ones have ended. For a gap of epsilon
  /// after those, take `time` that much later.
  ///
  /// `total-cost` goes on from its value, while `total-time` counts from `time`. `amend` may
  /// change the new task before anything is ground.
  [[nodiscard]] Problem from_state(const Facts& facts, const Values& values, Time time,
                                   const std::function<void(LiftedTask&)>& amend = nullptr) const;
};

}  // namespace loosen::grounding
