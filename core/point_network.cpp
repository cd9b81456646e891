#include "core/point_network.h"

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/strong_components.hpp>

#include "core/link_relaxation.h"
#include "loosen/invariant.h"

namespace loosen {
namespace {

/// Passes over all links are quickest while few are needed. But where ends pull their starts later,
/// each pass may settle just one more step of a chain.
constexpr std::size_t most_plain_passes = 16;

Point other_end(Point point) {
  return Point(point ^ 1U);
}

/// A time is raised only by a longer path, so causes that lead round in a circle show a cycle of
/// positive length.
bool causes_form_cycle(const std::vector<Point>& causes) {
  constexpr std::size_t unvisited = SIZE_MAX;
  std::vector<std::size_t> visited_from(causes.size(), unvisited);
  for (const Point first : Ids<Point>(causes.size())) {
    Point point = first;
    for (; visited_from[point] == unvisited; point = causes[point]) visited_from[point] = first;
    if (visited_from[point] == first && causes[point] != point) return true;
  }
  return false;
}

}  // namespace

void PointNetwork::move(Point point, Time time, std::vector<Time>& times) const {
  const Time duration = durations_[step_of(point)];
  times[point] = time;
  times[other_end(point)] = is_start(point) ? time + duration : time - duration;
}

bool PointNetwork::find_earliest(std::vector<Time>& times, std::vector<Point>& causes) const {
  // One pass settles a network in which no end pulls its start later, and a second one confirms
  // that.
  constexpr std::size_t usual_passes = 2;
  causes.resize(times.size());
  for (const Point point : Ids<Point>(times.size()))
    causes[point] = is_fixed(point) ? point : start_of(step_of(point));
  bool overflows = false;
  const auto push_later = [&](const Link& link) {
    const Time time = times[link.from] + link.gap;
    if (time <= times[link.to] || is_fixed(link.to)) return false;
    overflows = overflows || time > never / 2;
    if (overflows) return false;
    move(link.to, time, times);
    causes[link.to] = link.from;
    causes[other_end(link.to)] = link.to;
    return true;
  };
  for (std::size_t pass = 1; pass <= most_plain_passes; ++pass) {
    bool moved = false;
    for (const Link& link : links_) moved |= push_later(link);
    if (!moved) return !overflows;
    if (pass > usual_passes && causes_form_cycle(causes)) return false;
  }
  std::vector<Arc> arcs;
  for (const Link& link : links_) arcs.push_back({step_of(link.from), step_of(link.to)});
  const auto relax = [&](std::size_t i) { return push_later(links_[i]); };
  return relax_until_settled(times.size(), arcs, relax) && !overflows;
}

void PointNetwork::find_latest(std::vector<Time>& times) const {
  const auto push_earlier = [&](const Link& link) {
    const Time time = times[link.to] - link.gap;
    if (time >= times[link.from] || is_fixed(link.from)) return false;
    move(link.from, time, times);
    return true;
  };
  for (std::size_t pass = 1; pass <= most_plain_passes; ++pass) {
    bool moved = false;
    for (auto link = links_.rbegin(); link != links_.rend(); ++link) moved |= push_earlier(*link);
    if (!moved) return;
  }
  std::vector<Arc> arcs;
  for (const Link& link : links_) arcs.push_back({step_of(link.to), step_of(link.from)});
  const auto relax = [&](std::size_t i) { return push_earlier(links_[i]); };
  const bool settles = relax_until_settled(times.size(), arcs, relax);
  LOOSEN_ASSERT(settles);
}

std::vector<std::vector<Point>> PointNetwork::coinciding_points() const {
  std::vector<std::pair<std::size_t, std::size_t>> edges;
  for (const Link& link : links_) {
    if (link.gap == 0 && !is_fixed(link.from) && !is_fixed(link.to))
      edges.emplace_back(link.from, link.to);
  }
  if (edges.empty()) return {};
  for (const StepId step : Ids<StepId>(durations_.size())) {
    if (durations_[step] == 0) edges.emplace_back(start_of(step), end_of(step));
  }

  const std::size_t points = 2 * durations_.size();
  const boost::compressed_sparse_row_graph<> graph(boost::edges_are_unsorted_multi_pass,
                                                   edges.begin(), edges.end(), points);
  std::vector<std::size_t> component(points);
  const auto component_of =
      boost::make_iterator_property_map(component.begin(), get(boost::vertex_index, graph));
  std::vector<std::vector<Point>> groups(boost::strong_components(graph, component_of));
  for (const Point point : Ids<Point>(points)) groups[component[point]].push_back(point);
  std::erase_if(groups, [](const std::vector<Point>& group) { return group.size() < 2; });
  std::sort(groups.begin(), groups.end());
  return groups;
}

}  // namespace loosen
