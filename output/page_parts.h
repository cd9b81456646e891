#pragma once

#include "output/page.h"
#include "output/plot.h"
#include "output/run_row.h"

/// What the pages are made of. Each function takes text and gives HTML.
namespace loosen::output::page_parts {

/// The terms of `compare` and `bench`.
namespace meaning {
inline constexpr const char* makespan =
    "The time from the start to the end of the last step, with steps in parallel where they may "
    "be.";
inline constexpr const char* flex =
    "The share of pairs of steps that are left unordered: 0 for a sequence, 1 if nothing is "
    "ordered. More flex leaves more ways to go on when a step is late.";
inline constexpr const char* cost =
    "The sum of the steps' costs, or their number if they have none.";
inline constexpr const char* best_for_choices =
    "Cannot be beaten with the conditions and effects as they are in the input plan, but may be "
    "with others.";
inline constexpr const char* best_but_for_epsilons =
    "Only epsilon gaps, the least times between conflicting starts and ends, lie between the "
    "makespan and the bound.";
}  // namespace meaning

/// Adds the style of `compare` and `bench`.
[[nodiscard]] std::string page_of_runs(Page page);

[[nodiscard]] std::string heading(const std::string& text, int level = 2);
/// Nothing for an empty text. `kind` is a class, such as "lead", "hint" or "warning".
[[nodiscard]] std::string paragraph(const std::string& text, const char* kind = "");
/// An error's message, with its own lines.
[[nodiscard]] std::string quoted_message(const std::string& text);
/// With its title and note.
[[nodiscard]] std::string section(const Table& table, int level = 2);
/// The same for looking things up: a screen shows only its title until that is clicked.
[[nodiscard]] std::string appendix(const Table& table);
[[nodiscard]] std::string figure(const std::string& svg, const std::string& caption);
/// Takes HTML, and sets its parts next to each other as far as there is room.
[[nodiscard]] std::string side_by_side(const std::string& html);
[[nodiscard]] std::string statement_list(const std::vector<Statement>& statements);
/// The same in small print, for the terms of the table above.
[[nodiscard]] std::string term_list(const std::vector<Statement>& terms);

}  // namespace loosen::output::page_parts
