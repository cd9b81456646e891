#pragma once

#include <array>

#include "output/comparison.h"
#include "output/runs/quality.h"

/// What a comparison shows, for each of its formats.
namespace loosen::output::comparing {

/// A figure that runs compete on.
struct Measure {
  /// In JSON, and above a table.
  const char* field;
  const char* heading;
  /// Less is better.
  double (*loss)(const Figures&);
};

inline constexpr Measure by_cost{"cost", "cost", [](const Figures& own) { return own.cost; }};
inline constexpr Measure by_pairs{"ordered_pairs", "pairs", [](const Figures& own) {
                                    return static_cast<double>(own.ordered_pairs);
                                  }};
inline constexpr Measure by_flex{"flex", "flex", [](const Figures& own) { return -own.flex; }};
inline constexpr Measure by_makespan{"makespan", "makespan",
                                     [](const Figures& own) { return own.makespan; }};
inline constexpr Measure by_metric{"metric", "metric", [](const Figures& own) {
                                     return metric_loss(own.metric, own.metric_maximised);
                                   }};
inline constexpr std::array measures{by_cost, by_pairs, by_flex, by_makespan, by_metric};

/// The words of a table's column "proof".
namespace proof {
inline constexpr const char* proved = "proved";
inline constexpr const char* for_choices = "for choices";
inline constexpr const char* epsilon_gaps = "but epsilons";
inline constexpr const char* cut_short = "cut short";
inline constexpr const char* open = "open";
}  // namespace proof

/// Whether the problem has a metric that is not just the cost. Only then do runs compete on it.
[[nodiscard]] bool has_own_metric(const Comparison& comparison);
[[nodiscard]] bool has_run(const ComparedPlan& plan);
[[nodiscard]] const ComparedPlan& plan_of(const Comparison& comparison, const ComparedRun& run);

/// The runs with a result that none beats on this measure, in their order.
[[nodiscard]] std::vector<const ComparedRun*> leaders(const Comparison& comparison,
                                                      const Measure& measure);
/// The same, or none if no run and no input does worse.
[[nodiscard]] std::vector<const ComparedRun*> winners(const Comparison& comparison,
                                                      const Measure& measure);

/// A row for the input and one for each method, with the comparison's winners marked.
[[nodiscard]] Table plan_table(const Comparison& comparison, const ComparedPlan& plan);
/// Such as ": which conditional effects fire"; empty if no bound rests on a choice.
[[nodiscard]] std::string named_choices(const Comparison& comparison);
/// The meaning of each word of `proof` that the tables have.
[[nodiscard]] std::vector<Statement> proof_terms(const Comparison& comparison);
/// The best run by the metric, the cheapest, the fastest and the most flexible, if there are
/// several plans. Each names the plans that tie with it.
[[nodiscard]] std::vector<Statement> verdicts(const Comparison& comparison);
/// A sentence for each bound that another method's result beats: what that bound leaves out.
[[nodiscard]] std::vector<std::string> beaten_bounds(const ComparedPlan& plan);
/// Why each method that has no result has none. Methods with one reason are named together.
[[nodiscard]] std::vector<std::string> failure_notes(const ComparedPlan& plan);

}  // namespace loosen::output::comparing
