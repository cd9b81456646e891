#include "postprocess/improve/windows.h"

#include <bit>

namespace loosen::improving {
namespace {

std::vector<bool> linked_steps(CausalStructure& structure, std::size_t size, Worker& worker) {
  std::vector<bool> is_chosen(structure.size() + 1);
  is_chosen.back() = true;
  std::vector<Position> frontier{structure.pick_step()};
  for (std::size_t count = 0; count < size && !frontier.empty();) {
    std::swap(frontier[worker.random.below(frontier.size())], frontier.back());
    const Position step = frontier.back();
    frontier.pop_back();
    if (is_chosen[step]) continue;
    is_chosen[step] = true;
    ++count;
    for (const CausalStructure::Link link : structure.suppliers(step))
      frontier.push_back(link.step);
    for (const CausalStructure::Link link : structure.consumers(step))
      frontier.push_back(link.step);
  }
  is_chosen.pop_back();
  return is_chosen;
}

/// The chosen steps and those that must stay after one of them, or with `backwards` before one.
std::vector<bool> tied_steps(const CausalStructure& structure, std::vector<bool> is_tied,
                             bool backwards, Worker& worker) {
  // Two literals an atom, so that each of these has the room of two states.
  State is_needed(2 * worker.simulator.initial().size());
  State is_made = is_needed;
  const auto flag = [](Literal literal) {
    return positive(Atom(static_cast<std::size_t>(literal)));
  };
  for (Position i = 0; i < structure.size(); ++i) {
    const Position step = backwards ? structure.size() - 1 - i : i;
    const std::span<const Literal> needs = structure.footprints().needs(step);
    const std::span<const Literal> effects = structure.footprints().effects(step);
    const auto is_written = [&](Literal literal) {
      return holds(is_made, flag(literal)) || holds(is_made, flag(negation(literal)));
    };
    const auto is_in_the_way = [&](Literal literal) {
      return holds(is_needed, flag(literal)) || holds(is_needed, flag(negation(literal))) ||
             holds(is_made, flag(negation(literal)));
    };
    is_tied[step] = is_tied[step] || std::ranges::any_of(needs, is_written) ||
                    std::ranges::any_of(effects, is_in_the_way);
    if (!is_tied[step]) continue;
    for (const Literal literal : needs) make_true(is_needed, flag(literal));
    for (const Literal literal : effects) make_true(is_made, flag(literal));
  }
  worker.simulator.work += 2 * structure.size();
  return is_tied;
}

Window slice(CausalStructure& structure, std::size_t size, Worker& worker) {
  size = std::min<std::size_t>(size, structure.size());
  const Position centre = structure.pick_step();
  const Position begin = std::min<Position>(
      centre - std::min<Position>(centre, worker.random.below(size)), structure.size() - size);
  return {structure.plan(), begin, static_cast<Position>(begin + size)};
}

}  // namespace

Window pick_window(CausalStructure& structure, std::size_t size, Worker& worker) {
  constexpr std::size_t slice_one_in = 3;
  if (size >= structure.size() || worker.random.one_in(slice_one_in))
    return slice(structure, size, worker);
  const std::vector<bool> chosen = linked_steps(structure, size, worker);
  const std::vector<bool> is_later = tied_steps(structure, chosen, false, worker);
  const std::vector<bool> is_earlier = tied_steps(structure, chosen, true, worker);
  // The steps that are tied neither way all go to one side, so that the search meets their agents
  // busy or free.
  const bool do_free_steps_wait = worker.random.coin();
  const auto side_of = [&](Position step) {
    if (is_earlier[step]) return is_later[step] ? 1 : 0;
    return is_later[step] || do_free_steps_wait ? 2 : 0;
  };
  Window window;
  for (const int side : {0, 1, 2}) {
    if (side == 1) window.begin = window.plan.size();
    if (side == 2) window.end = window.plan.size();
    for (Position step = 0; step < structure.size(); ++step) {
      if (side_of(step) == side) window.plan.push_back(structure.plan()[step]);
    }
  }
  // Footprints know nothing of numbers.
  State state = worker.simulator.initial();
  const auto applies = [&](OperatorId op) { return worker.simulator.apply(op, state); };
  if (std::ranges::all_of(window.plan, applies) &&
      worker.simulator.satisfies(state, worker.table.goal))
    return window;
  return slice(structure, size, worker);
}

void restrict_to_window(const Window& window, bool is_narrow, ObjectFilter& filter,
                        Worker& worker) {
  constexpr std::array breadths{ObjectFilter::Breadth::chosen, ObjectFilter::Breadth::chosen,
                                ObjectFilter::Breadth::agents, ObjectFilter::Breadth::all};
  constexpr std::size_t most_others = 3;
  filter.clear();
  filter.breadth = is_narrow ? ObjectFilter::Breadth::narrow : worker.pick(breadths);
  for (const OperatorId op : window.inside()) filter.add(worker.table[op].call.arguments);
  for (std::size_t others = worker.random.below(most_others + 1); others > 0; --others) {
    const OperatorId op = worker.pick(window.inside());
    const std::span<const ObjectId> arguments = worker.index.arguments(op);
    const std::span<const ObjectId> kept_out =
        is_narrow ? arguments : worker.index.moved_objects(op);
    if (kept_out.empty()) continue;
    const std::size_t place =
        std::ranges::find(arguments, worker.pick(kept_out)) - arguments.begin();
    filter.add(std::array{worker.pick(worker.index.alternatives(op, place))});
  }
}

Regression::Regression(const Sequence& plan, Worker& worker) : position_(plan.size()) {
  footprints_.take(plan, worker.simulator);
  atoms_.fill(State(worker.table.atoms.size() / word_bits + 1));
  for (const Literal literal : footprints_.needs(position_)) set(literal, true);
}

void Regression::set(Literal literal, bool is_needed) {
  make_true(atoms_.at(literal % 2), literal_of(atom_of(literal), is_needed));
}

void Regression::back_to(Position position) {
  while (position_ > position) {
    --position_;
    for (const Literal literal : footprints_.effects(position_)) set(literal, false);
    for (const Literal literal : footprints_.needs(position_)) set(literal, true);
  }
}

bool Regression::passes_if_needed(Position step) {
  LOOSEN_ASSERT(step + 1 == position_);
  const bool is_needed = std::ranges::any_of(footprints_.effects(step), [&](Literal literal) {
    return holds(atoms_.at(literal % 2), positive(atom_of(literal)));
  });
  if (is_needed) back_to(step);
  position_ = step;
  return is_needed;
}

std::vector<Literal> Regression::literals() const {
  std::vector<Literal> found;
  for (const bool value : {true, false}) {
    const State& atoms = atoms_.at(value ? 0 : 1);
    for (std::size_t word = 0; word < atoms.size(); ++word) {
      for (Word bits = atoms[word]; bits != 0; bits &= bits - 1)
        found.push_back(literal_of(Atom(word * word_bits + std::countr_zero(bits)), value));
    }
  }
  return found;
}

}  // namespace loosen::improving
