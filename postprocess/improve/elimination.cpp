#include "postprocess/improve/elimination.h"

#include <iterator>

#include "postprocess/improve/tuning.h"

namespace loosen::improving {
namespace {

class Elimination {
 public:
  Elimination(Sequence& plan, Workshop& shop) : plan_(plan), shop_(shop), machine_(shop.machine) {
    const State last = machine_.after(plan);
    for (const Literal goal : shop.table.goal.literals) {
      if (holds(last, goal)) kept_.literals.push_back(goal);
    }
    for (const FormulaId goal : shop.table.goal.formulas) {
      if (machine_.satisfies(last, goal)) kept_.formulas.push_back(goal);
    }
    find_last_chances();
  }

  /// From now on it tries only steps that own an object of a step that has come or gone.
  void narrow_to_changes(Sequence original) {
    Sequence own = plan_;
    std::ranges::sort(own);
    std::ranges::sort(original);
    Sequence changed;
    std::ranges::set_symmetric_difference(own, original, std::back_inserter(changed));
    is_concerned_.resize(shop_.table.object_count);
    for (const OperatorId op : changed) {
      for (const ObjectId object : shop_.catalogue.arguments(op)) is_concerned_[object] = true;
    }
    machine_.work += 8 * plan_.size();
  }

  void run() {
    State state = machine_.initial();
    for (std::size_t step = 0; step < plan_.size() && !shop_.is_time_up();) {
      if (is_suspect(plan_[step]) && try_without(step, state)) {
        find_last_chances();
      } else {
        machine_.apply(plan_[step++], state);
      }
    }
  }

 private:
  [[nodiscard]] bool is_suspect(OperatorId op) const {
    const std::span<const ObjectId> owners = shop_.catalogue.owners(op);
    return is_concerned_.empty() || owners.empty() ||
           std::ranges::all_of(owners, [&](ObjectId owner) { return is_concerned_[owner]; });
  }

  void find_last_chances() {
    State is_unclaimed(2 * machine_.initial().size());
    const auto flag = [](Literal goal) { return positive(Atom(static_cast<std::size_t>(goal))); };
    for (const Literal goal : kept_.literals) make_true(is_unclaimed, flag(goal));
    last_chances_.assign(plan_.size(), std::nullopt);
    for (std::size_t step = plan_.size(); step-- > 0;) {
      for (const Literal literal : shop_.catalogue.changes(plan_[step])) {
        if (!holds(is_unclaimed, flag(literal))) continue;
        make_true(is_unclaimed, negation(flag(literal)));
        last_chances_[step] = literal;
      }
    }
    machine_.work += plan_.size();
  }

  bool try_without(std::size_t first, const State& before) {
    trial_ = before;
    rest_.clear();
    for (std::size_t step = first; step < plan_.size(); ++step) {
      if (step > first && machine_.apply(plan_[step], trial_)) {
        rest_.push_back(plan_[step]);
      } else if (last_chances_[step] && !holds(trial_, *last_chances_[step])) {
        return false;
      }
    }
    if (!machine_.satisfies(trial_, kept_)) return false;
    plan_.resize(first);
    plan_.insert(plan_.end(), rest_.begin(), rest_.end());
    return true;
  }

  Sequence& plan_;
  Workshop& shop_;
  Machine& machine_;
  operators::Condition kept_;
  /// By step: a goal that no later step achieves. Most trials end at the first that they miss.
  std::vector<std::optional<Literal>> last_chances_;
  /// By object; empty for all.
  std::vector<bool> is_concerned_;
  State trial_;
  Sequence rest_;
};

}  // namespace

void eliminate(Sequence& plan, Workshop& shop, const Sequence* original) {
  Elimination elimination(plan, shop);
  if (original != nullptr && plan.size() > tuning::improve::most_steps_to_eliminate_everywhere)
    elimination.narrow_to_changes(*original);
  elimination.run();
}

}  // namespace loosen::improving
