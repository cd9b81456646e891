#pragma once

#include <array>

#include "grounding/load/input_plan.h"
#include "support/small_plans.h"

/// Random temporal tasks with locks, resources, numbers, disjunction, conditional effects, a timed literal and
/// durations that depend on the state. The interpreter and the exhaustive search share nothing with the product.
namespace loosen::testing {

struct Log;

class RandomTemporal {
 public:
  /// With `plain`, there are only literals, comparisons and constant changes.
  RandomTemporal(unsigned seed, std::size_t steps, bool plain);

  [[nodiscard]] std::string domain() const;
  [[nodiscard]] std::string problem() const;
  [[nodiscard]] std::string plan() const;
  [[nodiscard]] grounding::InputPlan load(const std::string& constraints = "") const;

  /// By the rules of PDDL 2.1. The starts are for the result's steps.
  [[nodiscard]] bool is_valid(const Report& result, const Schedule& starts) const;
  /// The same if the steps take these times, whatever their actions say. A step without a start is left out, and the
  /// goal with it.
  [[nodiscard]] bool survives(const Report& result, const Schedule& starts, const Schedule& ends) const;
  /// Plays a run to its end, whatever goes wrong, and names the first step that had a false condition before it was
  /// flagged; or empty. A failed step has had its start effects if it is durative, and no others.
  [[nodiscard]] std::string unflagged_step(const Report& result, const Log& log) const;
  /// The same as `is_valid` for a result that may have any of the task's actions, any number of times.
  [[nodiscard]] bool is_solved_by(const Report& result, const Schedule& starts) const;
  /// The least makespan below `limit` of any valid schedule, without its gaps, or else `limit`.
  [[nodiscard]] Time shortest(Time limit) const;
  [[nodiscard]] std::size_t size() const { return actions_.size(); }
  /// The task with each subset of its steps, for `shortest`.
  [[nodiscard]] std::vector<RandomTemporal> subsets() const;

 private:
  static constexpr int facts = 4;
  /// After the facts come the fluents f, which may take any value, and g, which only grows.
  static constexpr int f = facts;
  static constexpr int g = facts + 1;
  using State = std::array<int, facts + 2>;

  /// "The variable is at least", or "at most"; a fact is 0 or 1.
  struct Test {
    int variable = 0;
    bool at_least = true;
    int value = 1;
  };
  /// A disjunction.
  using Clause = std::vector<Test>;
  struct Effect {
    int variable = 0;
    bool assigns = true;
    int value = 1;
    std::optional<Test> condition{};
  };
  struct Snap {
    std::vector<Clause> conditions;
    std::vector<Effect> effects;
  };
  struct Action {
    /// In units; 0 for an instantaneous action.
    int duration = 1;
    bool adds_g_to_duration = false;
    Snap start;
    std::vector<Clause> invariants;
    Snap end;
  };
  /// Point 2i starts step i and 2i + 1 ends it. The timed literal comes after those.
  using Points = std::vector<std::size_t>;
  struct Moment {
    State state{};
    /// By step; -1 until it starts.
    std::vector<int> durations;
    std::vector<bool> is_running;
  };
  class Exhaustion;

  Test test();
  Clause clause();
  void add_effect(Snap& snap);
  Action action();
  bool find_plan();

  [[nodiscard]] static std::string text(const Test& test);
  [[nodiscard]] static std::string text(const Clause& clause);
  [[nodiscard]] static std::string text(const Effect& effect);
  [[nodiscard]] static bool holds(const std::vector<Clause>& clauses, const State& state);
  static void apply(const Snap& snap, const State& before, State& state);
  [[nodiscard]] Moment beginning() const;
  /// Applies one happening. False if that is not allowed.
  [[nodiscard]] bool happen(const Points& points, Moment& moment) const;
  /// Fills in the durations that are missing.
  [[nodiscard]] std::optional<State> run(const Schedule& starts, std::vector<Time>& durations) const;

  Dice dice_;
  bool plain_;
  /// Whether f is tested before it is taken, while it is held, or before it is given back.
  std::size_t style_of_taking_ = 0;
  /// True if every step holds a lock or some of f.
  bool is_shop_ = false;
  State initial_{};
  std::vector<Action> actions_;
  std::optional<Time> timed_;
  Snap timed_literal_;
  std::vector<Clause> goal_;
  Schedule starts_;
  std::vector<Time> durations_;
};

/// Random start times that keep the result's orderings, and keep its non-concurrent steps epsilon apart. Nothing if
/// this draw has none.
[[nodiscard]] std::optional<Schedule> draw_schedule(const Report& report, Dice& dice);

}  // namespace loosen::testing
