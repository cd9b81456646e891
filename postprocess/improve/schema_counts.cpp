#include "postprocess/improve/schema_counts.h"

#include "postprocess/improve/elimination.h"
#include "postprocess/improve/tuning.h"
#include "postprocess/improve/windows.h"

namespace loosen::improving {
namespace {

/// Random walks within an allowance, which count if the rest of the plan can go on after them.
class Padding {
 public:
  Padding(const Sequence& plan, Allowance allowance, Worker& worker)
      : plan_(plan), allowance_(std::move(allowance)), worker_(worker) {}

  /// The plan with the walk that adds least to the score for each of its steps.
  std::optional<Sequence> best() {
    namespace tuned = tuning::improve;
    score_ = worker_.evaluator.value_of(plan_).value_or(Value()).score;
    std::vector<Position> places{0, static_cast<Position>(plan_.size())};
    while (places.size() < tuned::padding_places)
      places.push_back(worker_.random.below(plan_.size() + 1));
    std::ranges::sort(places, std::greater());
    Regression regression(plan_, worker_);
    for (const Position place : places) {
      regression.back_to(place);
      const std::vector<Literal> needs = regression.literals();
      const State start = worker_.simulator.after(std::span(plan_).first(place));
      std::size_t found = 0;
      for (std::size_t i = 0; i < tuned::walks_a_place && found < tuned::paddings_a_place; ++i) {
        const std::optional<Sequence> steps = walk(start, needs);
        if (!steps) break;
        if (!steps->empty()) offer(*steps, place);
        found += steps->empty() ? 0 : 1;
      }
    }
    return best_;
  }

 private:
  /// Empty if this walk fails, and nothing if every walk would.
  std::optional<Sequence> walk(State state, const std::vector<Literal>& needs) {
    Allowance left = allowance_;
    Sequence steps;
    while (steps.size() < tuning::improve::longest_padding) {
      worker_.simulator.work += worker_.successors.applicable(state, choices_) / 2;
      std::erase_if(choices_,
                    [&](OperatorId op) { return left[worker_.table[op].call.symbol] == 0; });
      if (choices_.empty() && steps.empty()) return std::nullopt;
      if (choices_.empty()) break;
      worker_.random.shuffle(choices_);
      for (const OperatorId op : choices_) {
        next_ = state;
        if (!worker_.simulator.apply(op, next_) || !all_hold(next_, needs)) continue;
        steps.push_back(op);
        return steps;
      }
      if (!worker_.simulator.apply(choices_.front(), state)) break;
      steps.push_back(choices_.front());
      --left[worker_.table[steps.back()].call.symbol];
    }
    return Sequence();
  }

  void offer(const Sequence& steps, Position place) {
    Sequence longer = plan_;
    longer.insert(longer.begin() + place, steps.begin(), steps.end());
    const std::optional<Value> value = worker_.evaluator.value_of(longer);
    if (!value) return;
    const double loss = (value->score - score_) / static_cast<double>(steps.size());
    if (loss >= least_loss_) return;
    least_loss_ = loss;
    best_ = std::move(longer);
  }

  const Sequence& plan_;
  Allowance allowance_;
  Worker& worker_;
  double score_ = 0;
  double least_loss_ = HUGE_VAL;
  std::optional<Sequence> best_;
  std::vector<OperatorId> choices_;
  State next_;
};

}  // namespace

SchemaCounts::SchemaCounts(const Sequence& reference, const Table& table) : table_(table) {
  for (const Operator& op : table.operators)
    counts_.resize(std::max<std::size_t>(counts_.size(), op.call.symbol + 1));
  for (const OperatorId op : reference) ++counts_[table[op].call.symbol];
}

Allowance SchemaCounts::left_by(std::span<const OperatorId> steps,
                                std::span<const OperatorId> more) const {
  Allowance left = counts_;
  for (const std::span<const OperatorId> part : {steps, more}) {
    for (const OperatorId op : part) --left[table_[op].call.symbol];
  }
  return left;
}

bool SchemaCounts::fit(Sequence& plan, Worker& worker) const {
  const auto has_too_many = [&] { return std::ranges::min(left_by(plan)) < 0; };
  if (counts_.empty()) return true;
  if (has_too_many()) eliminate(plan, worker);
  if (has_too_many()) return false;
  while (std::ranges::max(left_by(plan)) > 0) {
    std::optional<Sequence> longer = Padding(plan, left_by(plan), worker).best();
    if (!longer || worker.should_stop()) return false;
    plan = std::move(*longer);
  }
  return true;
}

}  // namespace loosen::improving
