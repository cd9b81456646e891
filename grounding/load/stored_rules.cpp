#include "grounding/load/stored_rules.h"

#include <map>
#include <set>

#include "core/concurrency.h"
#include "core/report_parts.h"
#include "grounding/load/due_goals.h"
#include "grounding/load/side_rules.h"

namespace loosen::grounding {
namespace {

using parser::SideRule;

/// Finds the steps of a plan by their place in the file.
class WrittenSteps {
 public:
  explicit WrittenSteps(const GroundPlan& plan) {
    for (const StepId step : Ids<StepId>(plan.size())) {
      const std::optional<std::size_t> place = plan.steps()[step].written;
      if (!place) continue;
      steps_.resize(std::max(steps_.size(), *place + 1));
      steps_[*place] = step;
    }
  }

  /// Nothing if the plan has lost it.
  [[nodiscard]] std::optional<StepId> at(std::size_t place) const {
    return place < steps_.size() ? steps_[place] : std::nullopt;
  }

  /// Sorted.
  [[nodiscard]] std::vector<StepId> present(const std::vector<std::size_t>& places) const {
    std::vector<StepId> steps;
    for (const std::size_t place : places) {
      if (const std::optional<StepId> step = at(place)) steps.push_back(*step);
    }
    sort_unique(steps);
    return steps;
  }

  /// Nothing if it keeps none of them apart.
  [[nodiscard]] std::optional<Exclusion> among_present(const parser::PlanExclusion& stored) const {
    std::map<StepId, Mode> modes;
    for (const StepId step : present(stored.exclusive)) modes[step] = Mode::exclusive;
    for (std::size_t side = 0; side < stored.sides.size(); ++side) {
      for (const StepId step : present(stored.sides[side])) {
        const auto [entry, is_new] = modes.try_emplace(step, static_cast<Mode>(side + 1));
        if (!is_new) entry->second = Mode::exclusive;
      }
    }
    std::vector<Accessor> accessors;
    for (const auto& [step, mode] : modes) accessors.push_back({step, mode});
    return exclusion_over({stored.condition}, accessors);
  }

 private:
  std::vector<std::optional<StepId>> steps_;
};

/// Which steps the exclusions of a task keep apart, whatever they are called.
class KnownExclusions {
 public:
  explicit KnownExclusions(const Task& task) {
    for (const Exclusion& exclusion :
         exclusions_of(task, first_ids<StepId>(task.size()), [](Atom, auto) { return true; }))
      add(exclusion);
  }

  /// False if it was known.
  bool add(const Exclusion& exclusion) {
    std::vector<std::vector<StepId>> groups = exclusion.sides;
    for (const StepId step : exclusion.exclusive) groups.push_back({step});
    std::ranges::sort(groups);
    return known_.insert(std::move(groups)).second;
  }

 private:
  std::set<std::vector<std::vector<StepId>>> known_;
};

Task task_under(const GroundPlan& plan, std::span<const SideRule> rules) {
  Task task;
  task.steps.resize(plan.size());
  SideRules(plan, rules).constrain(task);
  return task;
}

std::size_t rule_atoms(const Task& task) {
  return std::ranges::count(task.atoms, AtomKind::rule, &AtomInfo::kind);
}

class StoredRules {
 public:
  StoredRules(const GroundPlan& plan, const parser::PlanSyntax& written,
              std::span<const SideRule> patterns, std::vector<Warning>& warnings)
      : plan_(plan),
        written_(written),
        patterns_(patterns),
        warnings_(warnings),
        steps_(plan),
        by_patterns_(task_under(plan, patterns)) {}

  RulesById take() {
    rules_.pattern_atoms = rule_atoms(by_patterns_);
    for (std::size_t place = 0; place < written_.steps.size(); ++place)
      rules_.windows.push_back(window_in(by_patterns_, place));
    if (std::ranges::any_of(written_.steps, &parser::PlanStep::has_window)) add_own_windows();
    if (std::ranges::count(rules_.windows, TimeWindow()) == std::ssize(rules_.windows))
      rules_.windows = {};
    for (const parser::PlanResource& resource : written_.resources) add_resource(resource);
    add_exclusions();
    for (const auto& pair : written_.non_concurrent) {
      const std::optional<StepId> one = steps_.at(pair.first);
      const std::optional<StepId> other = steps_.at(pair.second);
      if (!one || !other || !non_concurrent(by_patterns_, *one, *other))
        rules_.pairs.push_back(pair);
    }
    return std::move(rules_);
  }

