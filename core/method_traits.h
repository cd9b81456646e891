#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "core/objective.h"

namespace loosen {

/// The most that a method may do to a plan.
enum class Freedom : std::uint8_t {
  /// It keeps the order as given, and only chooses times.
  schedule,
  /// It only removes orderings.
  deorder,
  /// It may choose any valid order of the steps.
  reorder,
  /// It may also add, drop and change steps.
  change_steps,
};

/// What a method is, apart from its algorithm. A stored result or run has only its method's name,
/// so the formats look the rest up here, as the pipeline does.
struct MethodTraits {
  std::string_view name;
  /// The command that runs it.
  std::string_view command;
  /// The command runs it unless an option chooses another, or it has a method for the metric and
  /// the problem has one.
  bool is_default = false;
  Freedom may = Freedom::deorder;
  /// Empty for the polynomial methods, which `--method` chooses by name.
  std::optional<Objective> minimizes;
  std::string_view summary;

  /// For one that changes steps: the method that orders the steps that it finds.
  std::string_view reordered_by;
  /// It takes a partial order in one of its linearisations, and so may add orderings.
  bool needs_sequence = false;
  /// It orders every pair of conflicting steps as the input does.
  bool orders_all_conflicts = false;
  /// No single ordering of its result can be removed.
  bool is_minimal = false;
  /// It takes a plan that may be invalid, and so only its command can run it.
  bool repairs = false;

  [[nodiscard]] constexpr bool changes_steps() const { return may == Freedom::change_steps; }
};

/// Those that keep the steps come first.
[[nodiscard]] std::span<const MethodTraits> method_traits();
/// Null if there is none of that name.
[[nodiscard]] const MethodTraits* traits_of(std::string_view name);

}  // namespace loosen
