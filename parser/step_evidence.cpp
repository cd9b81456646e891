#include "parser/step_evidence.h"

#include <algorithm>
#include <span>

#include "parser/plan_text.h"
#include "parser/words.h"

namespace loosen::parser {
namespace {

std::string_view first_word(std::string_view call) {
  return call.substr(0, call.find(' '));
}

std::string_view last_word(std::string_view text) {
  return text.substr(text.find_last_of(" \t()[],:`'\"*") + 1);
}

std::size_t arguments_in(std::string_view call) {
  return std::ranges::count(call, ' ');
}

}  // namespace

StepEvidence::StepEvidence(const Syntax& syntax) : syntax_(syntax) {
  for (const Action& action : syntax.actions)
    most_parameters_ = std::max(most_parameters_, action.parameters.size());
}

bool StepEvidence::is_object(std::string_view word) const {
  return syntax_.object_names.find(word).has_value();
}

bool StepEvidence::is_type(std::string_view word) const {
  return syntax_.type_names.find(word).has_value();
}

bool StepEvidence::starts_with_action(std::string_view call) const {
  return syntax_.action_names.find(first_word(call)).has_value();
}

const Action* StepEvidence::action_of(std::string_view call) const {
  const auto first = syntax_.action_names.find(first_word(call));
  if (!first) return nullptr;
  for (const Action& action : std::span(syntax_.actions).subspan(*first)) {
    if (action.name == first_word(call) && action.parameters.size() == arguments_in(call))
      return &action;
  }
  return &syntax_.actions[*first];
}

bool StepEvidence::is_durative(std::string_view call) const {
  const Action* action = action_of(call);
  return action != nullptr && action->durative;
}

Call StepEvidence::step_in_words(std::string_view words) const {
  Call call;
  for (const std::string_view word : words_of(words)) {
    if (call.empty() ? starts_with_action(word) : is_object(word))
      (call += call.empty() ? "" : " ") += word;
  }
  return call;
}

std::size_t StepEvidence::objects_in(std::string_view call) const {
  return std::ranges::count_if(words_of(call.substr(first_word(call).size())),
                               [&](std::string_view word) { return is_object(word); });
}

bool StepEvidence::is_well_spelt(std::string_view call) const {
  return starts_with_action(call) && objects_in(call) == arguments_in(call);
}

bool StepEvidence::is_complete(std::string_view call) const {
  return is_well_spelt(call) && action_of(call)->parameters.size() == arguments_in(call);
}

std::string StepEvidence::fault_of(std::string_view call) const {
  const std::string_view name = first_word(call);
  const Action* action = action_of(call);
  if (action == nullptr)
    return "the domain has no action " + in_quotes(name) + syntax_.action_names.suggest(name);
  for (const std::string_view word : words_of(call.substr(name.size()))) {
    if (!word.empty() && !is_object(word))
      return "the task has no object " + in_quotes(word) + syntax_.object_names.suggest(word);
  }
  return in_quotes(name) + " takes " + std::to_string(action->parameters.size()) + " argument(s)";
}

bool StepEvidence::is_pseudo_step(std::string_view call) const {
  const bool is_numbered_goal =
      call.starts_with("reach-goal-") && to_number(call.substr(call.rfind('-') + 1));
  const bool is_marker =
      call == "reach-goal" || is_numbered_goal || call == "-----waiting----" || call == "@planend";
  return is_marker && !starts_with_action(call);
}

bool StepEvidence::has_length_of_step(std::string_view call) const {
  const Action* action = action_of(call);
  return arguments_in(call) <= (action == nullptr ? most_parameters_ : action->parameters.size());
}

bool StepEvidence::is_atom(std::string_view call) const {
  return !starts_with_action(call) &&
         std::ranges::any_of(words_of(call), [&](std::string_view word) {
           return syntax_.predicate_names.find(word) && !is_object(word);
         });
}

bool StepEvidence::is_step(const StepLine& line) const {
  if (line.has_cost || (line.duration && line.notation == Notation::lisp)) return true;
  return std::ranges::all_of(line.calls, [&](std::string_view call) {
    if (is_pseudo_step(call)) return true;
    if (line.notation == Notation::bare) return is_complete(call);
    if (line.notation == Notation::call) return is_well_spelt(call);
    if (contains(call, "?") || contains(call, ":")) return false;
    return has_length_of_step(call) ? starts_with_action(call) || resembles_step(call)
                                    : is_well_spelt(call);
  });
}

bool StepEvidence::resembles_step(std::string_view call) const {
  const std::size_t arguments = arguments_in(call);
  const std::size_t objects = objects_in(call);
  if (starts_with_action(call)) return objects > 0 || has_length_of_step(call);
  if (call.empty() || is_atom(call)) return false;
  // Objects may be named by numbers, and then "horizon 5" is still no step.
  if (objects > 0 && 2 * objects >= arguments && has_length_of_step(call) &&
      !to_number(last_word(call)))
    return true;
  return (objects > 0 || arguments == 0) && !syntax_.action_names.suggest(first_word(call)).empty();
}

std::vector<Call> StepEvidence::mentioned_steps(std::string_view line) const {
  std::vector<Call> calls;
  for (std::size_t open = line.find('('); open != std::string_view::npos;
       open = line.find('(', open + 1)) {
    const std::string_view rest = line.substr(open + 1);
    const std::string_view before = last_word(line.substr(0, open));
    const std::string name = starts_with_action(before) ? std::string(before) + ' ' : "";
    Call call = plain_words(name + std::string(rest.substr(0, rest.find_first_of("()"))));
    if (starts_with_action(call) && (objects_in(call) > 0 || is_complete(call)))
      calls.push_back(std::move(call));
  }
  return calls;
}

}  // namespace loosen::parser
