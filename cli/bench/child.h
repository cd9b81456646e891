#pragma once

#include <optional>

#include "loosen/cli/commands.h"

/// Both ends of what a run's process tells `bench`.
///
/// The process is loosen itself, with `child_flag` before an ordinary command. The last line of its
/// output is a `Verdict` as a JSON object. If it succeeds, its JSON result has the figures.
namespace loosen::cli::bench {

inline constexpr std::string_view child_flag = "--bench-child";

struct Verdict {
  /// Its code is `success` if there is a result.
  Failure failure{.code = ExitCode::success};
  /// The first ones, as many as fit in the line.
  std::vector<std::string> warnings;
  /// Those which --quiet must not hide.
  std::vector<std::string> urgent_warnings;
  /// Of a valid plan on which the method has no result.
  std::optional<double> input_cost{};
};

/// Runs a command on DOMAIN PROBLEM PLAN and sends its verdict. That is "no-plan" if the planner
/// left no plan file, or one without steps for a goal that needs some: in an experiment, that is
/// how an unsolved task looks.
[[nodiscard]] ExitCode run_as_child(const Command& command, const Arguments& arguments,
                                    Console& console);

void send(const Verdict& verdict);
/// Nothing if the process died before it could send one.
[[nodiscard]] std::optional<Verdict> received_verdict(std::string_view output);

}  // namespace loosen::cli::bench
