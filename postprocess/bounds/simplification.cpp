#include "postprocess/bounds/simplification.h"

#include <tuple>

#include "core/lists.h"

namespace loosen::bounds {
namespace {

/// By literal.
std::vector<bool> relevant_literals(const relaxed::Task& task) {
  const Lists<std::uint32_t> makers(2 * task.atom_count(), [&](const auto& emit) {
    for (std::uint32_t op = 0; op < task.operators.size(); ++op)
      relaxed::for_each_effect(task.operators[op], [&](Literal literal) { emit(literal, op); });
  });
  const Lists<const relaxed::Literals*> readings(task.atom_count(), [&](const auto& emit) {
    for (const relaxed::Axiom& axiom : task.axioms) emit(axiom.head, &axiom.body);
    for (const relaxed::Operator& op : task.operators) {
      for (const relaxed::ConditionalEffect& effect : op.conditional) {
        for (const Literal literal : effect.literals) emit(atom_of(literal), &effect.condition);
      }
    }
  });
  std::vector<bool> is_relevant(2 * task.atom_count());
  std::vector<bool> is_used(task.operators.size());
  std::vector<Literal> open;
  const auto mark = [&](Literal literal) {
    if (!is_relevant[literal]) open.push_back(literal);
    is_relevant[literal] = true;
  };
  std::ranges::for_each(task.goal, mark);
  while (!open.empty()) {
    const Literal literal = open.back();
    open.pop_back();
    for (const std::uint32_t op : makers[literal]) {
      if (!is_used[op]) std::ranges::for_each(task.operators[op].needs, mark);
      is_used[op] = true;
    }
    for (const relaxed::Literals* reading : readings[atom_of(literal)]) {
      for (const Literal read : *reading) {
        mark(read);
        mark(negation(read));
      }
    }
  }
  return is_relevant;
}

class Renumbering {
 public:
  Renumbering(const relaxed::Task& task, const std::vector<bool>& is_relevant)
      : old_initial_(task.initial), numbers_(task.atom_count()) {
    const std::vector<bool> is_derived = task.derived_atoms();
    std::vector<bool> stays = is_derived;
    for (const relaxed::Operator& op : task.operators) {
      relaxed::for_each_effect(op, [&](Literal literal) {
        if (!task.holds_initially(literal)) stays[atom_of(literal)] = true;
      });
    }
    // A goal that is out of reach has to stay so.
    for (const Literal goal : task.goal) {
      if (!task.holds_initially(goal)) stays[atom_of(goal)] = true;
    }
    for (const bool derived : {false, true}) {
      for (const Atom atom : Ids<Atom>(task.atom_count())) {
        const bool matters = is_relevant[positive(atom)] || is_relevant[negative(atom)];
        if (!matters || !stays[atom] || is_derived[atom] != derived) continue;
        numbers_[atom] = Atom(initial_.size());
        initial_.push_back(task.initial[atom]);
      }
    }
  }

  [[nodiscard]] const std::vector<bool>& initial() const { return initial_; }
  [[nodiscard]] std::optional<Atom> number(Atom atom) const { return numbers_[atom]; }

  /// Leaves out the atoms that go. False if one of their literals is false at first, which for a
  /// relevant condition is for good.
  bool apply(relaxed::Literals& literals) const {
    bool may_hold = true;
    std::erase_if(literals, [&](Literal literal) {
      if (numbers_[atom_of(literal)]) return false;
      may_hold = may_hold && old_initial_[atom_of(literal)] == is_positive(literal);
      return true;
    });
    for (Literal& literal : literals)
      literal = literal_of(*numbers_[atom_of(literal)], is_positive(literal));
    sort_unique(literals);
    return may_hold;
  }

  /// False if the operator can never apply.
  bool apply(relaxed::Operator& op) const {
    apply(op.effects);
    for (relaxed::ConditionalEffect& effect : op.conditional) {
      apply(effect.literals);
      if (!apply(effect.condition)) effect.literals.clear();
    }
    std::erase_if(op.conditional, [](const auto& effect) { return effect.literals.empty(); });
    sort_unique(op.conditional);
    return apply(op.needs);
  }

 private:
  std::vector<bool> old_initial_;
  std::vector<bool> initial_;
  std::vector<std::optional<Atom>> numbers_;
};

/// `keeps` may change what it is given, which `std::erase_if` does not allow.
template <class T, class Keeps>
void keep_if(std::vector<T>& items, const Keeps& keeps) {
  std::size_t kept = 0;
  for (T& item : items) {
    if (keeps(item)) std::swap(items[kept++], item);
  }
  items.resize(kept);
}

void drop_duplicates(std::vector<relaxed::Operator>& operators) {
  const auto behaviour = [](const relaxed::Operator& op) {
    return std::tie(op.needs, op.effects, op.conditional, op.duration, op.release);
  };
  std::ranges::stable_sort(operators, {}, [&](const relaxed::Operator& op) {
    return std::tuple_cat(behaviour(op), std::tie(op.cost));
  });
  const auto are_alike = [&](const relaxed::Operator& one, const relaxed::Operator& other) {
    return behaviour(one) == behaviour(other);
  };
  operators.erase(std::unique(operators.begin(), operators.end(), are_alike), operators.end());
}

void drop_idle_parts(relaxed::Task& task) {
  const std::vector<bool> is_relevant = relevant_literals(task);
  std::erase_if(task.operators, [&](const relaxed::Operator& op) {
    bool helps = false;
    relaxed::for_each_effect(op, [&](Literal literal) { helps = helps || is_relevant[literal]; });
    return !helps;
  });
  const Renumbering renumbering(task, is_relevant);
  keep_if(task.operators, [&](relaxed::Operator& op) { return renumbering.apply(op); });
  keep_if(task.axioms, [&](relaxed::Axiom& axiom) {
    const std::optional<Atom> head = renumbering.number(axiom.head);
    axiom.head = head.value_or(axiom.head);
    return head && renumbering.apply(axiom.body);
  });
  renumbering.apply(task.goal);
  task.initial = renumbering.initial();
}

}  // namespace

void simplify(relaxed::Task& task) {
  // An atom that has lost its last axiom is derived no more, and has to go or to move.
  for (std::size_t axioms = SIZE_MAX;
       std::exchange(axioms, task.axioms.size()) > task.axioms.size();)
    drop_idle_parts(task);
  drop_duplicates(task.operators);
}

}  // namespace loosen::bounds
