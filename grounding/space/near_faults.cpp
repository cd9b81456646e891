#include "grounding/space/near_faults.h"

#include "grounding/compile/witness.h"
#include "grounding/simulate/evaluator.h"

namespace loosen::grounding {
namespace {

/// Objects in the order in which they are first added.
class ObjectQueue {
 public:
  explicit ObjectQueue(std::size_t objects) : is_added_(objects) {}

  void add(Tuple objects) {
    for (const std::uint32_t object : objects) {
      if (!is_added_[object]) order.push_back(object);
      is_added_[object] = true;
    }
  }

  std::vector<std::uint32_t> order;

 private:
  std::vector<bool> is_added_;
};

void add_faults(const GroundPlan& plan, const std::vector<Point>& points, ObjectQueue& queue) {
  constexpr std::size_t points_around = 3;
  const Model& model = plan.model();
  Evaluator world(plan);
  const auto force = [&](Node condition, std::size_t place) {
    if (world.holds(condition)) return;
    std::vector<Literal> needs;
    append_conjuncts(model, condition, needs);
    for (const Literal need : needs) {
      if (world.state().holds[need] != 0 || model.is_flag(atom_of(need))) continue;
      queue.add(model.atoms[atom_of(need)].subspan(1));
      world.edit().holds[need] = 1;
      world.edit().holds[negation(need)] = 0;
    }
    const std::size_t last = std::min(place + points_around, points.size());
    for (std::size_t near = place - std::min(place, points_around); near < last; ++near)
      queue.add(plan.action(step_of(points[near])).arguments);
  };
  for (std::size_t place = 0; place < points.size(); ++place) {
    const Snap& snap = plan.snap(points[place]);
    force(snap.condition, place);
    Outcome outcome;
    if (world.prepare(snap, outcome)) world.commit(snap, outcome);
  }
  force(model.goal.condition, points.size());
}

/// The objects of each initial fact that has several, and of each step.
std::vector<Tuple> groups_of(const GroundPlan& plan) {
  std::vector<Tuple> groups;
  for_each_initial(plan.syntax(), [&](const parser::Symbol& symbol, Tuple atom) {
    if (symbol.arity > 1) groups.push_back(atom.subspan(1));
  });
  for (const StepId step : Ids<StepId>(plan.size()))
    groups.emplace_back(plan.action(step).arguments);
  return groups;
}

}  // namespace

std::vector<std::uint32_t> objects_near_faults(const GroundPlan& plan, const Trace& trace) {
  constexpr std::size_t most_spares = 32;
  const std::size_t count = plan.syntax().objects.size();
  std::vector<Point> points;
  for (const Event event : trace) {
    if (is_start(event.point) || plan.action(step_of(event.point)).is_durative())
      points.push_back(event.point);
  }
  ObjectQueue near(count);
  add_faults(plan, points, near);
  const std::vector<Tuple> groups = groups_of(plan);
  const Lists<std::size_t> groups_by_object(count, [&](const auto& emit) {
    for (std::size_t group = 0; group < groups.size(); ++group) {
      for (const std::uint32_t object : groups[group]) emit(object, group);
    }
  });
  // One that has few neighbours, such as a parcel, says more by them than a place does.
  constexpr std::size_t few_groups = 8;
  for (const std::size_t most_groups : {few_groups, SIZE_MAX}) {
    for (std::size_t next = 0; next < near.order.size(); ++next) {
      const auto own = groups_by_object[near.order[next]];
      for (const std::size_t group : own.first(own.size() <= most_groups ? own.size() : 0))
        near.add(groups[group]);
    }
  }
  near.add(first_ids<std::uint32_t>(count));

  std::vector<bool> is_named(count);
  for (const Point point : points) {
    for (const std::uint32_t object : plan.action(step_of(point)).arguments)
      is_named[object] = true;
  }
  std::vector<std::uint32_t> spares = near.order;
  std::erase_if(spares, [&](std::uint32_t object) { return is_named[object]; });
  ObjectQueue mixed(count);
  for (std::size_t place = 0; place < count; ++place) {
    mixed.add(Tuple(near.order).subspan(place, 1));
    if (place < std::min(spares.size(), most_spares)) mixed.add(Tuple(spares).subspan(place, 1));
  }
  return std::move(mixed.order);
}

}  // namespace loosen::grounding
