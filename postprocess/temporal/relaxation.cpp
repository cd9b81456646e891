#include "postprocess/temporal/relaxation.h"

#include <map>
#include <tuple>

#include "core/concurrency.h"
#include "core/invariant.h"
#include "core/validity.h"

namespace loosen::temporal {

class Relaxation::NodeBuilder {
 public:
  explicit NodeBuilder(const Problem& problem)
      : problem_(problem),
        plan_(problem.plan),
        rules_(problem.rules),
        happening_(plan_.points()),
        renamed_(problem.task.atoms.size()),
        phases_(problem.task.size()),
        guards_(problem.task.size()) {
    nodes_.of_point.resize(plan_.points());
    nodes_.while_running.resize(problem.task.size());
    number_happenings(plan_.trace, happening_);
  }

  Nodes build() {
    rename_atoms();
    for (const StepId step : problem_.task.step_ids()) add_guard(step);
    for (std::size_t first = 0; first < plan_.trace.size();) {
      std::size_t end = first + 1;
      while (!plan_.trace[end - 1].ends_happening) ++end;
      add_happening(std::span(plan_.trace).subspan(first, end - first));
      first = end;
    }
    nodes_.task.goal = renamed(rules_.goal);
    LOOSEN_ASSERT_SLOW(is_valid_sequence(nodes_.task, first_ids<Node>(nodes_.task.size())));
    return std::move(nodes_);
  }

 private:
  Atom new_atom(bool initially, std::optional<Atom> original = std::nullopt) {
    nodes_.originals.push_back(original);
    return nodes_.task.add_atom("", initially);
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
        renamed_[atom] = new_atom(problem_.task.initial[positive(atom)], atom);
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
        problem_.takes_time(step) && happening_[start_of(step)] != happening_[end_of(step)];
    std::vector<Literal> protects = renamed(plan_.steps[step].protects);
    if (!has_inside || protects.empty()) return;
    guards_[step] = new_atom(false);
    for (const Literal literal : protects) guards_of_[literal].push_back(*guards_[step]);
    nodes_.while_running[step] = std::move(protects);
  }

  /// Makes the node follow the last one of a chain, which `phase` stands for, and go on with it.
  void chain(Step& node, std::optional<Atom>& phase, std::optional<Atom> next) {
    if (phase) {
      node.consumes.push_back(positive(*phase));
      node.produces.push_back(negative(*phase));
      node.threatens.push_back(positive(*phase));
    }
    if (next) {
      node.produces.push_back(positive(*next));
      node.threatens.push_back(negative(*next));
    }
    phase = next;
  }

  void add_node(Step node, Anchor anchor) {
    nodes_.anchors.push_back(anchor);
    nodes_.task.add_step(std::move(node));
  }

  void add_check(Point point) {
    const StepId step = step_of(point);
    if (plan_.is_timed(point) || !guards_[step]) return;
    Step node{.consumes = nodes_.while_running[step]};
    chain(node, phases_[step], is_start(point) ? *guards_[step] : new_atom(false));
    if (is_start(point)) nodes_.while_running[step].push_back(positive(*guards_[step]));
    add_node(std::move(node), {point, is_start(point) ? 1 : -1});
  }

