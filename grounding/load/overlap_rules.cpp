#include "grounding/load/overlap_rules.h"

#include <iterator>

#include "core/lists.h"

namespace loosen::grounding {
namespace {

/// Sorted.
using VariableNames = std::vector<std::string_view>;
/// Entries whose steps may overlap each other, but not those of another side.
using RuleSide = std::vector<const MatchedEntry*>;

class OverlapRules {
 public:
  OverlapRules(const GroundPlan& plan, const std::string& name, Task& task)
      : plan_(plan), name_(name), task_(task) {}

  /// Keeps the sides apart for each binding of the variables, which all their entries have.
  void add(const std::vector<RuleSide>& sides, const VariableNames& variables) {
    // By binding, then by side. Most bindings of a long line occur on few of its sides.
    std::map<Binding, std::map<std::size_t, std::vector<StepId>>> bound;
    for (std::size_t side = 0; side < sides.size(); ++side) {
      for (const MatchedEntry* entry : sides[side]) {
        for (const StepId step : entry->steps) {
          for (const Binding& binding : bindings(entry->pattern, step, variables))
            bound[binding][side].push_back(step);
        }
      }
    }
    for (auto& [binding, by_side] : bound) {
      if (by_side.size() < 2) continue;
      std::vector<std::vector<StepId>> groups;
      for (auto& [side, steps] : by_side) {
        // A step that is listed twice would count as being on two sides.
        sort_unique(steps);
        groups.push_back(std::move(steps));
      }
      task_.forbid_overlap(groups, name_of(binding));
    }
  }

 private:
  /// An entry that is just a variable has a binding for each argument that fits it.
  [[nodiscard]] std::vector<Binding> bindings(const StepPattern& pattern, StepId step,
                                              const VariableNames& variables) const {
    const Tuple objects = plan_.action(step).arguments;
    std::vector<Binding> found;
    if (pattern.any_argument && !variables.empty()) {
      for (const parser::ObjectId object : objects) {
        if (pattern.any_argument->accepts(object)) found.push_back({object});
      }
      return found;
    }
    Binding& binding = found.emplace_back();
    for (const std::string_view variable : variables)
      binding.push_back(objects[pattern.position_of(variable)]);
    return found;
  }

  [[nodiscard]] std::string name_of(const Binding& binding) const {
    std::string name = name_;
    for (std::size_t i = 0; i < binding.size(); ++i)
      name += (i == 0 ? " for " : ", ") + plan_.syntax().objects[binding[i]].name;
    return name;
  }

  const GroundPlan& plan_;
  const std::string& name_;
  Task& task_;
};

}  // namespace

void forbid_overlaps_of_line(const GroundPlan& plan, std::vector<MatchedEntry> line,
                             const std::string& name, Task& task) {
  OverlapRules rules(plan, name, task);
  if (line.size() == 1) {
    const MatchedEntry* only = &line.front();
    std::optional<ArgumentPattern>& argument = line.front().pattern.any_argument;
    if (argument && argument->set != nullptr && argument->set->glob.empty())
      argument->variable = argument->word;
    return rules.add({{only}, {only}}, only->pattern.variables());
  }
  // An entry that lacks a variable would be repeated in the rule of each of its objects. To stay
  // linear, entries with different variables get rules of their own, over those that they share.
  std::map<VariableNames, RuleSide> by_variables;
  for (const MatchedEntry& entry : line) by_variables[entry.pattern.variables()].push_back(&entry);
  for (auto one = by_variables.begin(); one != by_variables.end(); ++one) {
    std::vector<RuleSide> sides;
    for (const MatchedEntry* entry : one->second) sides.push_back({entry});
    rules.add(sides, one->first);
    for (auto other = std::next(one); other != by_variables.end(); ++other) {
      VariableNames shared;
      std::ranges::set_intersection(one->first, other->first, std::back_inserter(shared));
      rules.add({one->second, other->second}, shared);
    }
  }
}

}  // namespace loosen::grounding
