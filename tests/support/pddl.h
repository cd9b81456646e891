#pragma once

#include <doctest/doctest.h>

#include "grounding/check/reporting.h"
#include "grounding/load/loading.h"
#include "pipeline/apply.h"
#include "pipeline/options.h"

namespace loosen::testing {

/// Trucks that carry crates between places: typed STRIPS with costs.
extern const std::string trucks_domain;
extern const std::string trucks_problem;
/// Six steps: each of two trucks delivers a crate.
extern const std::string trucks_plan;

[[nodiscard]] grounding::InputPlan load(const std::string& domain, const std::string& problem, const std::string& plan,
                                        grounding::LoadOptions options = {});
/// A domain with this body, and a problem with that one.
[[nodiscard]] grounding::InputPlan load_bodies(const std::string& domain, const std::string& problem,
                                               const std::string& plan, grounding::LoadOptions options = {});
/// The same texts for the functions of loosen/loosen.h.
[[nodiscard]] Inputs inputs_of(const std::string& domain, const std::string& problem, const std::string& plan);
/// With the durations of the paper's Table 1, or with those of `durations`.
[[nodiscard]] grounding::InputPlan toy_car(const std::string& durations = "", const std::string& constraints = "");
[[nodiscard]] std::string example(const std::string& path);
/// The domain, the problem and the plan of a folder in examples/.
[[nodiscard]] Inputs example_inputs(const std::string& folder);
/// The checked report of a solution that a test has made.
template <class AnySolution>
[[nodiscard]] Report checked(const grounding::InputPlan& input, const AnySolution& solution, const std::string& method,
                             Detail detail = Detail::full) {
  return grounding::checked_report(input, solution, method, detail, grounding::Author::caller);
}
/// Runs a method as the pipeline does.
[[nodiscard]] inline Report report_of(const Method& method, const grounding::InputPlan& input,
                                      const SearchOptions& options) {
  return describe(pipeline::apply(method, input, options), std::string(method.name));
}
/// Runs a method of the table in the plan's own context, with its checks.
[[nodiscard]] Report solve(const grounding::InputPlan& input, const std::string& method);

[[nodiscard]] std::string replaced(std::string text, const std::string& from, const std::string& to);
[[nodiscard]] inline bool has(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

/// The message of the Error that `action` throws; empty if it throws none.
template <class Error, class Action>
[[nodiscard]] std::string message_of(const Action& action) {
  try {
    static_cast<void>(action());
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

void check_has(const std::string& text, std::initializer_list<std::string> parts);

}  // namespace loosen::testing
