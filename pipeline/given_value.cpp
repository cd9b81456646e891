#include "pipeline/given_value.h"

#include <charconv>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "parser/words.h"
#include "pipeline/options.h"

namespace loosen::pipeline {

double GivenValue::number(double least, double most) const {
  const std::optional<double> value = parser::to_number(text);
  if (value && *value >= least && *value <= most) return *value;
  throw InvalidOption(fmt::format("{} takes a number from {:.14g} to {:.14g}, not {}", option,
                                  least, most, parser::in_quotes(text)));
}

std::uint64_t GivenValue::count(std::uint64_t least, std::uint64_t most) const {
  std::uint64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  const bool is_count = error == std::errc() && end == text.data() + text.size();
  if (is_count && value >= least && value <= most) return value;
  throw InvalidOption(fmt::format("{} takes a whole number from {} to {}, not {}", option, least,
                                  most, parser::in_quotes(text)));
}

std::size_t GivenValue::choice(const std::vector<std::string_view>& choices) const {
  const auto found = std::ranges::find(choices, text);
  if (found != choices.end()) return found - choices.begin();
  throw InvalidOption(fmt::format("{} takes one of {}, not {}{}", option, fmt::join(choices, ", "),
                                  parser::in_quotes(text), parser::suggestion(text, choices)));
}

}  // namespace loosen::pipeline
