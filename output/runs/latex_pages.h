#pragma once

#include "output/table.h"

namespace loosen::output {

/// The table under its title and note, in as many `tabular`s as it takes for each to fit a page of
/// LaTeX's `article`. Each repeats the headings and the columns of text. It needs no package.
[[nodiscard]] std::string to_latex_pages(const Table& table);

}  // namespace loosen::output
