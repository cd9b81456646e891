#pragma once

#include "parser/pddl.h"
#include "parser/plan_reader.h"
#include "support/pddl.h"

namespace loosen::testing {

/// Reads a text against a small task, without checking the plan. Some names are also words of planners' logs.
inline std::vector<parser::PlanSyntax> plans_in(const std::string& text, std::optional<parser::Reading> reading = {}) {
  static const parser::Syntax syntax = parser::read_pddl(parser::Source("domain.pddl", R"((define (domain errands)
    (:predicates (at ?a) (done))
    (:action go :parameters (?a ?b) :precondition (at ?a) :effect (and (not (at ?a)) (at ?b)))
    (:action remove :parameters (?a ?b ?c) :effect (done))
    (:durative-action bake :duration (= ?duration 2) :effect (at end (done)))
    (:action pour :effect (done))
    (:action init :effect (done))))"),
                                                         parser::Source("problem.pddl", R"((define (problem one)
    (:domain errands) (:objects x y z goal) (:init (at x)) (:goal (at z))))"));
  return parser::read_plans(parser::Source("plan.txt", text), syntax, reading);
}

inline parser::PlanSyntax plan_in(const std::string& text) {
  return plans_in(text).front();
}

/// The steps, as in "go x y/go y z", then " | " and each warning. Or the kind of error and its message.
inline std::string reading_of(const std::string& text, std::optional<parser::Reading> choice = {}) {
  try {
    const parser::PlanSyntax plan = plans_in(text, choice).front();
    std::string reading;
    for (const parser::PlanStep& step : plan.steps) reading += (reading.empty() ? "" : "/") + step.call;
    for (const std::string& warning : plan.warnings) reading += " | " + warning;
    return reading;
  } catch (const parser::NoPlan& error) {
    return std::string("NoPlan: ") + error.what();
  } catch (const parser::InputError& error) {
    return std::string("InputError: ") + error.what();
  }
}

inline const std::string route = "go x y/go y z";

/// Each text gives these steps and no warning.
inline void check_steps(const std::string& steps, std::initializer_list<std::string> texts) {
  for (const std::string& text : texts) {
    CAPTURE(text);
    CHECK(reading_of(text) == steps);
  }
}

/// The reading of each text starts with `start` and has `part`.
inline void check_readings(const std::string& start, const std::string& part,
                           std::initializer_list<std::string> texts) {
  for (const std::string& text : texts) {
    const std::string reading = reading_of(text);
    CAPTURE(text);
    CAPTURE(reading);
    CHECK(reading.starts_with(start));
    CHECK(has(reading, part));
  }
}

inline void check_warned(const std::string& steps, const std::string& warning,
                         std::initializer_list<std::string> texts) {
  check_readings(steps + " | ", warning, texts);
}

inline void check_no_plan(std::initializer_list<std::string> texts) {
  check_readings("NoPlan: ", "no plan found", texts);
}

inline void check_refused(const std::string& message, std::initializer_list<std::string> texts) {
  check_readings("InputError: ", message, texts);
}

}  // namespace loosen::testing
