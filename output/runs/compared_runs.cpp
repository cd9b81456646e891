// Fills a Comparison.
#include "output/comparison.h"

namespace loosen::output {
namespace {

const char* cutoff_name(Cutoff cutoff) {
  switch (cutoff) {
    case Cutoff::time_limit:
      return cut_short::time_limit;
    case Cutoff::interrupt:
      return cut_short::interrupt;
    case Cutoff::earlier_interrupt:
      return cut_short::earlier_interrupt;
    case Cutoff::none:
      break;
  }
  return "";
}

}  // namespace

void add_result(Comparison& comparison, const Report& result, double seconds, Cutoff cutoff) {
  ComparedPlan& plan = comparison.plans.back();
  plan.runs.push_back({{.name = plan.name,
                        .method = result.method,
                        .status = "ok",
                        .figures = figures_of(result),
                        .seconds = seconds,
                        .warnings = result.warnings},
                       cutoff_name(cutoff)});
  comparison.title = result.title;
  plan.is_pruning_open = plan.is_pruning_open || !result.pruning_proved.value_or(true);
  if (!plan.input) plan.input = input_figures_of(result);
}

void add_failure(Comparison& comparison, RunRow row, Cutoff cutoff) {
  ComparedPlan& plan = comparison.plans.back();
  row.name = plan.name;
  plan.runs.push_back({std::move(row), cutoff_name(cutoff)});
}

void state_plan(Comparison& comparison, const std::string& format) {
  const std::string& name = comparison.plans.back().name;
  comparison.settings.push_back({"plan", format.empty() ? name : name + " (" + format + ")"});
}

std::vector<std::string> method_names(const Comparison& comparison) {
  std::vector<std::string> names;
  for (const ComparedPlan& plan : comparison.plans) {
    for (const ComparedRun& run : plan.runs) {
      const std::string& method = run.row.method;
      if (method != "-" && std::ranges::count(names, method) == 0) names.push_back(method);
    }
  }
  return names;
}

}  // namespace loosen::output
