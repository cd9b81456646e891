#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "core/time.h"

namespace loosen::grounding {

/// The value of a numeric expression: an exact fraction, or undefined.
///
/// Two increases of one fluent may be left unordered only because their sum is the same either way,
/// and with doubles it is not. So sums and differences are always exact. A product or a quotient is
/// exact up to about 600 digits. Past that it is rounded to a double, so that repeated scaling
/// stays cheap; this depends on its operands alone, and so on no order. If no double is near it,
/// LimitExceeded is thrown. Any operation on an undefined value, and a division by zero, is
/// undefined.
class Number {
 public:
  /// Zero.
  Number() = default;
  /// Undefined if the denominator is zero. Neither may be INT64_MIN.
  Number(std::int64_t numerator, std::int64_t denominator);

  [[nodiscard]] static Number undefined() { return {0, 0}; }
  [[nodiscard]] static Number of_time(Time time) { return {time, time_unit}; }
  /// The decimal that was written: `digits` if there are any, or else the shortest that reads as
  /// `value`.
  [[nodiscard]] static Number written(double value, std::string_view digits = {});

  [[nodiscard]] bool is_defined() const { return denominator_ != 0; }
  /// NaN if undefined.
  [[nodiscard]] double to_double() const;
  /// Of a defined number, without an exponent. It is exact if any decimal is, and is otherwise cut
  /// off past what a double can hold.
  [[nodiscard]] std::string decimal() const;

  friend Number operator+(const Number& left, const Number& right);
  friend Number operator-(const Number& left, const Number& right);
  friend Number operator*(const Number& left, const Number& right);
  friend Number operator/(const Number& left, const Number& right);
  /// Unordered if a side is undefined.
  [[nodiscard]] std::partial_ordering compare(const Number& other) const;

  /// Equal numbers give equal bytes.
  void save(std::string& bytes) const;
  /// Takes one saved number off the front.
  [[nodiscard]] static Number restore(std::string_view& bytes);

 private:
  struct Large;

  [[nodiscard]] bool is_small() const { return denominator_ > 0; }
  [[nodiscard]] Large widened() const;
  [[nodiscard]] static Number narrowed(Large large);

  /// In lowest terms. The denominator is 0 if the number is undefined, and -1 if it is in `large_`.
  std::int64_t numerator_ = 0;
  std::int64_t denominator_ = 1;
  /// Only for what does not fit the two above.
  std::shared_ptr<const Large> large_;
};

}  // namespace loosen::grounding