 private:
  [[nodiscard]] TimeWindow window_in(const Task& task, std::size_t place) const {
    const std::optional<StepId> step = steps_.at(place);
    return step ? TimeWindow{task.steps[*step].release, task.steps[*step].deadline} : TimeWindow();
  }

  void add_own_windows() {
    const std::vector<SideRule> stored = written_.rules.value_or(std::vector<SideRule>());
    const Task as_stored = task_under(plan_, stored);
    std::vector<SideRule> goals = stored;
    PatternReader reader(plan_.syntax());
    std::erase_if(
        goals, [&](const SideRule& rule) { return !is_for_goals(rule, plan_.syntax(), reader); });
    for (const SideRule& rule : patterns_) {
      if (!rule.is_stored) given_.emplace(rule.kind, rule.entries.front());
    }
    for (std::size_t place = 0; place < written_.steps.size(); ++place) {
      const parser::PlanStep& written = written_.steps[place];
      TimeWindow& window = rules_.windows[place];
      const TimeWindow by_patterns = window;
      if (is_own(written.release, window_in(as_stored, place).release) &&
          !is_replaced(SideRule::Kind::release, written,
                       to_time(*written.release) != window.release))
        window.release = std::max(window.release, to_time(*written.release));
      if (is_own(written.deadline, window_in(as_stored, place).deadline) &&
          !has_deadline_of_a_goal(place, goals) &&
          !is_replaced(SideRule::Kind::deadline, written,
                       to_time(*written.deadline) != window.deadline))
        window.deadline = std::min(window.deadline, to_time(*written.deadline));
      if (window != by_patterns) rules_.has_own_windows = true;
    }
  }

  /// It goes by the predicate alone, since the problem may no longer have that goal.
  [[nodiscard]] bool has_deadline_of_a_goal(std::size_t place,
                                            const std::vector<SideRule>& goals) const {
    const parser::PlanStep& written = written_.steps[place];
    const std::optional<StepId> step = steps_.at(place);
    return std::ranges::any_of(goals, [&](const SideRule& goal) {
      const Time beyond = to_time(written.deadline.value()) - to_time(goal.value);
      const std::string_view entry = goal.entries.front();
      return (beyond == 0 || beyond == to_time(written.duration.value_or(0))) &&
             (!step || adds_atom_of(*step, entry.substr(0, entry.find(' '))));
    });
  }

  [[nodiscard]] bool adds_atom_of(StepId step, std::string_view predicate) const {
    const auto is_one = [&](Literal literal) {
      const Atom atom = atom_of(literal);
      return is_positive(literal) && !plan_.model().is_flag(atom) &&
             plan_.syntax().symbols[plan_.model().atoms[atom][0]].name == predicate;
    };
    for (const Snap& snap : plan_.action(step).snaps) {
      for (const GroundEffect& effect : snap.effects) {
        if (std::ranges::any_of(effect.literals, is_one)) return true;
      }
    }
    return false;
  }

  [[nodiscard]] static bool is_own(std::optional<double> written, Time by_stored_patterns) {
    return written && to_time(*written) != by_stored_patterns;
  }

  /// Warns if so, and if that changes it.
  bool is_replaced(SideRule::Kind kind, const parser::PlanStep& step, bool differs) {
    if (!given_.contains({kind, step.call})) return false;
    const std::string what = kind == SideRule::Kind::release ? "the release time" : "the deadline";
    if (differs) warn_of_replacement(what + " of " + label_of(step.number, step.call));
    return true;
  }

  void add_resource(parser::PlanResource stored) {
    const auto known = std::ranges::find(by_patterns_.resources, stored.name, &Resource::name);
    if (known == by_patterns_.resources.end()) return rules_.resources.push_back(std::move(stored));
    const auto index = static_cast<std::uint32_t>(known - by_patterns_.resources.begin());
    std::erase_if(stored.steps, [&](std::size_t place) {
      const std::optional<StepId> step = steps_.at(place);
      return step && contains_sorted(by_patterns_.steps[*step].resources, index);
    });
    const bool is_given = std::ranges::any_of(patterns_, [&](const SideRule& rule) {
      return !rule.is_stored && rule.name == stored.name;
    });
    if (is_given && known->capacity != stored.capacity) {
      warn_of_replacement("the capacity of resource " + stored.name);
      stored.capacity = known->capacity;
    }
    if (!stored.steps.empty() || stored.capacity < known->capacity)
      rules_.resources.push_back(std::move(stored));
  }

