#include "loosen/loosen.h"
#include "support/pddl.h"

namespace loosen::testing {

TEST_CASE("an interrupt cuts one search short, and leaves the later ones no time") {
  const auto source = [](const std::string& name) { return Source(name, example("idle-trucks/" + name)); };
  std::atomic<bool> interrupt{false};
  const Options options{.time_limit = Seconds(3600),
                        .interrupt = &interrupt,
                        .on_progress = [&](const Progress&) { interrupt = true; },
                        .without = {"relaxed-task"}};
  const std::vector<Attempt> attempts =
      compare({source("domain.pddl"), source("problem.pddl"), source("plan.txt")}, options,
              {find_method("improve"), find_method("prf"), find_method("improve-cost")});
  CHECK(attempts.at(0).cutoff == Cutoff::interrupt);
  CHECK(attempts.at(1).cutoff == Cutoff::none);
  CHECK(attempts.at(2).cutoff == Cutoff::earlier_interrupt);
  CHECK(attempts.at(2).result.has_value());
}

}  // namespace loosen::testing
