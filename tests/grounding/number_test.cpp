#include "grounding/instantiate/number.h"

#include <cmath>

#include "support/pddl.h"
#include "support/small_plans.h"

namespace loosen::testing {
namespace {

using grounding::Number;

bool equal(const Number& left, const Number& right) {
  return std::is_eq(left.compare(right));
}

/// From tiny to far past 64 bits.
Number random_number(Dice& dice) {
  const std::string digits = (dice.one_in(2) ? "-" : "") + std::to_string(1 + dice.below(1000)) +
                             std::string(dice.below(25), '0') + "." + std::string(dice.below(25), '0') +
                             std::to_string(dice.below(1000));
  return Number::written(std::stod(digits), digits);
}

}  // namespace

TEST_CASE("decimals add up exactly") {
  CHECK(equal(Number::written(0.1) + Number::written(0.2), Number::written(0.3)));
  CHECK(equal(Number::written(1e8) + Number::written(0.1) - Number::written(1e8), Number(1, 10)));
  CHECK(equal(Number(1, 1) / Number(3, 1) * Number(3, 1), Number(1, 1)));
  CHECK(std::is_gt(Number::written(9007199254740993.0, "9007199254740993").compare(Number(1LL << 53U, 1))));
  CHECK(std::is_gt((Number(INT64_MAX, 1) + Number(1, 1)).compare(Number(INT64_MAX, 1))));
}

TEST_CASE("small fractions agree with integer arithmetic") {
  Dice dice(1);
  const auto draw = [&] { return static_cast<std::int64_t>(1 + dice.below(50'000)); };
  for (int round = 0; round < 2000; ++round) {
    const std::int64_t a = draw() - 25'000;
    const std::int64_t b = draw();
    const std::int64_t c = draw();
    const std::int64_t d = draw();
    CHECK(equal(Number(a, b) + Number(c, d), Number(a * d + c * b, b * d)));
    CHECK(equal(Number(a, b) - Number(c, d), Number(a * d - c * b, b * d)));
    CHECK(equal(Number(a, b) * Number(c, d), Number(a * c, b * d)));
    CHECK(equal(Number(a, b) / Number(c, d), Number(a * d, b * c)));
    CHECK(std::is_lt(Number(a, b).compare(Number(c, d))) == (a * d < c * b));
  }
}

TEST_CASE("numbers of any size obey the laws of a field, and save as equal bytes") {
  Dice dice(2);
  for (int round = 0; round < 500; ++round) {
    const Number a = random_number(dice);
    const Number b = random_number(dice);
    const Number c = random_number(dice);
    CHECK(equal(a + b + c, c + b + a));
    CHECK(equal(a * (b + c), a * b + a * c));
    CHECK(equal(a / b * b, a));
    CHECK((a * b).to_double() == doctest::Approx(a.to_double() * b.to_double()));
    std::string direct;
    std::string roundabout;
    a.save(direct);
    (a + b - b).save(roundabout);
    CHECK(direct == roundabout);
    std::string_view bytes = direct;
    CHECK(equal(Number::restore(bytes), a));
    CHECK(bytes.empty());
  }
}

TEST_CASE("repeated scaling stays close to the true value") {
  Number value(1, 1);
  for (int round = 0; round < 5000; ++round) value = value * Number(1001, 1000);
  CHECK(value.to_double() == doctest::Approx(std::pow(1.001, 5000)).epsilon(1e-9));
}

TEST_CASE("what is undefined stays so, and compares with nothing") {
  const Number undefined = Number(1, 1) / Number();
  CHECK_FALSE(undefined.is_defined());
  CHECK_FALSE((undefined * Number()).is_defined());
  CHECK(undefined.compare(undefined) == std::partial_ordering::unordered);
}

}  // namespace loosen::testing
