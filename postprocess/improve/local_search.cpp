#include "postprocess/improve/local_search.h"

#include "core/invariant.h"
#include "postprocess/improve/annealer.h"

namespace loosen::improving {

std::optional<Sequence> first_sequence(const Knowledge& knowledge, const Aim& aim,
                                       const SearchOptions& options) {
  constexpr int attempts = 20;
  const Sequence& given = knowledge.catalogue.table().plan;
  Workshop shop(knowledge, aim, given, options.seed, tuning::improve::state_bytes,
                [&] { return options.expired(); });
  if (shop.judge.value_of(given)) return given;
  BestFirst search(shop);
  Repair repair(shop, search);
  const SchemaCounts schemas(given, shop.table);
  for (int attempt = 0; attempt < attempts && !options.expired(); ++attempt) {
    repair.begin(Taste::random(shop));
    std::optional<Sequence> plan = repair.complete(given);
    if (plan && (!aim.keeps_schemas || schemas.fit(*plan, shop))) return plan;
  }
  return std::nullopt;
}

Value value_of(const Knowledge& knowledge, const Aim& aim, const Sequence& plan) {
  Machine machine(knowledge.catalogue.table());
  const std::optional<Value> value = Judge(knowledge.catalogue, aim, machine, plan).value_of(plan);
  LOOSEN_ASSERT(value.has_value());
  return *value;
}

std::vector<Sequence> better_sequences(const Knowledge& knowledge, const Aim& aim,
                                       const Sequence& start, const SearchOptions& options) {
  SearchOptions limits = options;
  const std::size_t size = knowledge.relaxation.rule_count() + knowledge.relaxation.fact_count();
  limits.threads = std::clamp<std::size_t>(tuning::improve::most_rules_of_all_threads / size, 1,
                                           options.threads);
  Records records(aim.objective, limits);
  records.offer({start, value_of(knowledge, aim, start)});
  search::run_portfolio(
      records, [](const search::Yield&) {},
      [&](std::uint64_t seed) {
        const auto annealer = std::make_shared<Annealer>(knowledge, aim, start, records, seed);
        return [annealer] { return annealer->run_slice(); };
      });
  return records.plans();
}

}  // namespace loosen::improving
