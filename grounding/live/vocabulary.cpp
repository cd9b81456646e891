#include "grounding/live/vocabulary.h"

#include <cmath>

#include "parser/pddl.h"

namespace loosen::grounding {
namespace {

[[noreturn]] void refuse_text(const std::string& text, std::string_view cause) {
  throw parser::InputError("in " + parser::in_quotes(text) + ": " + std::string(cause));
}

/// Without the place, and without the lines that show it.
std::string_view bare_cause(std::string_view message) {
  message = message.substr(0, message.find('\n'));
  const std::size_t place_ends = message.find(": ");
  return place_ends == std::string_view::npos ? message : message.substr(place_ends + 2);
}

}  // namespace

Vocabulary::Vocabulary(const Problem& problem)
    : problem_(problem), syntax_(problem.task->syntax()) {}

template <class Read>
auto Vocabulary::read(const std::string& text, const Read& reading) {
  const parser::Syntax& known = problem_.task->syntax();
  const auto has_grown = [&] {
    return syntax_.types.size() > known.types.size() ||
           syntax_.symbols.size() > known.symbols.size();
  };
  if (has_grown()) syntax_ = known;
  try {
    auto found = reading(parser::Source("text", text), syntax_);
    if (!has_grown()) return found;
  } catch (const Error& error) {
    refuse_text(text, bare_cause(error.what()));
  }
  refuse_text(text, "it names a type or a function that the task does not have");
}

std::vector<Goal> Vocabulary::goals(const std::string& text) {
  const parser::Formula condition = read(text, parser::read_goal);
  return goals_in(condition, syntax_.goal_slots, problem_);
}

Observation Vocabulary::observation(const std::string& text, std::variant<bool, double> value) {
  const parser::Application atom = read(text, parser::read_ground_atom);
  Observation seen{.atom = {atom.symbol}};
  for (const parser::Term term : atom.terms) seen.atom.push_back(term.index);
  const parser::SymbolKind kind = syntax_.symbols[atom.symbol].kind;
  if (kind == parser::SymbolKind::derived)
    refuse_text(text, "it is a derived predicate; give the facts that it rests on");
  if (kind == parser::SymbolKind::basic) {
    if (!std::holds_alternative<bool>(value)) refuse_text(text, "expected true or false");
    seen.value = std::get<bool>(value);
    return seen;
  }
  const double* number = std::get_if<double>(&value);
  if (number == nullptr || !std::isfinite(*number)) refuse_text(text, "expected a number");
  seen.value = Number::written(*number);
  return seen;
}

}  // namespace loosen::grounding
