#include "output/runs/quality.h"

#include <cmath>

#include "core/method_traits.h"

namespace loosen::output::scoring {
namespace {

/// Such as a run by version 1.0. Only a check shows that a missing metric is undefined.
bool omits_metric(const RunRow* row) {
  return row->figures && !row->figures->metric && !(row->input && row->input->is_checked);
}

}  // namespace

bool changes_steps(const std::string& method) {
  const MethodTraits* traits = traits_of(method);
  return traits != nullptr && traits->changes_steps();
}

std::optional<InputFigures> valid_plan_of(const RunRow& row) {
  if (row.input) return row.input->valid ? row.input : std::nullopt;
  // A stored run may have only the figures of its result.
  if (!row.figures || changes_steps(row.method)) return std::nullopt;
  return InputFigures{.cost = row.figures->cost,
                      .metric = row.figures->metric,
                      .metric_maximised = row.figures->metric_maximised};
}

const Figures* scored_result_of(const RunRow& row) {
  const bool is_mended = row.input && !row.input->valid;
  return row.figures && !is_mended ? &*row.figures : nullptr;
}

Quality::Quality(const RowList& rows) {
  const bool is_metric_known = std::ranges::none_of(rows, omits_metric);
  bool has_metric = false;
  bool metric_is_cost = true;
  bool is_temporal = false;
  const auto note = [&](const auto& figures) {
    if (!figures.metric || !is_metric_known) return;
    has_metric = true;
    is_maximised_ = figures.metric_maximised;
    if (is_maximised_ || is_clearly_less(*figures.metric, figures.cost) ||
        is_clearly_less(figures.cost, *figures.metric))
      metric_is_cost = false;
  };
  for (const RunRow* row : rows) {
    if (row->figures) note(*row->figures);
    if (!row->input) continue;
    note(*row->input);
    is_temporal = is_temporal || row->input->written_makespan.has_value();
  }
  if (!metric_is_cost) kind_ = Kind::metric;
  if (!has_metric && is_temporal) kind_ = Kind::makespan;
}

double Quality::loss_of_plan(const RunRow& row) const {
  const std::optional<InputFigures> plan = valid_plan_of(row);
  if (!plan) return HUGE_VAL;
  return loss(plan->cost, plan->written_makespan ? plan->written_makespan : plan->makespan,
              plan->metric);
}

double Quality::loss_of_result(const RunRow& row) const {
  const Figures* result = scored_result_of(row);
  return result != nullptr ? loss(result->cost, result->makespan, result->metric) : HUGE_VAL;
}

double Quality::loss(double cost, std::optional<double> makespan,
                     std::optional<double> metric) const {
  if (kind_ == Kind::cost) return cost;
  return kind_ == Kind::makespan ? makespan.value_or(HUGE_VAL) : metric_loss(metric, is_maximised_);
}

const RunRow* best_plan_among(const RowList& rows, const Quality& quality) {
  return std::ranges::min(rows, {}, [&](const RunRow* row) {
    return std::pair(quality.loss_of_plan(*row), !valid_plan_of(*row));
  });
}

std::string quality_name(const RowList& rows) {
  for (const auto& [task, members] : grouped(rows, &RunRow::task)) {
    if (Quality(members).kind() != Quality::Kind::cost) return "quality";
  }
  return "cost";
}

double ipc_score(double best, double own) {
  if (std::isinf(own)) return 0;
  if (own <= best) return 1;
  if (best > 0) return best / own;
  return own < 0 ? own / best : 0;
}

}  // namespace loosen::output::scoring
