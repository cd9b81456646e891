#pragma once

#include "core/report.h"

/// Numbers as a person would say them. Data formats stay exact.
namespace loosen::output {

/// A bound or a limit is rounded to the side on which it stays true.
enum class Rounding : std::uint8_t { nearest, down, up };

/// To so many digits, or to a whole number if that has more.
[[nodiscard]] std::string figure_text(double value, Rounding rounding = Rounding::nearest,
                                      int digits = 5);

/// To durations of three digits, as far as it still has the planned one.
[[nodiscard]] Room narrowed(Room room, Time planned);

/// Rounds away the epsilon gaps of a result, and digits that say nothing beside its usual step.
class RoundedTimes {
 public:
  explicit RoundedTimes(const Report& report);

  [[nodiscard]] std::string text(Time time, Rounding rounding = Rounding::nearest) const;
  /// Such as "29 time units".
  [[nodiscard]] std::string with_unit(Time time) const;
  /// A power of ten; 1 if nothing is rounded.
  [[nodiscard]] Time grain() const { return grain_; }

 private:
  [[nodiscard]] Time rounded(Time time, Rounding rounding) const;

  Time grain_ = 1;
};

}  // namespace loosen::output
