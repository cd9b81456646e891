// A result holds everything that binds an execution, in every format, and reads back whole.
#include <bit>

#include <nlohmann/json.hpp>

#include "loosen/loosen.h"
#include "support/pddl.h"
#include "support/small_plans.h"

namespace loosen::testing {
namespace {

const std::string errands = R"((:predicates (p) (q))
  (:action a :effect (p)) (:action b :effect (q)) (:action c :precondition (p)) (:action d))";

Result errands_result(const std::string& plan, const Options& options = {}) {
  return deorder(inputs_of(errands, "(:goal (and (p) (q)))", plan), options);
}

Options with_every_rule() {
  return {.non_concurrent = Source("apart.txt", "a c\nb d"),
          .constraints = Source("c.txt", "release b 7\ndeadline c 20\nresource <crane> 1 a d")};
}

std::size_t occurrences(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (std::size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) ++count;
  return count;
}

void check_round_trip(const Result& result) {
  const std::string text = output::to_json(result);
  const Result read = output::from_json(text);
  CHECK(output::to_json(read) == text);
  CHECK(output::to_timed_plan(read) == output::to_timed_plan(result));
  CHECK(output::to_sequence(read) == output::to_sequence(result));
}

/// The most of these steps that an executor may run at once if it heeds only orderings and listed pairs.
std::size_t most_at_once(const Result& result, const std::vector<StepId>& steps) {
  std::vector<Arc> arcs;
  for (const Ordering& ordering : result.orderings) arcs.push_back({ordering.before, ordering.after});
  const Order order(result.steps.size(), arcs);
  std::size_t most = 0;
  for (unsigned subset = 0; subset < 1U << steps.size(); ++subset) {
    bool may_overlap = true;
    for (std::size_t one = 0; one < steps.size(); ++one) {
      for (std::size_t other = one + 1; other < steps.size(); ++other) {
        if ((subset >> one & subset >> other & 1U) == 0) continue;
        const bool is_listed = contains_sorted(result.non_concurrent, Arc{steps[one], steps[other]});
        if (is_listed || !order.unordered(steps[one], steps[other])) may_overlap = false;
      }
    }
    if (may_overlap) most = std::max<std::size_t>(most, std::popcount(subset));
  }
  return most;
}

/// Four durative steps at whole times, so that many points coincide.
Inputs random_temporal_inputs(Dice& dice) {
  const auto pick = [&](const std::vector<std::string>& options) { return options[dice.below(options.size())]; };
  const std::vector<std::string> conditions{"(and)", "(and)", "(and)", "(and)", "(and)", "(p)", "(q)"};
  const std::vector<std::string> invariants{"(and)", "(p)", "(q)", "(or (p) (q))", "(>= (f) 0)", "(= (f) 1)"};
  const std::vector<std::string> effects{"(and)",           "(and)", "(p)", "(q)", "(not (p))", "(increase (f) 1)",
                                         "(decrease (f) 1)"};
  std::string domain = "(:predicates (p) (q)) (:functions (f))";
  std::string plan;
  for (const std::string name : {"a", "b", "c", "d"}) {
    const std::string duration = std::to_string(1 + dice.below(2));
    domain += "(:durative-action " + name + " :duration (= ?duration " + duration + ")";
    domain += ":condition (and (at start " + pick(conditions) + ")";
    domain += "(over all " + pick(invariants) + "))";
    domain += ":effect (and (at start " + pick(effects) + ")";
    domain += "(at end " + pick(effects) + ")))";
    plan += std::to_string(dice.below(3)) + ".0: (" + name + ") [" + duration + "]\n";
  }
  return inputs_of(domain, "(:init (p) (= (f) 1) (at 2 (q))) (:goal (and))", plan);
}

/// The result as an executor might have it: without times, and with some steps held back.
std::string delayed_without_times(const Result& result, Dice& dice) {
  nlohmann::json written = nlohmann::json::parse(output::to_json(result));
  for (nlohmann::json& step : written["steps"]) {
    step.erase("start");
    step["release"] = dice.below(2) * dice.below(4);
  }
  return written.dump();
}

}  // namespace

