#include "postprocess/temporal/time_grid.h"

namespace loosen::temporal {

using search::Lit;
using search::Sat;

Time TimeGrid::width_for(const Windows& windows, Time limit, std::span<const Edge> edges,
                         std::size_t clauses) {
  double total = 0;
  for (const Point point : Ids<Point>(windows.snap_task.instance.plan.points()))
    total += static_cast<double>(windows.latest(point, limit) - windows.earliest(point));
  for (const Edge& edge : edges) {
    const Time first = std::max(windows.earliest(edge.from), windows.earliest(edge.to) - edge.lag);
    total += static_cast<double>(std::max<Time>(0, windows.latest(edge.from, limit) - first));
  }
  const double quanta =
      total / static_cast<double>(windows.quantum()) / static_cast<double>(clauses);
  return (1 + static_cast<Time>(quanta)) * windows.quantum();
}

TimeGrid::TimeGrid(Sat& sat, const Windows& windows, Time limit, Time width)
    : sat_(sat),
      windows_(windows),
      instance_(windows.snap_task.instance),
      limit_(limit),
      width_(width),
      rows_(instance_.plan.points()) {
  for (const Point point : Ids<Point>(rows_.size())) {
    if (shifted(point).point != point) continue;
    Row& row = rows_[point];
    row = {windows.earliest(point), windows.latest(point, limit)};
    for (Time slot = row.earliest / width + 1; slot * width <= row.latest; ++slot) {
      const Lit lit = sat.fresh();
      if (!row.at_least.empty()) sat.add({-lit, row.at_least.back()});
      row.at_least.push_back(lit);
    }
  }
}

TimeGrid::Shifted TimeGrid::shifted(Point point) const {
  const StepId step = step_of(point);
  if (instance_.plan.is_timed(point) || is_start(point) || !instance_.has_fixed_duration[step])
    return {point, 0};
  return {start_of(step), instance_.least_durations[step]};
}

Lit TimeGrid::at_least(Point point, Time time) const {
  const auto [own, shift] = shifted(point);
  const Row& row = rows_[own];
  time -= shift;
  if (time > row.latest) return Sat::no;
  const Time slots = time / width_ - row.earliest / width_;
  return slots <= 0 ? Sat::yes : row.at_least[slots - 1];
}

void TimeGrid::add(const Edge& edge) {
  const auto [from, shift] = shifted(edge.from);
  if (from == shifted(edge.to).point) return;
  const Row& row = rows_[from];
  const Time lag = shift + edge.lag;
  Lit last = at_least(edge.to, row.earliest + lag);
  sat_.add({-edge.condition, last});
  Time time = row.earliest / width_ * width_;
  for (const Lit premise : row.at_least) {
    time += width_;
    const Lit conclusion = at_least(edge.to, time + lag);
    if (conclusion != last) sat_.add({-edge.condition, -premise, conclusion});
    last = conclusion;
  }
}

/// A sequential counter: `sums[k]` is true if the terms so far come to more than k.
void TimeGrid::add_at_most(const std::vector<Term>& terms, Level capacity) {
  Level rest = 0;
  for (const Term term : terms) rest += term.amount;
  std::vector<Lit> sums(capacity, Sat::no);
  for (const auto [runs, amount] : terms) {
    if (amount > capacity) sat_.add({-runs});
    if (amount > capacity) continue;
    rest -= amount;
    sat_.add({-runs, -sums[capacity - amount]});
    // A sum that the rest cannot take past the capacity needs no variable.
    for (Level k = capacity - 1; k >= std::max<Level>(0, capacity - rest); --k) {
      const Lit before = k < amount ? Sat::yes : sums[k - amount];
      if (before == Sat::no) continue;
      const Lit sum = sat_.fresh();
      sat_.add({-sums[k], sum});
      sat_.add({-runs, -before, sum});
      sums[k] = sum;
    }
  }
}

bool TimeGrid::add(const Cumulative& resource, std::size_t clauses) {
  if (width_ != windows_.quantum()) return false;
  double size = 0;
  for (const Demand demand : resource.demands) {
    const Row& row = rows_[start_of(demand.step)];
    const Time slots =
        (row.latest + instance_.least_durations[demand.step] - row.earliest) / width_;
    size += 2 * static_cast<double>(slots) * static_cast<double>(resource.capacity);
  }
  const Time times = limit_ / width_;
  if (size + static_cast<double>(times) > static_cast<double>(clauses)) return false;

  for (Time time = 0; time < limit_ && !sat_.exhausted(); time += width_) {
    std::vector<Term> terms;
    for (const auto [step, amount] : resource.demands) {
      const Lit starts_later = at_least(start_of(step), time + width_);
      const Lit ends_later = at_least(end_of(step), time + width_);
      if (starts_later == Sat::yes || ends_later == Sat::no) continue;
      terms.push_back({sat_.fresh(), amount});
      sat_.add({starts_later, -ends_later, terms.back().runs});
    }
    stable_sort_by(terms, [](Term term) { return -term.amount; });
    add_at_most(terms, resource.capacity);
  }
  return true;
}

void TimeGrid::set_limit(Time limit) {
  for (const Point point : Ids<Point>(rows_.size())) {
    if (shifted(point).point != point) continue;
    const Time too_late = (windows_.latest(point, limit) / width_ + 1) * width_;
    sat_.add({-at_least(point, too_late)});
  }
}

}  // namespace loosen::temporal
