#include "pipeline/stated_options.h"

#include <fmt/format.h>

#include "output/run_row.h"

namespace loosen::pipeline {
namespace {

std::string durations_in_words(const std::string& value) {
  const std::string source = value.empty()        ? "1 unless the plan has its own durations"
                             : value == "unit"    ? "1"
                             : value == "cost"    ? "their cost"
                             : value == "written" ? "as the plan says"
                                                  : "as " + value + " says";
  return "instantaneous actions last " + source + ", and durative ones as the domain says";
}

}  // namespace

std::vector<Statement> stated_options(const GivenOptions& given) {
  const auto value = [&](const char* name, const std::string& otherwise = "") {
    return given.contains(name) ? given.at(name) : otherwise;
  };
  const Options defaults;
  std::vector<Statement> stated{{"durations", durations_in_words(value("durations"))},
                                {"constraints", value("constraints", "none given")}};
  const auto add_if_given = [&](const char* option, const char* name, const std::string& text) {
    if (given.contains(option)) stated.push_back({name, text});
  };
  add_if_given("non-concurrent", "kept apart",
               "the steps that " + value("non-concurrent") + " names");
  stated.push_back(
      {"epsilon", value("epsilon", "0.002, or 0.001 where VAL needs -t for the input") +
                      ", the least time between conflicting starts and ends of a temporal plan"});
  add_if_given("prune", "pruning",
               "before a method runs, steps that the goal does not need are removed");
  add_if_given("change", "improve changes", "the " + value("change"));
  add_if_given("max-cost", "most cost", value("max-cost") + " times the input's, for improve");
  add_if_given("keep-metric", "metric", "no method makes the problem's metric worse");
  add_if_given("reading", "reading",
               value("reading") + ", where a text has several lists of steps");
  add_if_given("strict", "strict", "every warning is an error");
  stated.push_back(
      {"each search",
       fmt::format("at most {} s, on {}, with the seed {}",
                   value("time-limit", fmt::format("{}", defaults.time_limit.count())),
                   value("threads", "1") == "1" ? "1 thread" : value("threads") + " threads",
                   value("seed", std::to_string(defaults.seed)))});
  return stated;
}

std::vector<Statement> stated_methods(const std::vector<std::string>& names) {
  std::vector<Statement> stated;
  for (const std::string& name : names) {
    if (name == output::as_written_method)
      stated.push_back({name, "no method: the plan as it is written"});
    const Method* method = find_method(name);
    if (method == nullptr) continue;
    const std::string verb = method->minimizes ? "searches for " : "";
    stated.push_back({name, verb + std::string(method->summary)});
  }
  return stated;
}

}  // namespace loosen::pipeline
