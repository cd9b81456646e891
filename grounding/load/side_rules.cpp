#include "loosen/grounding/load/side_rules.h"

#include <set>

#include "loosen/core/lists.h"
#include "loosen/parser/step_line.h"

namespace loosen::grounding {
namespace {

using parser::in_quotes;

std::string_view schema_of(std::string_view call) {
  return call.substr(0, call.find(' '));
}
bool is_ground(const parser::Selector& selector) {
  return schema_of(selector.call) != selector.call;
}

}  // namespace

SideRules::SideRules(const GroundPlan& plan, std::string file, std::vector<std::string>& warnings,
                     bool expects_other_steps)
    : plan_(plan),
      file_(std::move(file)),
      warnings_(warnings),
      expects_other_steps_(expects_other_steps) {
  for (const StepId step : Ids<StepId>(plan.size())) {
    const std::string_view call = plan.action(step).call;
    steps_[call].push_back(step);
    if (schema_of(call) != call) steps_[schema_of(call)].push_back(step);
  }
}

std::span<const StepId> SideRules::matching(const parser::Selector& selector) {
  constexpr std::size_t most_reported = 20;
  if (const auto found = steps_.find(selector.call); found != steps_.end()) return found->second;
  const parser::Syntax& syntax = plan_.syntax();
  const std::string_view schema = schema_of(selector.call);
  const bool is_schema = syntax.action_names.find(schema).has_value();
  if (expects_other_steps_ && is_schema &&
      (!is_ground(selector) || plan_.task().has_action(selector.call)))
    return {};
  if (++unmatched_ > most_reported) {
    if (unmatched_ == most_reported + 1)
      warnings_.push_back(file_ + ": more entries match no step");
    return {};
  }
  const std::string cause =
      is_schema ? " matches no step of the plan"
                : " matches no action of the domain" + syntax.action_names.suggest(schema);
  warnings_.push_back(file_ + ":" + std::to_string(selector.line) + ": " +
                      in_quotes(selector.call) + cause);
  return {};
}

template <class Pick>
std::vector<std::optional<Time>> SideRules::values(
    const std::vector<parser::TimedSelector>& entries, const Pick& pick) {
  std::vector<std::optional<Time>> general(plan_.size());
  std::vector<std::optional<Time>> specific(plan_.size());
  for (const parser::TimedSelector& entry : entries) {
    if (entry.value > max_time_units) {
      throw parser::Unsupported(file_ + ":" + std::to_string(entry.selector.line) +
                                ": the time is past the limit of 10^12");
    }
    const Time time = to_time(entry.value);
    for (const StepId step : matching(entry.selector)) {
      std::optional<Time>& value = (is_ground(entry.selector) ? specific : general)[step];
      value = pick(value.value_or(time), time);
    }
  }
  for (std::size_t step = 0; step < specific.size(); ++step) {
    if (!specific[step]) specific[step] = general[step];
  }
  return specific;
}

void SideRules::set_durations(const std::vector<parser::TimedSelector>& entries, Task& task) {
  const std::vector<std::optional<Time>> durations =
      values(entries, [](Time first, Time) { return first; });
  std::set<std::string_view> missing;
  for (const StepId step : task.step_ids()) {
    if (!durations[step]) missing.insert(schema_of(plan_.action(step).call));
    task.steps[step].duration = durations[step].value_or(task.steps[step].duration);
  }
  std::string names;
  for (const std::string_view schema : missing)
    names += (names.empty() ? "" : ", ") + in_quotes(schema);
  if (!names.empty())
    warnings_.push_back(file_ + " has no duration for some steps of " + names + "; they last 1");
}

std::vector<bool> SideRules::listed(const std::vector<parser::TimedSelector>& entries) {
  std::vector<bool> is_listed(plan_.size());
  for (const parser::TimedSelector& entry : entries) {
    for (const StepId step : matching(entry.selector)) is_listed[step] = true;
  }
  return is_listed;
}

void SideRules::forbid_overlaps(const std::vector<std::vector<parser::Selector>>& groups,
                                Task& task) {
  if (groups.empty()) warnings_.push_back(file_ + " holds no entry");
  for (const std::vector<parser::Selector>& group : groups) {
    std::vector<std::vector<StepId>> sides;
    for (const parser::Selector& selector : group) {
      const std::span<const StepId> steps = matching(selector);
      sides.emplace_back(steps.begin(), steps.end());
    }
    if (sides.size() == 1) sides.resize(2, std::vector(sides.front()));
    task.forbid_overlap(
        sides, file_.substr(file_.rfind('/') + 1) + ":" + std::to_string(group.front().line));
  }
}

void SideRules::constrain(const parser::ConstraintRules& rules, Task& task) {
  if (rules.releases.empty() && rules.deadlines.empty() && rules.resources.empty())
    warnings_.push_back(file_ + " holds no entry");
  const auto releases = values(rules.releases, [](Time a, Time b) { return std::max(a, b); });
  const auto deadlines = values(rules.deadlines, [](Time a, Time b) { return std::min(a, b); });
  for (const StepId step : task.step_ids()) {
    task.steps[step].release = releases[step].value_or(0);
    task.steps[step].deadline = deadlines[step].value_or(never);
  }
  for (const parser::ResourceRule& rule : rules.resources) {
    for (const parser::Selector& selector : rule.users) {
      for (const StepId step : matching(selector))
        task.steps[step].resources.push_back(task.resources.size());
    }
    task.resources.push_back({rule.name, rule.capacity});
  }
  for (Step& step : task.steps) sort_unique(step.resources);
}

}  // namespace loosen::grounding
