#pragma once

#include <map>
#include <set>

#include "grounding/load/input_plan.h"
#include "pipeline/options.h"
#include "support/small_plans.h"

/// Random PDDL tasks with quantifiers, disjunction, nested conditional effects, recursive rules and numbers.
/// The interpreter here shares nothing with the grounder.
namespace loosen::testing {

using Facts = std::set<std::string>;

struct World {
  Facts facts;
  std::map<std::string, int> values;
};

/// The atoms and fluents that a step reads and changes when it runs in one state.
struct Footprint {
  Facts reads;
  Facts adds;
  Facts deletes;
  /// By fluent.
  std::map<std::string, int> increases;
  std::map<std::string, int> assignments;

  /// PDDL 2.1's rule for mutex actions.
  [[nodiscard]] bool conflicts_with(const Footprint& other) const;
};

/// A condition or an effect. `head` is a keyword or a unary predicate: p, q and r change, s is static, d and e are
/// derived. A comparison or an update is about the fluent (f `term`).
struct Tree {
  /// The object of each variable in scope: ?v0, ?v1 and so on.
  using Scope = std::string;

  std::string head;
  /// An object, or a variable's number.
  char term = 'a';
  std::vector<Tree> parts;
  /// The right side of a comparison or an update; without one, an update takes the value of (f b).
  std::optional<int> amount;

  [[nodiscard]] std::string text(std::size_t depth) const;
  [[nodiscard]] bool is_numeric() const;
  /// The ground atom or fluent.
  [[nodiscard]] std::string fact(const Scope& scope) const;
  [[nodiscard]] bool holds(const World& world, const Scope& scope) const;
  /// Of a condition, everything; of an effect, what its conditions and right sides mention.
  void mention(const Scope& scope, bool is_effect, Facts& mentioned) const;
  void collect_effects(const World& world, const Scope& scope, Footprint& footprint) const;
};

/// A task and a short valid sequential plan.
class RandomPddl {
 public:
  struct Features {
    /// The grounder drops the parts of a condition that static atoms decide, so `Footprint::reads` overstates then.
    bool static_atoms = true;
    bool numbers = false;
    /// The most connectives around an atom of a precondition.
    std::size_t depth = 2;
    std::size_t most_steps = 5;
  };

  RandomPddl(unsigned seed, Features features);

  [[nodiscard]] std::size_t size() const { return plan_.size(); }
  [[nodiscard]] std::string plan() const;
  /// The same steps as a JSON plan.
  [[nodiscard]] std::string plan(const Order& order) const;
  [[nodiscard]] grounding::InputPlan load(const std::string& plan_text, grounding::LoadOptions options = {}) const;
  [[nodiscard]] Inputs inputs() const;
  /// Every ground action, such as "(act0 a)".
  [[nodiscard]] std::vector<std::string> ground_actions() const;
  /// The same task with these steps, which need not be a plan.
  [[nodiscard]] RandomPddl with_steps(const std::vector<std::string>& steps) const;

  /// By step, if the sequence is a valid plan.
  [[nodiscard]] std::optional<std::vector<Footprint>> run(const Sequence& sequence) const;
  [[nodiscard]] bool always_solves(const Order& order, const std::vector<Block>& blocks) const;
  /// Of any plan, by breadth-first search.
  [[nodiscard]] std::size_t fewest_steps() const;

 private:
  struct Action {
    Tree precondition;
    Tree effect;
  };

  char term(std::size_t variables);
  Tree atom(std::size_t variables, const std::string& predicates);
  Tree condition(std::size_t depth, std::size_t variables, const std::string& predicates);
  Tree effect(std::size_t depth, std::size_t variables);
  Tree update();
  Action action();

  [[nodiscard]] std::string domain() const;
  [[nodiscard]] std::string problem() const;
  [[nodiscard]] std::string step_text(std::size_t step) const;
  [[nodiscard]] World with_derived(World world) const;
  [[nodiscard]] Facts reads_of(std::size_t step) const;
  [[nodiscard]] std::optional<Footprint> apply(std::size_t step, World& world) const;

  Dice dice_;
  Features features_;
  /// The predicates that are not derived.
  std::string basic_;
  /// The bodies of d and e.
  std::vector<Tree> rules_;
  std::vector<Action> actions_;
  World initial_;
  std::vector<std::pair<std::size_t, Tree::Scope>> plan_;
  Tree goal_;
};

}  // namespace loosen::testing
