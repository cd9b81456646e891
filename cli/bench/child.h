#pragma once

#include <cstdint>
#include <optional>

#include "cli/commands.h"
#include "output/run_row.h"

/// Both ends of what a run's process tells `bench`.
///
/// The process is loosen itself, with the flag of a `Role` before an ordinary command. The last
/// line of its output is a `Verdict` as a JSON object.
namespace loosen::cli::bench {

enum class Role : std::uint8_t {
  check,    ///< Judges the plan as `validate` does without options, which the planner did not know.
  method,   ///< Runs the command. If it succeeds, its JSON result has the figures.
  measure,  ///< Finds the figures of the plan as it is, with the command's durations and rules.
};

[[nodiscard]] std::string flag_of(Role role);
/// Nothing for an ordinary word.
[[nodiscard]] std::optional<Role> role_of(std::string_view word);

struct Verdict {
  /// Its code is `success` if there is a result.
  Failure failure{.code = ExitCode::success};
  /// The first ones, as many as fit in the line.
  std::vector<std::string> warnings;
  /// Those which --quiet must not hide.
  std::vector<std::string> urgent_warnings;
  /// What `check` and `measure` found. They leave a pipe alone, since it can be read only once.
  std::optional<output::InputFigures> input{};
  std::optional<output::Figures> figures{};
};

/// Does its part on DOMAIN PROBLEM PLAN and sends its verdict. That is "no-plan" if the planner
/// left no plan file, or one without steps for a goal that needs some: in an experiment, that is
/// how an unsolved task looks.
[[nodiscard]] ExitCode run_as_child(Role role, const Command& command, const Arguments& arguments,
                                    Console& console);

void send(const Verdict& verdict);
/// Nothing if the process died before it could send one.
[[nodiscard]] std::optional<Verdict> received_verdict(std::string_view output);

}  // namespace loosen::cli::bench