  void add_exclusions() {
    if (written_.exclusions.empty()) return;
    KnownExclusions known(by_patterns_);
    for (const parser::PlanExclusion& stored : written_.exclusions) {
      const std::optional<Exclusion> exclusion = steps_.among_present(stored);
      const bool may_bind_others = plan_.size() < written_.steps.size();
      if (may_bind_others || (exclusion && known.add(*exclusion)))
        rules_.exclusions.push_back(stored);
    }
  }

  void warn_of_replacement(const std::string& what) {
    warnings_.push_back(
        {written_.file + ": " + what + " is replaced by that of --constraints", true});
  }

  const GroundPlan& plan_;
  const parser::PlanSyntax& written_;
  std::span<const SideRule> patterns_;
  std::vector<Warning>& warnings_;
  WrittenSteps steps_;
  Task by_patterns_;
  /// The first entry of each rule of the side files.
  std::set<std::pair<SideRule::Kind, std::string_view>> given_;
  RulesById rules_;
};

void add_holders(const parser::PlanResource& stored, const WrittenSteps& steps, Task& task) {
  const auto known = std::ranges::find(task.resources, stored.name, &Resource::name);
  const auto index = static_cast<std::uint32_t>(known - task.resources.begin());
  if (known == task.resources.end()) task.resources.push_back({stored.name, stored.capacity});
  std::size_t& capacity = task.resources[index].capacity;
  capacity = std::min(capacity, stored.capacity);
  for (const StepId step : steps.present(stored.steps)) {
    task.steps[step].resources.push_back(index);
    sort_unique(task.steps[step].resources);
  }
}

/// Most of a result's conflicts follow from the PDDL, and those are not added again.
void add_new_exclusions(const std::vector<parser::PlanExclusion>& exclusions,
                        const WrittenSteps& steps, Task& task) {
  if (exclusions.empty()) return;
  KnownExclusions known(task);
  for (const parser::PlanExclusion& stored : exclusions) {
    const std::optional<Exclusion> exclusion = steps.among_present(stored);
    // A rule of the user's stays one, even if an atom keeps the same steps apart.
    const bool is_of_atom = stored.condition.starts_with('(');
    if (!exclusion || (!known.add(*exclusion) && is_of_atom)) continue;
    // A step that is in two groups overlaps none of them.
    std::vector<std::vector<StepId>> groups = exclusion->sides;
    groups.insert(groups.end(), 2, exclusion->exclusive);
    task.forbid_overlap(groups, stored.condition);
  }
}

}  // namespace

void RulesById::constrain(const GroundPlan& plan, Task& task) const {
  if (windows.empty() && resources.empty() && exclusions.empty() && pairs.empty()) return;
  const WrittenSteps steps(plan);
  for (std::size_t place = 0; place < windows.size(); ++place) {
    const std::optional<StepId> id = steps.at(place);
    if (!id) continue;
    Step& step = task.steps[*id];
    step.release = std::max(step.release, windows[place].release);
    step.deadline = std::min(step.deadline, windows[place].deadline);
  }
  for (const parser::PlanResource& stored : resources) add_holders(stored, steps, task);
  add_new_exclusions(exclusions, steps, task);
  for (const auto& [one_place, other_place] : pairs) {
    const std::optional<StepId> one = steps.at(one_place);
    const std::optional<StepId> other = steps.at(other_place);
    if (one && other && !non_concurrent(task, *one, *other)) task.forbid_overlap(*one, *other);
  }
}

bool RulesById::adds_to_patterns(const Task& task) const {
  return has_own_windows || !resources.empty() || rule_atoms(task) > pattern_atoms;
}

RulesById rules_by_id(const GroundPlan& plan, const parser::PlanSyntax& written,
                      std::span<const SideRule> patterns, std::vector<Warning>& warnings) {
  if (!written.is_stored() && std::ranges::all_of(patterns, &SideRule::gives_durations)) return {};
  return StoredRules(plan, written, patterns, warnings).take();
}

}  // namespace loosen::grounding
