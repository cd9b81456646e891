#include "support/pddl.h"

#include "postprocess/methods.h"
#include "support/exhaustive.h"

namespace loosen::testing {

const std::string trucks_domain = R"((define (domain trucks)
  (:requirements :typing :action-costs)
  (:types truck crate - thing place)
  (:predicates (at ?x - thing ?p - place) (in ?c - crate ?t - truck) (road ?a ?b - place))
  (:functions (total-cost) (length ?a ?b - place) - number)
  (:action drive
    :parameters (?t - truck ?a ?b - place)
    :precondition (and (at ?t ?a) (road ?a ?b))
    :effect (and (not (at ?t ?a)) (at ?t ?b) (increase (total-cost) (length ?a ?b))))
  (:action load
    :parameters (?c - crate ?t - truck ?p - place)
    :precondition (and (at ?t ?p) (at ?c ?p))
    :effect (and (not (at ?c ?p)) (in ?c ?t)))
  (:action unload
    :parameters (?c - crate ?t - truck ?p - place)
    :precondition (and (at ?t ?p) (in ?c ?t))
    :effect (and (not (in ?c ?t)) (at ?c ?p) (increase (total-cost) 1))))
)";

const std::string trucks_problem = R"((define (problem two) (:domain trucks)
  (:objects t1 t2 - truck c1 c2 - crate a b c - place)
  (:init (at t1 a) (at t2 a) (at c1 a) (at c2 a) (road a b) (road b a) (road a c)
         (= (length a b) 4) (= (length b a) 4) (= (length a c) 2.5) (= (total-cost) 0))
  (:goal (and (at c1 b) (at c2 c)))
  (:metric minimize (total-cost)))
)";

const std::string trucks_plan =
    "(load c1 t1 a)\n(drive t1 a b)\n(unload c1 t1 b)\n(load c2 t2 a)\n(drive t2 a c)\n(unload c2 t2 c)\n";

grounding::InputPlan load(const std::string& domain, const std::string& problem, const std::string& plan,
                          grounding::LoadOptions options) {
  return grounding::load_input(Source("domain.pddl", domain), Source("problem.pddl", problem), Source("plan.txt", plan),
                               std::move(options));
}

grounding::InputPlan load_bodies(const std::string& domain, const std::string& problem, const std::string& plan,
                                 grounding::LoadOptions options) {
  return load("(define (domain d) " + domain + ")", "(define (problem p) (:domain d) " + problem + ")", plan,
              std::move(options));
}

Inputs inputs_of(const std::string& domain, const std::string& problem, const std::string& plan) {
  return {Source("domain.pddl", "(define (domain d) " + domain + ")"),
          Source("problem.pddl", "(define (problem p) (:domain d) " + problem + ")"), Source("plan.txt", plan)};
}

std::string example(const std::string& path) {
  return std::string(Source::read(LOOSEN_SOURCE "/examples/" + path).text());
}

Inputs example_inputs(const std::string& folder) {
  const auto file = [&](const std::string& name) { return Source(name, example(folder + "/" + name)); };
  return {file("domain.pddl"), file("problem.pddl"), file("plan.txt")};
}

grounding::InputPlan toy_car(const std::string& durations, const std::string& constraints) {
  return load(example("toy-car/domain.pddl"), example("toy-car/problem.pddl"), example("toy-car/plan.txt"),
              {.durations = Source("durations.csv", durations.empty() ? example("toy-car/durations.csv") : durations),
               .constraints = Source("constraints.txt", constraints)});
}

Report solve(const grounding::InputPlan& input, const std::string& method) {
  const grounding::InputPlan freed = grounding::with_freed_updates(input);
  return checked(freed, find_method(method)->run(freed.classical()->plan, patient()), method, Detail::with_objects);
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  REQUIRE(has(text, from));
  for (std::size_t at = 0; (at = text.find(from, at)) != std::string::npos; at += to.size())
    text.replace(at, from.size(), to);
  return text;
}

void check_has(const std::string& text, std::initializer_list<std::string> parts) {
  for (const std::string& part : parts) {
    INFO("expected '", part, "' in: ", text);
    CHECK(has(text, part));
  }
}

}  // namespace loosen::testing
