#include "grounding/simulate/durations.h"

#include "core/tolerances.h"
#include "grounding/explain/pddl_text.h"

namespace loosen::grounding {

using parser::Comparator;

DurationRange::DurationRange(const GroundAction& action, parser::Phase phase,
                             const Evaluator& evaluator)
    : binds(evaluator.model().durations_bind) {
  for (const GroundBound& bound : action.duration) {
    if (bound.phase != phase) continue;
    const double value = evaluator.value(bound.value).to_double();
    if (std::isnan(value)) {
      least = most = value;
      return;
    }
    const double margin =
        bound.comparator == Comparator::less || bound.comparator == Comparator::greater
            ? to_units(default_epsilon)
            : 0;
    if (bound.comparator >= Comparator::equal) least = std::max(least, value + margin);
    if (bound.comparator <= Comparator::equal) most = std::min(most, value - margin);
    if (bound.comparator == Comparator::greater) above = std::max(above, value);
    if (bound.comparator == Comparator::less) below = std::min(below, value);
  }
}

bool DurationRange::vanishes(Time duration) const {
  return duration <= tolerance::simultaneous && least > to_units(tolerance::simultaneous);
}

bool DurationRange::contains(Time duration, Time leeway) const {
  if (to_units(duration) <= above || to_units(duration) >= below) return false;
  return to_units(duration + leeway) >= least && to_units(duration - leeway) <= most;
}

std::optional<Time> DurationRange::nearest(Time preferred, Time leeway) const {
  if (contains(preferred, leeway)) return preferred;
  const double end = to_units(preferred) < least ? least : most;
  if (!(end >= 0 && end <= max_time_units) || !contains(to_time(end), leeway)) return std::nullopt;
  return to_time(end);
}

std::string DurationRange::text() const {
  if (least == most) return number_text(least);
  return most == HUGE_VAL ? "at least " + number_text(least)
                          : "from " + number_text(least) + " to " + number_text(most);
}

}  // namespace loosen::grounding
