#include "postprocess/temporal/snap_task.h"

#include <map>
#include <tuple>

#include "core/concurrency.h"
#include "core/validity.h"
#include "loosen/invariant.h"

namespace loosen::temporal {

class SnapTask::SnapBuilder {
 public:
  explicit SnapBuilder(const Instance& instance)
      : instance_(instance),
        plan_(instance.plan),
        rules_(instance.rules),
        happening_(plan_.points()),
        renamed_(instance.task.atoms.size()),
        phases_(instance.task.size()),
        guards_(instance.task.size()) {
    snaps_.of_point.resize(plan_.points());
    snaps_.while_running.resize(instance.task.size());
    number_happenings(plan_.trace, happening_);
  }

  Snaps build() {
    rename_atoms();
    for (const StepId step : instance_.task.step_ids()) add_guard(step);
    for (std::size_t first = 0; first < plan_.trace.size();) {
      std::size_t end = first + 1;
      while (!plan_.trace[end - 1].ends_happening) ++end;
      add_happening(std::span(plan_.trace).subspan(first, end - first));
      first = end;
    }
    snaps_.task.goal = renamed(rules_.goal);
    LOOSEN_ASSERT_SLOW(is_valid_sequence(snaps_.task, first_ids<Snap>(snaps_.task.size())));
    return std::move(snaps_);
  }

 private:
  Atom new_atom(bool initially, std::optional<Atom> original = std::nullopt) {
    snaps_.originals.push_back(original);
    return snaps_.task.add_atom("", initially);
  }

  /// Only atoms that are needed and that change, for certain, stay.
  void rename_atoms() {
    std::vector<bool> is_written(renamed_.size());
    for (const Step& point : rules_.certain) {
      for (const Literal literal : point.produces) is_written[atom_of(literal)] = true;
    }
    const auto keep = [&](std::span<const Literal> needs) {
      for (const Literal literal : needs) {
        const Atom atom = atom_of(literal);
        if (renamed_[atom] || !is_written[atom] || rules_.is_conditional[atom]) continue;
        renamed_[atom] = new_atom(instance_.task.initial[positive(atom)], atom);
      }
    };
    keep(rules_.goal);
    for (const Step& point : rules_.certain) keep(point.consumes);
    for (const TemporalStep& step : plan_.steps) keep(step.protects);
  }

  [[nodiscard]] std::vector<Literal> renamed(std::span<const Literal> literals) const {
    std::vector<Literal> kept;
    for (const Literal literal : literals) {
      if (const std::optional<Atom> atom = renamed_[atom_of(literal)])
        kept.push_back(literal_of(*atom, is_positive(literal)));
    }
    sort_unique(kept);
    return kept;
  }

  void add_guard(StepId step) {
    // Rounded times may have put both ends of a very short step into one happening.
    const bool has_inside =
        instance_.takes_time(step) && happening_[start_of(step)] != happening_[end_of(step)];
    std::vector<Literal> protects = renamed(plan_.steps[step].protects);
    if (!has_inside || protects.empty()) return;
    guards_[step] = new_atom(false);
    for (const Literal literal : protects) guards_of_[literal].push_back(*guards_[step]);
    snaps_.while_running[step] = std::move(protects);
  }

  /// Makes the snap follow the last one of a chain, which `phase` stands for, and go on with it.
  void chain(Step& snap, std::optional<Atom>& phase, std::optional<Atom> next) {
    if (phase) {
      snap.consumes.push_back(positive(*phase));
      snap.produces.push_back(negative(*phase));
      snap.threatens.push_back(positive(*phase));
    }
    if (next) {
      snap.produces.push_back(positive(*next));
      snap.threatens.push_back(negative(*next));
    }
    phase = next;
  }

  void add_snap(Step snap, Anchor anchor) {
    snaps_.anchors.push_back(anchor);
    snaps_.task.add_step(std::move(snap));
  }

  void add_check(Point point) {
    const StepId step = step_of(point);
    if (plan_.is_timed(point) || !guards_[step]) return;
    Step snap{.consumes = snaps_.while_running[step]};
    chain(snap, phases_[step], is_start(point) ? *guards_[step] : new_atom(false));
    if (is_start(point)) snaps_.while_running[step].push_back(positive(*guards_[step]));
    add_snap(std::move(snap), {point, is_start(point) ? 1 : -1});
  }

  void add_point(Point point) {
    const Step& certain = rules_.certain[point];
    const StepId step = step_of(point);
    Step snap{.consumes = renamed(certain.consumes),
              .produces = renamed(certain.produces),
              .threatens = renamed(certain.threatens)};
    for (const Literal literal : snap.threatens) {
      for (const Atom guard : guards_of_[literal]) snap.consumes.push_back(negative(guard));
    }
    snaps_.of_point[point] = Snap(snaps_.task.size());
    if (plan_.is_timed(point)) {
      chain(snap, timed_phase_, new_atom(false));
    } else if (!plan_.steps[step].durative) {
      snaps_.of_point[end_of(step)] = snaps_.of_point[point];
    } else if (is_start(point)) {
      chain(snap, phases_[step], new_atom(false));
      if (!guards_[step]) snaps_.while_running[step] = {positive(*phases_[step])};
    } else {
      chain(snap, phases_[step], std::nullopt);
    }
    add_snap(std::move(snap), {point});
  }

