#include "output/view/view_json.h"

#include <fmt/format.h>

#include "output/annotations.h"
#include "output/json_lists.h"
#include "output/view/account.h"

namespace loosen::output {
namespace {

/// Nobody reads so many, and shortening takes time.
constexpr std::size_t most_lanes_with_short_names = 1000;

std::string index_json(StepId step) {
  return std::to_string(static_cast<std::size_t>(step));
}

std::string kind_json(const ActionKind& kind) {
  return fmt::format(R"({{"letter":"{}","colour":"{}"}})", kind.letter, kind.colour);
}

/// The page takes the longest form of a name that fits.
std::vector<std::vector<std::string>> shorter_names(const LaneSet& set) {
  constexpr std::array<std::size_t, 5> lengths{32, 22, 16, 12, 9};
  std::vector<std::vector<std::string>> by_lane(set.lanes.size());
  // A step's name begins with its id, which tells it apart.
  if (set.key == "steps" || set.lanes.size() > most_lanes_with_short_names) return by_lane;
  for (const std::size_t length : lengths) {
    const std::vector<std::string> names = short_lane_names(set, length);
    for (std::size_t lane = 0; lane < names.size(); ++lane) {
      if (names[lane] != set.lanes[lane].name) by_lane[lane].push_back(names[lane]);
    }
  }
  return by_lane;
}

std::string lane_set_json(const LaneSet& set) {
  const std::vector<std::vector<std::string>> shorter = shorter_names(set);
  const auto lane_json = [&](const Lane& lane) {
    return fmt::format(
        R"({{"name":{},"shorter":{},"busy":"{}","steps":{}}})", json_string(lane.name),
        json_array(shorter[&lane - set.lanes.data()], json_string),
        lane.busy ? percent_text(*lane.busy) : "", json_array(lane.steps, index_json));
  };
  return fmt::format(R"({{"key":{},"lanes":{}}})", json_string(set.key),
                     json_array(set.lanes, lane_json));
}

std::string limit_json(TimeLimit limit) {
  return fmt::format("[{},{}]", format_time(limit.time), limit.is_earliest);
}

std::string step_view_json(const PlanView& view, StepId step) {
  const Hold& hold = view.holds[step];
  return fmt::format(
      "[{},{},{},{},{}]", view.kinds.index_of(view.report.steps[step].action),
      hold.step ? index_json(*hold.step) : "null", json_string(hold_text(view.report, step, hold)),
      json_string(window_text(view.report, step, true)), json_array(view.limits[step], limit_json));
}

std::string phrase_json(ReasonKind kind) {
  return fmt::format(R"(["{}",{}])", to_string(kind), json_string(reason_phrase(kind)));
}

}  // namespace

std::string view_json(const PlanView& view, const std::vector<LaneSet>& lane_sets) {
  const Report& report = view.report;
  return fmt::format(
      R"({{"kinds":{},"steps":{},"chain":{},"laneSets":{},"phrases":{},"extent":{},"usualDuration":{},"grain":{}}})",
      json_array(view.kinds.all(), kind_json),
      json_array(Ids<StepId>(report.steps.size()),
                 [&](StepId step) { return step_view_json(view, step); }),
      json_array(view.why.chain(), index_json), json_array(lane_sets, lane_set_json),
      json_array(first_ids<ReasonKind>(reason_kind_count), phrase_json),
      format_time(drawn_makespan(report)), format_time(median_duration(report)),
      format_time(RoundedTimes(report).grain()));
}

}  // namespace loosen::output
