#pragma once

#include <array>

#include "core/trial.h"
#include "output/run_row.h"

namespace loosen::output {

/// As data has it; empty for none.
[[nodiscard]] inline const char* cutoff_name(Cutoff cutoff) {
  constexpr std::array names{"", "time-limit", "interrupt", "earlier-interrupt"};
  return names.at(static_cast<std::size_t>(cutoff));
}

struct ComparedRun {
  RunRow row;
  Cutoff cutoff = Cutoff::none;
};

struct ComparedPlan {
  std::string name;
  /// The plan as it came; set if any run has a result. It does not compete.
  std::optional<Figures> input{};
  /// A plan that could not be loaded has one run, without figures and with `no_method`.
  std::vector<ComparedRun> runs{};
  /// It was pruned, but without a proof that no more can go.
  bool is_pruning_open = false;
};

/// Methods and plans of one task, side by side.
struct Comparison {
  /// The problem's name.
  std::string title;
  std::vector<ComparedPlan> plans{};
  /// Only the page states it.
  Setup setup{};
};

void add_plan(Comparison& comparison, const std::string& name, const std::vector<Trial>& trials);

/// One sentence: what came in, the shortest that came out, and whether that is proved.
[[nodiscard]] std::string comparison_summary(const Comparison& comparison);
/// A sentence for each cause that cut searches short.
[[nodiscard]] std::vector<std::string> cut_short_notes(const Comparison& comparison);

/// Within `terminal_columns`. With several plans, it names the cheapest and the fastest.
[[nodiscard]] std::string comparison_for_terminal(const Comparison& comparison);
[[nodiscard]] std::string comparison_page(const Comparison& comparison);
/// A run has the figures of `results_table`, and then its input's figures, "best" and "cut_short".
[[nodiscard]] std::string comparison_json(const Comparison& comparison);
[[nodiscard]] std::string comparison_csv(const Comparison& comparison);

struct ComparisonFormat {
  /// Also its extension, but for the first, which is the default.
  std::string_view name;
  std::string (*write)(const Comparison&);
};

inline constexpr std::array comparison_formats{
    ComparisonFormat{"table", comparison_for_terminal}, ComparisonFormat{"json", comparison_json},
    ComparisonFormat{"html", comparison_page}, ComparisonFormat{"csv", comparison_csv}};

}  // namespace loosen::output
