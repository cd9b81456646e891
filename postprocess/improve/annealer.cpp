#include "postprocess/improve/annealer.h"

#include "core/invariant.h"
#include "postprocess/improve/elimination.h"

namespace loosen::improving {
namespace {

bool has_varying_price(const Operator& op) {
  const auto has_costs = [](const operators::Effect& effect) { return !effect.costs.empty(); };
  return !op.bounds.empty() || std::ranges::any_of(op.stages, [&](const operators::Stage& stage) {
    return std::ranges::any_of(stage.effects, has_costs);
  });
}

}  // namespace

Annealer::Annealer(const Knowledge& knowledge, const Aim& aim, const Sequence& start,
                   Records& records, std::uint64_t seed)
    : records_(records),
      shop_(knowledge, aim, start, seed, tuning::improve::state_bytes / records.options().threads,
            [&records] { return records.should_stop(); }),
      study_(shop_),
      unpadded_study_(shop_),
      schemas_(start, shop_.table),
      mover_(shop_, schemas_),
      chooser_(start.size()),
      has_varying_prices_(std::ranges::any_of(shop_.table.operators, has_varying_price)) {
  namespace tuned = tuning::improve;
  const auto steps = static_cast<double>(start.size());
  const auto operators = static_cast<double>(shop_.table.operators.size());
  patience_ = tuned::least_patience +
              tuned::patience_factor * steps * steps * std::pow(operators, tuned::patience_power);
}

bool Annealer::run_slice() {
  const std::uint64_t& work = shop_.machine.work;
  const std::uint64_t last = work + tuning::improve::work_a_slice;
  while (work < last && !records_.should_stop()) {
    if (work >= episode_end_) begin_episode();
    if (current_.plan.empty()) return false;
    try_move();
  }
  if (records_.gains() != gains_seen_) last_gain_ = work;
  gains_seen_ = records_.gains();
  const double limit =
      std::max(patience_, tuning::improve::patience_after_gain * static_cast<double>(last_gain_));
  return static_cast<double>(work - last_gain_) < limit;
}

void Annealer::begin_episode() {
  namespace tuned = tuning::improve;
  if (episode_end_ == 0) {
    if (const std::optional<Candidate> pruned = finished(records_.lowest().plan)) offer(*pruned);
  }
  current_ = own_lowest_ = episode_start();
  offer(current_);
  first_score_ = current_.value.score;
  is_studied_ = false;
  const auto steps = static_cast<double>(current_.plan.size());
  episode_length_ = std::clamp(shop_.random.factor(tuned::episode_factor) * steps * steps,
                               tuned::shortest_episode, tuned::longest_episode);
  episode_end_ = shop_.machine.work + static_cast<std::uint64_t>(episode_length_);
  first_temperature_ = shop_.random.factor(tuned::temperature) * shop_.judge.scale();
}

Candidate Annealer::episode_start() {
  namespace tuned = tuning::improve;
  const Candidate lowest = records_.lowest();
  barren_episodes_ = lowest.value.score < known_score_ ? 0 : barren_episodes_ + 1;
  known_score_ = lowest.value.score;
  // An episode that was still gaining when it ended goes on, and so a new start gets its chance.
  const bool has_gained = !own_lowest_.plan.empty() && own_lowest_.value.score < first_score_;
  if (has_gained && barren_episodes_ > 0) return own_lowest_;

  std::optional<Candidate> start;
  if (std::exchange(padding_price_, std::nullopt) && shop_.random.coin())
    start = padded(own_lowest_.plan);
  if (start) return *start;

  if (shop_.aim.keeps_schemas && shop_.random.coin())
    padding_price_ = shop_.random.factor(tuned::padding_price) * shop_.judge.scale();
  if (barren_episodes_ >= tuned::barren_episodes && !shop_.random.one_in(tuned::unfresh_one_in))
    start = finished(mover_.plan_afresh(lowest.plan.size()));
  if (!start && padding_price_) start = finished(lowest.plan);
  return start.value_or(lowest);
}

double Annealer::temperature() const {
  const auto left = static_cast<double>(episode_end_ - std::min(episode_end_, shop_.machine.work));
  return first_temperature_ *
         std::pow(tuning::improve::final_temperature, 1 - left / episode_length_);
}

void Annealer::try_move() {
  if (!std::exchange(is_studied_, true)) study_current();
  const std::uint64_t before = shop_.machine.work;
  // Even a move that fails at once takes some time.
  shop_.machine.work += tuning::improve::least_move_work;
  std::optional<Candidate> next = neighbour();
  double gain = 0;
  if (next) {
    const double score = next->value.score;
    const bool is_lowest = score < own_lowest_.value.score;
    if (is_lowest || (!padding_price_ && next->value.objective <= current_.value.objective))
      offer(*next);
    gain = std::max(own_lowest_.value.score - score, 0.0) +
           tuning::improve::recovery_weight * std::max(current_.value.score - score, 0.0);
    if (is_lowest) own_lowest_ = *next;
    if (score <= current_.value.score - temperature() * std::log(shop_.random.unit())) {
      current_ = std::move(*next);
      is_studied_ = false;
    }
  }
  chooser_.record(gain, shop_.machine.work - before);
}

void Annealer::study_current() {
  study_.take(current_.plan);
  if (!pads_each_move()) return;
  Sequence unpadded = current_.plan;
  eliminate(unpadded, shop_);
  unpadded_study_.take(unpadded);
}

std::optional<Candidate> Annealer::neighbour() {
  const bool is_unpadded = pads_each_move() && unpadded_study_.size() > 0 &&
                           shop_.random.one_in(tuning::improve::unpadded_one_in);
  std::optional<Sequence> plan =
      mover_.make(chooser_.next(), is_unpadded ? unpadded_study_ : study_);
  if (plan == study_.plan()) return std::nullopt;
  return finished(std::move(plan), &study_.plan());
}

Candidate Annealer::judged(Sequence plan) {
  const std::optional<Value> value = shop_.judge.value_of(plan);
  LOOSEN_ASSERT(value.has_value());
  return {std::move(plan), *value};
}

std::optional<Candidate> Annealer::padded(Sequence plan) {
  if (!schemas_.fit(plan, shop_)) return std::nullopt;
  return judged(std::move(plan));
}

std::optional<Candidate> Annealer::finished(std::optional<Sequence> plan,
                                            const Sequence* original) {
  if (!plan) return std::nullopt;
  if (pads_each_move()) return padded(std::move(*plan));
  Sequence rest = *plan;
  eliminate(rest, shop_, original);
  Candidate shorter = judged(std::move(rest));
  if (padding_price_) {
    const double excess_price = tuning::improve::excess_price * shop_.judge.scale();
    for (const int missing : schemas_.left_by(shorter.plan))
      shorter.value.score += missing > 0 ? missing * *padding_price_ : -missing * excess_price;
    return shorter;
  }
  // A step that the goal can do without may still make later ones cheaper or quicker, or earn
  // something under the metric.
  const bool may_be_missed = has_varying_prices_ || shorter.value.violation > 0;
  if (!may_be_missed || shorter.plan.size() == plan->size()) return shorter;
  Candidate whole = judged(std::move(*plan));
  return whole.value.score < shorter.value.score ? whole : shorter;
}

void Annealer::offer(const Candidate& candidate) {
  if (!padding_price_) {
    records_.offer(candidate);
  } else if (const std::optional<Candidate> whole = padded(candidate.plan)) {
    records_.offer(*whole);
  }
}

}  // namespace loosen::improving
