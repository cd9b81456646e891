#include "output/runs/comparison_findings.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "core/method_traits.h"
#include "output/page_parts.h"
#include "output/phrases.h"
#include "output/runs/row_groups.h"
#include "output/wording.h"

namespace loosen::output::comparing {
namespace {

using Runs = std::vector<const ComparedRun*>;

Runs runs_with_result(const Comparison& comparison) {
  Runs runs;
  for (const ComparedPlan& plan : comparison.plans) {
    for (const ComparedRun& run : plan.runs) {
      if (run.row.figures) runs.push_back(&run);
    }
  }
  return runs;
}

std::string proof_text(const ComparedRun& run) {
  if (!run.row.figures) return run.row.status;
  const Figures& own = *run.row.figures;
  if (own.within_epsilon_gaps) return proof::epsilon_gaps;
  if (own.proved) return own.exact ? proof::proved : proof::for_choices;
  if (run.cutoff != Cutoff::none) return proof::cut_short;
  return own.objective.empty() ? "-" : proof::open;
}

std::vector<std::string> figure_cells(const std::string& name, const std::optional<Figures>& own) {
  if (!own) return {name, "", "", "", "", "", ""};
  return {name,
          std::to_string(own->steps),
          number_text(own->cost),
          std::to_string(own->ordered_pairs),
          fmt::format("{:.3f}", own->flex),
          number_text(own->makespan),
          own->objective.empty() ? "-" : number_text(own->upper_bound.value_or(own->lower_bound))};
}

/// After the cost.
void add_metric_column(const ComparedPlan& plan, Table& table) {
  const auto place =
      std::ranges::find(table.columns, by_cost.heading, &Column::name) - table.columns.begin() + 1;
  table.columns.insert(table.columns.begin() + place, Column{by_metric.heading});
  auto cells = table.rows.begin();
  const auto add = [&](const std::optional<Figures>& own) {
    cells->insert(cells->begin() + place, own && own->metric ? number_text(*own->metric) : "");
    ++cells;
  };
  if (plan.input) add(plan.input);
  for (const ComparedRun& run : plan.runs) add(run.row.figures);
}

void mark_winners(const Comparison& comparison, const ComparedPlan& plan, Table& table) {
  const std::size_t first_run = table.rows.size() - plan.runs.size();
  for (const Measure& measure : measures) {
    const Runs best = winners(comparison, measure);
    const auto column = std::ranges::find(table.columns, measure.heading, &Column::name);
    for (std::size_t i = 0; i < plan.runs.size(); ++i) {
      if (std::ranges::count(best, &plan.runs[i]) > 0)
        table.best.emplace(first_run + i, column - table.columns.begin());
    }
  }
}

/// Of each plan that has leaders on `measure`, the best of them by `tie_break`; the best first.
std::string verdict_on(const Comparison& comparison, const Measure& measure,
                       const Measure& tie_break) {
  Runs best = leaders(comparison, measure);
  stable_sort_by(best, [&](const ComparedRun* run) { return tie_break.loss(*run->row.figures); });
  std::set<const ComparedPlan*> named;
  std::vector<std::string> names;
  for (const ComparedRun* run : best) {
    if (named.insert(&plan_of(comparison, *run)).second)
      names.push_back(run->row.name + " by " + run->row.method);
  }
  const Figures& first = *best.front()->row.figures;
  const bool names_metric = first.metric && has_own_metric(comparison);
  const std::string metric =
      names_metric ? "metric " + number_text(first.metric.value_or(0)) + ", " : "";
  const std::string verdict =
      fmt::format("{}, with {}cost {}, makespan {} and flex {:.3f}", names.front(), metric,
                  number_text(first.cost), number_text(first.makespan), first.flex);
  names.erase(names.begin());
  if (names.empty()) return verdict;
  return fmt::format("{}; tied on {} with {}", verdict, measure.heading, names_in_prose(names));
}

/// By the objective of a search that keeps the steps.
double value_by(const std::string& objective, const Figures& own) {
  return objective == measure_of(Objective::makespan).name ? own.makespan
                                                           : static_cast<double>(own.ordered_pairs);
}

constexpr const char* blocks_left_out = "blocks";

/// For a method whose bound the other's result beats.
std::string left_out_by(const MethodTraits& bounded, const MethodTraits& other) {
  if (other.changes_steps()) return "other steps";
  if (bounded.may == Freedom::schedule) return "other orders";
  if (other.name == "blocks") return blocks_left_out;
  if (bounded.may == Freedom::deorder && other.may == Freedom::reorder)
    return "orders that turn a pair round";
  return "other choices than the input's";
}

}  // namespace

bool has_own_metric(const Comparison& comparison) {
  RowList rows;
  for (const ComparedRun* run : runs_with_result(comparison)) rows.push_back(&run->row);
  return scoring::Quality(rows).kind() == scoring::Quality::Kind::metric;
}

bool has_run(const ComparedPlan& plan) {
  return plan.runs.size() != 1 || plan.runs.front().row.method != no_method;
}

const ComparedPlan& plan_of(const Comparison& comparison, const ComparedRun& run) {
  return *std::ranges::find_if(comparison.plans, [&](const ComparedPlan& plan) {
    return std::ranges::any_of(plan.runs, [&](const ComparedRun& own) { return &own == &run; });
  });
}

Runs leaders(const Comparison& comparison, const Measure& measure) {
  Runs runs = runs_with_result(comparison);
  const auto loss = [&](const ComparedRun* run) { return measure.loss(*run->row.figures); };
  double least = HUGE_VAL;
  for (const ComparedRun* run : runs) least = std::min(least, loss(run));
  std::erase_if(runs, [&](const ComparedRun* run) { return is_clearly_less(least, loss(run)); });
  return runs;
}

Runs winners(const Comparison& comparison, const Measure& measure) {
  if (measure.loss == by_metric.loss && !has_own_metric(comparison)) return {};
  Runs best = leaders(comparison, measure);
  if (best.empty() || best.size() < runs_with_result(comparison).size()) return best;
  const double least = measure.loss(*best.front()->row.figures);
  const auto is_beaten = [&](const ComparedPlan& plan) {
    return plan.input && is_clearly_less(least, measure.loss(*plan.input));
  };
  return std::ranges::any_of(comparison.plans, is_beaten) ? best : Runs{};
}

Table plan_table(const Comparison& comparison, const ComparedPlan& plan) {
  Table table{plan.name,
              {{"method", false},
               {"steps"},
               {by_cost.heading},
               {by_pairs.heading},
               {by_flex.heading},
               {by_makespan.heading},
               {"bound"},
               {"proof", false},
               {"seconds"}}};
  if (plan.input) {
    std::vector<std::string>& cells = table.rows.emplace_back(figure_cells("input", plan.input));
    cells.back().clear();
    cells.resize(table.columns.size());
  }
  for (const ComparedRun& run : plan.runs) {
    const RunRow& row = run.row;
    std::vector<std::string>& cells =
        table.rows.emplace_back(figure_cells(row.method, row.figures));
    cells.push_back(proof_text(run));
    cells.push_back(row.figures ? fmt::format("{:.3f}", row.seconds) : "");
  }
  if (has_own_metric(comparison)) add_metric_column(plan, table);
  mark_winners(comparison, plan, table);
  return table;
}

std::string named_choices(const Comparison& comparison) {
  std::vector<std::string> choices;
  for (const ComparedRun* run : runs_with_result(comparison)) {
    const Figures& own = *run->row.figures;
    if (!own.exact) choices.insert(choices.end(), own.choices.begin(), own.choices.end());
  }
  sort_unique(choices);
  return choices.empty() ? "" : fmt::format(": {}", fmt::join(choices, "; "));
}

std::vector<Statement> proof_terms(const Comparison& comparison) {
  std::vector<Statement> terms{
      {proof::proved,
       "The bound is met: this method can do no better with these steps, or for improve with any."},
      {proof::for_choices,
       "It is best for these choices" + named_choices(comparison) + ". They are as in the input."},
      {proof::epsilon_gaps, page_parts::meaning::best_but_for_epsilons},
      {proof::cut_short, "The search was stopped; more time may give a better result."},
      {proof::open, "The search ended without meeting its bound; a better result may exist."}};
  const Runs runs = runs_with_result(comparison);
  std::erase_if(terms, [&](const Statement& term) {
    return std::ranges::none_of(
        runs, [&](const ComparedRun* run) { return proof_text(*run) == term.name; });
  });
  return terms;
}

std::vector<Statement> verdicts(const Comparison& comparison) {
  if (comparison.plans.size() < 2 || runs_with_result(comparison).empty()) return {};
  std::vector<Statement> all{{"cheapest", verdict_on(comparison, by_cost, by_makespan)},
                             {"fastest", verdict_on(comparison, by_makespan, by_cost)},
                             {"most flexible", verdict_on(comparison, by_flex, by_makespan)}};
  if (has_own_metric(comparison))
    all.insert(all.begin(), {"best by the metric", verdict_on(comparison, by_metric, by_makespan)});
  return all;
}

std::vector<std::string> beaten_bounds(const ComparedPlan& plan) {
  RowList rows;
  for (const ComparedRun& run : plan.runs) {
    if (run.row.figures) rows.push_back(&run.row);
  }
  std::vector<std::string> notes;
  bool names_blocks = false;
  for (const RunRow* row : rows) {
    const Figures& own = *row->figures;
    if (own.objective.empty() || own.covers_task) continue;
    RowList better = rows;
    std::erase_if(better, [&](const RunRow* other) {
      return !is_clearly_less(value_by(own.objective, *other->figures), own.lower_bound);
    });
    const std::vector<std::string> left_out = distinct(better, [&](const RunRow& other) {
      return left_out_by(*traits_of(row->method), *traits_of(other.method));
    });
    if (left_out.empty()) continue;
    notes.push_back(
        fmt::format("The bound of {} leaves out {}.", row->method, names_in_prose(left_out)));
    names_blocks = names_blocks || std::ranges::count(left_out, blocks_left_out) > 0;
  }
  if (names_blocks)
    notes.emplace_back(
        "A block keeps other steps out without being ordered with them, so blocks may have fewer "
        "pairs than any plain order.");
  return notes;
}

std::vector<std::string> failure_notes(const ComparedPlan& plan) {
  if (!has_run(plan)) return {plan.runs.front().row.message};
  RowList failed;
  for (const ComparedRun& run : plan.runs) {
    if (!run.row.figures) failed.push_back(&run.row);
  }
  std::vector<std::string> notes;
  for (const auto& [message, members] : grouped(failed, &RunRow::message))
    notes.push_back(names_in_prose(distinct(members, &RunRow::method)) + ": " + message);
  return notes;
}

}  // namespace loosen::output::comparing
