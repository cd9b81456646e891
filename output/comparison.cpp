// A comparison in sentences, and on a terminal.
#include "output/comparison.h"

#include <fmt/format.h>

#include "core/method_traits.h"
#include "output/phrases.h"
#include "output/runs/comparison_findings.h"
#include "output/runs/row_groups.h"
#include "output/wording.h"

namespace loosen::output {
namespace comparing {
namespace {

/// More would bury the sentence.
constexpr std::size_t most_methods_named = 3;

/// "The plan", or such as "Of 3 plans, b can run fastest: it".
std::string plan_as_subject(const Comparison& comparison, const ComparedPlan& plan,
                            const std::vector<const ComparedRun*>& fastest) {
  const std::size_t count = comparison.plans.size();
  if (count == 1) return "The plan";
  const std::size_t failed = count - std::ranges::count_if(comparison.plans, has_run);
  const std::string opening = fmt::format(
      "Of {} plans{}, ", count, failed == 0 ? "" : fmt::format(" ({} not usable)", failed));
  std::set<const ComparedPlan*> tied;
  for (const ComparedRun* run : fastest) tied.insert(&plan_of(comparison, *run));
  if (tied.size() == 1) return opening + plan.name + " can run fastest: it";
  return opening + fmt::format("{} tie as the fastest: {}", tied.size(), plan.name);
}

/// Only a search over all orders of the steps says anything of the other methods' results.
std::string claim_on_makespan(const ComparedPlan& plan,
                              const std::vector<const ComparedRun*>& fastest) {
  for (const ComparedRun* run : fastest) {
    const Figures& own = *run->row.figures;
    if (own.covers_task && own.proved && own.objective == measure_of(Objective::makespan).name)
      return "; that is proved the shortest of any plan";
  }
  for (const ComparedRun* run : fastest) {
    const MethodTraits* method = traits_of(run->row.method);
    if (method == nullptr || method->may != Freedom::reorder) continue;
    if (method->minimizes != Objective::makespan) continue;
    const Figures& own = *run->row.figures;
    const bool is_pruned = own.steps < plan.input.value().steps;
    std::string scope = is_pruned ? "the " + counted(own.steps, "step") + " left" : "these steps";
    if (!own.exact) scope += is_pruned ? " and the input's choices" : " and choices";
    if (own.proved && own.exact) return "; that is proved the shortest for " + scope;
    if (own.proved) return "; that is the shortest for " + scope;
    if (own.within_epsilon_gaps) return "; but for epsilon gaps, that is the shortest for " + scope;
    return "; the lower bound for " + scope + " is " + number_text(own.lower_bound);
  }
  return "; that is not shown to be the shortest";
}

/// Such as "reorder shortens to 18".
std::string outcome_on_makespan(const ComparedPlan& plan,
                                const std::vector<const ComparedRun*>& fastest) {
  std::vector<std::string> names;
  for (const ComparedRun* run : fastest) names.push_back(run->row.method);
  const std::string methods = names_in_prose(names, most_methods_named);
  const char* ending = names.size() == 1 ? "s" : "";
  const double best = fastest.front()->row.figures->makespan;
  const double before = plan.input.value().makespan;
  if (best == before) return "no method shortens";
  if (best < before) return fmt::format("{} shorten{} to {}", methods, ending, number_text(best));
  return fmt::format("becomes {} at best, by {}", number_text(best), methods);
}

/// Such as "reorder and improve", or with several plans "reorder (on 2 plans)".
std::string searches_cut_by(const Comparison& comparison, Cutoff cause) {
  RowList rows;
  for (const ComparedPlan& plan : comparison.plans) {
    for (const ComparedRun& run : plan.runs) {
      if (run.cutoff == cause) rows.push_back(&run.row);
    }
  }
  std::vector<std::string> names;
  for (const auto& [method, members] : grouped(rows, &RunRow::method)) {
    const bool has_several = comparison.plans.size() > 1;
    names.push_back(method + (has_several ? " (on " + counted(members.size(), "plan") + ")" : ""));
  }
  return names_in_prose(names);
}

/// Moves the steps and the cost to the heading if all rows share them, which leaves room for the
/// rest.
std::string hoist_shared_columns(Table& table) {
  constexpr std::size_t steps = 1;
  constexpr std::size_t cost = 2;
  const std::vector<std::string> first = table.rows.front();
  const auto is_alike = [&](const std::vector<std::string>& cells) {
    return cells[steps].empty() || (cells[steps] == first[steps] && cells[cost] == first[cost]);
  };
  if (first[steps].empty() || !std::ranges::all_of(table.rows, is_alike)) return "";
  const bool is_cheapest =
      std::ranges::any_of(table.best, [](const auto& cell) { return cell.second == cost; });
  drop_column(table, cost);
  drop_column(table, steps);
  return fmt::format(": {}, cost {}{}", counted(std::stoull(first[steps]), "step"), first[cost],
                     is_cheapest ? "*" : "");
}

std::string plan_text(const Comparison& comparison, const ComparedPlan& plan) {
  std::string text = terminal_paragraph(one_line(plan.name) + ":");
  if (has_run(plan) && !plan.runs.empty()) {
    Table table = plan_table(comparison, plan);
    const std::string shared = hoist_shared_columns(table);
    if (!shared.empty()) text = terminal_paragraph(one_line(plan.name) + shared);
    text += to_terminal(table);
    for (const std::string& note : beaten_bounds(plan)) text += terminal_paragraph(note);
  }
  for (const std::string& note : failure_notes(plan)) text += terminal_paragraph(note);
  RowList warned;
  for (const ComparedRun& run : plan.runs) {
    if (!run.row.warnings.empty()) warned.push_back(&run.row);
  }
  const auto count = [](const RunRow& row) { return counted(row.warnings.size(), "warning"); };
  for (const auto& [warnings, members] : grouped(warned, count)) {
    const bool is_all = members.size() == plan.runs.size();
    text += terminal_paragraph(
        warnings + " for " +
        (is_all ? "each method" : names_in_prose(distinct(members, &RunRow::method))));
  }
  return text + "\n";
}

}  // namespace
}  // namespace comparing

std::string comparison_summary(const Comparison& comparison) {
  using namespace comparing;
  std::vector<const ComparedRun*> fastest = leaders(comparison, by_makespan);
  if (fastest.empty()) return "No method has a result.";
  // Among equals, the cheapest plan is the one to speak of.
  const auto cost = [](const ComparedRun* run) { return run->row.figures->cost; };
  const ComparedPlan& plan = plan_of(comparison, *std::ranges::min(fastest, {}, cost));
  std::string text = plan_as_subject(comparison, plan, fastest);
  std::erase_if(fastest,
                [&](const ComparedRun* run) { return &plan_of(comparison, *run) != &plan; });
  const Figures& input = plan.input.value();
  text += fmt::format(" has {} and a makespan of {}, which ", counted(input.steps, "step"),
                      number_text(input.makespan));
  return text + outcome_on_makespan(plan, fastest) + claim_on_makespan(plan, fastest) + ".";
}

std::vector<std::string> cut_short_notes(const Comparison& comparison) {
  std::vector<std::string> notes;
  const auto add = [&](Cutoff cause, const char* before, const char* after) {
    const std::string names = comparing::searches_cut_by(comparison, cause);
    if (!names.empty()) notes.push_back(before + names + after);
  };
  add(Cutoff::time_limit, "The time limit cut short ", "; a larger --time-limit may do better.");
  add(Cutoff::interrupt, "Ctrl-C cut short ", ".");
  add(Cutoff::earlier_interrupt, "Ctrl-C left no time for ",
      "; such a result is only where the search starts.");
  for (const ComparedPlan& plan : comparison.plans) {
    if (plan.is_pruning_open)
      notes.push_back("Pruning " + plan.name +
                      " ended without a proof; more steps may be needless.");
  }
  return notes;
}

std::string comparison_for_terminal(const Comparison& comparison) {
  using namespace comparing;
  std::string text = terminal_paragraph(one_line(comparison_summary(comparison)), 0) + "\n";
  for (const ComparedPlan& plan : comparison.plans) text += plan_text(comparison, plan);
  const auto has_winner = [&](const Measure& measure) {
    return !winners(comparison, measure).empty();
  };
  if (std::ranges::any_of(measures, has_winner)) text += "* the best result\n";
  for (const auto& [word, meaning] : proof_terms(comparison)) {
    const bool speaks_for_itself = word == proof::proved || word == proof::cut_short;
    if (!speaks_for_itself) text += terminal_paragraph(word + ": " + meaning);
  }
  for (const std::string& note : cut_short_notes(comparison))
    text += terminal_paragraph(one_line(note));
  for (const auto& [name, verdict] : verdicts(comparison))
    text += terminal_paragraph(one_line(name + ": " + verdict));
  if (text.ends_with("\n\n")) text.pop_back();
  return text;
}

}  // namespace loosen::output
