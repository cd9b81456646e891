#include "core/objective.h"

#include <cmath>

#include "core/tolerances.h"

namespace loosen {

bool exceeds(double value, double limit) {
  return value - limit > tolerance::cost_noise * std::abs(value);
}

bool Quality::is_better_than(const Quality& other) const {
  for (const auto measure : {&Quality::violation, &Quality::objective, &Quality::cost}) {
    if (exceeds(other.*measure, this->*measure)) return true;
    if (exceeds(this->*measure, other.*measure)) return false;
  }
  return steps < other.steps;
}

}  // namespace loosen