  void add_point(Point point) {
    const Step& certain = rules_.certain[point];
    const StepId step = step_of(point);
    Step node{.consumes = renamed(certain.consumes),
              .produces = renamed(certain.produces),
              .threatens = renamed(certain.threatens)};
    for (const Literal literal : node.threatens) {
      for (const Atom guard : guards_of_[literal]) node.consumes.push_back(negative(guard));
    }
    nodes_.of_point[point] = Node(nodes_.task.size());
    if (plan_.is_timed(point)) {
      chain(node, timed_phase_, new_atom(false));
    } else if (!plan_.steps[step].durative) {
      nodes_.of_point[end_of(step)] = nodes_.of_point[point];
    } else if (is_start(point)) {
      chain(node, phases_[step], new_atom(false));
      if (!guards_[step]) nodes_.while_running[step] = {positive(*phases_[step])};
    } else {
      chain(node, phases_[step], std::nullopt);
    }
    add_node(std::move(node), {point});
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

  const Problem& problem_;
  const TemporalPlan& plan_;
  const PointRules& rules_;
  Nodes nodes_;
  std::vector<std::uint32_t> happening_;
  std::vector<std::optional<Atom>> renamed_;
  /// By step, and for the timed literals: the atom that the latest of its nodes so far makes true.
  std::vector<std::optional<Atom>> phases_;
  std::optional<Atom> timed_phase_;
  /// By step: an atom that holds between the two nodes that check its `over all` literals.
  std::vector<std::optional<Atom>> guards_;
  std::map<Literal, std::vector<Atom>> guards_of_;
};

bool Relaxation::suits(const Problem& problem) {
  const auto protects = [](const TemporalStep& step) { return !step.protects.empty(); };
  const std::size_t checks = 2 * std::ranges::count_if(problem.plan.steps, protects);
  return problem.plan.trace.size() + checks <= analysis::Structure::max_steps;
}

Relaxation::Relaxation(const Problem& relaxed, Symmetry symmetry, const search::Bounds& bounds)
    : problem(relaxed),
      nodes_(NodeBuilder(problem).build()),
      structure_(nodes_.task, first_ids<Node>(nodes_.task.size()), bounds),
      disjoint_(empty_matrix(problem.task.size())) {
  find_disjoint();
  if (symmetry == Symmetry::broken) break_symmetries();
  do {
    structure_.propagate();
  } while (!bounds.should_stop() && order_disjoint_steps());
  reduce();
}

void Relaxation::add_disjoint(StepId one, StepId other) {
  if (one == other || !problem.takes_time(one) || !problem.takes_time(other)) return;
  disjoint_[one].set(other);
  disjoint_[other].set(one);
}

/// Two steps that overlap both run just after the later one starts.
void Relaxation::find_disjoint() {
  for (const StepId one : problem.task.step_ids()) {
    const Bits excluded = structure_.mutexes.excluded_by(nodes_.while_running[one]);
    const auto is_excluded = [&](Literal literal) { return excluded[literal]; };
    for (const StepId other : Ids<StepId>(one)) {
      if (std::ranges::any_of(nodes_.while_running[other], is_excluded) ||
          non_concurrent(problem.task, one, other))
        add_disjoint(one, other);
    }
  }
  for (const Cumulative& resource : problem.resources) {
    for (const Demand one : resource.demands) {
      for (const Demand other : resource.demands) {
        if (one.amount + other.amount > resource.capacity) add_disjoint(one.step, other.step);
      }
    }
  }
}

void Relaxation::break_symmetries() {
  const auto key = [&](StepId id) {
    const Step& step = problem.task.steps[id];
    return std::tie(step.action, step.duration, step.release, step.deadline, step.accesses,
                    step.resources);
  };
  std::vector<StepId> steps = first_ids<StepId>(problem.task.size());
  stable_sort_by(steps, [&](StepId step) { return node_of(start_of(step)); });
  stable_sort_by(steps, key);
  for (std::size_t i = 1; i < steps.size(); ++i) {
    if (key(steps[i - 1]) == key(steps[i]) && problem.plan.rules)
      structure_.force(node_of(start_of(steps[i - 1])), node_of(start_of(steps[i])));
  }
}

/// Of two disjoint steps, one that starts before the other ends is wholly before it. False if that
/// adds nothing.
bool Relaxation::order_disjoint_steps() {
  bool has_added = false;
  for (const StepId one : problem.task.step_ids()) {
    const Node end = node_of(end_of(one));
    disjoint_[one].for_each([&](std::size_t index) {
      const StepId other(index);
      const Node start = node_of(start_of(other));
      const bool begins_first = structure_.later[node_of(start_of(one))][node_of(end_of(other))];
      // `Structure` needs a sequence that keeps all it knows, and the input may break a user's
      // rule.
      if (!begins_first || structure_.later[end][start] || start < end) return;
      structure_.force(end, start);
      has_added = true;
    });
  }
  return has_added;
}

void Relaxation::reduce() {
  predecessors_.resize(task().size());
  Bits implied(task().size());
  for (const Node node : task().step_ids()) {
    implied.clear();
    structure_.earlier[node].for_each_falling(implied, [&](std::size_t before) {
      implied |= structure_.earlier[before];
      predecessors_[node].emplace_back(before);
    });
  }
  for (const StepId one : problem.task.step_ids()) {
    for (const StepId other : problem.task.step_ids()) {
      if (structure_.later[node_of(end_of(one))][node_of(start_of(other))])
        add_disjoint(one, other);
    }
  }
}

Time Relaxation::gap(Node before, Node after) const {
  const Anchor first = anchor(before);
  const Anchor second = anchor(after);
  if (first.offset != 0 || second.offset != 0) return first.offset != second.offset ? 1 : 0;
  if (problem.plan.is_timed(first.point) && problem.plan.is_timed(second.point)) return 0;
  const std::vector<Step>& certain = problem.rules.certain;
  return accesses_clash(certain[first.point].accesses, certain[second.point].accesses) ? 1 : 0;
}

}  // namespace loosen::temporal
