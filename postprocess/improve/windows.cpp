#include "postprocess/improve/windows.h"

#include <bit>

namespace loosen::improving {
namespace {

std::vector<bool> linked_steps(Study& study, std::size_t size, Workshop& shop) {
  std::vector<bool> is_chosen(study.size() + 1);
  is_chosen.back() = true;
  std::vector<Position> frontier{study.pick_step()};
  for (std::size_t count = 0; count < size && !frontier.empty();) {
    std::swap(frontier[shop.random.below(frontier.size())], frontier.back());
    const Position step = frontier.back();
    frontier.pop_back();
    if (is_chosen[step]) continue;
    is_chosen[step] = true;
    ++count;
    for (const Study::Link link : study.suppliers(step)) frontier.push_back(link.step);
    for (const Study::Link link : study.consumers(step)) frontier.push_back(link.step);
  }
  is_chosen.pop_back();
  return is_chosen;
}

/// The chosen steps and those that must stay after one of them, or with `backwards` before one.
std::vector<bool> tied_steps(const Study& study, std::vector<bool> is_tied, bool backwards,
                             Workshop& shop) {
  // Two literals an atom, so that each of these has the room of two states.
  State is_needed(2 * shop.machine.initial().size());
  State is_made = is_needed;
  const auto flag = [](Literal literal) {
    return positive(Atom(static_cast<std::size_t>(literal)));
  };
  for (Position i = 0; i < study.size(); ++i) {
    const Position step = backwards ? study.size() - 1 - i : i;
    const std::span<const Literal> needs = study.footprints().needs(step);
    const std::span<const Literal> effects = study.footprints().effects(step);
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
  shop.machine.work += 2 * study.size();
  return is_tied;
}

Window slice(Study& study, std::size_t size, Workshop& shop) {
  size = std::min<std::size_t>(size, study.size());
  const Position centre = study.pick_step();
  const Position begin = std::min<Position>(
      centre - std::min<Position>(centre, shop.random.below(size)), study.size() - size);
  return {study.plan(), begin, static_cast<Position>(begin + size)};
}

}  // namespace

Window pick_window(Study& study, std::size_t size, Workshop& shop) {
  constexpr std::size_t slice_one_in = 3;
  if (size >= study.size() || shop.random.one_in(slice_one_in)) return slice(study, size, shop);
  const std::vector<bool> chosen = linked_steps(study, size, shop);
  const std::vector<bool> is_later = tied_steps(study, chosen, false, shop);
  const std::vector<bool> is_earlier = tied_steps(study, chosen, true, shop);
  // The steps that are tied neither way all go to one side, so that the search meets their agents
  // busy or free.
  const bool do_free_steps_wait = shop.random.coin();
  const auto side_of = [&](Position step) {
    if (is_earlier[step]) return is_later[step] ? 1 : 0;
    return is_later[step] || do_free_steps_wait ? 2 : 0;
  };
  Window window;
  for (const int side : {0, 1, 2}) {
    if (side == 1) window.begin = window.plan.size();
    if (side == 2) window.end = window.plan.size();
    for (Position step = 0; step < study.size(); ++step) {
      if (side_of(step) == side) window.plan.push_back(study.plan()[step]);
    }
  }
  // Footprints know nothing of numbers.
  State state = shop.machine.initial();
  const auto applies = [&](OperatorId op) { return shop.machine.apply(op, state); };
  if (std::ranges::all_of(window.plan, applies) && shop.machine.satisfies(state, shop.table.goal))
    return window;
  return slice(study, size, shop);
}

void focus_on_window(const Window& window, bool is_narrow, Focus& focus, Workshop& shop) {
  constexpr std::array breadths{Focus::Breadth::chosen, Focus::Breadth::chosen,
                                Focus::Breadth::agents, Focus::Breadth::all};
  constexpr std::size_t most_others = 3;
  focus.clear();
  focus.breadth = is_narrow ? Focus::Breadth::narrow : shop.pick(breadths);
  for (const OperatorId op : window.inside()) focus.add(shop.table[op].call.arguments);
  for (std::size_t others = shop.random.below(most_others + 1); others > 0; --others) {
    const OperatorId op = shop.pick(window.inside());
    const std::span<const ObjectId> arguments = shop.catalogue.arguments(op);
    const std::span<const ObjectId> kept_out = is_narrow ? arguments : shop.catalogue.owners(op);
    if (kept_out.empty()) continue;
    const std::size_t place = std::ranges::find(arguments, shop.pick(kept_out)) - arguments.begin();
    focus.add(std::array{shop.pick(shop.catalogue.alternatives(op, place))});
  }
}

Regression::Regression(const Sequence& plan, Workshop& shop) : position_(plan.size()) {
  footprints_.take(plan, shop.machine);
  atoms_.fill(State(shop.table.atoms.size() / word_bits + 1));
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

std::vector<Literal> Regression::literals() const {
  std::vector<Literal> found;
  for (const bool value : {true, false}) {
    const State& atoms = value ? true_atoms() : false_atoms();
    for (std::size_t word = 0; word < atoms.size(); ++word) {
      for (Word bits = atoms[word]; bits != 0; bits &= bits - 1)
        found.push_back(literal_of(Atom(word * word_bits + std::countr_zero(bits)), value));
    }
  }
  return found;
}

}  // namespace loosen::improving
