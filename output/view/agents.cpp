#include "output/view/agents.h"

#include <map>
#include <set>
#include <unordered_map>

#include <boost/pending/disjoint_sets.hpp>

#include "output/view/call.h"
#include "output/wording.h"

namespace loosen::output {
namespace {

/// Now and then two agents work together, as in a hand-over.
constexpr double most_share_with_two = 0.2;
/// A parcel is loaded and unloaded, and so has two.
constexpr double least_steps_an_agent = 2.5;
/// A further kind either works apart from the others, with this share of its steps to itself, or
/// is plainly no cargo.
constexpr double least_own_share = 0.8;
constexpr double least_steps_a_further_agent = 4;
constexpr double least_share_of_kind = 0.04;
constexpr double least_share_with_agent = 0.5;

using StepsByObject = std::unordered_map<std::string_view, std::vector<StepId>>;

StepsByObject steps_by_object(const Report& report) {
  StepsByObject steps;
  for (const StepId step : steps_by_start(report)) {
    for (const std::string_view object : CallWords(report.steps[step].action).arguments) {
      std::vector<StepId>& own = steps[object];
      if (own.empty() || own.back() != step) own.push_back(step);
    }
  }
  return steps;
}

/// Objects are alike if they stand in the same place of the same action.
std::vector<TypedObjects> groups_by_position(const Report& report) {
  std::map<std::string_view, std::size_t> indices;
  std::set<std::string_view> typed;
  for (const TypedObjects& group : report.types)
    typed.insert(group.objects.begin(), group.objects.end());
  std::map<std::pair<std::string_view, std::size_t>, std::size_t> first_at;
  std::vector<std::pair<std::size_t, std::size_t>> alike;
  for (const ReportStep& step : report.steps) {
    const CallWords call(step.action);
    for (std::size_t place = 0; place < call.arguments.size(); ++place) {
      if (typed.contains(call.arguments[place])) continue;
      const std::size_t object =
          indices.try_emplace(call.arguments[place], indices.size()).first->second;
      alike.emplace_back(object, first_at.try_emplace({call.name, place}, object).first->second);
    }
  }

  boost::disjoint_sets_with_storage<> sets(indices.size());
  for (const auto& [one, other] : alike) sets.union_set(one, other);
  std::map<std::size_t, std::vector<std::string>> by_set;
  for (const auto& [name, object] : indices) by_set[sets.find_set(object)].emplace_back(name);
  std::vector<TypedObjects> groups;
  for (auto& [set, objects] : by_set) groups.push_back({"", std::move(objects)});
  return groups;
}

/// What takes part in an action such as (drive truck from to).
struct Travel {
  std::set<std::string_view> movers;
  std::set<std::string_view> places;
};

/// "From" and "to" are two arguments after the first, in both of which one object occurs.
Travel travel_in(const Report& report) {
  using Position = std::pair<std::string_view, std::size_t>;
  std::map<std::pair<std::string_view, std::string_view>, std::size_t> first_index;
  std::map<Position, std::set<std::string_view>> objects;
  std::set<Position> ends;
  for (const ReportStep& step : report.steps) {
    const CallWords call(step.action);
    for (std::size_t index = 0; index < call.arguments.size(); ++index) {
      const std::string_view object = call.arguments[index];
      objects[{call.name, index}].insert(object);
      if (index == 0) continue;
      const std::size_t first = first_index.try_emplace({call.name, object}, index).first->second;
      if (first != index) ends.insert({{call.name, first}, {call.name, index}});
    }
  }
  Travel travel;
  for (const Position& end : ends) {
    travel.places.merge(objects[end]);
    travel.movers.merge(objects[{end.first, 0}]);
  }
  return travel;
}

/// By object: the other arguments of the changing atoms in which it comes first, as in
/// (at truck place). One that is not listed has no state.
using ObjectStates = std::map<std::string_view, std::set<std::string_view>>;

ObjectStates states_in(const Report& report) {
  ObjectStates states;
  if (!report.origin) return states;
  for (const std::string& atom : report.origin->atoms) {
    const std::vector<std::string_view> arguments = CallWords(atom).arguments;
    if (!arguments.empty())
      states[arguments.front()].insert(arguments.begin() + 1, arguments.end());
  }
  return states;
}

bool are_mostly_among(const ObjectGroup& group, const std::set<std::string_view>& objects) {
  const auto is_among = [&](const Participant& member) { return objects.contains(member.name); };
  return 2 * std::ranges::count_if(group.members, is_among) > std::ssize(group.members);
}

/// A group with the steps that name any of its members.
struct AgentCandidate {
  ObjectGroup group;
  std::vector<StepId> steps;
  bool moves = false;

