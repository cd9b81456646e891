#pragma once

#include <map>

#include "pipeline/given_value.h"
#include "pipeline/options.h"
#include "postprocess/methods.h"

/// The options as users write them: their names, help, limits and defaults. The command line and
/// Python both hand them over as text.
namespace loosen::pipeline {

/// Which commands take an option.
enum class OptionGroup : std::uint8_t {
  /// It chooses methods, and each command that takes it has its own help for it.
  choice,
  /// All that read a plan.
  input,
  /// All that run a method.
  search,
  /// Those that write the result of one method.
  result,
  /// Those that may run a method which changes steps.
  change,
  /// Those that take a plan as it is written: `validate` and `states`.
  audit,
  /// `states` alone.
  moment,
  /// `dispatch` and `simulate`.
  recovery,
  /// `simulate` alone.
  simulation,
};

/// The last two may be repeated.
enum class ValueKind : std::uint8_t { none, number, count, word, files, list };

struct OptionRow {
  std::string_view name;
  OptionGroup group;
  ValueKind kind;
  /// Stands for the value in the help, as "SECONDS" does.
  std::string_view placeholder;
  std::string_view help;
  /// Null for side files, which the front ends read, and for `methods`.
  void (*set)(Options&, const GivenValue&) = nullptr;
};

[[nodiscard]] std::span<const OptionRow> option_table();

/// By the name in the table. A switch has an empty value, and a file its name.
using GivenOptions = std::map<std::string, std::string, std::less<>>;

/// How messages name an option: as `--time-limit`, or as `time_limit`.
enum class Spelling : std::uint8_t { flag, keyword };

/// Without the side files. Throws InvalidOption.
[[nodiscard]] Options options_from(const GivenOptions& given, Spelling spelling);
/// Those that the option `methods` names, if it is given. Throws InvalidOption, also for an option
/// that none of them takes. If it `takes_none`, a null stands for the name "none".
[[nodiscard]] std::vector<const Method*> methods_from(const GivenOptions& given, Spelling spelling,
                                                      bool takes_none = false);

/// What the option `method` takes.
[[nodiscard]] std::vector<std::string_view> polynomial_methods();
/// What `durations` takes in place of a file.
[[nodiscard]] const std::map<std::string_view, Durations>& duration_words();
[[nodiscard]] std::size_t available_cores();

inline constexpr double most_seconds = 1e9;
inline constexpr double most_margin = 100;
inline constexpr double most_noise = 1000;
inline constexpr std::size_t most_runs = 10'000'000;
inline constexpr std::uint64_t most_turns = 1'000'000'000'000;

}  // namespace loosen::pipeline
