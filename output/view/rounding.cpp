#include "output/view/rounding.h"

#include <cmath>

#include "core/tolerances.h"
#include "output/view/lanes.h"
#include "output/wording.h"

namespace loosen::output {

namespace {

constexpr int room_digits = 3;

double rounded_figure(double value, int digits, Rounding rounding) {
  if (value == 0 || !std::isfinite(value)) return value == 0 ? 0 : value;
  const double scale =
      std::pow(10, std::max(0.0, digits - 1 - std::floor(std::log10(std::abs(value)))));
  const double scaled = value * scale;
  const bool is_round =
      std::abs(scaled - std::round(scaled)) <= tolerance::cost_noise * std::abs(scaled);
  if (rounding == Rounding::nearest || is_round) return std::round(scaled) / scale;
  return (rounding == Rounding::down ? std::floor(scaled) : std::ceil(scaled)) / scale;
}

}  // namespace

std::string figure_text(double value, Rounding rounding, int digits) {
  return number_text(rounded_figure(value, digits, rounding));
}

RoundedTimes::RoundedTimes(const Report& report) {
  // Times as a person would write them stay as they are.
  constexpr Time plain_grain = time_unit / 100;
  const auto is_plain = [](const ReportStep& step) {
    return step.start % plain_grain == 0 && step.duration % plain_grain == 0;
  };
  if (std::ranges::all_of(report.steps, is_plain) &&
      report.metrics.input_makespan % plain_grain == 0)
    return;
  // The usual step keeps two digits, and unless it is very long a decimal.
  constexpr Time very_long = 1000 * time_unit;
  const Time usual = median_duration(report);
  const Time coarsest = usual >= very_long ? time_unit : time_unit / 10;
  while (grain_ < coarsest && 100 * grain_ <= usual) grain_ *= 10;
}

Time RoundedTimes::rounded(Time time, Rounding rounding) const {
  const Time shift = rounding == Rounding::nearest ? grain_ / 2
                     : rounding == Rounding::up    ? grain_ - 1
                                                   : 0;
  const Time shifted = time + shift;
  return shifted - (shifted % grain_ + grain_) % grain_;
}

std::string RoundedTimes::text(Time time, Rounding rounding) const {
  return format_time(rounded(time, rounding));
}

std::string RoundedTimes::with_unit(Time time) const {
  const std::string number = text(time);
  return number + (number == "1" ? " time unit" : " time units");
}

Room narrowed(Room room, Time planned) {
  if (room.longest != never)
    room.longest = std::max(
        planned, to_time(rounded_figure(to_units(room.longest), room_digits, Rounding::down)));
  room.shortest = std::min(
      planned, to_time(rounded_figure(to_units(room.shortest), room_digits, Rounding::up)));
  return room;
}

}  // namespace loosen::output
