#include "grounding/instantiate/number.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <climits>
#include <cmath>
#include <cstring>
#include <iterator>
#include <numeric>
#include <vector>

#include <boost/multiprecision/cpp_int.hpp>

#include "core/errors.h"

namespace loosen::grounding {
namespace {

namespace mp = boost::multiprecision;
using Integer = mp::number<mp::cpp_int_backend<>, mp::et_off>;

/// Of a product's numerator and denominator together.
constexpr std::size_t most_exact_bits = 2048;
constexpr std::size_t most_exact_digits = 600;
/// Every whole number up to this is a double.
constexpr double largest_exact_whole = 1e15;
constexpr std::int64_t in_large = -1;

/// False on overflow. INT64_MIN counts as one, since it has no negation.
bool add(std::int64_t left, std::int64_t right, std::int64_t& sum) {
  return !__builtin_add_overflow(left, right, &sum) && sum != INT64_MIN;
}
bool multiply(std::int64_t left, std::int64_t right, std::int64_t& product) {
  return !__builtin_mul_overflow(left, right, &product) && product != INT64_MIN;
}

std::size_t bits_of(const Integer& value) {
  return value == 0 ? 0 : mp::msb(mp::abs(value)) + 1;
}

/// The first division makes this linear if one of the two is short.
Integer common_divisor(const Integer& one, const Integer& other) {
  if (bits_of(one) < bits_of(other)) return common_divisor(other, one);
  return other == 0 ? mp::abs(one) : mp::gcd(mp::abs(other), mp::abs(one % other));
}

void save_word(std::int64_t word, std::string& bytes) {
  bytes.append(reinterpret_cast<const char*>(&word), sizeof word);
}

std::int64_t restore_word(std::string_view& bytes) {
  std::int64_t word = 0;
  std::memcpy(&word, bytes.data(), sizeof word);
  bytes.remove_prefix(sizeof word);
  return word;
}

void save_integer(const Integer& value, std::string& bytes) {
  std::vector<unsigned char> magnitude;
  mp::export_bits(value, std::back_inserter(magnitude), CHAR_BIT);
  save_word(static_cast<std::int64_t>(magnitude.size()) * value.sign(), bytes);
  bytes.append(magnitude.begin(), magnitude.end());
}

Integer restore_integer(std::string_view& bytes) {
  const std::int64_t signed_size = restore_word(bytes);
  const std::vector<unsigned char> magnitude(bytes.begin(), bytes.begin() + std::abs(signed_size));
  bytes.remove_prefix(magnitude.size());
  Integer value;
  mp::import_bits(value, magnitude.begin(), magnitude.end());
  return signed_size < 0 ? -value : value;
}

}  // namespace

/// In lowest terms, with a positive denominator.
struct Number::Large {
  Integer numerator;
  Integer denominator;
};

Number::Number(std::int64_t numerator, std::int64_t denominator)
    : numerator_(numerator), denominator_(denominator) {
  if (denominator == 1) return;
  if (denominator == 0) {
    numerator_ = 0;
    return;
  }
  const std::int64_t common = std::gcd(numerator, denominator) * (denominator < 0 ? -1 : 1);
  numerator_ /= common;
  denominator_ /= common;
}

Number::Large Number::widened() const {
  return large_ ? *large_ : Large{numerator_, denominator_};
}

Number Number::narrowed(Large large) {
  if (mp::abs(large.numerator) <= INT64_MAX && large.denominator <= INT64_MAX) {
    return {large.numerator.convert_to<std::int64_t>(),
            large.denominator.convert_to<std::int64_t>()};
  }
  Number number;
  number.denominator_ = in_large;
  number.large_ = std::make_shared<const Large>(std::move(large));
  return number;
}

Number Number::written(double value, std::string_view digits) {
  if (!std::isfinite(value)) return undefined();
  if (digits.size() > most_exact_digits || value == 0) digits = {};
  if (digits.empty() && std::abs(value) <= largest_exact_whole && value == std::trunc(value)) {
    return {static_cast<std::int64_t>(value), 1};
  }
  std::array<char, 32> shortest{};
  if (digits.empty())
    digits = {shortest.data(), std::to_chars(shortest.begin(), shortest.end(), value).ptr};

  const std::string_view mantissa = digits.substr(0, digits.find_first_of("eE"));
  long exponent = mantissa.size() < digits.size()
                      ? std::stol(std::string(digits.substr(mantissa.size() + 1)))
                      : 0;
  Integer numerator;
  bool past_point = false;
  for (const char character : mantissa) {
    past_point = past_point || character == '.';
    if (character < '0' || character > '9') continue;
    numerator = 10 * numerator + (character - '0');
    exponent -= past_point ? 1 : 0;
  }
  if (value < 0) numerator = -numerator;
  const Integer power = mp::pow(Integer(10), static_cast<unsigned>(std::abs(exponent)));
  if (exponent >= 0) return narrowed({numerator * power, 1});
  const Integer common = common_divisor(numerator, power);
  return narrowed({numerator / common, power / common});
}

double Number::to_double() const {
  if (!is_defined()) return std::nan("");
  if (is_small()) return static_cast<double>(numerator_) / static_cast<double>(denominator_);
  // Either part alone may be past the range of a double, so only its leading bits are converted.
  constexpr std::size_t leading_bits = 64;
  const auto surplus = [&](const Integer& part) {
    return std::max(bits_of(part), leading_bits) - leading_bits;
  };
  const auto leading = [&](const Integer& part) {
    return (mp::abs(part) >> surplus(part)).convert_to<double>();
  };
  const auto& [numerator, denominator] = *large_;
  const int exponent =
      static_cast<int>(surplus(numerator)) - static_cast<int>(surplus(denominator));
  return numerator.sign() * std::ldexp(leading(numerator) / leading(denominator), exponent);
}

std::string Number::decimal() const {
  constexpr std::size_t digits_of_endless = 20;
  if (denominator_ == 1) return std::to_string(numerator_);
  const Large fraction = widened();
  // A denominator of n bits has fewer than n factors, so its decimal ends within n places or never.
  const std::size_t places = bits_of(fraction.denominator) + digits_of_endless;
  const Integer scaled =
      mp::abs(fraction.numerator) * mp::pow(Integer(10), static_cast<unsigned>(places));
  std::string digits = (scaled / fraction.denominator).str();
  if (scaled % fraction.denominator != 0) {
    const std::size_t kept =
        std::max(digits_of_endless, digits.size() - std::min(digits.size(), places));
    std::fill(digits.begin() + static_cast<std::ptrdiff_t>(std::min(kept, digits.size())),
              digits.end(), '0');
  }
  digits.insert(0, places + 1 - std::min(digits.size(), places + 1), '0');
  digits.insert(digits.size() - places, ".");
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.back() == '.') digits.pop_back();
  return (fraction.numerator < 0 ? "-" : "") + digits;
}

