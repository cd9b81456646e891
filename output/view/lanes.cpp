#include "output/view/lanes.h"

#include <queue>
#include <set>

#include "core/block_tree.h"
#include "core/report_parts.h"
#include "loosen/invariant.h"
#include "output/short_names.h"
#include "output/view/call.h"
#include "output/wording.h"

namespace loosen::output {
namespace {

/// As many as fit on a screen.
constexpr std::size_t most_step_lanes = 30;
/// More idle objects of one kind share a lane.
constexpr std::size_t most_idle_lanes = 12;

void add_other_steps(const Report& report, LaneSet& set) {
  std::vector<bool> is_shown(report.steps.size());
  for (const Lane& lane : set.lanes) {
    for (const StepId step : lane.steps) is_shown[step] = true;
  }
  std::vector<StepId> others = steps_by_start(report);
  std::erase_if(others, [&](StepId step) { return is_shown[step]; });
  if (!others.empty()) set.lanes.push_back({"other steps", std::move(others)});
}

std::string kind_name(const ObjectGroup& group) {
  return group.type.empty() ? "object like " + group.members.front().name : group.type;
}

/// `idle` has the objects that have got a lane without steps, since types overlap.
std::vector<Lane> lanes_of(const ObjectGroup& group, std::set<std::string_view>& idle) {
  std::vector<Lane> lanes;
  for (const std::string& object : group.idle) {
    if (idle.insert(object).second) lanes.push_back({object});
  }
  const std::size_t idle_count = lanes.size();
  if (idle_count > most_idle_lanes) lanes.clear();
  for (const Participant& member : group.members) lanes.push_back({member.name, member.steps});
  std::ranges::sort(lanes, precedes_by_name, &Lane::name);
  if (idle_count > most_idle_lanes)
    lanes.push_back({std::to_string(idle_count) + " more, all idle"});
  return lanes;
}

LaneSet object_lanes(const Report& report, std::string key, std::span<const ObjectGroup> groups) {
  LaneSet set{std::move(key)};
  const auto makespan = static_cast<double>(report.metrics.makespan);
  std::set<std::string_view> idle;
  for (const ObjectGroup& group : groups) {
    if (!set.subject.empty()) set.subject += &group == &groups.back() ? " and " : ", ";
    set.subject += kind_name(group);
    for (Lane& lane : lanes_of(group, idle)) {
      if (makespan > 0) lane.busy = static_cast<double>(busy_time(report, lane.steps)) / makespan;
      set.lanes.push_back(std::move(lane));
    }
  }
  add_other_steps(report, set);
  return set;
}

LaneSet step_lanes(const Report& report) {
  LaneSet set{"steps", "step"};
  for (const StepId step : steps_by_start(report))
    set.lanes.push_back({step_name(report, step), {step}});
  return set;
}

LaneSet action_lanes(const Report& report, const ActionKinds& kinds) {
  LaneSet set{"actions", "action"};
  for (const ActionKind& kind : kinds.all()) set.lanes.push_back({kind.name});
  for (const StepId step : steps_by_start(report))
    set.lanes[kinds.index_of(report.steps[step].action)].steps.push_back(step);
  std::erase_if(set.lanes, [](const Lane& lane) { return lane.steps.empty(); });
  return set;
}

LaneSet block_lanes(const Report& report) {
  const BlockTree tree(report.sequence, report.blocks);
  LaneSet set{"blocks", "outermost block"};
  for (const BlockTree::Node node : tree.children(tree.root())) {
    if (tree.is_step(node)) continue;
    const std::size_t block = node - report.steps.size();
    Lane& lane = set.lanes.emplace_back(Lane{block_name(block), report.blocks[block]});
    stable_sort_by(lane.steps, [&](StepId step) { return report.steps[step].start; });
  }
  add_other_steps(report, set);
  return set;
}

}  // namespace

LaneSet chosen_lanes(const Report& report, const std::vector<ObjectGroup>& agents,
                     const ActionKinds& kinds) {
  if (!agents.empty()) return object_lanes(report, "agents", agents);
  return report.steps.size() <= most_step_lanes ? step_lanes(report) : action_lanes(report, kinds);
}

std::vector<LaneSet> all_lanes(const Report& report, const std::vector<ObjectGroup>& agents,
                               const ActionKinds& kinds) {
  std::vector<LaneSet> sets{chosen_lanes(report, agents, kinds)};
  const auto offer = [&](LaneSet set) {
    if (set.subject != sets.front().subject) sets.push_back(std::move(set));
  };
  offer(step_lanes(report));
  offer(action_lanes(report, kinds));
  if (!report.blocks.empty()) offer(block_lanes(report));
  for (const ObjectGroup& group : object_groups(report)) {
    const std::string key =
        group.type.empty() ? "like " + group.members.front().name : "type " + group.type;
    offer(object_lanes(report, key, {&group, 1}));
  }
  offer({"packed", "", {{"all steps", steps_by_start(report)}}});
  return sets;
}

std::vector<std::string> short_lane_names(const LaneSet& set, std::size_t most_characters) {
  std::vector<std::string> names;
  for (const Lane& lane : set.lanes) names.push_back(lane.name);
  return short_names(names, most_characters);
}

Time drawn_makespan(const Report& report) {
  return report.metrics.makespan > 0 ? report.metrics.makespan : default_epsilon;
}

Lists<TimeLimit> drawn_limits(const Report& report) {
  return {report.steps.size(), [&](const auto& emit) {
            const auto add = [&](StepId step, Time time, bool is_earliest) {
              if (time > 0 && time <= report.metrics.makespan)
                emit(step, TimeLimit{time, is_earliest});
            };
            for (const StepId step : Ids<StepId>(report.steps.size())) {
              add(step, report.steps[step].release, true);
              add(step, report.steps[step].deadline, false);
            }
            for (const TimedOrdering& timed : report.timed_orderings)
              add(timed.step, timed.time, timed.after);
          }};
}

Time median_duration(const Report& report) {
  std::vector<Time> durations;
  for (const ReportStep& step : report.steps) {
    if (step.duration > 0) durations.push_back(step.duration);
  }
  std::sort(durations.begin(), durations.end());
  return durations.empty() ? drawn_makespan(report) : durations[durations.size() / 2];
}

PackedRows::PackedRows(const std::vector<TimeSpan>& spans) {
  LOOSEN_ASSERT(std::ranges::is_sorted(spans, {}, &TimeSpan::first));
  using Busy = std::pair<Time, std::size_t>;
  std::priority_queue<Busy, std::vector<Busy>, std::greater<>> busy;
  std::priority_queue<std::size_t, std::vector<std::size_t>, std::greater<>> free;
  for (const auto& [start, end] : spans) {
    for (; !busy.empty() && busy.top().first <= start; busy.pop()) free.push(busy.top().second);
    if (free.empty()) free.push(count++);
    rows.push_back(free.top());
    free.pop();
    // A step that lasts 0 is drawn too.
    busy.emplace(std::max(end, start + 1), rows.back());
  }
}

}  // namespace loosen::output
