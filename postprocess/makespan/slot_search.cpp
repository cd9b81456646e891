#include "postprocess/makespan/slot_search.h"

#include "loosen/invariant.h"
#include "postprocess/flow/pattern_choice.h"
#include "postprocess/flow/sharpening.h"

namespace loosen::sequencing {
namespace {

std::size_t next_width(std::size_t width) {
  namespace tuned = tuning::slot_search;
  if (width < tuned::widest_narrow_pass) return width + width / tuned::width_growth_divisor + 1;
  return width * tuned::wide_growth;
}

}  // namespace

bool SlotSearch::suits(const Task& task) {
  const auto fills_a_slot = [&](const Step& step) {
    return step.duration >= task.epsilon && step.duration == task.steps.front().duration;
  };
  return task.literal_count() <= tuning::slot_search::most_literals && !task.is_constrained() &&
         std::ranges::all_of(task.steps, fills_a_slot);
}

SlotSearch::SlotSearch(const LowerBounds& bounds, Best& best, std::size_t first_states,
                       std::size_t first_width)
    : bounds_(bounds),
      best_(best),
      kinds_(bounds.structure, bounds.disjoint, flow::identical_steps(bounds.task, bounds.valid())),
      random_(best.options().seed),
      states_(first_states),
      width_(first_width) {
  LOOSEN_ASSERT(suits(bounds.task) && best.upper() != never);
  // A step with few like it has few places to go.
  for (const Sequence& steps : kinds_.steps)
    urgency_.push_back(1 / static_cast<double>(steps.size()));
}

void SlotSearch::sharpen() {
  const std::size_t states = std::min(states_, tuning::sharpening::first_states);
  flow::Pattern other = flow::sharpened(kinds_, flow::extended(kinds_, {}, states, best_), best_);
  if (flow::worth_of_plan(kinds_, other, best_) >= flow::worth_of_plan(kinds_, pattern_, best_))
    pattern_ = std::move(other);
}

bool SlotSearch::start_pass() {
  namespace tuned = tuning::slot_search;
  if (width_ > tuned::most_width) return false;
  // The first pass is quick, and is often enough.
  if (++passes_ == 2 && is_on(search::Technique::pattern_refinement, best_.options())) sharpen();
  if (!beam_ || states_ <= tuned::most_states) {
    pattern_ = flow::extended(kinds_, pattern_, states_, best_);
    states_ *= 2;
    if (std::optional<flow::Projection> projection =
            flow::project(kinds_, pattern_, tuned::most_slots_a_state))
      beam_.emplace(bounds_, kinds_, std::move(*projection), urgency_, best_, random_);
  }
  if (!beam_) return false;
  bound_ = std::max(bound_, beam_->start(width_));
  width_ = next_width(width_);
  return true;
}

bool SlotSearch::take_turn() {
  namespace tuned = tuning::slot_search;
  if (kinds_.size() > tuned::most_kinds || (!is_in_pass_ && !start_pass())) return false;
  is_in_pass_ = true;
  // A wide layer takes the effort of many turns, which are then left to the other searches.
  credit_ += tuned::effort_a_turn;
  while (is_in_pass_ && credit_ > 0 && !best_.should_stop()) {
    const std::size_t before = beam_->effort();
    is_in_pass_ = beam_->advance();
    credit_ -= static_cast<std::int64_t>(beam_->effort() - before);
  }
  credit_ = std::min<std::int64_t>(credit_, 0);
  return true;
}

}  // namespace loosen::sequencing
