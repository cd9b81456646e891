#pragma once

#include <map>

#include "core/report.h"
#include "core/warning.h"
#include "grounding/load_options.h"
#include "postprocess/search_options.h"

namespace loosen {

class Plan;

using grounding::SideFiles;
using parser::Reading;
using parser::Source;
using Durations = grounding::LoadOptions::Durations;
using Seconds = std::chrono::duration<double>;

/// An option has a value that it cannot take, or contradicts another.
struct InvalidOption : Error {
  using Error::Error;
};

/// The method takes no plan of this kind.
struct NotApplicable : Error {
  using Error::Error;
};

/// There was a warning, and `Options::strict` is set.
struct StrictWarning : Error {
  explicit StrictWarning(const std::string& warning)
      : Error("--strict makes a warning an error: " + warning) {}
};

/// The three texts that every command takes. `Source(name, text)` makes one in memory.
struct Inputs {
  Source domain;
  Source problem;
  /// A plan file, a planner's log or a JSON result.
  Source plan;

  /// Throws parser::InputError. "-" is standard input.
  [[nodiscard]] static Inputs read(const std::string& domain, const std::string& problem,
                                   const std::string& plan) {
    return {Source::read(domain), Source::read(problem), Source::read(plan)};
  }
};

/// What `improve` may change: anything, or only the arguments of each step.
enum class Change : std::uint8_t { steps, arguments };

/// The options of the command line, under the same names; see docs/commands.md. They hold no clock,
/// and may be reused.
struct Options {
  /// For `deorder`: a name from `methods()`, such as "kk". The default is "prf".
  std::string method{};
  /// For `deorder`, `reorder`, `improve` and `repair`.
  std::optional<Objective> minimize{};
  bool prune = false;

  /// Of instantaneous actions: a kind, or a table. A plan that states them keeps its own. Otherwise
  /// the default is `unit`, and for `validate` it is `as_written`.
  std::optional<std::variant<Durations, Source>> durations{};
  SideFiles non_concurrent{};
  SideFiles constraints{};
  std::optional<Time> epsilon{};

  /// From the start of each call.
  Seconds time_limit{10};
  std::size_t threads = 1;
  std::uint64_t seed = 0;
  /// See SearchOptions for these three.
  const std::atomic<bool>* interrupt = nullptr;
  std::function<void(const Progress&)> on_progress{};
  bool may_detach_threads = false;

  /// The default is enough for every format. `output::Format::detail` says what one needs.
  Detail detail = Detail::with_objects;
  /// Throw StrictWarning at a warning.
  bool strict = false;
  /// Called with each warning as it arises, and so also if an error follows. A result has them all
  /// anyway.
  std::function<void(const Warning&)> on_warning{};
  /// Called once a plan has been read and found valid, before any search.
  std::function<void(const Plan&)> on_loaded{};

  /// For `improve`. The cost may be at most `max_cost` times the input's, which is 1 or more.
  Change change = Change::steps;
  std::optional<double> max_cost{};
  /// For `Plan::load`; `improve` sets it. A side file gets no warning for an action of the task
  /// that the plan does not have.
  bool expects_other_steps = false;
  /// Instead of `durations`. It is asked once about each action of the plan, and by `improve` about
  /// those that it might add, for as long as there is time.
  grounding::DurationFunction durations_of{};
  /// The problem's `:metric` gets no worse, even though `minimize` names something else.
  bool keep_metric = false;
  /// The side files serve other tasks too, so an entry that names what this task does not have is
  /// passed over. `bench` sets it, once it has found a task for each entry.
  bool shares_side_files = false;
  /// For a text with several lists of steps. Without it, such a text is refused.
  std::optional<Reading> reading{};
  /// Stops a search after this many turns of its techniques, all threads together. Unlike a time
  /// limit, it gives one thread the same result every time.
  std::optional<std::uint64_t> work_limit{};
  /// The names of techniques to switch off.
  std::vector<std::string> without{};
  /// Fills `Result::stats`.
  bool stats = false;

  /// For `validate` and `states`: the plan is the log of a real run. Its steps lasted as it says,
  /// whatever the domain allows, and an end may share its time with a start.
  bool audit = false;
  /// For `states`, which then stops just after the step with this id, or at this time. An id of 0
  /// that no step has is the start.
  std::optional<std::size_t> after{};
  std::optional<Time> at{};

  /// For `repair`, in place of `on_loaded`: called before any search, with `Result::faults`.
  std::function<void(const std::vector<std::string>&)> on_diagnosed{};

  /// A result keeps every deadline even if all its steps take this share longer, such as 0.1. Like
  /// the side files, it counts when a plan is loaded.
  double margin = 0;

  /// For a `Supervisor` and `simulate`: it repairs the plan after a setback. `time_limit` is then
  /// for each repair.
  bool recover = false;
  /// For a `Supervisor`; see `take_journal`.
  bool keeps_journal = false;

  /// For `simulate`. A step takes from 1 / `noise` to `noise` times its planned duration. The
  /// default is 2, or 1 if there is a `delay` or a step to `fail`.
  std::size_t runs = 1000;
  std::optional<double> noise{};
  /// The chance that a step fails.
  double failures = 0;
  /// By id: how much longer a step takes in every run.
  std::map<std::size_t, Time> delay{};
  /// The ids of the steps that fail in every run.
  std::vector<std::size_t> fail{};
};

}  // namespace loosen
