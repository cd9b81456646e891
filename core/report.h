#pragma once

#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "core/origin.h"
#include "core/plan.h"
#include "core/reasons.h"

namespace loosen {

enum class Endpoint : std::uint8_t { start, end };

/// The `to` point of `after` comes at least `gap` after the `from` point of `before`.
struct Ordering {
  StepId before;
  StepId after;
  std::vector<Reason> reasons;
  Endpoint from = Endpoint::end;
  Endpoint to = Endpoint::start;
  Time gap = 0;
};

/// An ordering between a step and a timed literal.
struct TimedOrdering {
  StepId step;
  Endpoint point = Endpoint::start;
  /// False if the point has to come before that time.
  bool after = true;
  Time time = 0;
  Reason reason;
  /// The least distance from that time.
  Time gap = 0;
};

struct ReportStep {
  std::size_t number = 0;
  std::string action;
  Time start = 0;
  Time duration = 0;
  /// How much later it can start without lengthening the plan or missing a deadline.
  Time slack = 0;
  double cost = 0;
  /// The earliest start and the latest end that the user allows.
  Time release = 0;
  Time deadline = never;
  /// After `improve` or `repair`: its action in the input, if it had other arguments there.
  std::string was{};
  /// After those too: the input had no such step.
  bool added = false;

  [[nodiscard]] Time end() const { return start + duration; }
  [[nodiscard]] Time time_of(Endpoint point) const {
    return point == Endpoint::start ? start : end();
  }
  [[nodiscard]] bool is_critical() const { return slack == 0; }
};

/// At most `capacity` of the steps run at once.
struct ReportResource {
  std::string name;
  std::size_t capacity = 1;
  std::vector<StepId> steps;

  friend bool operator==(const ReportResource&, const ReportResource&) = default;
};

struct StepPoint {
  StepId step;
  Endpoint point = Endpoint::start;
};

/// Steps of different sides must not overlap, nor may the `exclusive` ones overlap any.
struct Exclusion {
  std::string condition;
  std::vector<StepId> exclusive;
  std::vector<std::vector<StepId>> sides;
  /// `conflicts`, `numeric`, `non_concurrent` or `resource`.
  ReasonKind kind = ReasonKind::conflicts;

  /// True for an atom or a fluent, and false for a rule or a resource of the user's.
  [[nodiscard]] bool is_of_domain() const { return !is_of_user(kind); }

  friend bool operator==(const Exclusion&, const Exclusion&) = default;
};

/// How long a step may really take.
struct Room {
  StepId step;
  Time shortest = 0;
  Time longest = never;
  /// True if any other length than the planned one changes what the step needs or does.
  bool is_fixed = false;

  friend bool operator==(const Room&, const Room&) = default;
};

/// An atom or a fluent over which a step that goes wrong can harm one that is not ordered with it.
/// Either a conditional effect may change it when a step ends in another state than planned, or
/// both steps and timed literals change it, so that only the clock keeps those steps in order.
struct Hazard {
  std::string condition;
  /// Those that it concerns; sorted.
  std::vector<StepId> steps;
  /// Those of them whose end may then change it; sorted.
  std::vector<StepId> writers;
};

/// What is left of a result when its steps take more or less time than planned. An executor chooses
/// starts and not ends. If it starts them as `Dispatcher` does, the execution is valid as long as
/// all the steps of `rooms` keep within theirs, whatever the others take.
struct Delay {
  /// Sorted by step.
  std::vector<Room> rooms;
  std::vector<Hazard> hazards{};

  [[nodiscard]] bool is_safe() const { return rooms.empty(); }
};

struct Metrics {
  double cost = 0;
  std::uint64_t ordered_pairs = 0;
  double flex = 0;
  Time makespan = 0;
  Time sequential_makespan = 0;
  /// The share of pairs that are neither ordered nor in `#`; empty where the pairs were not listed.
  std::optional<double> overlap_share;
  /// In decimal; empty where counting is not cheap.
  std::optional<std::string> linearisations;
  std::uint64_t input_ordered_pairs = 0;
  Time input_makespan = 0;
  /// The value of the problem's `:metric`.
  std::optional<double> metric_before;
  std::optional<double> metric_after;
  bool metric_maximised = false;
  /// Set in a result of `improve` or `repair`, and only there.
  std::optional<double> input_cost{};
  std::optional<std::size_t> input_steps{};
  /// The metric if the steps run one after another, where that is not `metric_after`.
  std::optional<double> sequential_metric{};
  /// Set in a result of `repair`, and only there: the steps that only one of it and the input has,
  /// as multisets of ground actions (Fox et al. 2006). A changed step counts 2.
  std::optional<std::size_t> distance{};
};

/// A rule of the user's, as a pattern that also binds steps which the result does not have.
struct StatedRule {
  /// Such as "site.txt:4".
  std::string source;
  /// Such as "release (fly * north) 8".
  std::string text;

