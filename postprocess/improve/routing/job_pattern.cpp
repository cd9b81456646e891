#include "postprocess/improve/routing/job_pattern.h"

#include <set>

namespace loosen::improving {

void AtomBits::assign(const std::vector<Atom>& atoms) {
  LOOSEN_ASSERT(atoms.size() <= JobPattern::most_atoms);
  for (const Atom atom : atoms_) bits_[atom] = 0;
  atoms_ = atoms;
  for (std::size_t bit = 0; bit < atoms.size(); ++bit) bits_[atoms[bit]] = bit + 1;
}

JobPattern::Transition AtomBits::transition_of(OperatorId op) const {
  JobPattern::Transition found;
  for (const Literal need : worker_.table[op].needs)
    (is_positive(need) ? found.needs_true : found.needs_false) |= (*this)[atom_of(need)];
  for (const Literal effect : worker_.table[op].effects)
    (is_positive(effect) ? found.adds : found.deletes) |= (*this)[atom_of(effect)];
  return found;
}

std::uint64_t AtomBits::hash_of_rest(OperatorId op) const {
  constexpr std::uint64_t multiplier = 0x9E3779B97F4A7C15U;
  std::uint64_t hash = 0;
  for (const std::vector<Literal>* list : {&worker_.table[op].needs, &worker_.table[op].effects}) {
    for (const Literal literal : *list) {
      if (bits_[atom_of(literal)] == 0) hash = (hash + literal + 1) * multiplier;
    }
  }
  return hash;
}

JobPatterns::JobPatterns(Worker& worker)
    : worker_(worker),
      bits_(worker),
      is_wanted_(2 * worker.table.atoms.size()),
      has_atom_(worker.table.atoms.size()) {
  const Table& table = worker.table;
  std::set<std::uint32_t> goal_predicates;
  for (const Literal goal : table.goal.literals)
    goal_predicates.insert(table.atoms[atom_of(goal)].symbol);
  for (const Atom atom : Ids<Atom>(table.atoms.size())) {
    is_usual_.push_back(table.initial[atom] || table.atoms[atom].arguments.size() < 2 ||
                        !goal_predicates.contains(table.atoms[atom].symbol) ||
                        worker.roads.is_place(positive(atom)));
  }
}

void JobPatterns::note_atoms_of(const Sequence& stops) {
  for (const OperatorId op : stops) {
    for (const Literal need : worker_.table[op].needs) is_usual_[atom_of(need)] = true;
  }
}

bool JobPatterns::is_foreign(Literal need) const {
  return is_positive(need) && !is_usual_[atom_of(need)] && !is_wanted_.has(need);
}

bool JobPatterns::can_serve(OperatorId op, Literal wanted, const JobPattern& pattern) const {
  const auto has_vehicle = [&](const Visit& visit) {
    return contains_sorted(pattern.vehicles, visit.vehicle);
  };
  return std::ranges::all_of(worker_.roads.visits(op), has_vehicle) && !worker_.roads.is_road(op) &&
         (worker_.index.main_effect(op) == wanted || wanted == wanted_.front());
}

/// False, with no change, if they do not fit.
bool JobPatterns::add_atoms(OperatorId op, JobPattern& pattern) {
  const std::size_t before = pattern.atoms.size();
  for (const std::vector<Literal>* list : {&worker_.table[op].needs, &worker_.table[op].effects}) {
    for (const Literal literal : *list) {
      if (!worker_.roads.is_place(literal) && has_atom_.add(atom_of(literal)))
        pattern.atoms.push_back(atom_of(literal));
    }
  }
  if (pattern.atoms.size() <= JobPattern::most_atoms) return true;
  for (; pattern.atoms.size() > before; pattern.atoms.pop_back())
    has_atom_.remove(pattern.atoms.back());
  return false;
}

/// Each further way to the literal would multiply the states, so it takes only a few that need
/// something new to be achieved. Ways that differ in a counter or a place are all taken.
void JobPatterns::add_achievers(Literal literal, JobPattern& pattern) {
  constexpr std::size_t most_new_ways = 2;
  constexpr std::size_t foreign_one_in = 8;
  Sequence achievers;
  for (const OperatorId op : worker_.index.achievers(literal)) {
    if (can_serve(op, literal, pattern)) achievers.push_back(op);
  }
  worker_.simulator.work += worker_.index.achievers(literal).size() / 2 + 8 * achievers.size();
  worker_.random.shuffle(achievers);
  const auto is_new_subgoal = [&](Literal need) {
    if (is_wanted_.has(need) || worker_.roads.is_place(need) ||
        holds(worker_.simulator.initial(), need))
      return false;
    const std::span<const OperatorId> others = worker_.index.achievers(need);
    return !others.empty() && (worker_.index.main_effect(others.front()) == need ||
                               worker_.index.main_effect(others.back()) == need);
  };
  std::size_t new_ways = 0;
  bool takes_foreign = worker_.random.one_in(foreign_one_in);
  for (const OperatorId op : achievers) {
    const std::vector<Literal>& needs = worker_.table[op].needs;
    if (std::ranges::any_of(needs, [&](Literal need) { return is_foreign(need); })) {
      if (!std::exchange(takes_foreign, false)) continue;
    } else if (std::ranges::any_of(needs, is_new_subgoal) && ++new_ways > most_new_ways) {
      continue;
    }
    if (!add_atoms(op, pattern)) continue;
    pattern.operators.push_back(op);
    for (const Literal need : needs) {
      if (!worker_.roads.is_place(need) && is_wanted_.add(need)) wanted_.push_back(need);
    }
  }
}

void JobPatterns::group(JobPattern& pattern) {
  sort_unique(pattern.operators);
  bits_.assign(pattern.atoms);
  std::vector<JobPattern::Option>& options = pattern.options;
  for (const OperatorId op : pattern.operators) {
    const JobPattern::Transition transition = bits_.transition_of(op);
    const auto known = std::ranges::find(options, transition, &JobPattern::Option::transition);
    (known != options.end() ? *known : options.emplace_back(JobPattern::Option{transition}))
        .operators.push_back(op);
  }
  for (JobPattern::Option& option : options) worker_.random.shuffle(option.operators);
  worker_.simulator.work += 8 * pattern.operators.size();
}

const JobPattern& JobPatterns::pattern_for(Literal goal, const std::vector<Vehicle>& vehicles) {
  LOOSEN_ASSERT(vehicles.size() <= JobPattern::most_vehicles);
  const auto [entry, is_new] = known_.try_emplace({goal, vehicles});
  JobPattern& pattern = entry->second;
  if (!is_new) return pattern;
  pattern.vehicles = vehicles;
  has_atom_.clear();
  is_wanted_.clear();
  is_wanted_.add(goal);
  wanted_.assign(1, goal);
  // The list grows meanwhile.
  for (std::size_t next = 0; next < wanted_.size();) add_achievers(wanted_[next++], pattern);
  group(pattern);
  return pattern;
}

}  // namespace loosen::improving
