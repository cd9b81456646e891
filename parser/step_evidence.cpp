#include "loosen/parser/step_evidence.h"

#include <algorithm>
#include <span>

#include "loosen/parser/plan_text.h"
#include "loosen/parser/words.h"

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

Call StepEvidence::without_other_words(std::string_view call) const {
  Call kept(first_word(call));
  for (const std::string_view word : words_of(call.substr(kept.size()))) {
    if (is_object(word)) (kept += ' ') += word;
  }
  return kept;
}

std::size_t StepEvidence::objects_in(std::string_view call) const {
  return arguments_in(without_other_words(call));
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

bool StepEvidence::is_misspelt_step(std::string_view call) const {
  if (call.find_first_of("?:") != std::string_view::npos) return false;
  if (const Action* action = action_of(call))
    return arguments_in(call) <= action->parameters.size();
  const std::size_t objects = objects_in(call);
  return objects > 0 && 2 * objects >= arguments_in(call) &&
         !syntax_.predicate_names.find(first_word(call));
}

bool StepEvidence::is_step(const StepLine& line) const {
  if (line.has_cost || line.duration) return true;
  return std::ranges::all_of(line.calls, [&](std::string_view call) {
    if (is_pseudo_step(call)) return true;
    if (line.notation == Notation::bare) return is_complete(call);
    return is_well_spelt(call) || (line.notation == Notation::lisp && is_misspelt_step(call));
  });
}

bool StepEvidence::resembles_step(std::string_view call) const {
  const std::size_t arguments = arguments_in(call);
  const std::size_t objects = objects_in(call);
  if (const Action* action = action_of(call))
    return objects > 0 || arguments <= action->parameters.size();
  if (call.empty() || syntax_.predicate_names.find(first_word(call))) return false;
  // Objects may be named by numbers, and then "horizon 5" is still no step.
  if (objects > 0 && objects == arguments && !to_number(last_word(call))) return true;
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

bool StepEvidence::is_prefixed_step(std::string_view line) const {
  for (std::size_t blank = line.find_first_of(" \t"); blank != std::string_view::npos;
       blank = line.find_first_of(" \t", blank + 1)) {
    const std::string_view rest = line.substr(blank + 1);
    const std::string_view name = rest.substr(rest.starts_with('(') ? 1 : 0);
    if (!starts_with_action(name.substr(0, name.find_first_of(" \t()")))) continue;
    const std::optional<StepLine> step = read_step_line(rest);
    if (!step || !is_complete(step->calls.front())) return false;
    // Any message may end in a word that is an action too, so a lone word needs a label such as
    // FF's "3:".
    const std::string_view label =
        last_word(line.substr(0, line.find_last_not_of(": \t", blank) + 1));
    const bool has_label = trim(line.substr(0, blank)).ends_with(':') && to_number(label);
    return step->notation != Notation::bare || step->has_cost ||
           contains(step->calls.front(), " ") || has_label;
  }
  return false;
}

}  // namespace loosen::parser