Number operator+(const Number& left, const Number& right) {
  if (!left.is_defined() || !right.is_defined()) return Number::undefined();
  if (left.is_small() && right.is_small()) {
    std::int64_t first = 0;
    std::int64_t second = 0;
    std::int64_t sum = 0;
    std::int64_t denominator = left.denominator_;
    const bool fits = left.denominator_ == right.denominator_
                          ? add(left.numerator_, right.numerator_, sum)
                          : multiply(left.numerator_, right.denominator_, first) &&
                                multiply(right.numerator_, left.denominator_, second) &&
                                add(first, second, sum) &&
                                multiply(left.denominator_, right.denominator_, denominator);
    if (fits) return {sum, denominator};
  }
  // Only a divisor of both denominators can cancel, which spares the divisor of two long numbers.
  const Number::Large one = left.widened();
  const Number::Large other = right.widened();
  const Integer shared = common_divisor(one.denominator, other.denominator);
  const Integer sum =
      one.numerator * (other.denominator / shared) + other.numerator * (one.denominator / shared);
  if (sum == 0) return {};
  const Integer common = common_divisor(sum, shared);
  return Number::narrowed(
      {sum / common, (one.denominator / shared) * (other.denominator / common)});
}

Number operator-(const Number& left, const Number& right) {
  Number negated = right;
  negated.numerator_ = -right.numerator_;
  if (right.large_)
    negated = Number::narrowed({-right.large_->numerator, right.large_->denominator});
  return left + negated;
}

Number operator*(const Number& left, const Number& right) {
  if (!left.is_defined() || !right.is_defined()) return Number::undefined();
  std::int64_t numerator = 0;
  std::int64_t denominator = 0;
  if (left.is_small() && right.is_small() &&
      multiply(left.numerator_, right.numerator_, numerator) &&
      multiply(left.denominator_, right.denominator_, denominator)) {
    return {numerator, denominator};
  }
  const Number::Large one = left.widened();
  const Number::Large other = right.widened();
  const Integer first = common_divisor(one.numerator, other.denominator);
  const Integer second = common_divisor(other.numerator, one.denominator);
  Number::Large product{(one.numerator / first) * (other.numerator / second),
                        (one.denominator / second) * (other.denominator / first)};
  const bool is_long = bits_of(product.numerator) + bits_of(product.denominator) > most_exact_bits;
  Number exact = Number::narrowed(std::move(product));
  if (!is_long) return exact;
  const double rounded = exact.to_double();
  if (!std::isnormal(rounded))
    throw LimitExceeded("a product or quotient is outside the limits of 10^-307 and 10^308");
  return Number::written(rounded);
}

Number operator/(const Number& left, const Number& right) {
  if (!right.is_defined()) return Number::undefined();
  if (right.is_small()) return left * Number(right.denominator_, right.numerator_);
  const auto& [numerator, denominator] = *right.large_;
  return left * Number::narrowed({denominator * numerator.sign(), mp::abs(numerator)});
}

std::partial_ordering Number::compare(const Number& other) const {
  if (!is_defined() || !other.is_defined()) return std::partial_ordering::unordered;
  std::int64_t left = 0;
  std::int64_t right = 0;
  if (is_small() && other.is_small() && multiply(numerator_, other.denominator_, left) &&
      multiply(other.numerator_, denominator_, right)) {
    return left <=> right;
  }
  const Large mine = widened();
  const Large theirs = other.widened();
  return (mine.numerator * theirs.denominator).compare(theirs.numerator * mine.denominator) <=> 0;
}

void Number::save(std::string& bytes) const {
  save_word(denominator_, bytes);
  if (large_) {
    save_integer(large_->numerator, bytes);
    save_integer(large_->denominator, bytes);
  } else {
    save_word(numerator_, bytes);
  }
}

Number Number::restore(std::string_view& bytes) {
  Number number;
  number.denominator_ = restore_word(bytes);
  if (number.denominator_ == in_large)
    return narrowed({restore_integer(bytes), restore_integer(bytes)});
  number.numerator_ = restore_word(bytes);
  return number;
}

}  // namespace loosen::grounding
