// Random tasks with quantifiers, disjunction, nested conditional effects and recursive rules. The interpreter here
// shares nothing with the grounder.
#include <set>

#include "loosen/output/formats.h"
#include "loosen/postprocess/methods.h"
#include "support/exhaustive.h"
#include "support/pddl.h"

namespace loosen::testing {
namespace {

using Facts = std::set<std::string>;
/// The object of each variable in scope: ?v0, ?v1 and so on.
using Scope = std::string;
const std::string objects = "ab";

/// A condition or an effect. `head` is a keyword or a unary predicate: p, q and r change, s is static, d and e are
/// derived.
struct Tree {
  std::string head;
  /// An object, or a variable's number.
  char term = 'a';
  std::vector<Tree> parts;

  [[nodiscard]] std::string text(std::size_t depth) const {
    std::string result = "(" + head;
    const bool binds = head == "forall" || head == "exists";
    if (binds) result += " (?v" + std::to_string(depth) + ")";
    if (parts.empty()) result += (term < 'a' ? " ?v" : " ") + std::string(1, term);
    for (const Tree& part : parts) result += " " + part.text(depth + (binds ? 1 : 0));
    return result + ")";
  }

  [[nodiscard]] std::string fact(const Scope& scope) const {
    return head + " " + (term < 'a' ? scope[term - '0'] : term);
  }

  [[nodiscard]] bool holds(const Facts& facts, const Scope& scope) const {
    const auto part = [&](std::size_t index, const Scope& more = "") {
      return parts[index].holds(facts, scope + more);
    };
    if (head == "not") return !part(0);
    if (head == "and") return part(0) && part(1);
    if (head == "or") return part(0) || part(1);
    if (head == "imply") return !part(0) || part(1);
    if (head == "forall") return part(0, "a") && part(0, "b");
    if (head == "exists") return part(0, "a") || part(0, "b");
    return facts.contains(fact(scope));
  }

  void collect(const Facts& facts, const Scope& scope, Facts& adds, Facts& deletes) const {
    if (head == "not") deletes.insert(parts[0].fact(scope));
    if (parts.empty()) adds.insert(fact(scope));
    if (head == "when" && parts[0].holds(facts, scope)) parts[1].collect(facts, scope, adds, deletes);
    for (std::size_t i = 0; i < 2; ++i) {
      if (head == "and") parts[i].collect(facts, scope, adds, deletes);
      if (head == "forall") parts[0].collect(facts, scope + objects[i], adds, deletes);
    }
  }
};

class RandomTask {
 public:
  explicit RandomTask(unsigned seed) : dice_(seed) {
    rules_ = {
        Tree{"or",
             0,
             {condition(1, 1, "pqrs"), Tree{"and", 0, {condition(1, 1, "pqrs"), Tree{"exists", 0, {Tree{"d", '1'}}}}}}},
        condition(2, 1, "pqrsd")};
    for (int i = 0; i < 4; ++i)
      actions_.emplace_back(condition(dice_.below(3), 1, "pqrsde"), effect(dice_.below(4), 1));
    for (const char* fact : {"p a", "p b", "q a", "q b", "r a", "r b", "s a", "s b"}) {
      if (dice_.one_in(2)) initial_.insert(fact);
    }
    Facts facts = initial_;
    for (int tries = 0; tries < 30 && plan_.size() < 5; ++tries) {
      plan_.emplace_back(dice_.below(actions_.size()), Scope(1, objects[dice_.below(2)]));
      if (!apply(plan_.size() - 1, facts)) plan_.pop_back();
    }
    goal_ = condition(2, 0, "pqrde");
    if (!goal_.holds(with_derived(facts), "")) goal_ = {"not", 0, {goal_}};
  }

  [[nodiscard]] std::string plan() const {
    std::string text;
    for (const auto& [action, object] : plan_) text += "(act" + std::to_string(action) + " " + object + ")\n";
    return text;
  }

  [[nodiscard]] grounding::LoadedPlan load(const std::string& plan_text) const {
    std::string domain = "(:constants a b) (:predicates (p ?x) (q ?x) (r ?x) (s ?x) (d ?x) (e ?x)) (:derived (e ?v0) " +
                         rules_[1].text(1) + ") (:derived (d ?v0) " + rules_[0].text(1) + ")";
    for (std::size_t i = 0; i < actions_.size(); ++i) {
      domain += "\n(:action act" + std::to_string(i) + " :parameters (?v0) :precondition " + actions_[i].first.text(1) +
                " :effect " + actions_[i].second.text(1) + ")";
    }
    std::string init;
    for (const std::string& fact : initial_) init += "(" + fact + ")";
    return load_bodies(domain, "(:init " + init + ") (:goal " + goal_.text(0) + ")", plan_text);
  }

