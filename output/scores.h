#pragma once

#include "output/plot.h"
#include "output/run_row.h"

namespace loosen::output {

/// Coverage, proofs, IPC quality scores and means: by method, by planner and method, and by domain,
/// planner and method. A run scores the best value of any run on its task over its own, and zero
/// without a result. "proved" counts exact proofs only. The columns "best for these choices",
/// "best but for epsilons" and "with warnings" follow if some run needs them.
[[nodiscard]] std::vector<Table> score_tables(const std::vector<RunRow>& rows);

/// The planners' ranking, wins, scores by domain and figures by task, the tables of `score_tables`,
/// the runs without a result by cause, the warnings and the setup. The page also has plots.
[[nodiscard]] std::string score_page(const std::vector<RunRow>& rows, const Setup& setup);
[[nodiscard]] std::string score_markdown(const std::vector<RunRow>& rows, const Setup& setup);
[[nodiscard]] std::string score_latex(const std::vector<RunRow>& rows, const Setup& setup);

/// The plots of the page, each a picture that stands alone.
[[nodiscard]] std::vector<Figure> score_figures(const std::vector<RunRow>& rows);

/// Who leads, the ranking and the methods' scores, within `terminal_columns`.
[[nodiscard]] std::string score_summary(const std::vector<RunRow>& rows);

}  // namespace loosen::output