  [[nodiscard]] double steps_a_member() const {
    return static_cast<double>(steps.size()) / static_cast<double>(group.members.size());
  }
};

bool share_a_member(const ObjectGroup& one, const ObjectGroup& other) {
  return std::ranges::any_of(one.members, [&](const Participant& member) {
    return std::ranges::binary_search(other.members, member.name, precedes_by_name,
                                      &Participant::name);
  });
}

void add_idle(const Report& report, ObjectGroup& group) {
  if (!report.origin) return;
  const auto is_member = [&](const std::string& object) {
    return std::ranges::binary_search(group.members, object, precedes_by_name, &Participant::name);
  };
  for (const UnusedObjects& unused : report.origin->unused) {
    if (unused.type == group.type && std::ranges::all_of(unused.like, is_member))
      group.idle.insert(group.idle.end(), unused.objects.begin(), unused.objects.end());
  }
  sort_unique(group.idle);
}

/// True if movers or busier objects take part in every step of the candidate.
bool is_cargo(const AgentCandidate& candidate, const std::vector<AgentCandidate>& all) {
  if (candidate.moves) return false;
  std::vector<StepId> own = candidate.steps;
  for (const AgentCandidate& other : all) {
    const bool is_busier = other.steps_a_member() > candidate.steps_a_member();
    if (!(other.moves || is_busier) || share_a_member(candidate.group, other.group)) continue;
    std::erase_if(own, [&](StepId step) { return contains_sorted(other.steps, step); });
  }
  return own.empty();
}

std::vector<AgentCandidate> agent_candidates(const Report& report) {
  const ObjectStates states = states_in(report);
  std::set<std::string_view> with_state;
  for (const auto& [object, values] : states) with_state.insert(object);
  Travel travel = travel_in(report);
  // An action may also count something else up or down, which moves nothing.
  const auto stays = [&](std::string_view mover) {
    const auto state = states.find(mover);
    return state == states.end() ||
           std::ranges::none_of(state->second, [&](std::string_view value) {
             return travel.places.contains(value);
           });
  };
  if (!states.empty()) std::erase_if(travel.movers, stays);

  std::vector<AgentCandidate> candidates;
  for (ObjectGroup& group : object_groups(report)) {
    if (are_mostly_among(group, travel.places)) continue;
    std::vector<StepId> steps;
    for (const Participant& member : group.members)
      steps.insert(steps.end(), member.steps.begin(), member.steps.end());
    const auto mentions = static_cast<double>(steps.size());
    sort_unique(steps);
    const auto count = static_cast<double>(steps.size());
    const bool works_alone = mentions - count <= most_share_with_two * count;
    const bool works_often =
        mentions >= least_steps_an_agent * static_cast<double>(group.members.size());
    const bool has_state = with_state.empty() || are_mostly_among(group, with_state);
    const bool moves = are_mostly_among(group, travel.movers);
    if (works_alone && (moves || (works_often && has_state)))
      candidates.push_back({std::move(group), std::move(steps), moves});
  }
  const std::vector<AgentCandidate> all = candidates;
  std::erase_if(candidates,
                [&](const AgentCandidate& candidate) { return is_cargo(candidate, all); });
  stable_sort_by(candidates, [](const AgentCandidate& candidate) {
    return std::pair(candidate.group.members.size(), candidate.group.idle.size());
  });
  return candidates;
}

}  // namespace

std::vector<ObjectGroup> object_groups(const Report& report) {
  const StepsByObject steps = steps_by_object(report);
  std::vector<TypedObjects> types = report.types;
  for (TypedObjects& untyped : groups_by_position(report)) types.push_back(std::move(untyped));
  std::vector<ObjectGroup> groups;
  for (TypedObjects& type : types) {
    std::sort(type.objects.begin(), type.objects.end(), precedes_by_name);
    type.objects.erase(std::unique(type.objects.begin(), type.objects.end()), type.objects.end());
    ObjectGroup group{type.type};
    for (const std::string& object : type.objects) {
      if (const auto own = steps.find(object); own != steps.end())
        group.members.push_back({object, own->second});
    }
    if (group.members.empty()) continue;
    add_idle(report, group);
    groups.push_back(std::move(group));
  }
  return groups;
}

std::vector<ObjectGroup> find_agents(const Report& report) {
  const auto size = static_cast<double>(report.steps.size());
  std::vector<AgentCandidate> candidates = agent_candidates(report);
  std::vector<bool> has_agent(report.steps.size());
  const auto gain = [&](const AgentCandidate& candidate) {
    return static_cast<double>(
        std::ranges::count_if(candidate.steps, [&](StepId step) { return !has_agent[step]; }));
  };

  std::vector<ObjectGroup> agents;
  std::set<std::string> names;
  double covered = 0;
  while (!candidates.empty()) {
    const auto best = std::ranges::max_element(candidates, {}, gain);
    if (gain(*best) < least_share_of_kind * size) break;
    const auto count = static_cast<double>(best->steps.size());
    if (!best->moves && gain(*best) < least_own_share * count &&
        best->steps_a_member() < least_steps_a_further_agent) {
      candidates.erase(best);
      continue;
    }
    covered += gain(*best);
    for (const StepId step : best->steps) has_agent[step] = true;
    // Types overlap, and an object is one agent.
    std::erase_if(best->group.members,
                  [&](const Participant& member) { return !names.insert(member.name).second; });
    if (!best->group.members.empty()) agents.push_back(std::move(best->group));
    candidates.erase(best);
  }
  if (covered < least_share_with_agent * size) agents.clear();
  return agents;
}

Time busy_time(const Report& report, const std::vector<StepId>& steps) {
  Time busy = 0;
  Time counted_until = 0;
  for (const StepId id : steps) {
    const ReportStep& step = report.steps[id];
    busy += std::max<Time>(0, step.end() - std::max(step.start, counted_until));
    counted_until = std::max(counted_until, step.end());
  }
  return busy;
}

}  // namespace loosen::output
