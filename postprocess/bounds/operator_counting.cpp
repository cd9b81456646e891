#include "postprocess/bounds/operator_counting.h"

#include "postprocess/bounds/landmark_cut.h"
#include "postprocess/bounds/tuning.h"

namespace loosen::bounds {
namespace {

/// Every number up to 16 divides it, so that most prices are rounded to just what they are.
constexpr std::int64_t price_denominator = 720'720;
/// What the solver may be off by.
constexpr double solver_noise = 1e-4;

}  // namespace

Cost Potential::at(StateView features) const {
  std::int64_t sum = constant;
  for (std::size_t feature = 0; feature < weights.size(); ++feature)
    sum += search::has_bit(features, feature) ? weights[feature] : 0;
  return cost_above(sum, denominator);
}

OperatorCounting::OperatorCounting(const SearchTask& task)
    : task_(task), program_({task.costs.begin(), task.costs.end()}) {
  add_state_equation();
}

void OperatorCounting::add_state_equation() {
  const relaxed::Task& task = task_.task;
  std::vector<LinearProgram::Row> by_literal(2 * task_.space.basic_atoms());
  for (int column = 0; column < std::ssize(task.operators); ++column) {
    const relaxed::Operator& op = task.operators[column];
    relaxed::for_each_effect(op, [&](Literal literal) {
      LinearProgram::Row& row = by_literal[literal];
      const bool is_listed = !row.empty() && row.back().column == column;
      if (!is_listed && !contains_sorted(op.needs, literal)) row.push_back({column, 1});
    });
    for (const Literal effect : op.effects) {
      if (contains_sorted(op.needs, negation(effect)))
        by_literal[negation(effect)].push_back({column, -1});
    }
  }
  for (const Literal literal : Ids<Literal>(by_literal.size())) {
    const bool is_used_up =
        std::ranges::count(by_literal[literal], -1, &LinearProgram::Entry::factor) > 0;
    if (!is_used_up && !contains_sorted(task.goal, literal)) continue;
    literals_.push_back(literal);
    entries_ += by_literal[literal].size();
    rows_.push_back(std::move(by_literal[literal]));
  }
  program_.add_rows(rows_);
}

PackedBits OperatorCounting::initial_features() const {
  const std::size_t atoms = task_.space.basic_atoms();
  PackedBits features = search::packed_bits(atoms + landmarks().size());
  for (std::size_t feature = 0; feature < atoms + landmarks().size(); ++feature)
    search::put_bit(features, feature, feature >= atoms || task_.task.initial[feature]);
  return features;
}

std::optional<Potential> OperatorCounting::potential_for(StateView features,
                                                         const MayGoOn& may_go_on) {
  if (rows_.empty()) return std::nullopt;
  std::vector<double> least;
  for (const Literal literal : literals_)
    least.push_back((contains_sorted(task_.task.goal, literal) ? 1 : 0) -
                    (holds(features, literal) ? 1 : 0));
  for (std::size_t landmark = 0; landmark < landmarks().size(); ++landmark)
    least.push_back(search::has_bit(features, task_.space.basic_atoms() + landmark) ? 1 : 0);
  program_.set_least_values(least);

  constexpr std::size_t work_a_call = 5000;
  constexpr std::size_t entries_a_pivot_work = 10;
  constexpr std::size_t work_an_entry = 4;
  LinearProgram::Status status{};
  std::uint64_t work = 0;
  do {
    status = program_.solve(tuning::bounds::pivots_a_call);
    work = work_a_call + work_an_entry * entries_ +
           program_.pivots() * (rows_.size() + entries_ / entries_a_pivot_work);
  } while (may_go_on(work) && status == LinearProgram::Status::unfinished);
  is_solved_ = status == LinearProgram::Status::optimal;
  return checked_potential();
}

std::optional<Potential> OperatorCounting::checked_potential() const {
  // Then no sum below overflows, nor does a cost times the denominator.
  constexpr double most_price_sum = 0x1p60;
  constexpr std::int64_t most_denominator = std::int64_t{1} << 31;
  const std::size_t atoms = task_.space.basic_atoms();
  Potential potential{std::vector<std::int64_t>(atoms + landmarks().size()), 0, price_denominator};
  std::vector<std::int64_t> charged(task_.costs.size());
  double price_sum = 0;
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    const double scaled = program_.row_prices()[row] * price_denominator;
    if (!(scaled > 0)) continue;
    if ((price_sum += scaled) > most_price_sum) return std::nullopt;
    const std::int64_t price = std::llround(scaled);
    for (const LinearProgram::Entry entry : rows_[row])
      charged[entry.column] += entry.factor * price;
    if (row >= literals_.size()) {
      potential.weights[atoms + row - literals_.size()] = price;
      continue;
    }
    const Literal literal = literals_[row];
    if (contains_sorted(task_.task.goal, literal)) potential.constant += price;
    if (!is_positive(literal)) potential.constant -= price;
    potential.weights[atom_of(literal)] += is_positive(literal) ? -price : price;
  }
  for (std::size_t op = 0; op < charged.size(); ++op) {
    const std::int64_t cost = task_.costs[op];
    if (charged[op] <= cost * potential.denominator) continue;
    if (cost == 0 || charged[op] / cost >= most_denominator) return std::nullopt;
    potential.denominator = (charged[op] + cost - 1) / cost;
  }
  return potential;
}

