#include "output/runs/references.h"

#include <cmath>

namespace loosen::output::scoring {
namespace {

/// The bound that a run has proved on this quality, or minus infinity.
double bound_in(const RunRow& row, const Quality& quality) {
  if (!row.figures || !row.figures->covers_task) return -HUGE_VAL;
  const Figures& own = *row.figures;
  const auto is_on = [&](Objective objective) {
    return own.objective == measure_of(objective).name;
  };
  const bool fits = quality.kind() == Quality::Kind::makespan
                        ? is_on(Objective::makespan)
                        : is_on(Objective::metric) ||
                              (quality.kind() == Quality::Kind::cost && is_on(Objective::cost));
  if (!fits) return -HUGE_VAL;
  return own.upper_bound ? -*own.upper_bound : own.lower_bound;
}

}  // namespace

Reference::Reference(const RowList& rows) : quality(rows) {
  double best_plan = HUGE_VAL;
  for (const RunRow* row : rows) {
    const double own = metric_loss(row->best_known, quality.is_maximised());
    is_disputed = is_disputed || (row->best_known && std::isfinite(stated) && differs(own, stated));
    stated = std::min(stated, own);
    if (row->input && !row->input->has_metric_of_run && row->method != as_written_method)
      fits_results = false;
    best_plan = std::min(best_plan, quality.loss_of_plan(*row));
  }
  best = std::min(stated, best_plan);
  if (!fits_results) return;
  for (const RunRow* row : rows) {
    // A bound covers the plans that keep the run's rules, which a planner's plan need not do. It is
    // written in millionths.
    const double own = bound_in(*row, quality);
    if (!is_clearly_less(best_plan + to_units(1), own))
      bound = std::max(bound, std::min(own, best_plan));
  }
}

std::optional<double> Reference::value_of(double loss) const {
  if (!std::isfinite(loss)) return std::nullopt;
  return quality.is_maximised() && loss != 0 ? -loss : loss;
}

std::optional<double> Reference::gap_of(double loss) const {
  if (!std::isfinite(loss) || !std::isfinite(bound)) return std::nullopt;
  if (!is_clearly_less(bound + to_units(1), loss)) return 0;
  return (loss - bound) / std::max(std::abs(loss), std::abs(bound));
}

std::map<std::string, Reference> references_of(const std::vector<RunRow>& rows) {
  std::map<std::string, Reference> references;
  for (const auto& [task, members] : grouped(row_list(rows), &RunRow::task))
    references.emplace(task, members);
  return references;
}

}  // namespace loosen::output::scoring
