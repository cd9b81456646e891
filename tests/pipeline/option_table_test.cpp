#include "pipeline/option_table.h"

#include "support/pddl.h"

namespace loosen::testing {

TEST_CASE("an option's text sets its field, and a wrong one is named as the caller spells it") {
  using pipeline::Spelling;
  const Options options = options_from({{"time-limit", "2.5"}, {"prune", ""}, {"minimize", "cost"}}, Spelling::flag);
  CHECK(options.time_limit == Seconds(2.5));
  CHECK(options.prune);
  CHECK(options.minimize == Objective::cost);
  CHECK_THROWS_WITH_AS(static_cast<void>(options_from({{"max-cost", "0.9"}}, Spelling::flag)),
                       "--max-cost takes a number from 1 to 1000000000, not '0.9'", InvalidOption);
  CHECK_THROWS_WITH_AS(static_cast<void>(methods_from({{"methods", "kk"}, {"max-cost", "2"}}, Spelling::keyword)),
                       "max_cost is for the methods of improve; name one in methods", InvalidOption);
}

TEST_CASE("a list of methods has each once, and all are those that keep the steps") {
  using pipeline::Spelling;
  CHECK(methods_from({{"methods", "kk, improve,kk"}}, Spelling::flag) ==
        std::vector{find_method("kk"), find_method("improve")});
  const std::vector<const Method*> all = methods_from({{"methods", "all"}}, Spelling::flag);
  CHECK(all.size() == methods().size());
  CHECK(std::ranges::none_of(all, &Method::changes_steps));
}

}  // namespace loosen::testing