TEST_CASE("every format shows release times, deadlines, resources and rules") {
  const Result result = errands_result("(a)(b)(c)(d)", with_every_rule());
  check_has(output::to_json(result),
            {R"("release": 7)", R"("deadline": 20)", R"(crane>", "capacity": 1, "steps": [1, 4])"});
  for (const auto write : {output::to_timed_plan, output::to_sequence, output::to_dot, output::to_svg})
    check_has(write(result), {"release 7", "deadline 20", ", capacity 1: #1 #4", "apart.txt:2: #2 | #4"});
  check_has(output::to_html(result), {"resource &lt;crane&gt;, capacity 1", R"("release": 7)"});
  CHECK_FALSE(has(output::to_svg(result), "<crane>"));
}

TEST_CASE("the constraints of a result bind the next command") {
  const Result first = errands_result("(a)(b)(c)(d)", with_every_rule());
  check_round_trip(first);
  const auto bindings = [](const Result& result) {
    const nlohmann::json written = nlohmann::json::parse(output::to_json(result));
    return nlohmann::json{written["steps"], written["orderings"], written["resources"], written["conflicts"],
                          written["warnings"]};
  };
  const std::string text = output::to_json(first);
  CHECK(bindings(errands_result(text)) == bindings(first));
  CHECK(bindings(errands_result(text, with_every_rule())) == bindings(first));

  const Result changed = errands_result(text, {.constraints = Source("c.txt", "release b 2")});
  CHECK(changed.steps[1].start == 2 * time_unit);
  check_has(changed.warnings.at(0), {"'release b 7' is replaced by c.txt:1"});
  const Inputs early = inputs_of(errands, "(:goal (and))", replaced(text, R"("start": 7)", R"("start": 6)"));
  check_has(message_of<InvalidPlan>([&] { return validate(early); }), {"before its release time of 7"});
}

TEST_CASE("a deadline reads back with the durations that meet it") {
  const Options quick{.durations = Source("d.csv", "a,0.1\nb,0.1")};
  Options hurried = quick;
  hurried.constraints = Source("c.txt", "deadline b 0.5");
  const Result again = errands_result(output::to_json(errands_result("(a)(b)", hurried)), {.strict = true});
  CHECK(again.metrics.makespan == to_time(0.1));
  CHECK(errands_result(output::to_json(errands_result("(a)(b)", quick))).metrics.makespan == to_time(0.1));
}

TEST_CASE("epsilon reads back, and a larger gap is refused") {
  Inputs inputs = inputs_of(R"((:predicates (p)) (:durative-action a :duration (= ?duration 1) :effect (at end (p)))
      (:durative-action b :duration (= ?duration 1) :condition (at start (p))))",
                            "(:goal (and))", "0: (a) [1]\n5: (b) [1]");
  const std::string text = output::to_json(deorder(inputs, {.epsilon = to_time(0.25)}));
  inputs.plan = Source("result.json", text);
  CHECK(deorder(inputs, {.strict = true}).metrics.makespan == to_time(2.25));
  inputs.plan = Source("result.json", replaced(text, R"("epsilon": 0.25)", R"("epsilon": 0.1)"));
  check_has(message_of<parser::InputError>([&] { return deorder(inputs); }), {"above epsilon"});
}

TEST_CASE("a bound on the orderings says that it does not cover the input's blocks") {
  const std::string plan = R"j({"steps": [{"id": 1, "action": "(a)"}, {"id": 2, "action": "(b)"}], "orderings": [],
      "blocks": [{"steps": [1, 2]}]})j";
  check_has(reorder(inputs_of(errands, "(:goal (and))", plan), {.minimize = Objective::orderings}).warnings.at(0),
            {"no blocks"});
}

TEST_CASE("exclusions are read, and what cannot bind is refused") {
  const std::string steps = R"j({"steps": [{"id": 1, "action": "(a)"}, {"id": 2, "action": "(b)"}], )j";
  CHECK(errands_result(steps +
                       R"("orderings": [], "exclusions": [{"condition": "r", "exclusive": [1, 2], "sides": []}]})")
            .metrics.makespan == 2 * time_unit);
  const std::string wide = steps + R"("orderings": [{"before": 1, "after": 2, "gap": 5}]})";
  check_has(message_of<parser::InputError>([&] { return errands_result(wide); }), {"above epsilon"});
}

TEST_CASE("orderings and listed pairs keep every execution within the resources") {
  for (unsigned seed = 0; seed < 40; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    std::string plan = "(a)(b)";
    while (plan.size() < 21) plan += std::string("(") + "abcd"[dice.below(4)] + ")";
    const Options options{.durations = Source("d.csv", "a,1\nb,2\nc,0\nd,3"),
                          .constraints = Source("c.txt", "resource hoist " + std::to_string(1 + dice.below(3)) +
                                                             " a b c\nresource van 2 c d")};
    for (const Attempt& attempt : compare(inputs_of(errands, "(:goal (and))", plan), options)) {
      const Result& result = attempt.result.value();
      for (const ReportResource& resource : result.resources)
        CHECK(most_at_once(result, resource.steps) <= resource.capacity);
      check_round_trip(result);
    }
  }
}

TEST_CASE("the same steps are critical in every format") {
  // Two chains of one length, of which the critical path is one, and a step with slack.
  const Result result = errands_result("(a)(c)(c)(b)");
  CHECK(result.critical_path.size() == 2);
  CHECK(occurrences(output::to_timed_plan(result), " critical") == 3);
  CHECK(occurrences(output::to_dot(result), "penwidth=2") == 3);
  CHECK(occurrences(output::to_svg(result), R"(class="critical")") == 3);
}