bool OperatorCounting::add_landmarks(std::vector<Cost> costs, std::span<const double> counts,
                                     const MayGoOn& may_go_on) {
  const std::size_t known = rows_.size();
  LandmarkCut cutter(task_.delete_free);
  cutter.find(task_.space.initial(), costs, [&](std::span<const OperatorIndex> cut, Cost) {
    LinearProgram::Row row;
    double count = 0;
    for (const OperatorIndex op : cut) {
      row.push_back({static_cast<int>(op), 1});
      count += counts[op];
    }
    if (count < 1 - solver_noise) {
      entries_ += row.size();
      rows_.push_back(std::move(row));
    }
    return may_go_on(cutter.take_work());
  });
  may_go_on(cutter.take_work());
  program_.add_rows(std::span(rows_).subspan(known));
  return rows_.size() > known;
}

void OperatorCounting::tighten(const MayGoOn& may_go_on,
                               const std::function<void(Cost)>& on_bound) {
  namespace tuned = tuning::bounds;
  std::vector<double> counts(task_.costs.size());
  add_landmarks(task_.costs, counts, may_go_on);
  double value = -1;
  for (std::size_t idle_rounds = 0;; ++idle_rounds) {
    const PackedBits features = initial_features();
    if (const std::optional<Potential> potential = potential_for(features, may_go_on))
      on_bound(potential->at(features));
    if (!is_solved_) return;
    if (program_.value() > std::exchange(value, program_.value()) + solver_noise) idle_rounds = 0;
    if (idle_rounds >= tuned::idle_landmark_rounds || landmarks().size() >= tuned::most_landmarks ||
        !may_go_on(0))
      break;
    counts.assign(program_.columns().begin(), program_.columns().end());
    // A landmark has no operator that is free here, so it is likely to be missed.
    bool has_more = false;
    for (const double enough : {solver_noise, 0.3, 0.6, 1 - solver_noise}) {
      std::vector<Cost> costs;
      for (const double count : counts) costs.push_back(count >= enough ? 0 : 1);
      costs.back() = 0;
      has_more = add_landmarks(std::move(costs), counts, may_go_on);
      if (has_more) break;
    }
    if (!has_more) break;
  }
  drop_idle_landmarks();
}

void OperatorCounting::drop_idle_landmarks() {
  std::vector<int> idle;
  std::vector<LinearProgram::Row> kept;
  for (std::size_t row = 0; row < rows_.size(); ++row) {
    double count = 0;
    for (const LinearProgram::Entry entry : rows_[row]) count += program_.columns()[entry.column];
    if (row < literals_.size() || count < 1 + solver_noise) {
      kept.push_back(std::move(rows_[row]));
    } else {
      idle.push_back(static_cast<int>(row));
      entries_ -= rows_[row].size();
    }
  }
  rows_ = std::move(kept);
  program_.remove_rows(idle);
}

}  // namespace loosen::bounds
