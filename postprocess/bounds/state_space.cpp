#include "postprocess/bounds/state_space.h"

namespace loosen::bounds {

StateSpace::StateSpace(const relaxed::Task& task) : task_(task), basic_atoms_(task.atom_count()) {
  std::vector<std::optional<std::size_t>> strata(task.atom_count());
  for (const relaxed::Axiom& axiom : task.axioms) {
    basic_atoms_ = std::min<std::size_t>(basic_atoms_, axiom.head);
    strata[axiom.head] = axiom.stratum;
    axioms_.push_back(&axiom);
  }
  stable_sort_by(axioms_, [](const relaxed::Axiom* axiom) { return axiom->stratum; });
  users_ = {task.atom_count(), [&](const auto& emit) {
              for (const relaxed::Axiom& axiom : task.axioms) {
                for (const Literal literal : axiom.body) {
                  if (strata[atom_of(literal)] == axiom.stratum) emit(atom_of(literal), &axiom);
                }
              }
            }};
  build_trie();
}

void StateSpace::build_trie() {
  // Needs that many share go first, and before them those that are positive, which mostly fail.
  std::vector<std::int64_t> uses(2 * task_.atom_count());
  for (const relaxed::Operator& op : task_.operators) {
    for (const Literal need : op.needs) ++uses[need];
  }
  std::vector<relaxed::Literals> paths;
  for (const relaxed::Operator& op : task_.operators) {
    paths.push_back(op.needs);
    stable_sort_by(paths.back(),
                   [&](Literal need) { return std::pair(!is_positive(need), -uses[need]); });
  }
  by_needs_ = first_ids<OperatorIndex>(paths.size());
  stable_sort_by(by_needs_,
                 [&](OperatorIndex op) -> const relaxed::Literals& { return paths[op]; });

  std::vector<std::uint32_t> open;
  const auto close_from = [&](std::size_t depth) {
    for (; open.size() > depth; open.pop_back()) tests_[open.back()].next = tests_.size();
  };
  for (std::uint32_t place = 0; place < by_needs_.size(); ++place) {
    const relaxed::Literals& path = paths[by_needs_[place]];
    std::size_t depth = 0;
    while (depth < std::min(open.size(), path.size()) && tests_[open[depth]].literal == path[depth])
      ++depth;
    close_from(depth);
    for (; depth < path.size(); ++depth) {
      open.push_back(tests_.size());
      tests_.push_back({path[depth], 0, place, place});
    }
    if (open.empty()) ++free_operators_;
    if (!open.empty()) ++tests_[open.back()].last_operator;
  }
  close_from(0);
}

PackedBits StateSpace::initial() const {
  PackedBits state = search::packed_bits(task_.atom_count());
  for (std::size_t atom = 0; atom < basic_atoms_; ++atom)
    search::put_bit(state, atom, task_.initial[atom]);
  return state;
}

void StateSpace::apply(OperatorIndex op, StateView before, PackedBits& after) const {
  after.assign(before.begin(), before.end());
  for (std::size_t atom = basic_atoms_; atom < task_.atom_count(); ++atom)
    search::put_bit(after, atom, false);
  const relaxed::Operator& applied = task_.operators[op];
  for (const Literal literal : applied.effects)
    search::put_bit(after, atom_of(literal), is_positive(literal));
  for (const bool adding : {false, true}) {
    for (const relaxed::ConditionalEffect& effect : applied.conditional) {
      if (!holds(before, effect.condition)) continue;
      for (const Literal literal : effect.literals) {
        if (is_positive(literal) == adding) search::put_bit(after, atom_of(literal), adding);
      }
    }
  }
}

std::size_t StateSpace::derive(PackedBits& state) const {
  std::size_t tries = 0;
  std::vector<Atom> news;
  const auto try_axiom = [&](const relaxed::Axiom* axiom) {
    ++tries;
    if (search::has_bit(state, axiom->head) || !holds(state, axiom->body)) return;
    search::put_bit(state, axiom->head, true);
    news.push_back(axiom->head);
  };
  for (const relaxed::Axiom* axiom : axioms_) {
    try_axiom(axiom);
    while (!news.empty()) {
      const Atom atom = news.back();
      news.pop_back();
      std::ranges::for_each(users_[atom], try_axiom);
    }
  }
  return tries;
}

std::size_t StateSpace::find_applicable(StateView state, std::vector<OperatorIndex>& found) const {
  constexpr std::size_t tests_a_work = 3;
  found.assign(by_needs_.begin(), by_needs_.begin() + static_cast<std::ptrdiff_t>(free_operators_));
  std::size_t tried = 0;
  for (std::size_t next = 0; next < tests_.size(); ++tried) {
    const Test& test = tests_[next];
    if (!holds(state, test.literal)) {
      next = test.next;
      continue;
    }
    for (std::uint32_t place = test.first_operator; place < test.last_operator; ++place)
      found.push_back(by_needs_[place]);
    ++next;
  }
  return tried / tests_a_work;
}

}  // namespace loosen::bounds
