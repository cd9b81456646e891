#pragma once

#include <string>
#include <string_view>
#include <unordered_map>

#include "core/report.h"

namespace loosen::output {

/// Such as "prf: 9 steps, makespan 25 (sequential 29), flex 0.278". The figure in brackets is
/// the input's makespan, and is called "input" unless it is also that of these steps in sequence.
[[nodiscard]] std::string headline(const Report& report);
/// Further lines of a summary: the proof or the bound, the metric, the removed steps, and what
/// survives delay.
[[nodiscard]] std::vector<std::string> remarks(const Report& report);
/// The steps that were added, removed or changed, by agent. Of very many it has the first.
[[nodiscard]] std::vector<std::string> change_lines(const Report& report);
/// True if epsilon parts any points of the result.
[[nodiscard]] bool has_gaps(const Report& report);
/// True if VAL without options may join points that the result keeps apart.
[[nodiscard]] bool needs_val_tolerance(const Report& report);
/// The remark on a temporal result that takes longer than its input; otherwise empty.
[[nodiscard]] std::string why_longer(const Report& report);
/// Such as "(at a), protects (clear b)". It names the first few reasons only.
[[nodiscard]] std::string reasons_text(const Ordering& ordering);
/// Such as "ends after the start of", or "after" for the usual end before start.
[[nodiscard]] std::string_view relation_text(const Ordering& ordering);
/// Such as "ends before time 9 (open)".
[[nodiscard]] std::string timed_text(const TimedOrdering& timed);
/// Such as "may last up to 6.5".
[[nodiscard]] std::string room_text(const Room& room);
/// Such as "#1 #4".
[[nodiscard]] std::string step_numbers(const Report& report, const std::vector<StepId>& steps);
/// "B1" for the first of a result's blocks.
[[nodiscard]] std::string block_name(std::size_t index);
/// With a capital and a full stop.
[[nodiscard]] std::string as_sentence(std::string remark);
/// Such as "1 step" or "2 steps".
[[nodiscard]] std::string counted(std::size_t count, std::string_view noun);
/// Of UTF-8 text.
[[nodiscard]] std::size_t character_count(std::string_view text);
/// The width that help, tables and summaries keep within.
inline constexpr std::size_t terminal_columns = 80;
/// The lines of `text`, broken at spaces. A word that is too long has a line to itself.
[[nodiscard]] std::vector<std::string> wrapped_lines(std::string_view text, std::size_t columns);
/// The same for a terminal: each line is ended, and all but the first are indented.
[[nodiscard]] std::string wrapped(std::string_view text, std::size_t indent = 2);
/// With a space for each control character.
[[nodiscard]] std::string one_line(std::string text);
/// Without the noise of floating point.
[[nodiscard]] std::string number_text(double value);

/// By start, then by id.
[[nodiscard]] std::vector<StepId> steps_by_start(const Report& report);

/// By the id that users see.
[[nodiscard]] std::unordered_map<std::size_t, StepId> steps_by_id(const Report& report);

/// After `improve`: the cost is just the number of steps, and the problem has a metric, which is
/// then what users mean by the cost.
[[nodiscard]] bool counts_steps_beside_metric(const Report& report);

}  // namespace loosen::output