  [[nodiscard]] bool gives_durations() const { return text.starts_with("duration "); }
};

/// What one technique of a search has done; see postprocess/search/techniques.h.
struct TechniqueStats {
  std::string technique;
  /// In turns.
  std::uint64_t work = 0;
  /// Summed over the threads.
  double seconds = 0;
  /// How often it found a better solution, raised the lower bound, and gave the bound that ended a
  /// search.
  std::uint64_t gains = 0;
  std::uint64_t bounds = 0;
  std::uint64_t proofs = 0;
};

struct TypedObjects {
  std::string type;
  std::vector<std::string> objects;
};

/// The plans that a bound speaks of, as JSON names them.
[[nodiscard]] inline const char* scope_name(bool covers_task, bool is_exact) {
  if (covers_task) return "task";
  return is_exact ? "exact" : "fixed-context";
}

/// The result of a method, for classical and temporal plans alike. It owns its data, and refers to
/// no task.
///
/// It holds everything that binds an execution. An executor must keep the `orderings` with their
/// gaps, the `timed_orderings`, each step's release time and deadline, the `conflicts` and the
/// `blocks`. The `resources` then keep within their capacities by themselves. The steps' starts are
/// one such execution. A StepId indexes `steps`.
struct Report {
  std::string method;
  /// The problem's name.
  std::string title;
  std::vector<ReportStep> steps;
  std::vector<Ordering> orderings;
  std::vector<TimedOrdering> timed_orderings;
  /// The unordered pairs of `conflicts`, one by one. Left out by `Detail::annotated`.
  std::vector<Arc> non_concurrent;
  /// Stands in for `non_concurrent` where that list would be too long.
  std::vector<Exclusion> exclusions;
  std::vector<Block> blocks;
  std::vector<ReportStep> removed;
  /// Set if the plan was pruned: whether no subsequence of the input is cheaper.
  std::optional<bool> pruning_proved;
  /// The steps one after another: a valid sequential plan, unless the plan is temporal.
  std::vector<StepId> sequence;
  /// One chain of critical steps that sets the makespan.
  std::vector<StepId> critical_path;
  /// The objects that the steps name.
  std::vector<TypedObjects> types;
  Metrics metrics;
  std::optional<Optimality> optimality;
  bool exact = true;
  bool temporal = false;
  Time epsilon = default_epsilon;
  /// Every warning of the run.
  std::vector<std::string> warnings{};
  /// If not `exact`: what `optimality` takes as fixed.
  Choices choices{};
  std::vector<ReportResource> resources{};
  /// Why steps must not overlap: every rule of the user's, and each atom, fluent or unit of a
  /// resource over which unordered steps conflict.
  std::vector<Exclusion> conflicts{};
  /// True if the orderings leave a pair of `conflicts` unordered, whether or not `non_concurrent`
  /// lists it.
  bool has_unordered_conflicts = false;
  /// Groups of points that must happen at the same time. Orderings form a cycle only within such a
  /// group.
  std::vector<std::vector<StepPoint>> coincident{};
  /// Empty only in a stored result that does not say.
  std::optional<Delay> delay{};
  /// If set, an ordering whose reasons are all `non_concurrent` is void once its first step is
  /// ruled out. These are the orderings that hold all the same, and that only such orderings imply.
  std::optional<std::vector<Ordering>> implied_orderings{};
  /// Empty in a result that was not made from PDDL, or was stored without its input.
  std::optional<Origin> origin{};
  /// Every rule that it was made under. Empty if some are known only by the steps that they bind.
  std::optional<std::vector<StatedRule>> rules{};
  /// Set only if `Options::stats` asks for it.
  std::optional<std::vector<TechniqueStats>> stats{};
  /// In a result of `improve` without `optimality`: the reason, as a clause.
  std::string why_no_bound{};
  /// In a result of `repair`: what was wrong with the input. Empty if that was valid.
  std::vector<std::string> faults{};

  /// False if some unordered steps must not overlap.
  [[nodiscard]] bool is_definite() const {
    return !has_unordered_conflicts && non_concurrent.empty() && exclusions.empty();
  }
  [[nodiscard]] const char* scope() const {
    return scope_name(optimality && optimality->covers_task, exact);
  }
  [[nodiscard]] double cost_saved() const {
    return std::accumulate(removed.begin(), removed.end(), 0.0,
                           [](double sum, const ReportStep& step) { return sum + step.cost; });
  }
};

using Result = Report;

/// 1 - ordered pairs / all pairs, and 0 below two steps.
[[nodiscard]] double flex(std::uint64_t ordered_pairs, std::size_t steps);

/// How much of a report to work out.
enum class Detail : std::uint8_t { annotated, full, with_objects };

/// Annotates a solution. `Detail::full` adds the `#` pairs, the overlap share and the count of
/// linearisations.
[[nodiscard]] Report describe(const Solution& solution, std::string method,
                              Detail detail = Detail::full);

}  // namespace loosen
