#include "postprocess/improve/local_search.h"

#include "loosen/invariant.h"
#include "postprocess/improve/annealer.h"
#include "postprocess/improve/elimination.h"

namespace loosen::improving {
namespace {

/// If that is better. The search sets its limits by the plan's length, so this comes before it.
Sequence without_redundant_steps(const Sequence& plan, Worker& worker) {
  if (worker.criteria.keeps_schemas || !worker.uses(search::Technique::elimination)) return plan;
  search::Turn turn(search::Technique::elimination, worker.options);
  Sequence rest = plan;
  drop_loops(rest, worker);
  eliminate(rest, worker);
  turn.set_work(worker.simulator.work);
  const Value value = worker.evaluator.value_of(plan).value();
  if (!worker.evaluator.value_of(rest).value().is_better_than(value)) return plan;
  search::Turn::count_gain();
  return rest;
}

}  // namespace

std::optional<Sequence> first_sequence(const PlanningTask& task, const Criteria& criteria,
                                       const SearchOptions& options) {
  constexpr int attempts = 20;
  constexpr float greedy_weight = 10;
  const Sequence& given = task.index.table().plan;
  SearchOptions alone = options;
  alone.threads = 1;
  Worker worker(task, criteria, given, alone, options.seed, [&] { return options.expired(); });
  if (worker.evaluator.value_of(given)) return without_redundant_steps(given, worker);
  SkeletonRepair repair(worker);
  const SchemaCounts schemas(given, worker.table);
  for (int attempt = 0; attempt < attempts && !options.expired(); ++attempt) {
    repair.begin(Weighting::random(worker));
    repair.lift_work_limit();
    std::optional<Sequence> plan = repair.complete(given);
    if (plan && (!criteria.keeps_schemas || schemas.fit(*plan, worker)))
      return without_redundant_steps(*plan, worker);
  }
  if (criteria.keeps_schemas || !task.index.table().lacks_forbidden_steps) return std::nullopt;
  // No other plan is at hand, so this one is worth all the time.
  const search::Turn turn(search::Technique::restart, options);
  const Query query{.start = worker.simulator.initial(),
                    .target = worker.table.goal,
                    .heuristic_weight = greedy_weight,
                    .looks_ahead = true};
  return worker.planner.find(query, [](OperatorId) { return 1.0F; });
}

SearchOptions with_threads_for(const PlanningTask& task, SearchOptions options) {
  const std::size_t size = task.relaxation.rule_count() + task.relaxation.fact_count();
  options.threads = std::clamp<std::size_t>(tuning::improve::most_rules_of_all_threads / size, 1,
                                            options.threads);
  return options;
}

Value value_of(const PlanningTask& task, const Criteria& criteria, const Sequence& plan) {
  Simulator simulator(task.index.table());
  const std::optional<Value> value = PlanEvaluator(criteria, simulator, plan).value_of(plan);
  LOOSEN_ASSERT(value.has_value());
  return *value;
}

std::vector<Sequence> better_sequences(const PlanningTask& task, const Criteria& criteria,
                                       const Sequence& start, const SearchOptions& options,
                                       const GivesUp& gives_up, bounds::Prover* prover) {
  const SearchOptions limits = with_threads_for(task, options);
  SolutionPool pool(criteria.objective, limits, gives_up);
  pool.offer({start, value_of(task, criteria, start)});
  if (prover != nullptr) prover->exchange_bounds(pool);
  search::run_portfolio(
      pool, [](const search::Yield&) {},
      [&](std::uint64_t seed) {
        const auto annealer = std::make_shared<Annealer>(task, criteria, start, pool, seed);
        return [annealer, prover, &pool] {
          const bool has_more = annealer->run_slice();
          if (prover != nullptr) prover->take_turns(pool);
          return has_more;
        };
      });
  return pool.plans();
}

}  // namespace loosen::improving
