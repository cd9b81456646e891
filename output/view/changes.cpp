#include "output/view/changes.h"

#include <map>
#include <set>

#include "output/phrases.h"
#include "output/view/call.h"
#include "output/wording.h"

namespace loosen::output {
namespace {

/// Tells a step's agents, also those that the result or the task no longer has.
class AgentNames {
 public:
  AgentNames(const Report& report, const std::vector<ObjectGroup>& agents) {
    for (const ObjectGroup& group : agents) {
      names_.insert(group.idle.begin(), group.idle.end());
      for (const Participant& member : group.members) names_.insert(member.name);
    }
    for (const ReportStep& step : report.steps) {
      const CallWords call(step.action);
      for (std::size_t place = 0; place < call.arguments.size(); ++place) {
        bool& holds_agents = places_.try_emplace({call.name, place}, true).first->second;
        holds_agents = holds_agents && names_.contains(call.arguments[place]);
        named_.insert(call.arguments[place]);
      }
    }
  }

  void add_those_of(std::string_view action, bool takes_unknown,
                    std::set<std::string_view>& found) const {
    if (action.empty()) return;
    const CallWords call(action);
    for (std::size_t place = 0; place < call.arguments.size(); ++place) {
      const std::string_view name = call.arguments[place];
      const auto known = places_.find({call.name, place});
      const bool may_have_gone = known != places_.end() && known->second && !named_.contains(name);
      if (names_.contains(name) || (takes_unknown && may_have_gone)) found.insert(name);
    }
  }

 private:
  /// Of the agents, and of all objects that the result names.
  std::set<std::string_view> names_;
  std::set<std::string_view> named_;
  /// By an action's name and a place among its arguments: whether only agents stand there.
  std::map<std::pair<std::string_view, std::size_t>, bool> places_;
};

std::string change_text(const StepChange& change) {
  const std::string id = "#" + std::to_string(change.number) + " ";
  if (change.before.empty()) return "added " + id + change.after;
  if (change.after.empty()) return "removed " + id + change.before;
  return "changed " + id + change.before + " to " + change.after;
}

}  // namespace

std::vector<StepChange> step_changes(const Report& report) {
  std::vector<StepChange> changes;
  for (const ReportStep& step : report.removed) changes.push_back({step.number, step.action, ""});
  for (const ReportStep& step : report.steps) {
    if (step.added || !step.was.empty()) changes.push_back({step.number, step.was, step.action});
  }
  stable_sort_by(changes, [](const StepChange& change) { return change.number; });
  return changes;
}

std::vector<AgentChanges> changes_by_agent(const Report& report,
                                           const std::vector<ObjectGroup>& agents) {
  const std::vector<StepChange> changes = step_changes(report);
  if (changes.empty()) return {};
  const AgentNames names(report, agents);
  std::map<std::string_view, std::vector<StepChange>, decltype(&precedes_by_name)> by_agent(
      precedes_by_name);
  for (const ObjectGroup& group : agents) {
    for (const Participant& member : group.members) by_agent[member.name];
  }
  std::vector<StepChange> of_nobody;
  for (const StepChange& change : changes) {
    std::set<std::string_view> own;
    names.add_those_of(change.after, true, own);
    // A name that is none of the task's is most likely a slip for the one that stands there now.
    names.add_those_of(change.before, own.empty(), own);
    for (const std::string_view agent : own) by_agent[agent].push_back(change);
    if (own.empty()) of_nobody.push_back(change);
  }
  std::vector<AgentChanges> all;
  for (auto& [agent, own] : by_agent) all.push_back({std::string(agent), std::move(own)});
  if (!of_nobody.empty()) all.push_back({"", std::move(of_nobody)});
  return all;
}

std::string untouched_text(const std::vector<AgentChanges>& agents) {
  constexpr std::size_t most_named = 8;
  std::vector<std::string> names;
  for (const auto& [agent, changes] : agents) {
    if (changes.empty()) names.push_back(agent);
  }
  return names.empty() ? ""
                       : names_in_prose(names, most_named) +
                             (names.size() == 1 ? " keeps its steps" : " keep their steps");
}

std::vector<std::string> change_lines(const Report& report) {
  constexpr std::size_t most_agents = 10;
  constexpr std::size_t most_changes = 6;
  const std::vector<AgentChanges> agents = changes_by_agent(report, find_agents(report));
  std::vector<std::string> lines;
  std::size_t changed = 0;
  for (const auto& [agent, changes] : agents) {
    if (changes.empty() || ++changed > most_agents) continue;
    lines.push_back(!agent.empty() ? agent + ":" : agents.size() > 1 ? "others:" : "changes:");
    for (const StepChange& change :
         std::span(changes).first(std::min(changes.size(), most_changes)))
      lines.push_back("  " + change_text(change));
    if (changes.size() > most_changes)
      lines.push_back("  and " + std::to_string(changes.size() - most_changes) + " more");
  }
  if (changed > most_agents)
    lines.push_back("and those of " + counted(changed - most_agents, "more agent"));
  if (std::string rest = untouched_text(agents); !rest.empty()) lines.push_back(std::move(rest));
  return lines;
}

}  // namespace loosen::output
