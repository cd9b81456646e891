#include "support/fuzz_targets.h"

#include "dispatch/dispatcher.h"
#include "grounding/check/input_times.h"
#include "grounding/load/loading.h"
#include "output/formats.h"
#include "parser/manifest.h"
#include "pipeline/apply.h"

namespace loosen::testing {
namespace {

using parser::Source;

constexpr const char* domain = R"((define (domain d) (:types thing)
  (:predicates (at ?x ?y) (lit) (done ?x)) (:functions (total-cost) (fuel))
  (:action go :parameters (?x - thing ?a ?b) :precondition (and (at ?x ?a) (or (lit) (> (fuel) 0)))
    :effect (and (not (at ?x ?a)) (at ?x ?b) (decrease (fuel) 1) (increase (total-cost) 2)))
  (:action flip :effect (and (when (lit) (not (lit))) (when (not (lit)) (lit))))
  (:action work :parameters (?x) :effect (done ?x))
  (:durative-action burn :duration (and (>= ?duration 1) (<= ?duration 9)) :effect (and (at start (lit)) (at end (not (lit)))))
  (:durative-action mend :parameters (?x) :duration (= ?duration 2) :condition (over all (lit)) :effect (at end (done ?x)))))";
constexpr const char* problem =
    "(define (problem p) (:domain d) (:objects t u - thing a b) (:init (at t a) (at u a) (= (fuel) 3)) (:goal (and)))";
constexpr const char* plan = "(go t a b)\n(work a)\n(flip)\n(go u a b)\n(work b)";

void process(const std::string& domain_text, const std::string& problem_text, const std::string& plan_text,
             grounding::LoadOptions options = {}) {
  const auto input = grounding::load_input(Source("domain", domain_text), Source("problem", problem_text),
                                           Source("plan", plan_text), std::move(options));
  for (const char* name : {"prf", "mld"}) {
    const Method& method = *find_method(name);
    if (input.temporal() != nullptr && method.run_temporal == nullptr) continue;
    const SearchOptions brief{.deadline = SearchOptions::Clock::now() + std::chrono::milliseconds(100)};
    const Report report =
        describe(pipeline::apply(method, input, brief, Detail::with_objects), std::string(method.name));
    for (const output::Format& format : output::formats()) format.write(report);
    static_cast<void>(Dispatcher(report).update({}));
    try {
      static_cast<void>(output::to_behavior_tree(report));
    } catch (const output::Inexpressible&) {
      continue;
    }
  }
  grounding::check_input_times(input);
}

template <class Work>
std::string refusal(const Work& work) {
  try {
    work();
    return "";
  } catch (const parser::InputError& error) {
    return error.what();
  } catch (const parser::Unsupported& error) {
    return error.what();
  } catch (const InvalidPlan& error) {
    return error.what();
  } catch (const LimitExceeded& error) {
    return error.what();
  } catch (const NoSchedule& error) {
    return error.what();
  }
}

}  // namespace

std::string feed(std::string_view reader, const std::string& bytes) {
  if (reader == "pddl") {
    const std::size_t first = std::min(bytes.find("@@"), bytes.size());
    const std::string rest = bytes.substr(std::min(first + 2, bytes.size()));
    const std::size_t second = std::min(rest.find("@@"), rest.size());
    return refusal([&] {
      process(bytes.substr(0, first), rest.substr(0, second), rest.substr(std::min(second + 2, rest.size())));
    });
  }
  for (const parser::Reading reading : {parser::Reading::first, parser::Reading::last, parser::Reading::all}) {
    if (reader == "plan") refusal([&] { process(domain, problem, bytes, {.reading = reading}); });
  }
  if (reader != "side") return refusal([&] { process(domain, problem, bytes); });
  const auto side = [&] { return Source("side", bytes); };
  const std::vector<std::string> refusals{
      refusal([&] { process(domain, problem, plan, {.durations = side()}); }),
      refusal([&] { process(domain, problem, plan, {.constraints = side()}); }),
      refusal([&] { static_cast<void>(parser::read_manifest(side(), "/nonexistent")); }),
      refusal([&] { process(domain, problem, plan, {.non_concurrent = side()}); })};
  return std::count(refusals.begin(), refusals.end(), "") > 0 ? "" : refusals.front();
}

}  // namespace loosen::testing
