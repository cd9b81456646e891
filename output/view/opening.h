#pragma once

#include "core/report.h"

/// The sentences that the page and the picture open with.
namespace loosen::output {

/// One sentence: what came in, what came out, and whether it is proved.
[[nodiscard]] std::string opening_sentence(const Report& report);

/// That one, after the problem's metric with its gap to the optimum, and before the totals that
/// have changed and the tightest goal, as far as there are such.
[[nodiscard]] std::vector<std::string> opening_paragraphs(const Report& report);

}  // namespace loosen::output
