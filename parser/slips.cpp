#include "parser/slips.h"

namespace loosen::parser {
namespace {

/// Enough to show a pattern, and few enough to leave the result on the screen.
constexpr std::size_t most_listed = 5;

}  // namespace

void Slips::note(Slip kind, const Source& source, std::string_view place,
                 const std::function<std::string()>& describe) {
  const std::size_t earlier = counts_[kind]++;
  if (earlier > most_listed) return;
  std::string warning =
      source.name() + ":" + std::to_string(source.line_of(place)) + ": " + describe();
  if (earlier == most_listed) warning += " (further slips of this kind are not listed)";
  warnings_.push_back(std::move(warning));
}

std::string line_name(Sexpr place) {
  return "line " + std::to_string(place.source().line_of(place.text()));
}

}  // namespace loosen::parser
