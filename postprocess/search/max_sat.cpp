#include "postprocess/search/max_sat.h"

#include <utility>

#include "loosen/invariant.h"

namespace loosen::search {

void MaxSat::add_cost(Lit lit, std::int64_t weight) {
  if (lit == Sat::yes) lower_ += weight;
  if (lit == Sat::yes || lit == Sat::no || weight == 0) return;
  sat_.keep(lit);
  weights_[lit] += weight;
}

/// Tries to do without each literal in turn, with little effort.
std::vector<Lit> MaxSat::shrunk(std::vector<Lit> core) {
  std::vector<Lit> needed;
  for (std::size_t attempt = 0; attempt < tuning::max_sat::most_shrink_attempts; ++attempt) {
    if (core.empty() || core.size() + needed.size() == 1) break;
    const Lit dropped = core.back();
    core.pop_back();
    std::vector<Lit> assumptions;
    for (const auto* part : {&needed, &core}) {
      for (const Lit lit : *part) assumptions.push_back(-lit);
    }
    const Sat::Answer answer = sat_.solve(tuning::max_sat::conflicts_to_shrink, assumptions,
                                          tuning::max_sat::decisions_to_shrink);
    if (answer == Sat::Answer::unsatisfiable) {
      std::erase_if(core, [&](Lit lit) { return !sat_.failed(-lit); });
    } else {
      needed.push_back(dropped);
    }
  }
  needed.insert(needed.end(), core.begin(), core.end());
  return needed;
}

/// One of the core is true, so its least weight is paid. Each further true one costs that again,
/// through a sum.
void MaxSat::pay(const std::vector<Lit>& core) {
  std::int64_t weight = INT64_MAX;
  for (const Lit lit : core) weight = std::min(weight, weights_[lit]);
  LOOSEN_ASSERT(!core.empty() && weight >= 0);
  lower_ += weight;
  sat_.add(core);
  for (const Lit lit : core) {
    weights_[lit] -= weight;
    if (weights_[lit] == 0) weights_.erase(lit);
    if (const auto sum = sum_of_.extract(lit)) pending_.push_back(sum.mapped());
  }
  if (core.size() == 1) return;
  pending_.push_back(sums_.size());
  sums_.push_back({core, {}, weight});
}

void MaxSat::raise(std::size_t index) {
  Sum& sum = sums_[index];
  if (++sum.level == sum.inputs.size()) return;
  if (sum.level >= sum.outputs.size()) {
    sum.outputs = sat_.count(sum.inputs, tuning::max_sat::sum_headroom * sum.level);
    for (const Lit output : sum.outputs) sat_.keep(output);
  }
  add_cost(sum.outputs[sum.level], sum.weight);
  sum_of_[sum.outputs[sum.level]] = index;
}

MaxSat::State MaxSat::advance() {
  std::vector<Lit> assumptions;
  std::vector<Lit> settled;
  for (const auto& [lit, weight] : weights_) {
    const std::optional<bool> value = sat_.fixed(lit);
    if (value == true) settled.push_back(lit);
    if (!value) assumptions.push_back(-lit);
  }
  for (const Lit lit : settled) pay({lit});
  // Those before the last core held together then, and would mostly just be propagated again.
  const auto is_after_last_core = [&](Lit assumption) { return -assumption >= end_of_last_core_; };
  std::rotate(assumptions.begin(), std::ranges::find_if(assumptions, is_after_last_core),
              assumptions.end());
  const Sat::Answer answer = sat_.solve(tuning::max_sat::conflicts_a_turn, assumptions);
  if (answer == Sat::Answer::unknown) return State::working;
  if (answer == Sat::Answer::satisfiable) return pending_.empty() ? State::optimum : State::model;
  std::vector<Lit> core;
  for (const Lit assumption : assumptions) {
    if (sat_.failed(assumption)) core.push_back(-assumption);
  }
  if (core.empty()) return State::impossible;
  end_of_last_core_ = core.back();
  pay(shrunk(std::move(core)));
  return State::working;
}

void MaxSat::relax() {
  for (const std::size_t index : std::exchange(pending_, {})) raise(index);
}

}  // namespace loosen::search
