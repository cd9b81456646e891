#pragma once

#include "postprocess/improve/judge.h"
#include "postprocess/improve/relaxed_plans.h"
#include "postprocess/improve/symmetry.h"
#include "postprocess/search/random.h"
#include "postprocess/search/state_store.h"

namespace loosen::improving {

/// What all threads know of the task.
struct Knowledge {
  explicit Knowledge(const Table& table)
      : catalogue(table), relaxation(catalogue), symmetry(catalogue) {}

  Catalogue catalogue;
  Relaxation relaxation;
  Symmetry symmetry;
};

/// The tools of one thread.
struct Workshop {
  /// `reference` is as for Judge.
  Workshop(const Knowledge& knowledge, const Aim& given_aim, const Sequence& reference,
           std::uint64_t seed, std::size_t state_bytes, std::function<bool()> stop)
      : catalogue(knowledge.catalogue),
        table(catalogue.table()),
        aim(given_aim),
        machine(table),
        judge(catalogue, aim, machine, reference),
        relaxed_plans(catalogue, knowledge.relaxation, machine),
        fingerprints(knowledge.symmetry),
        store(machine.initial().size(), state_bytes),
        random(seed),
        should_stop(std::move(stop)) {}
  Workshop(const Workshop&) = delete;
  Workshop& operator=(const Workshop&) = delete;

  /// `should_stop`, but cheap enough for an inner loop, since it asks only after some work.
  [[nodiscard]] bool is_time_up() {
    constexpr std::uint64_t work_a_question = 20'000;
    if (machine.work < next_question) return false;
    if (should_stop()) return true;
    next_question = machine.work + work_a_question;
    return false;
  }

  template <class Range>
  auto pick(const Range& values) {
    return values[random.below(values.size())];
  }

  const Catalogue& catalogue;
  const Table& table;
  const Aim& aim;
  Machine machine;
  Judge judge;
  RelaxedPlans relaxed_plans;
  Fingerprints fingerprints;
  search::StateStore store;
  search::Random random;
  std::function<bool()> should_stop;
  std::uint64_t next_question = 0;
};

}  // namespace loosen::improving
