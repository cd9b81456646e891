#include "loosen/grounding/load/side_rules.h"

#include <set>
#include <unordered_set>

#include "loosen/core/lists.h"
#include "loosen/grounding/load/specificity.h"

namespace loosen::grounding {
namespace {

using parser::in_quotes;
using parser::TimedSelector;

/// A file that was written for another task would bury every other message.
constexpr std::size_t most_reported_entries = 20;

std::string ambiguity_of(const ArgumentPattern& argument) {
  const std::string word(argument.word);
  return " takes " + in_quotes(word) + " as the object, but it is also a type; write " +
         in_quotes("object=" + word) + " or " + in_quotes("type=" + word);
}

/// Leaves one entry for each text, with the value that `pick` chooses. A file with a line for each
/// step repeats an action as often as the plan does, and would take their product to match.
template <class Pick>
std::vector<TimedSelector> distinct_entries(const std::vector<TimedSelector>& entries,
                                            const std::string& file, const Pick& pick) {
  std::vector<TimedSelector> distinct;
  std::unordered_map<std::string_view, std::size_t> places;
  for (const TimedSelector& entry : entries) {
    if (entry.value > max_time_units) {
      throw parser::Unsupported(file + ":" + std::to_string(entry.selector.line) +
                                ": the time is past the limit of 10^12");
    }
    const auto [known, is_new] = places.try_emplace(entry.selector.call, distinct.size());
    if (is_new) distinct.push_back(entry);
    double& value = distinct[known->second].value;
    value = pick(value, entry.value);
  }
  return distinct;
}

}  // namespace

std::string lacks_durations(const std::string& source, const GroundPlan& plan,
                            const std::vector<StepId>& steps) {
  std::set<std::string_view> schemas;
  for (const StepId step : steps)
    schemas.insert(plan.syntax().actions[plan.action(step).schema].name);
  std::string names;
  for (const std::string_view schema : schemas)
    names += (names.empty() ? "" : ", ") + in_quotes(schema);
  return source + " has no duration for some steps of " + names + "; they last 1";
}

SideRules::SideRules(const GroundPlan& plan, std::string file, std::vector<std::string>& warnings,
                     bool expects_other_steps)
    : plan_(plan),
      file_(std::move(file)),
      warnings_(warnings),
      expects_other_steps_(expects_other_steps),
      patterns_(plan.syntax()),
      matcher_(plan) {}

std::string SideRules::place(const parser::Selector& selector) const {
  return file_ + ":" + std::to_string(selector.line) + ": " + in_quotes(selector.call);
}

template <class Cause>
void SideRules::warn(const parser::Selector& selector, const Cause& cause) {
  if (faulty_entries_ < most_reported_entries) warnings_.push_back(place(selector) + cause());
  if (faulty_entries_ == most_reported_entries)
    warnings_.push_back(file_ + ": more entries match no step");
  ++faulty_entries_;
}

MatchedEntry SideRules::match(const parser::Selector& selector) {
  StepPattern pattern = patterns_.read(selector.call);
  std::vector<StepId> steps = matcher_.matching(pattern);
  const bool is_stray = steps.empty() && !(expects_other_steps_ && patterns_.fits_task(pattern));
  if (is_stray) warn(selector, [&] { return patterns_.why_unmatched(pattern); });
  // In a ground action, as in a plan, a name is an object.
  if (!pattern.is_ground()) {
    for (const ArgumentPattern& argument : pattern.demands()) {
      if (argument.is_ambiguous) warn(selector, [&] { return ambiguity_of(argument); });
    }
  }
  return {std::move(pattern), std::move(steps)};
}

std::vector<std::vector<const TimedSelector*>> SideRules::winners(
    const std::vector<TimedSelector>& entries) {
  std::vector<StepPattern> patterns;
  std::vector<Specificity> highest(plan_.size());
  std::vector<std::vector<const TimedSelector*>> best(plan_.size());
  for (const TimedSelector& entry : entries) {
    MatchedEntry matched = match(entry.selector);
    const Specificity specificity = specificity_of(matched.pattern);
    patterns.push_back(std::move(matched.pattern));
    for (const StepId step : matched.steps) {
      if (specificity < highest[step]) continue;
      if (highest[step] < specificity) best[step].clear();
      highest[step] = specificity;
      best[step].push_back(&entry);
    }
  }
  const auto pattern_of = [&](const TimedSelector* entry) -> const StepPattern& {
    return patterns[entry - entries.data()];
  };
  for (std::vector<const TimedSelector*>& tied : best) {
    if (tied.size() < 2) continue;
    const std::vector<const TimedSelector*> rivals = tied;
    std::erase_if(tied, [&](const TimedSelector* entry) {
      return std::ranges::any_of(rivals, [&](const TimedSelector* rival) {
        return is_special_case(pattern_of(rival), pattern_of(entry), patterns_.sets());
      });
    });
    // Globs and types together can beat each other in a circle, which settles nothing.
    if (tied.empty()) tied = rivals;
  }
  return best;
}

std::vector<TimedSelector> SideRules::read_durations(const parser::Source& table) {
  const auto is_pattern = [&](std::string_view call) {
    return patterns_.fits_task(patterns_.read(call));
  };
  // The reader refuses two durations for one text.
  return distinct_entries(parser::read_durations(table, plan_.syntax().action_names, is_pattern),
                          file_, [](double first, double) { return first; });
}

void SideRules::set_durations(const parser::Source& table, Task& task) {
  const std::vector<TimedSelector> entries = read_durations(table);
  const std::vector<std::vector<const TimedSelector*>> best = winners(entries);
  std::vector<StepId> missing;
  for (const StepId step : task.step_ids()) {
    if (best[step].empty()) {
      missing.push_back(step);
      continue;
    }
    const TimedSelector& first = *best[step].front();
    for (const TimedSelector* rival : best[step]) {
      if (rival->value == first.value) continue;
      throw parser::InputError(place(rival->selector) + " and " + in_quotes(first.selector.call) +
                               " on line " + std::to_string(first.selector.line) +
                               " are equally specific, and give " + plan_.name(step) +
                               " different durations; expected a more specific entry for it");
    }
    task.steps[step].duration = to_time(first.value);
  }
  if (!missing.empty()) warnings_.push_back(lacks_durations(file_, plan_, missing));
}

std::vector<bool> SideRules::listed(const parser::Source& table) {
  std::vector<bool> is_listed(plan_.size());
  for (const TimedSelector& entry : read_durations(table)) {
    for (const StepId step : match(entry.selector).steps) is_listed[step] = true;
  }
  return is_listed;
}

void SideRules::forbid_overlaps(const std::vector<std::vector<parser::Selector>>& groups,
                                Task& task) {
  if (groups.empty()) warnings_.push_back(file_ + " holds no entry");
  const std::string base_name = file_.substr(file_.rfind('/') + 1);
  for (const std::vector<parser::Selector>& group : groups) {
    std::vector<MatchedEntry> line;
    for (const parser::Selector& selector : group) {
      if (line.empty() && selector.call == "*" && &selector != &group.back()) {
        warn(selector,
             [] { return " may be a bullet, and is ignored; for every step, put it last"; });
        continue;
      }
      line.push_back(match(selector));
    }
    const std::string name = base_name + ":" + std::to_string(group.front().line);
    forbid_overlaps_of_line(plan_, std::move(line), name, task);
  }
}

void SideRules::add_resource(const parser::ResourceRule& rule, Task& task) {
  std::unordered_set<std::string_view> seen;
  for (const parser::Selector& selector : rule.users) {
    if (!seen.insert(selector.call).second) continue;
    const MatchedEntry user = match(selector);
    // Its writer may expect a resource for each object, and would get one for all.
    if (!user.pattern.variables().empty()) {
      warn(selector, [] {
        return " is ignored: a resource takes no variable; write '*' to share it among all objects";
      });
      continue;
    }
    for (const StepId step : user.steps)
      task.steps[step].resources.push_back(task.resources.size());
  }
  task.resources.push_back({rule.name, rule.capacity});
}

void SideRules::constrain(const parser::ConstraintRules& rules, Task& task) {
  if (rules.releases.empty() && rules.deadlines.empty() && rules.resources.empty())
    warnings_.push_back(file_ + " holds no entry");
  const std::vector<TimedSelector> release_entries =
      distinct_entries(rules.releases, file_, [](double a, double b) { return std::max(a, b); });
  const std::vector<TimedSelector> deadline_entries =
      distinct_entries(rules.deadlines, file_, [](double a, double b) { return std::min(a, b); });
  const std::vector<std::vector<const TimedSelector*>> releases = winners(release_entries);
  const std::vector<std::vector<const TimedSelector*>> deadlines = winners(deadline_entries);
  for (const StepId id : task.step_ids()) {
    Step& step = task.steps[id];
    step.release = 0;
    for (const TimedSelector* entry : releases[id])
      step.release = std::max(step.release, to_time(entry->value));
    step.deadline = never;
    for (const TimedSelector* entry : deadlines[id])
      step.deadline = std::min(step.deadline, to_time(entry->value));
  }
  for (const parser::ResourceRule& rule : rules.resources) add_resource(rule, task);
  for (Step& step : task.steps) sort_unique(step.resources);
}

}  // namespace loosen::grounding
