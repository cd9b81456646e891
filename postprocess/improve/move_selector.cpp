#include "postprocess/improve/move_selector.h"

#include "postprocess/improve/tuning.h"

namespace loosen::improving {
namespace {

using search::Technique;

constexpr std::array all_moves{Move{Technique::exchange},
                               Move{Technique::reroute},
                               Move{Technique::zoom, 60, 1'500'000},
                               Move{Technique::zoom, 160, 6'000'000},
                               Move{Technique::insert},
                               Move{Technique::shift},
                               Move{Technique::reinsert, 1},
                               Move{Technique::reinsert, 4},
                               Move{Technique::substitute},
                               Move{.technique = Technique::substitute, .is_narrow = true},
                               Move{Technique::avoid},
                               Move{Technique::reachieve, 1},
                               Move{Technique::reachieve, 6},
                               Move{Technique::replan, 16, 100'000, true},
                               Move{Technique::replan, 12, 200'000},
                               Move{Technique::replan, 40, 2'000'000},
                               Move{Technique::replan, 200, 20'000'000}};

bool suits(Technique technique, std::size_t steps, const Worker& worker) {
  const bool adds_steps = !worker.criteria.keeps_schemas;
  const bool lowers_prices = adds_steps && worker.scorer.follows_prices;
  if (technique == Technique::insert) return adds_steps && worker.paying.any();
  if (technique == Technique::reroute) return lowers_prices;
  if (technique == Technique::exchange) return lowers_prices && worker.roads.vehicle_count() > 0;
  if (technique == Technique::zoom)
    return lowers_prices && steps >= tuning::improve::fewest_steps_to_zoom &&
           worker.criteria.may_zoom;
  return true;
}

}  // namespace

MoveSelector::MoveSelector(std::size_t steps, const Worker& worker) {
  for (Move move : all_moves) {
    if (!worker.uses(move.technique) || !suits(move.technique, steps, worker)) continue;
    // A short plan needs no long search.
    move.most_work = std::min<std::uint64_t>(move.most_work,
                                             tuning::improve::window_work_factor * steps * steps);
    // The dear moves wait until the cheap ones have had as much.
    const bool waits = move.technique == Technique::replan;
    arms_.push_back({.move = move, .clock = waits ? static_cast<double>(move.most_work) / 2 : 0});
  }
}

const Move& MoveSelector::next() {
  LOOSEN_ASSERT(has_moves());
  last_ = std::ranges::min_element(arms_, {}, &Arm::clock) - arms_.begin();
  return arms_[last_].move;
}

void MoveSelector::record(double gain, std::uint64_t work) {
  namespace tuned = tuning::improve;
  Arm& arm = arms_[last_];
  const auto spent = static_cast<double>(work + 1);
  const double fading = std::exp(-spent / tuned::move_memory);
  arm.gain = arm.gain * fading + gain;
  arm.work = arm.work * fading + spent;
  double best_rate = 0;
  for (const Arm& other : arms_) best_rate = std::max(best_rate, other.gain / other.work);
  const double merit = best_rate > 0 ? std::sqrt(arm.gain / arm.work / best_rate) : 0;
  arm.clock += spent / (1 + (tuned::best_move_share - 1) * merit);
}

}  // namespace loosen::improving
