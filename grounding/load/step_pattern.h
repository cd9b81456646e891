#pragma once

#include <span>
#include <unordered_map>

#include "grounding/load/object_sets.h"

namespace loosen::grounding {

/// What an entry of a side file demands of one argument. With neither an object nor a set, any
/// object will do.
struct ArgumentPattern {
  std::string_view word;
  std::optional<parser::ObjectId> object;
  const ObjectSet* set = nullptr;
  /// Such as "?r". All arguments under one variable are the same object.
  std::string_view variable;
  /// The word names nothing in the task, so no object will do.
  bool is_unknown = false;
  /// The word was taken as an object, but is also a type of other objects.
  bool is_ambiguous = false;

  [[nodiscard]] bool accepts(parser::ObjectId candidate) const;
};

/// An entry of a side file with its names looked up. It points into the entry's text, and into
/// the PatternReader that made it.
struct StepPattern {
  /// The name of an action, a glob, or "*".
  std::string_view action;
  bool is_action_exact = false;
  /// Those that `action` names. Some domains give several one name.
  std::span<const std::uint32_t> schemas;
  /// By position. Empty if the entry leaves their number open.
  std::vector<ArgumentPattern> arguments;
  /// For an entry that is just an object, a type or a variable: some argument has to fit it.
  std::optional<ArgumentPattern> any_argument;

  /// True if it spells out an action and all its objects.
  [[nodiscard]] bool is_ground() const;
  /// `arguments`, or `any_argument` if it has that.
  [[nodiscard]] std::span<const ArgumentPattern> demands() const;
  /// Sorted, without repeats.
  [[nodiscard]] std::vector<std::string_view> variables() const;
  /// The position at which the variable first stands in `arguments`.
  [[nodiscard]] std::size_t position_of(std::string_view variable) const;
};

/// Gives the words of an entry their meaning in a task. A word that stands alone is an action if
/// it can be; after that, as in brackets, an object and then a type. `object=` or `type=` before a
/// word settles it. A name of the task is never a glob or a variable, whatever its characters.
class PatternReader {
 public:
  explicit PatternReader(const parser::Syntax& syntax);

  /// Takes an entry such as "drive t1 * *".
  [[nodiscard]] StepPattern read(std::string_view call);
  /// True if, going by types and numbers of arguments, the task has an action that matches.
  [[nodiscard]] bool fits_task(const StepPattern& pattern);
  /// Such as " matches no action of the domain; did you mean 'load'?"; empty unless the pattern
  /// names what the task does not have, or can be read in two ways. A type may have no objects. A
  /// suggestion takes time linear in the task's names.
  [[nodiscard]] std::string fault_of(const StepPattern& pattern);

  [[nodiscard]] ObjectSets& sets() { return sets_; }

 private:
  [[nodiscard]] std::span<const std::uint32_t> schemas_of_glob(std::string_view glob);
  [[nodiscard]] ArgumentPattern read_argument(std::string_view word);
  [[nodiscard]] bool fits_parameter(const ArgumentPattern& argument,
                                    const parser::Variable& parameter);
  [[nodiscard]] bool fits_schema(const StepPattern& pattern, const parser::Action& schema);
  [[nodiscard]] std::string suggest_argument(std::string_view word);
  [[nodiscard]] std::string why_no_action(const StepPattern& pattern);
  [[nodiscard]] std::string why_unfit(const StepPattern& pattern);

  const parser::Syntax& syntax_;
  ObjectSets sets_;
  std::unordered_map<std::string_view, std::vector<std::uint32_t>> schemas_by_name_;
  std::map<std::string, std::vector<std::uint32_t>, std::less<>> schemas_by_glob_;
};

}  // namespace loosen::grounding
