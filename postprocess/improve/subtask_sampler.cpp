#include "postprocess/improve/subtask_sampler.h"

#include <set>

#include "postprocess/improve/tuning.h"

namespace loosen::improving {

void SubtaskSampler::record(const Table& table, std::size_t most_operators) {
  namespace tuned = tuning::improve;
  const double filled =
      static_cast<double>(table.operators.size()) / static_cast<double>(most_operators);
  if (has_all_objects_ && table.is_complete) {
    fleet_ = std::max(fleet_, static_cast<double>(last_fleet_) * tuned::fleet_filling / filled);
  } else if (has_all_objects_) {
    fleet_ = static_cast<double>(last_fleet_) / tuned::subtask_growth;
  } else if (!table.is_complete) {
    share_ /= tuned::subtask_shrinking;
  } else if (filled < tuned::small_subtask_share) {
    share_ = std::min(1.0, share_ * tuned::subtask_growth);
  }
}

bool SubtaskSampler::drop_idle_vehicles(const PlanningTask& task, const Sequence& plan) {
  constexpr std::size_t first_idle = 4;
  const Table& table = task.index.table();
  is_vehicle_.resize(table.object_count);
  for (const OperatorId op : Ids<OperatorId>(table.operators.size())) {
    if (!task.roads.is_road(op)) continue;
    for (const ObjectId moved : task.index.moved_objects(op)) is_vehicle_[moved] = true;
  }
  objects_ = is_vehicle_;
  objects_.flip();
  for (const OperatorId op : plan) {
    if (task.roads.is_road(op)) continue;
    for (const ObjectId object : table[op].call.arguments) objects_[object] = true;
  }
  std::vector<ObjectId> idle = first_ids<ObjectId>(table.object_count);
  std::erase_if(idle, [&](ObjectId object) { return objects_[object]; });
  const std::size_t busy = std::ranges::count(is_vehicle_, true) - idle.size();
  const std::size_t fleet = fleet_ > 0 ? static_cast<std::size_t>(fleet_) : busy + first_idle;
  if (fleet <= busy || idle.size() < busy) return false;
  // Each gets its turn before any gets another.
  turns_.resize(table.object_count);
  random_.shuffle(idle);
  stable_sort_by(idle, [&](ObjectId object) { return turns_[object]; });
  idle.resize(std::min(fleet - busy, idle.size()));
  for (const ObjectId object : idle) {
    objects_[object] = true;
    ++turns_[object];
  }
  last_fleet_ = busy + idle.size();
  return !idle.empty();
}

std::vector<bool> SubtaskSampler::next(const PlanningTask& task, const Sequence& plan) {
  namespace tuned = tuning::improve;
  const Table& table = task.index.table();
  has_all_objects_ = !random_.one_in(tuned::few_objects_one_in) && drop_idle_vehicles(task, plan);
  if (has_all_objects_) return objects_;
  const auto steps = static_cast<double>(plan.size());
  share_ = std::max(share_, std::min(1.0, tuned::fewest_subtask_steps / steps));
  const auto length = std::min(plan.size(), static_cast<std::size_t>(std::ceil(share_ * steps)));
  objects_.assign(table.object_count, false);
  if (random_.coin()) {
    add_stretch(table, plan, length);
  } else {
    add_cluster(table, plan, length);
  }
  add_spares(table);
  return objects_;
}

void SubtaskSampler::add_stretch(const Table& table, const Sequence& plan, std::size_t length) {
  const std::size_t first = random_.below(plan.size() - length + 1);
  for (const OperatorId op : std::span(plan).subspan(first, length)) {
    for (const ObjectId object : table[op].call.arguments) objects_[object] = true;
  }
}

/// It follows the objects with the fewest steps first, so that it has all steps of a few parcels
/// before it has all those of their truck.
void SubtaskSampler::add_cluster(const Table& table, const Sequence& plan, std::size_t length) {
  std::vector<std::vector<std::size_t>> steps_of(table.object_count);
  for (std::size_t step = 0; step < plan.size(); ++step) {
    for (const ObjectId object : table[plan[step]].call.arguments) steps_of[object].push_back(step);
  }
  std::set<std::pair<std::size_t, ObjectId>> open;
  std::set<std::size_t> taken;
  const auto take = [&](std::size_t step) {
    taken.insert(step);
    for (const ObjectId object : table[plan[step]].call.arguments) {
      if (objects_[object]) continue;
      objects_[object] = true;
      random_.shuffle(steps_of[object]);
      open.emplace(steps_of[object].size(), object);
    }
  };
  while (taken.size() < length) {
    if (open.empty()) {
      take(random_.below(plan.size()));
      continue;
    }
    std::vector<std::size_t>& steps = steps_of[open.begin()->second];
    const std::size_t step = steps.back();
    steps.pop_back();
    if (steps.empty()) open.erase(open.begin());
    take(step);
  }
}

void SubtaskSampler::add_spares(const Table& table) {
  std::vector<std::vector<ObjectId>> others(table.object_count);
  std::vector<double> counts(table.object_count);
  for (ObjectId object = 0; object < table.object_count; ++object) {
    const std::uint32_t kind = table.object_kinds[object];
    counts[kind] += objects_[object] ? 1 : 0;
    if (!objects_[object]) others[kind].push_back(object);
  }
  std::vector<bool> is_spare(table.object_count);
  for (std::size_t kind = 0; kind < others.size(); ++kind) {
    random_.shuffle(others[kind]);
    const double share = tuning::improve::most_spare_objects * random_.unit() * random_.unit();
    const auto count = 1 + static_cast<std::size_t>(share * counts[kind]);
    for (const ObjectId object :
         std::span(others[kind]).first(std::min(count, others[kind].size())))
      is_spare[object] = objects_[object] = true;
  }
  // An idle truck is of no use without the place where it stands.
  for (const Atom atom : Ids<Atom>(table.atoms.size())) {
    const std::vector<ObjectId>& arguments = table.atoms[atom].arguments;
    if (!table.initial[atom] || arguments.empty() || !is_spare[arguments.front()]) continue;
    for (const ObjectId object : arguments) objects_[object] = true;
  }
}

}  // namespace loosen::improving
