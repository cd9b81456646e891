#include "support/random_pddl.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "support/pddl.h"

namespace loosen::testing {
namespace {

const std::string objects = "ab";
constexpr std::size_t action_count = 4;

bool disturbs(const Footprint& one, const Footprint& other) {
  const auto any = [](const auto& range, const auto& test) { return std::any_of(range.begin(), range.end(), test); };
  const auto is_read = [&](const std::string& name) { return other.reads.contains(name); };
  const auto is_updated = [&](const std::string& name) {
    return other.increases.contains(name) || other.assignments.contains(name);
  };
  return any(one.adds, [&](const std::string& atom) { return is_read(atom) || other.deletes.contains(atom); }) ||
         any(one.deletes, is_read) || any(one.increases, [&](const auto& entry) { return is_read(entry.first); }) ||
         any(one.assignments, [&](const auto& entry) { return is_read(entry.first) || is_updated(entry.first); });
}

}  // namespace

bool Footprint::conflicts_with(const Footprint& other) const {
  return disturbs(*this, other) || disturbs(other, *this);
}

bool Tree::is_numeric() const {
  return head == "<=" || head == ">=" || head == "increase" || head == "assign";
}

std::string Tree::text(std::size_t depth) const {
  const std::string argument = (term < 'a' ? "?v" : "") + std::string(1, term);
  if (is_numeric()) return fmt::format("({} (f {}) {})", head, argument, amount ? std::to_string(*amount) : "(f b)");
  if (parts.empty()) return fmt::format("({} {})", head, argument);
  const bool binds = head == "forall" || head == "exists";
  std::string result = "(" + head;
  if (binds) result += " (?v" + std::to_string(depth) + ")";
  for (const Tree& part : parts) result += " " + part.text(depth + (binds ? 1 : 0));
  return result + ")";
}

std::string Tree::fact(const Scope& scope) const {
  return (is_numeric() ? "f" : head) + " " + (term < 'a' ? scope[term - '0'] : term);
}

bool Tree::holds(const World& world, const Scope& scope) const {
  const auto part = [&](std::size_t index, const Scope& more = "") { return parts[index].holds(world, scope + more); };
  if (head == "not") return !part(0);
  if (head == "and") return part(0) && part(1);
  if (head == "or") return part(0) || part(1);
  if (head == "imply") return !part(0) || part(1);
  if (head == "forall") return part(0, "a") && part(0, "b");
  if (head == "exists") return part(0, "a") || part(0, "b");
  if (head == "<=") return world.values.at(fact(scope)) <= amount;
  if (head == ">=") return world.values.at(fact(scope)) >= amount;
  return world.facts.contains(fact(scope));
}

void Tree::mention(const Scope& scope, bool is_effect, Facts& mentioned) const {
  if (parts.empty() && !is_effect) mentioned.insert(fact(scope));
  if (is_numeric() && !amount) mentioned.insert("f b");
  if (head == "forall" || head == "exists") {
    for (const char object : objects) parts[0].mention(scope + object, is_effect, mentioned);
    return;
  }
  for (std::size_t i = 0; i < parts.size(); ++i)
    parts[i].mention(scope, is_effect && (head != "when" || i == 1), mentioned);
}

void Tree::collect_effects(const World& world, const Scope& scope, Footprint& footprint) const {
  if (is_numeric()) {
    (head == "assign" ? footprint.assignments : footprint.increases)[fact(scope)] =
        amount.value_or(world.values.at("f b"));
  } else if (parts.empty()) {
    footprint.adds.insert(fact(scope));
  } else if (head == "not") {
    footprint.deletes.insert(parts[0].fact(scope));
  } else if (head == "when") {
    if (parts[0].holds(world, scope)) parts[1].collect_effects(world, scope, footprint);
  } else if (head == "forall") {
    for (const char object : objects) parts[0].collect_effects(world, scope + object, footprint);
  } else {
    for (const Tree& part : parts) part.collect_effects(world, scope, footprint);
  }
}

RandomPddl::RandomPddl(unsigned seed, Features features)
    : dice_(seed), features_(features), basic_(features.static_atoms ? "pqrs" : "pqr") {
  const Tree base = condition(1, 1, basic_);
  const Tree recursion{"and", 0, {condition(1, 1, basic_), Tree{"exists", 0, {Tree{"d", '1'}}}}};
  rules_ = {Tree{"or", 0, {base, recursion}}, condition(2, 1, basic_ + "d")};
  while (actions_.size() < action_count) actions_.push_back(action());
  for (const char* fact : {"p a", "p b", "q a", "q b", "r a", "r b", "s a", "s b"}) {
    if (dice_.one_in(2)) initial_.facts.insert(fact);
  }
  for (const char* fluent : {"f a", "f b"}) initial_.values[fluent] = static_cast<int>(dice_.below(3));

  World world = initial_;
  for (int tries = 0; tries < 30 && plan_.size() < features.most_steps; ++tries) {
    const std::size_t chosen = dice_.below(actions_.size());
    plan_.emplace_back(chosen, Tree::Scope(1, objects[dice_.below(2)]));
    if (!apply(plan_.size() - 1, world)) plan_.pop_back();
  }
  goal_ = condition(features_.depth, 0, features_.depth == 0 ? "pqr" : "pqrde");
  if (!goal_.holds(with_derived(world), "")) goal_ = {"not", 0, {goal_}};
}

char RandomPddl::term(std::size_t variables) {
  const std::string terms = objects + std::string("0011223344").substr(0, 2 * variables);
  return terms[dice_.below(terms.size())];
}

Tree RandomPddl::atom(std::size_t variables, const std::string& predicates) {
  const char predicate = predicates[dice_.below(predicates.size())];
  return {std::string(1, predicate), term(variables)};
}

Tree RandomPddl::condition(std::size_t depth, std::size_t variables, const std::string& predicates) {
  if (depth == 0 && features_.numbers && dice_.one_in(2)) {
    const bool is_upper = dice_.one_in(2);
    return {is_upper ? "<=" : ">=", term(variables), {}, static_cast<int>(dice_.below(4)) + (is_upper ? 1 : -1)};
  }
  if (depth == 0) return atom(variables, predicates);
  const std::vector<std::string> heads{"and", "or", "imply", "not", "forall", "exists"};
  const std::size_t kind = dice_.below(heads.size());
  Tree tree{heads[kind], 0, {condition(depth - 1, variables + (kind > 3 ? 1 : 0), predicates)}};
  if (kind < 3) tree.parts.push_back(condition(depth - 1, variables, predicates));
  return tree;
}

Tree RandomPddl::effect(std::size_t depth, std::size_t variables) {
  if (depth == 0) return dice_.one_in(2) ? atom(variables, "pqr") : Tree{"not", 0, {atom(variables, "pqr")}};
  if (dice_.one_in(4)) return {"forall", 0, {effect(depth - 1, variables + 1)}};
  if (dice_.one_in(2))
    return {"when", 0, {condition(dice_.below(2), variables, basic_ + "de"), effect(depth - 1, variables)}};
  return {"and", 0, {effect(depth - 1, variables), effect(depth - 1, variables)}};
}

Tree RandomPddl::update() {
  Tree tree{dice_.one_in(4) ? "assign" : "increase", term(1)};
  if (dice_.one_in(6)) return tree;
  tree.amount = dice_.one_in(3) ? -1 : 1;
  return features_.depth > 0 && dice_.one_in(4) ? Tree{"when", 0, {condition(0, 1, basic_), tree}} : tree;
}

RandomPddl::Action RandomPddl::action() {
  const bool is_simple = features_.depth == 0;
  Action made{condition(dice_.below(features_.depth + 1), 1, is_simple ? basic_ : basic_ + "de"),
              effect(is_simple ? 0 : dice_.below(features_.depth + 2), 1)};
  if (features_.numbers && !dice_.one_in(4)) made.effect = {"and", 0, {made.effect, update()}};
  return made;
}

std::string RandomPddl::step_text(std::size_t step) const {
  return fmt::format("(act{} {})", plan_[step].first, plan_[step].second);
}

std::string RandomPddl::plan() const {
  std::string text;
  for (std::size_t step = 0; step < size(); ++step) text += step_text(step) + "\n";
  return text;
}

std::string RandomPddl::plan(const Order& order) const {
  std::vector<std::string> steps;
  std::vector<std::string> orderings;
  for (std::size_t step = 0; step < size(); ++step)
    steps.push_back(fmt::format(R"({{"id": {}, "action": "{}"}})", step + 1, step_text(step)));
  for (const Arc arc : order.arcs())
    orderings.push_back(fmt::format(R"({{"before": {}, "after": {}}})", arc.before + 1, arc.after + 1));
  return fmt::format(R"({{"steps": [{}], "orderings": [{}]}})", fmt::join(steps, ", "), fmt::join(orderings, ", "));
}

std::string RandomPddl::domain() const {
  std::string domain =
      "(:constants a b) (:predicates (p ?x) (q ?x) (r ?x) (s ?x) (d ?x) (e ?x)) (:functions (f ?x))\n"
      "(:action keeps-them-fluent :precondition (or) :effect (and (p a) (q a) (r a) (increase (f a) 1) (not (p b)) "
      "(not (q b)) "
      "(not (r b))))";
  domain += fmt::format("\n(:derived (e ?v0) {})\n(:derived (d ?v0) {})", rules_[1].text(1), rules_[0].text(1));
  for (std::size_t i = 0; i < actions_.size(); ++i) {
    domain += fmt::format("\n(:action act{} :parameters (?v0) :precondition {} :effect {})", i,
                          actions_[i].precondition.text(1), actions_[i].effect.text(1));
  }
  return domain;
}

std::string RandomPddl::problem() const {
  std::string init;
  for (const std::string& fact : initial_.facts) init += "(" + fact + ")";
  for (const auto& [fluent, value] : initial_.values) init += fmt::format("(= ({}) {})", fluent, value);
  return "(:init " + init + ") (:goal " + goal_.text(0) + ")";
}

grounding::InputPlan RandomPddl::load(const std::string& plan_text, grounding::LoadOptions options) const {
  return load_bodies(domain(), problem(), plan_text, std::move(options));
}

Inputs RandomPddl::inputs() const {
  return inputs_of(domain(), problem(), plan());
}

std::vector<std::string> RandomPddl::ground_actions() const {
  std::vector<std::string> names;
  for (std::size_t action = 0; action < actions_.size(); ++action) {
    for (const char object : {'a', 'b'}) names.push_back(fmt::format("(act{} {})", action, object));
  }
  return names;
}

RandomPddl RandomPddl::with_steps(const std::vector<std::string>& steps) const {
  RandomPddl other = *this;
  other.plan_.clear();
  for (const std::string& step : steps)
    other.plan_.emplace_back(std::stoul(step.substr(4)), step.substr(step.size() - 2, 1));
  return other;
}

World RandomPddl::with_derived(World world) const {
  for (const std::string fact : {"d a", "d b", "d a", "e a", "e b"}) {
    if (rules_[fact[0] - 'd'].holds(world, fact.substr(2))) world.facts.insert(fact);
  }
  return world;
}

Facts RandomPddl::reads_of(std::size_t step) const {
  const auto& [action, scope] = plan_[step];
  Facts reads;
  actions_[action].precondition.mention(scope, false, reads);
  actions_[action].effect.mention(scope, true, reads);
  for (const std::string fact : {"e a", "e b", "d a", "d b", "d a"}) {
    if (reads.contains(fact)) rules_[fact[0] - 'd'].mention(fact.substr(2), false, reads);
  }
  return reads;
}

std::optional<Footprint> RandomPddl::apply(std::size_t step, World& world) const {
  const auto& [action, scope] = plan_[step];
  const World before = with_derived(world);
  if (!actions_[action].precondition.holds(before, scope)) return std::nullopt;
  Footprint footprint;
  actions_[action].effect.collect_effects(before, scope, footprint);
  for (const std::string& fact : footprint.deletes) world.facts.erase(fact);
  world.facts.insert(footprint.adds.begin(), footprint.adds.end());
  for (const auto& [fluent, amount] : footprint.increases) world.values[fluent] += amount;
  for (const auto& [fluent, value] : footprint.assignments) world.values[fluent] = value;
  return footprint;
}

std::optional<std::vector<Footprint>> RandomPddl::run(const Sequence& sequence) const {
  World world = initial_;
  std::vector<Footprint> footprints(size());
  for (const StepId step : sequence) {
    std::optional<Footprint> footprint = apply(step, world);
    if (!footprint) return std::nullopt;
    footprints[step] = std::move(*footprint);
  }
  if (!goal_.holds(with_derived(world), "")) return std::nullopt;
  for (const StepId step : sequence) footprints[step].reads = reads_of(step);
  return footprints;
}

bool RandomPddl::always_solves(const Order& order, const std::vector<Block>& blocks) const {
  bool all = true;
  for_each_linearisation(order, blocks, [&](const Sequence& sequence) { all = all && run(sequence).has_value(); });
  return all;
}

std::size_t RandomPddl::fewest_steps() const {
  const RandomPddl all = with_steps(ground_actions());
  std::vector<std::pair<World, std::size_t>> open{{initial_, 0}};
  std::set<std::pair<Facts, std::map<std::string, int>>> seen;
  for (std::size_t next = 0;; ++next) {
    const auto [world, steps] = open.at(next);
    if (goal_.holds(with_derived(world), "")) return steps;
    for (std::size_t step = 0; step < all.size(); ++step) {
      World after = world;
      if (all.apply(step, after) && seen.emplace(after.facts, after.values).second) open.emplace_back(after, steps + 1);
    }
  }
}

}  // namespace loosen::testing
