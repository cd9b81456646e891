#include "postprocess/improve/alignment.h"

#include <bit>

namespace loosen::improving {

Alignment::Need Alignment::need_of(Atom atom) const {
  if (holds(needed_[0], positive(atom))) return {atom, true};
  return {atom, holds(needed_[1], positive(atom)) ? std::optional(false) : std::nullopt};
}

void Alignment::set(Need need) {
  make_true(needed_[0], literal_of(need.atom, need.value == true));
  make_true(needed_[1], literal_of(need.atom, need.value == false));
}

void Alignment::regress(const Sequence& skeleton) {
  footprints_.take_by_force(skeleton, worker_.simulator);
  needed_.fill(State(worker_.table.atoms.size() / word_bits + 1));
  trail_.clear();
  trail_starts_.clear();
  const auto overwrite = [&](Need need) {
    trail_.push_back(need_of(need.atom));
    set(need);
  };
  for (std::size_t place = skeleton.size() + 1; place-- > 0;) {
    trail_starts_.push_back(trail_.size());
    for (const Literal effect : footprints_.effects(place)) overwrite({atom_of(effect), {}});
    for (const Literal need : footprints_.needs(place))
      overwrite({atom_of(need), is_positive(need)});
  }
}

float Alignment::weight_of(Atom atom) const {
  return flaw_weight_ * (1 + flaw_noise_.noise_of(atom));
}

float Alignment::flaws_in(StateView state) {
  float flaws = 0;
  for (std::size_t word = 0; word < needed_[0].size(); ++word) {
    Word unmet = (needed_[0][word] & ~state[word]) | (needed_[1][word] & state[word]);
    for (; unmet != 0; unmet &= unmet - 1, ++worker_.simulator.work)
      flaws += weight_of(Atom(word * word_bits + std::countr_zero(unmet)));
  }
  worker_.simulator.work += 1 + state.size() / 4;
  const bool is_last_place = trail_starts_.size() == 1;
  if (!is_last_place) return flaws;
  for (const FormulaId goal : worker_.table.goal.formulas)
    flaws += worker_.simulator.satisfies(state, goal) ? 0 : flaw_weight_;
  return flaws;
}

/// The node is in `state_`, where the operator's needs hold. Nothing if it fails all the same.
std::optional<float> Alignment::flaws_after(OperatorId id, const Node& node) {
  const Operator& op = worker_.table[id];
  const bool tests_formulas = trail_starts_.size() == 1 && !worker_.table.goal.formulas.empty();
  if (!op.stages.empty() || tests_formulas) {
    trial_ = state_;
    if (!worker_.simulator.apply(id, trial_)) return std::nullopt;
    return flaws_in(trial_);
  }
  float flaws = node.flaws;
  for (const Literal effect : op.effects) {
    if (holds(state_, effect)) continue;
    const Literal atom = positive(atom_of(effect));
    if (holds(needed_.at(effect % 2), atom)) flaws -= weight_of(atom_of(effect));
    if (holds(needed_.at(1 - effect % 2), atom)) flaws += weight_of(atom_of(effect));
  }
  return flaws;
}

float Alignment::rating_of(const Node& node) const {
  const float rating = static_cast<float>(node.distance) + node.flaws;
  if (node.insertion) return rating + noise_.noise_of(*node.insertion);
  return node.edit == none ? rating : rating + noise_.noise_of(edits_[node.edit].op);
}

void Alignment::count_edits(const Node& node, int sign) {
  for (std::uint32_t edit = node.edit; edit != none; edit = edits_[edit].earlier)
    worker_.scorer.distance->add(surplus_, edits_[edit].op, sign * edits_[edit].steps);
}

bool Alignment::arrive_at(Node& node) {
  state_ = states_[node.state];
  worker_.simulator.work += 8 + state_.size() / 2;
  if (node.insertion && !worker_.simulator.apply(*node.insertion, state_)) return false;
  if (!worker_.store.insert(state_).second) return false;
  if (const std::optional<OperatorId> op = std::exchange(node.insertion, std::nullopt)) {
    steps_.push_back({std::exchange(node.step, steps_.size()), *op});
    edits_.push_back({std::exchange(node.edit, edits_.size()), *op, 1});
    node.state = states_.size();
    states_.push_back(state_);
  }
  return true;
}

void Alignment::add_insertions(const Node& node) {
  worker_.simulator.work += worker_.successors.applicable(state_, applicable_) / 2;
  worker_.simulator.work += 4 * applicable_.size();
  count_edits(node, 1);
  for (const OperatorId op : applicable_) {
    const std::optional<float> flaws = flaws_after(op, node);
    if (!flaws) continue;
    Node child = node;
    child.distance += worker_.scorer.distance->change(surplus_, op, 1);
    child.flaws = *flaws;
    child.insertion = op;
    child.rating = rating_of(child);
    open_.push_back(child);
    std::ranges::push_heap(open_, std::greater());
  }
  count_edits(node, -1);
}

void Alignment::expand_place(std::size_t width) {
  beam_.clear();
  worker_.store.clear();
  std::ranges::make_heap(open_, std::greater());
  float best = HUGE_VALF;
  for (std::size_t others = 1; !open_.empty() && (others < width || open_.front().rating < best);) {
    std::ranges::pop_heap(open_, std::greater());
    Node node = open_.back();
    open_.pop_back();
    if (!arrive_at(node)) continue;
    beam_.push_back(node);
    if (worker_.is_time_up() || worker_.store.is_full()) return;
    others += node.rating < best ? 0 : 1;
    best = std::min(best, node.rating);
    add_insertions(node);
  }
}

void Alignment::pass(OperatorId step) {
  for (; trail_.size() > trail_starts_.back(); trail_.pop_back()) set(trail_.back());
  trail_starts_.pop_back();
  open_.clear();
  states_.clear();
  const auto add = [&](Node child) {
    child.flaws = flaws_in(state_);
    child.rating = rating_of(child);
    child.state = states_.size();
    states_.push_back(state_);
    open_.push_back(child);
  };
  for (std::size_t index = 0; index < beam_.size(); ++index) {
    state_.assign(worker_.store[index].begin(), worker_.store[index].end());
    Node skipping = beam_[index];
    count_edits(skipping, 1);
    skipping.distance += worker_.scorer.distance->change(surplus_, step, -1);
    count_edits(skipping, -1);
    edits_.push_back({std::exchange(skipping.edit, edits_.size()), step, -1});
    add(skipping);
    if (!worker_.simulator.apply(step, state_)) continue;
    Node taking = beam_[index];
    steps_.push_back({std::exchange(taking.step, steps_.size()), step});
    add(taking);
  }
  worker_.simulator.work += 16 * beam_.size();
}

Sequence Alignment::steps_of(const Node& node) const {
  Sequence steps;
  for (std::uint32_t step = node.step; step != none; step = steps_[step].earlier)
    steps.push_back(steps_[step].op);
  std::ranges::reverse(steps);
  return steps;
}

Sequence Alignment::run(const Sequence& skeleton, std::size_t width) {
  namespace tuned = tuning::improve;
  LOOSEN_ASSERT(worker_.scorer.distance && width > 0);
  flaw_weight_ = static_cast<float>(worker_.random.factor(tuned::flaw_weight));
  noise_ = {.noise = static_cast<float>(worker_.random.factor(tuned::edit_noise)),
            .salt = worker_.random.below(UINT32_MAX)};
  flaw_noise_ = {.noise = static_cast<float>(worker_.random.factor(tuned::flaw_noise)),
                 .salt = worker_.random.below(UINT32_MAX)};
  regress(skeleton);
  surplus_ = worker_.scorer.distance->surplus_of(skeleton);
  steps_.clear();
  edits_.clear();
  states_.assign(1, worker_.simulator.initial());
  open_.assign(1,
               {.distance = worker_.scorer.distance->of(surplus_), .flaws = flaws_in(states_[0])});
  open_[0].rating = rating_of(open_[0]);
  for (const OperatorId step : skeleton) {
    expand_place(width);
    if (worker_.is_time_up()) return steps_of(beam_.front());
    pass(step);
  }
  expand_place(width);

  const auto rank = [&](std::size_t index) {
    const bool is_plan = worker_.simulator.satisfies(worker_.store[index], worker_.table.goal);
    const Node& node = beam_[index];
    return std::pair(!is_plan, is_plan ? static_cast<float>(node.distance) : node.rating);
  };
  return steps_of(beam_[std::ranges::min(first_ids<std::size_t>(beam_.size()), {}, rank)]);
}

}  // namespace loosen::improving