  [[nodiscard]] bool always_solves(const Order& order, const std::vector<Block>& blocks) const {
    bool all = true;
    for_each_linearisation(order, blocks, [&](const Sequence& sequence) {
      Facts facts = initial_;
      for (const StepId step : sequence) all = all && apply(step, facts);
      all = all && goal_.holds(with_derived(facts), "");
    });
    return all;
  }

 private:
  Tree atom(std::size_t variables, const std::string& predicates) {
    const std::string terms = objects + std::string("0011223344").substr(0, 2 * variables);
    const char predicate = predicates[dice_.below(predicates.size())];
    return {std::string(1, predicate), terms[dice_.below(terms.size())]};
  }

  Tree condition(std::size_t depth, std::size_t variables, const std::string& predicates) {
    if (depth == 0) return atom(variables, predicates);
    const std::vector<std::string> heads{"and", "or", "imply", "not", "forall", "exists"};
    const std::size_t kind = dice_.below(heads.size());
    Tree tree{heads[kind], 0, {condition(depth - 1, variables + (kind > 3 ? 1 : 0), predicates)}};
    if (kind < 3) tree.parts.push_back(condition(depth - 1, variables, predicates));
    return tree;
  }

  Tree effect(std::size_t depth, std::size_t variables) {
    if (depth == 0) return dice_.one_in(2) ? atom(variables, "pqr") : Tree{"not", 0, {atom(variables, "pqr")}};
    if (dice_.one_in(4)) return {"forall", 0, {effect(depth - 1, variables + 1)}};
    if (dice_.one_in(2))
      return {"when", 0, {condition(dice_.below(2), variables, "pqrsde"), effect(depth - 1, variables)}};
    return {"and", 0, {effect(depth - 1, variables), effect(depth - 1, variables)}};
  }

  [[nodiscard]] Facts with_derived(Facts facts) const {
    for (const std::string fact : {"d a", "d b", "d a", "e a", "e b"}) {
      if (rules_[fact[0] - 'd'].holds(facts, fact.substr(2))) facts.insert(fact);
    }
    return facts;
  }

  bool apply(std::size_t step, Facts& facts) const {
    const auto& [precondition, effects] = actions_[plan_[step].first];
    const Facts all = with_derived(facts);
    if (!precondition.holds(all, plan_[step].second)) return false;
    Facts adds;
    Facts deletes;
    effects.collect(all, plan_[step].second, adds, deletes);
    for (const std::string& fact : deletes) facts.erase(fact);
    facts.merge(adds);
    return true;
  }

  Dice dice_;
  std::vector<Tree> rules_;
  std::vector<std::pair<Tree, Tree>> actions_;
  Facts initial_;
  std::vector<std::pair<std::size_t, Scope>> plan_;
  Tree goal_;
};

}  // namespace

TEST_CASE("every linearisation of every method's result is a valid PDDL plan, and the result reads back") {
  std::size_t loosened = 0;
  for (unsigned seed = 0; seed < 250; ++seed) {
    CAPTURE(seed);
    const RandomTask task(seed);
    const auto input = task.load(task.plan());
    for (const Method& method : methods()) {
      CAPTURE(std::string(method.name));
      const Solution solution = method.run(input.plan(), patient());
      CHECK(task.always_solves(solution.plan.order, solution.plan.blocks));
      const auto again = task.load(output::to_json(input.report(solution, "any")));
      CHECK((again.plan().order.arcs() == solution.plan.order.arcs() || !solution.plan.blocks.empty()));
      loosened += method.name == "prf" && !solution.plan.order.is_total() ? 1 : 0;
    }
  }
  CHECK(loosened > 100);
}

TEST_CASE("a partial order of ADL steps is accepted exactly if all its linearisations are valid") {
  std::size_t valid = 0;
  for (unsigned seed = 0; seed < 500; ++seed) {
    CAPTURE(seed);
    const RandomTask task(seed);
    Report report = solve(task.load(task.plan()), "prf");
    Dice dice(seed);
    const Order order(report.steps.size(), random_arcs(dice, report.steps.size(), 3));
    report.orderings.clear();
    for (const Arc arc : order.arcs()) report.orderings.push_back({arc.before, arc.after});
    const bool accepted = message_of<InvalidPlan>([&] { return task.load(output::to_json(report)); }).empty();
    CHECK(accepted == task.always_solves(order, {}));
    valid += accepted ? 1 : 0;
  }
  CHECK(valid > 100);
  CHECK(valid < 450);
}

}  // namespace loosen::testing
