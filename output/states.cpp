#include "output/states.h"

#include <fmt/format.h>

#include "output/json_lists.h"
#include "output/verdict.h"
#include "output/wording.h"

namespace loosen::output {
namespace {

const char* cause_name(Transition::Cause cause) {
  constexpr std::array names{"step", "start", "end", "timed-literal"};
  return names.at(static_cast<std::size_t>(cause));
}

std::string heading_of(const Transition& transition) {
  if (!transition.step) return format_time(transition.time) + ": a timed literal\n";
  constexpr std::array verbs{"", " starts", " ends"};
  return fmt::format("{}: #{} {}{}\n", format_time(transition.time), *transition.step,
                     transition.action, verbs.at(static_cast<std::size_t>(transition.cause)));
}

void append_transition(const Transition& transition, std::string& text) {
  text += heading_of(transition);
  for (const std::string& atom : transition.deleted) text.append("  - ").append(atom) += '\n';
  for (const std::string& atom : transition.added) text.append("  + ").append(atom) += '\n';
  for (const auto& [fluent, before, after] : transition.values)
    text += fmt::format("  {} = {}, was {}\n", fluent, number_text(after),
                        before ? number_text(*before) : "undefined");
}

void append_state(const States& states, std::string& text) {
  text += "at " + format_time(states.time) + ":\n";
  for (const std::string& atom : states.state.facts) text.append("  ").append(atom) += '\n';
  for (const auto& [fluent, value] : states.state.values)
    text += fmt::format("  {} = {}\n", fluent, number_text(value));
  if (!states.running.empty()) text += "running:\n";
  for (const auto& [step, action, end] : states.running)
    text += fmt::format("  #{} {} until {}\n", step, action, format_time(end));
}

std::string state_csv(const NamedState& state) {
  std::string text = "atom,value\n";
  for (const std::string& atom : state.facts) text.append(csv_cell(atom)).append(",true\n");
  for (const auto& [fluent, value] : state.values)
    text += fmt::format("{},{}\n", csv_cell(fluent), number_text(value));
  return text;
}

/// A transition that changes nothing has a row too.
void append_rows(const Transition& transition, std::string& text) {
  const std::string opening =
      fmt::format("{},{},{},{},", format_time(transition.time),
                  transition.step ? std::to_string(*transition.step) : "",
                  csv_cell(transition.action), cause_name(transition.cause));
  const std::size_t size = text.size();
  for (const std::string& atom : transition.deleted)
    text.append(opening).append(csv_cell(atom)).append(",true,false\n");
  for (const std::string& atom : transition.added)
    text.append(opening).append(csv_cell(atom)).append(",false,true\n");
  for (const auto& [fluent, before, after] : transition.values)
    text += fmt::format("{}{},{},{}\n", opening, csv_cell(fluent),
                        before ? number_text(*before) : "", number_text(after));
  if (text.size() == size) text.append(opening).append(",,\n");
}

std::string atoms_json(const std::vector<std::string>& atoms) {
  return json_array(atoms, json_string, ", ");
}

std::string state_json(const NamedState& state) {
  std::string values;
  for (const auto& [fluent, value] : state.values)
    values += fmt::format("{}{}: {}", values.empty() ? "" : ", ", json_string(fluent),
                          json_number(value));
  return fmt::format(R"({{"facts": {}, "values": {{{}}}}})", atoms_json(state.facts), values);
}

std::string transition_json(const Transition& transition) {
  const auto change_json = [](const ValueChange& change) {
    return fmt::format(R"({{"fluent": {}, "before": {}, "after": {}}})", json_string(change.fluent),
                       json_number(change.before), json_number(change.after));
  };
  return fmt::format(
      R"({{"time": {}, "step": {}, "action": {}, "cause": "{}", "added": {}, "deleted": {}, "values": {}}})",
      format_time(transition.time), json_count(transition.step),
      json_string_or_null(transition.action), cause_name(transition.cause),
      atoms_json(transition.added), atoms_json(transition.deleted),
      json_array(transition.values, change_json, ", "));
}

std::string running_json(const RunningStep& running) {
  return fmt::format(R"({{"step": {}, "action": {}, "end": {}}})", running.step,
                     json_string(running.action), format_time(running.end));
}

}  // namespace

std::string to_text(const States& states) {
  std::string text;
  if (states.is_chosen) {
    append_state(states, text);
  } else {
    for (const Transition& transition : states.transitions) append_transition(transition, text);
  }
  if (states.failure) return text;
  text += states.unmet_goals.empty() ? "the goal holds\n" : "unmet goals:\n";
  for (const std::string& goal : states.unmet_goals) text.append("  ").append(goal) += '\n';
  return text;
}

std::string to_csv(const States& states) {
  if (states.is_chosen) return state_csv(states.state);
  std::string text = "time,step,action,cause,atom,before,after\n";
  for (const Transition& transition : states.transitions) append_rows(transition, text);
  return text;
}

std::string to_json(const States& states) {
  std::string text = "{\n  \"format_version\": 1";
  const auto field = [&](const char* key, const std::string& value) {
    text.append(",\n  \"").append(key).append("\": ").append(value);
  };
  field("initial", state_json(states.initial));
  field("transitions", json_lines(states.transitions, transition_json));
  field("time", format_time(states.time));
  field("state", state_json(states.state));
  field("running", json_lines(states.running, running_json));
  field("unmet_goals", atoms_json(states.unmet_goals));
  field("failure", states.failure ? failure_json(*states.failure) : "null");
  field("warnings", json_lines(states.warnings, json_string));
  return text += "\n}\n";
}

std::string to_pddl(const States& states) {
  return states.problem_left;
}

}  // namespace loosen::output
