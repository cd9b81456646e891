#include "loosen/postprocess/temporal/linker.h"

namespace loosen::temporal {
namespace {

constexpr std::size_t max_links = 5'000'000;

std::pair<ReasonKind, std::size_t> explain(const Task& task, Atom atom, const Step& first, const Step& second) {
  if (task.atoms[atom].kind == AtomKind::fluent) return {ReasonKind::numeric, atom};
  for (const Literal literal : {positive(atom), negative(atom)}) {
    const auto in = [&](const std::vector<Literal>& literals) { return contains_sorted(literals, literal); };
    if (in(first.produces) && in(second.consumes)) return {ReasonKind::supports, literal};
    if (in(first.consumes) && in(second.threatens)) return {ReasonKind::protects, literal};
  }
  return {ReasonKind::conflicts, atom};
}

}  // namespace

const std::vector<Linker::Touch>& Linker::Runs::add(Touch touch, Mode other) {
  if (clash(mode, other)) {
    previous.swap(latest);
    latest.clear();
  }
  mode = other;
  latest.push_back(touch);
  return previous;
}

void Linker::Runs::clear() {
  latest.clear();
  previous.clear();
}

Linker::Linker(const TemporalPlan& plan, Gaps gaps)
    : plan_(plan),
      task_(*plan.task),
      gaps_(gaps),
      happening_(plan.points()),
      atoms_(task_.atoms.size()),
      literals_(task_.literal_count()),
      watches_(task_.atoms.size()) {
  for (const StepId id : task_.step_ids()) {
    const TemporalStep& step = plan.steps[id];
    protected_.insert(protected_.end(), step.protects.begin(), step.protects.end());
    for (const Atom atom : step.watches) watches_[atom].is_watched = true;
    has_rules_ = has_rules_ || !task_.steps[id].accesses.empty() || !task_.steps[id].resources.empty();
  }
  sort_unique(protected_);
}

void Linker::reset() {
  links_.clear();
  inside_.assign(task_.size(), std::nullopt);
  for (Runs& runs : atoms_) runs.clear();
  for (const Literal literal : protected_) {
    Truth& truth = literals_[literal];
    truth.supplier.reset();
    truth.holds = task_.initial[literal];
    truth.guards.clear();
  }
  for (Watch& watch : watches_) {
    if (watch.is_watched) watch = {true};
  }
}

void Linker::add(Point from, Point to, Time gap, ReasonKind kind, std::size_t subject) {
  if (plan_.is_timed(from) ? plan_.is_timed(to) : step_of(from) == step_of(to)) return;
  if (links_.size() == max_links) throw LimitExceeded("the plan needs more than the limit of 5 million orderings");
  // An instantaneous step starts and ends at once, and orderings read best from an end to a start.
  if (!plan_.is_timed(from) && !plan_.steps[step_of(from)].durative) from = end_of(step_of(from));
  links_.push_back({from, to, gap, kind, static_cast<std::uint32_t>(subject)});
}

/// For an `over all` condition. Points that coincide in the run may have to, so they get no gap.
void Linker::add_around(Point from, Point to, ReasonKind kind, std::size_t subject) {
  add(from, to, happening_[from] == happening_[to] ? 0 : gaps_.invariant, kind, subject);
}

void Linker::pass(Point point, const Step& footprint) {
  for (const Access access : footprint.accesses) {
    for (const Touch earlier : atoms_[access.atom].add({point, &footprint}, access.mode)) {
      const auto [kind, subject] = explain(task_, access.atom, *earlier.footprint, footprint);
      add(earlier.point, point, gaps_.conflict, kind, subject);
    }
    if (access.mode != Mode::read && watches_[access.atom].is_watched) pass_watched(point, footprint, access);
  }
  for (const Literal literal : footprint.threatens) {
    literals_[literal].holds = false;
    for (const Point guard : literals_[literal].guards) add_around(guard, point, ReasonKind::protects, literal);
  }
  for (const Literal literal : footprint.produces) {
    Truth& truth = literals_[literal];
    if (truth.holds) continue;
    truth.holds = true;
    truth.supplier = point;
    truth.guards.clear();
  }
}

/// A step must see the same states as in the run, so the writes inside it stay there, in their order.
void Linker::pass_watched(Point point, const Step& footprint, Access access) {
  Watch& watch = watches_[access.atom];
  const ReasonKind kind =
      task_.atoms[access.atom].kind == AtomKind::fluent ? ReasonKind::numeric : ReasonKind::conflicts;
  if (clash(watch.writes.mode, access.mode))
    watch.guards.erase(watch.guards.begin(), watch.guards.begin() + static_cast<std::ptrdiff_t>(watch.served));
  watch.writes.add({point, &footprint}, access.mode);
  watch.served = watch.guards.size();
  for (const Point guard : watch.guards) add_around(guard, point, kind, access.atom);
  for (const StepId step : watch.running) {
    const Point previous = inside_[step] ? inside_[step]->first : start_of(step);
    const bool together = happening_[previous] == happening_[point];
    add(previous, point, together ? 0 : gaps_.conflict, kind, access.atom);
    if (together) add(point, previous, 0, kind, access.atom);
    inside_[step] = {point, access.atom};
  }
}

void Linker::open(StepId step) {
  for (const Literal literal : plan_.steps[step].protects) {
    if (const auto supplier = literals_[literal].supplier)
      add_around(*supplier, start_of(step), ReasonKind::supports, literal);
  }
  for (const Atom atom : plan_.steps[step].watches) {
    const ReasonKind kind = task_.atoms[atom].kind == AtomKind::fluent ? ReasonKind::numeric : ReasonKind::conflicts;
    for (const Touch write : watches_[atom].writes.latest) add_around(write.point, start_of(step), kind, atom);
    watches_[atom].running.push_back(step);
  }
}

void Linker::close(StepId step) {
  for (const Literal literal : plan_.steps[step].protects) literals_[literal].guards.push_back(end_of(step));
  for (const Atom atom : plan_.steps[step].watches) {
    std::erase(watches_[atom].running, step);
    watches_[atom].guards.push_back(end_of(step));
  }
  if (inside_[step])
    add(inside_[step]->first, end_of(step), gaps_.conflict, ReasonKind::conflicts, inside_[step]->second);
}

/// The user's rules bind whole steps. They take turns in the order in which the run starts them.
void Linker::link_whole_steps(const Run& run) {
  std::vector<std::vector<StepId>> holders(task_.resources.size());
  const auto freed = [&](StepId step) {
    return happening_[plan_.steps[step].durative ? end_of(step) : start_of(step)];
  };
  for (const Event event : run.trace) {
    if (plan_.is_timed(event.point) || !is_start(event.point)) continue;
    const StepId step = step_of(event.point);
    for (const Access access : task_.steps[step].accesses) {
      for (const Touch earlier : atoms_[access.atom].add({end_of(step), nullptr}, access.mode)) {
        add(earlier.point, event.point, gaps_.conflict, ReasonKind::non_concurrent, access.atom);
      }
    }
    for (const std::uint32_t resource : task_.steps[step].resources) {
      std::vector<StepId>& units = holders[resource];
      if (units.size() < task_.resources[resource].capacity) {
        units.push_back(step);
        continue;
      }
      StepId& first_free =
          *std::min_element(units.begin(), units.end(), [&](StepId a, StepId b) { return freed(a) < freed(b); });
      add(end_of(first_free), event.point, gaps_.conflict, ReasonKind::resource, resource);
      first_free = step;
    }
  }
}

const std::vector<Link>& Linker::link(const Run& run) {
  reset();
  std::uint32_t happening = 0;
  for (const Event event : run.trace) {
    happening_[event.point] = happening;
    happening += event.ends_happening ? 1 : 0;
  }
  // `over all` holds strictly between the two ends, so it stops before a happening and begins after one.
  const auto lasts = [&](Point point) {
    const StepId step = step_of(point);
    return !plan_.is_timed(point) && plan_.steps[step].durative &&
           happening_[start_of(step)] != happening_[end_of(step)];
  };
  for (std::size_t first = 0, end = 0; first < run.trace.size(); first = end) {
    while (!run.trace[end++].ends_happening) {
    }
    const std::span<const Event> events = std::span(run.trace).subspan(first, end - first);
    for (const Event event : events) {
      if (!is_start(event.point) && lasts(event.point)) close(step_of(event.point));
    }
    for (std::size_t i = first; i < end; ++i) pass(run.trace[i].point, *run.footprints[i]);
    for (const Event event : events) {
      if (is_start(event.point) && lasts(event.point)) open(step_of(event.point));
    }
  }
  if (has_rules_) link_whole_steps(run);
  return links_;
}

}  // namespace loosen::temporal
