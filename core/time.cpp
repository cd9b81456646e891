#include "core/time.h"

#include "core/errors.h"

namespace loosen {

void check_time_limit(double units) {
  if (!(std::abs(units) <= max_time_units))
    throw LimitExceeded("a time or duration is past the limit of 10^12");
}

Time to_time(double units) {
  check_time_limit(units);
  const double whole = std::trunc(units);
  return static_cast<Time>(whole) * time_unit + std::llround((units - whole) * time_unit);
}

std::string format_time(Time time, int min_decimals) {
  if (time < 0) return "-" + format_time(-time, min_decimals);
  std::string text = std::to_string(time / time_unit);
  Time rest = time % time_unit;
  if (rest > 0 || min_decimals > 0) text += '.';
  for (int decimals = 0; rest > 0 || decimals < min_decimals; ++decimals) {
    rest *= 10;
    text += static_cast<char>('0' + rest / time_unit);
    rest %= time_unit;
  }
  return text;
}

}  // namespace loosen
