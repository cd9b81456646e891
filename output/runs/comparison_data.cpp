// A comparison as JSON and CSV. The input's figures are fields of each run and no run of their
// own, so that a program may take every row for a method's.
#include "output/runs/comparison_findings.h"
#include "output/runs/run_fields.h"

namespace loosen::output {
namespace comparing {
namespace {

using run_fields::Json;

Json with_input(const RunRow& row, const std::optional<Figures>& input) {
  const Json own = run_fields::leading_fields({.figures = input});
  Json fields = run_fields::leading_fields(row);
  for (const std::string name : {"steps", "cost", "ordered_pairs", "flex", "makespan"})
    fields["input_" + name] = own[name];
  fields["best"] = Json::array();
  fields["cut_short"] = Json();
  fields.update(run_fields::trailing_fields(row));
  fields["input_metric"] = run_fields::number(input ? input->metric : std::nullopt);
  return fields;
}

Json fields_of_runs(const Comparison& comparison) {
  Json runs = Json::array();
  for (const ComparedPlan& plan : comparison.plans) {
    for (const ComparedRun& run : plan.runs) {
      Json fields = with_input(run.row, plan.input);
      for (const Measure& measure : measures) {
        if (std::ranges::count(winners(comparison, measure), &run) > 0)
          fields["best"].push_back(measure.field);
      }
      if (run.cutoff != Cutoff::none) fields["cut_short"] = cutoff_name(run.cutoff);
      runs.push_back(std::move(fields));
    }
  }
  return runs;
}

}  // namespace
}  // namespace comparing

std::string comparison_json(const Comparison& comparison) {
  return run_fields::dumped(
      run_fields::Json{{"format_version", 1}, {"runs", comparing::fields_of_runs(comparison)}});
}

std::string comparison_csv(const Comparison& comparison) {
  return to_csv(
      run_fields::table_of(comparing::fields_of_runs(comparison),
                           comparing::with_input(run_fields::sample(), Figures{.metric = 0})));
}

}  // namespace loosen::output
