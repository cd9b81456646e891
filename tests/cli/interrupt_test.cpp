// A search that is cut short writes the best valid result that it has.
#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "support/pddl.h"
#include "support/program.h"
#include "support/small_plans.h"

namespace loosen::testing {
namespace {

/// A random job shop of 20 jobs and 20 machines. Such shops are open problems, so no search ends by itself.
struct JobShop : Workspace {
  static constexpr std::size_t size = 20;

  JobShop() {
    Dice dice(1);
    std::string objects;
    std::string init;
    std::string goal;
    std::string plan;
    for (std::size_t job = 0; job < size; ++job) {
      std::vector<std::size_t> route;
      for (std::size_t machine = 0; machine < size; ++machine)
        route.insert(route.begin() + static_cast<std::ptrdiff_t>(dice.below(machine + 1)), machine);
      objects += fmt::format(" j{0} m{0} s{0}", job);
      init += fmt::format("(free m{0}) (at j{0} s0)", job);
      goal += fmt::format("(at j{} s{})", job, size);
      for (std::size_t stage = 0; stage < size; ++stage)
        plan += fmt::format("(work j{} m{} s{} s{}) [{}]\n", job, route[stage], stage, stage + 1, 1 + dice.below(99));
    }
    write("d", R"((define (domain shop) (:predicates (free ?m) (at ?j ?s))
      (:action work :parameters (?j ?m ?s ?t) :precondition (and (free ?m) (at ?j ?s))
        :effect (and (not (free ?m)) (free ?m) (not (at ?j ?s)) (at ?j ?t)))))");
    write("p", fmt::format("(define (problem p) (:domain shop) (:objects {} s{}) (:init {}) (:goal (and {})))", objects,
                           size, init, goal));
    write("plan", plan);
  }

  void check_result(const Outcome& outcome) const {
    REQUIRE_MESSAGE(outcome.code == 0, outcome.err);
    check_has(outcome.err, {"may not be optimal"});
    const nlohmann::json result = nlohmann::json::parse(read("r.json"));
    CHECK(result["steps"].size() == size * size);
    CHECK(result["optimality"]["proved"] == false);
    CHECK(result["optimality"]["lower_bound"] < result["metrics"]["makespan"]);
    CHECK(result["metrics"]["makespan"] <= result["metrics"]["input_makespan"]);
    CHECK(run("loosen validate d p r.json").code == 0);
  }

  const std::string search = "loosen reorder d p plan --durations written --threads 2 -o r.json";
  /// The program has read its input once it catches SIGTERM, which is the bit 0x4000 of SigCgt.
  const std::string wait_for_handler =
      "until grep -q 'SigCgt:.*[4-7c-f]...$' /proc/$!/status; do kill -0 $! || break; sleep 0.01; done";
};

}  // namespace

TEST_CASE_FIXTURE(JobShop, "an expiring limit writes a valid result") {
  for (const std::string limit : {"0", "0.3"}) check_result(run("rm -f r.json; " + search + " --time-limit " + limit));
}

TEST_CASE_FIXTURE(JobShop, "Ctrl-C and SIGTERM each write a valid result" *
                               doctest::skip(!std::filesystem::exists("/proc/self/status"))) {
  for (const std::string signal : {"INT", "TERM"})
    check_result(run(fmt::format("rm -f r.json; {} --time-limit 100000 & {}; sleep 0.1; kill -{} $!; wait $!", search,
                                 wait_for_handler, signal)));
}

TEST_CASE_FIXTURE(JobShop, "improve writes a valid result at its limit and on Ctrl-C" *
                               doctest::skip(!std::filesystem::exists("/proc/self/status"))) {
  const std::string improve = "rm -f r.json; " + replaced(search, "reorder", "improve");
  CHECK(run(improve + " --time-limit 0.3 && loosen validate d p r.json").code == 0);
  CHECK(run(fmt::format("{} --time-limit 100000 & {}; sleep 0.1; kill -INT $!; wait $! && loosen validate d p r.json",
                        improve, wait_for_handler))
            .code == 0);
}

}  // namespace loosen::testing
