#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>

#include "core/report.h"

namespace loosen::output {

/// The message names the field and the cause.
struct UnreadableResult : Error {
  using Error::Error;
};

/// The format cannot hold this result. The message says why.
struct Inexpressible : Error {
  using Error::Error;
};

/// The IPC's timed format, sorted by start, with every annotation in a comment.
[[nodiscard]] std::string to_timed_plan(const Report& report);
/// One linearisation as a sequential IPC plan. A temporal plan keeps its times, without comments.
[[nodiscard]] std::string to_sequence(const Report& report);
[[nodiscard]] std::string to_json(const Report& report);
/// The result that `to_json` wrote, of this release or an earlier one, without its `types` and
/// most of its `origin`. It needs no PDDL, and so does not check the plan. Throws UnreadableResult.
[[nodiscard]] Report from_json(std::string_view text);
/// The ordering graph for Graphviz.
[[nodiscard]] std::string to_dot(const Report& report);

/// A picture of the input and the result, with a Gantt chart. Like the page, it shows the most of a
/// result of `Detail::with_objects`.
[[nodiscard]] std::string to_svg(const Report& report);
/// One page that works offline: the same to explore, with the ordering graph and the figures.
[[nodiscard]] std::string to_html(const Report& report);

/// A table with a row for each step; see docs/formats.md.
[[nodiscard]] std::string to_steps_csv(const Report& report);
/// The timed plan as POPF prints it, for ROSPlan and PlanSys2. It holds only the times. Equal
/// steps that start together are moved apart; throws Inexpressible if they cannot be.
[[nodiscard]] std::string to_popf(const Report& report);
/// A tree for BehaviorTree.CPP 4; see docs/execution.md. Throws Inexpressible.
[[nodiscard]] std::string to_behavior_tree(const Report& report);

/// Takes a text piece by piece. A piece lasts only for the call.
using Sink = std::function<void(std::string_view)>;

/// The texts of `to_timed_plan` and `to_json` in small pieces, so that a large one is never held
/// whole.
void stream_timed_plan(const Report& report, const Sink& sink);
void stream_json(const Report& report, const Sink& sink);

struct Format {
  std::string_view name;
  std::string_view extension;
  /// What the report must hold for it.
  Detail detail;
  std::string (*write)(const Report&);
  /// The same text in pieces; null if the format is only written whole.
  void (*stream)(const Report&, const Sink&) = nullptr;
};

/// Those that hold any result, with its annotations.
[[nodiscard]] std::span<const Format> formats();
/// Those, and then the formats for other programs, which hold a part of it.
[[nodiscard]] std::span<const Format> all_formats();

}  // namespace loosen::output