TEST_CASE("points are tied only if they must coincide, and the result says so") {
  const auto slots = [](const std::string& invariant, const std::string& plan) {
    return deorder(inputs_of("(:functions (n)) (:durative-action take :duration (= ?duration 5) :condition (over all " +
                                 invariant + ") :effect (and (at start (decrease (n) 1)) (at end (increase (n) 1))))",
                             "(:init (= (n) 3)) (:goal (and))", plan));
  };
  const std::string both = "0: (take) [5]\n0: (take) [5]";
  CHECK(slots("(> (n) 0)", both).orderings.empty());

  // A third step would break this one, so the updates keep an order.
  const Result chained = slots("(> (n) 0)", both + "\n9: (take) [5]");
  CHECK(chained.coincident.empty());
  CHECK(chained.steps[1].start == 0);

  const Result tied = slots("(= (n) 1)", both);
  CHECK(tied.coincident.size() == 2);
  check_has(output::to_timed_plan(tied), {"; at the same time: the start of #1, the start of #2"});
  check_round_trip(tied);
  // As version 1.0 wrote it.
  nlohmann::json old = nlohmann::json::parse(output::to_json(tied));
  for (const char* field : {"coincident", "conflicts"}) old.erase(field);
  for (nlohmann::json& ordering : old["orderings"]) ordering.erase("gap");
  CHECK(output::from_json(old.dump()).coincident.size() == 2);
}

TEST_CASE("an ordering without a gap gets epsilon only where it needs one") {
  const std::string domain = R"((:predicates (p) (q))
    (:durative-action first :duration (= ?duration 1) :effect (at start (q)))
    (:durative-action inner :duration (= ?duration 2) :condition (over all (p)))
    (:durative-action outer :duration (= ?duration 2) :condition (at start (q))
      :effect (and (at start (p)) (at end (not (p))))))";
  nlohmann::json written = nlohmann::json::parse(
      output::to_json(deorder(inputs_of(domain, "(:goal (and))", "0: (first) [1]\n2: (inner) [2]\n2: (outer) [2]"))));
  std::vector<double> gaps;
  for (nlohmann::json& ordering : written["orderings"]) {
    gaps.push_back(ordering["gap"]);
    ordering.erase("gap");
  }
  CHECK(gaps == std::vector{0.002, 0.0, 0.0});
  for (nlohmann::json& step : written["steps"]) step.erase("start");
  CHECK(validate(inputs_of(domain, "(:goal (and))", written.dump())).steps == 3);
}

TEST_CASE("a result without starts finds the durations that depend on a timed fluent") {
  Inputs inputs =
      inputs_of("(:functions (f)) (:durative-action a :duration (= ?duration (f)) :condition (at start (> (f) 1)))",
                "(:init (= (f) 1) (at 5 (= (f) 4))) (:goal (and))", "6: (a) [4]");
  nlohmann::json written = nlohmann::json::parse(output::to_json(deorder(inputs)));
  for (const char* field : {"start", "duration"}) {
    written["steps"][0].erase(field);
    inputs.plan = Source("result.json", written.dump());
    CHECK(deorder(inputs).metrics.input_makespan == to_time(9.002));
  }
}

TEST_CASE("a result with little detail still says that it is not definite") {
  Options options = with_every_rule();
  options.detail = Detail::annotated;
  check_has(output::to_json(errands_result("(a)(b)(d)", options)), {R"("definite": false)"});
}

// The timed validator shares no logic with the linker or with the reduction of its links.
TEST_CASE("any times that keep a temporal result's orderings and gaps are a valid plan") {
  std::size_t executions = 0;
  for (unsigned seed = 0; executions < 600; ++seed) {
    CAPTURE(seed);
    Dice dice(seed);
    Inputs inputs = random_temporal_inputs(dice);
    if (!message_of<InvalidPlan>([&] { return validate(inputs); }).empty()) continue;
    const Result result = deorder(inputs);
    check_round_trip(result);
    for (int attempt = 0; attempt < 4; ++attempt) {
      inputs.plan = Source("result.json", delayed_without_times(result, dice));
      const std::string fault = message_of<InvalidPlan>([&] { return validate(inputs); });
      // A step that is held back may miss its window, which the result shows.
      const bool has_window =
          std::ranges::any_of(result.timed_orderings, [](const TimedOrdering& timed) { return !timed.after; });
      if (has_window && !fault.empty()) continue;
      CHECK_MESSAGE(fault.empty(), fault);
      ++executions;
    }
  }
}

}  // namespace loosen::testing