  void add_happening(std::span<const Event> events) {
    for (const Event event : events) {
      if (!is_start(event.point)) add_check(event.point);
    }
    for (const Event event : events) add_point(event.point);
    for (const Event event : events) {
      if (is_start(event.point)) add_check(event.point);
    }
  }

  const Instance& instance_;
  const TemporalPlan& plan_;
  const PointRules& rules_;
  Snaps snaps_;
  std::vector<std::uint32_t> happening_;
  std::vector<std::optional<Atom>> renamed_;
  /// By step, and for the timed literals: the atom that the latest of its snaps so far makes true.
  std::vector<std::optional<Atom>> phases_;
  std::optional<Atom> timed_phase_;
  /// By step: an atom that holds between the two snaps that check its `over all` literals.
  std::vector<std::optional<Atom>> guards_;
  std::map<Literal, std::vector<Atom>> guards_of_;
};

bool SnapTask::suits(const Instance& instance) {
  const auto protects = [](const TemporalStep& step) { return !step.protects.empty(); };
  const std::size_t checks = 2 * std::ranges::count_if(instance.plan.steps, protects);
  return instance.plan.trace.size() + checks <= analysis::Structure::max_steps;
}

SnapTask::SnapTask(const Instance& relaxed, Symmetry symmetry, const search::Bounds& bounds)
    : instance(relaxed),
      snaps_(SnapBuilder(instance).build()),
      structure_(snaps_.task, first_ids<Snap>(snaps_.task.size()), bounds),
      disjoint_(empty_matrix(instance.task.size())) {
  find_disjoint();
  if (symmetry == Symmetry::broken) break_symmetries();
  do {
    structure_.propagate();
  } while (!bounds.should_stop() && order_disjoint_steps());
  reduce();
}

void SnapTask::add_disjoint(StepId one, StepId other) {
  if (one == other || !instance.takes_time(one) || !instance.takes_time(other)) return;
  disjoint_[one].set(other);
  disjoint_[other].set(one);
}

/// Two steps that overlap both run just after the later one starts.
void SnapTask::find_disjoint() {
  for (const StepId one : instance.task.step_ids()) {
    const Bits excluded = structure_.mutexes.excluded_by(snaps_.while_running[one]);
    const auto is_excluded = [&](Literal literal) { return excluded[literal]; };
    for (const StepId other : Ids<StepId>(one)) {
      if (std::ranges::any_of(snaps_.while_running[other], is_excluded) ||
          non_concurrent(instance.task, one, other))
        add_disjoint(one, other);
    }
  }
  for (const Cumulative& resource : instance.resources) {
    for (const Demand one : resource.demands) {
      for (const Demand other : resource.demands) {
        if (one.amount + other.amount > resource.capacity) add_disjoint(one.step, other.step);
      }
    }
  }
}

void SnapTask::break_symmetries() {
  const auto key = [&](StepId id) {
    const Step& step = instance.task.steps[id];
    return std::tie(step.action, step.duration, step.release, step.deadline, step.accesses,
                    step.resources);
  };
  std::vector<StepId> steps = first_ids<StepId>(instance.task.size());
  stable_sort_by(steps, [&](StepId step) { return snap_of(start_of(step)); });
  stable_sort_by(steps, key);
  for (std::size_t i = 1; i < steps.size(); ++i) {
    if (key(steps[i - 1]) == key(steps[i]) && instance.plan.rules)
      structure_.force(snap_of(start_of(steps[i - 1])), snap_of(start_of(steps[i])));
  }
}

/// Of two disjoint steps, one that starts before the other ends is wholly before it. False if that
/// adds nothing.
bool SnapTask::order_disjoint_steps() {
  bool has_added = false;
  for (const StepId one : instance.task.step_ids()) {
    const Snap end = snap_of(end_of(one));
    disjoint_[one].for_each([&](std::size_t index) {
      const StepId other(index);
      const Snap start = snap_of(start_of(other));
      const bool begins_first = structure_.later[snap_of(start_of(one))][snap_of(end_of(other))];
      // `Structure` needs a sequence that keeps all it knows, and the input may break a user's
      // rule.
      if (!begins_first || structure_.later[end][start] || start < end) return;
      structure_.force(end, start);
      has_added = true;
    });
  }
  return has_added;
}

void SnapTask::reduce() {
  predecessors_.resize(task().size());
  Bits implied(task().size());
  for (const Snap snap : task().step_ids()) {
    implied.clear();
    structure_.earlier[snap].for_each_falling(implied, [&](std::size_t before) {
      implied |= structure_.earlier[before];
      predecessors_[snap].emplace_back(before);
    });
  }
  for (const StepId one : instance.task.step_ids()) {
    for (const StepId other : instance.task.step_ids()) {
      if (structure_.later[snap_of(end_of(one))][snap_of(start_of(other))])
        add_disjoint(one, other);
    }
  }
}

Time SnapTask::gap(Snap before, Snap after) const {
  const Anchor first = anchor(before);
  const Anchor second = anchor(after);
  if (first.offset != 0 || second.offset != 0) return first.offset != second.offset ? 1 : 0;
  if (instance.plan.is_timed(first.point) && instance.plan.is_timed(second.point)) return 0;
  const std::vector<Step>& certain = instance.rules.certain;
  return accesses_clash(certain[first.point].accesses, certain[second.point].accesses) ? 1 : 0;
}

}  // namespace loosen::temporal
