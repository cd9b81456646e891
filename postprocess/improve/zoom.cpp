#include "postprocess/improve/zoom.h"

#include "postprocess/improve/annealer.h"
#include "postprocess/improve/local_search.h"
#include "postprocess/planning/projection.h"

namespace loosen::improving {
namespace {

/// The plain operators whose objects are all chosen. `nearby` gets the one object that each other
/// lacks, if it lacks only one.
std::vector<OperatorId> operators_on(const std::vector<bool>& is_chosen,
                                     std::vector<ObjectId>& nearby, Worker& worker) {
  std::vector<OperatorId> found;
  for (const OperatorId op : Ids<OperatorId>(worker.table.operators.size())) {
    std::size_t missing = 0;
    ObjectId last = 0;
    for (const ObjectId object : worker.index.arguments(op)) {
      if (is_chosen[object]) continue;
      last = object;
      if (++missing > 1) break;
    }
    if (missing == 0 && is_plain(worker.table[op])) found.push_back(op);
    if (missing == 1) nearby.push_back(last);
  }
  worker.simulator.work += worker.table.operators.size() / 2;
  return found;
}

/// Sorted.
std::vector<OperatorId> operators_near(const Window& window, Worker& worker) {
  namespace tuned = tuning::improve;
  std::vector<bool> is_chosen(worker.table.object_count);
  for (const OperatorId op : window.inside()) {
    for (const ObjectId object : worker.index.arguments(op)) is_chosen[object] = true;
  }
  std::vector<ObjectId> nearby;
  std::vector<OperatorId> found = operators_on(is_chosen, nearby, worker);
  if (nearby.empty() || found.size() > tuned::most_zoomed_operators / 2) return found;
  const auto objects = static_cast<double>(std::ranges::count(is_chosen, true));
  const auto spares = static_cast<std::size_t>(objects * worker.random.factor(tuned::zoom_spares));
  for (std::size_t spare = 0; spare < spares; ++spare) is_chosen[worker.pick(nearby)] = true;
  return operators_on(is_chosen, nearby, worker);
}

Sequence annealed(const Table& table, std::uint64_t most_work, Worker& worker) {
  namespace tuned = tuning::improve;
  const PlanningTask task(table);
  const Criteria criteria{.objective = Objective::cost, .may_zoom = false};
  const SearchOptions options{.deadline = worker.options.deadline,
                              .outer = &worker.options,
                              .log = search::same_switches(worker.options)};
  // Its gains are not yet those of the whole plan.
  const search::Turn turn(search::Technique::grounding, options);
  SolutionPool pool(criteria.objective, options);
  pool.offer({table.plan, value_of(task, criteria, table.plan)});
  const double episode =
      std::max(static_cast<double>(most_work) / tuned::zoom_episodes, tuned::shortest_episode);
  Annealer annealer(task, criteria, table.plan, pool, worker.random.below(UINT32_MAX), episode);
  while (annealer.work() < most_work && !worker.should_stop() && annealer.run_slice()) continue;
  worker.simulator.work += annealer.work() + tuned::work_to_project * table.operators.size();
  return pool.plans().back();
}

}  // namespace

std::optional<Sequence> zoom(const Window& window, const Move& move, Worker& worker) {
  const auto is_plain_step = [&](OperatorId op) { return is_plain(worker.table[op]); };
  if (window.inside().size() > 2 * move.size ||
      !std::ranges::all_of(window.inside(), is_plain_step))
    return std::nullopt;
  const std::vector<OperatorId> chosen = operators_near(window, worker);
  if (chosen.size() > tuning::improve::most_zoomed_operators) return std::nullopt;
  Regression regression(window.plan, worker);
  regression.back_to(window.end);
  Projection part = project(worker.table, chosen, worker.simulator.after(window.before()),
                            regression.literals(), worker.scorer.price);
  for (const OperatorId op : window.inside())
    part.table.plan.emplace_back(std::ranges::lower_bound(part.origins, op) - part.origins.begin());

  const Sequence better = annealed(part.table, move.most_work, worker);
  if (better == part.table.plan) return std::nullopt;
  Sequence plan(window.before().begin(), window.before().end());
  for (const OperatorId op : better) plan.push_back(part.origins[op]);
  plan.insert(plan.end(), window.after().begin(), window.after().end());
  // Regression knows nothing of what the later steps' formulas might read besides.
  if (!worker.evaluator.value_of(plan)) return std::nullopt;
  return plan;
}

}  // namespace loosen::improving
