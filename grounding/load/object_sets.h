#pragma once

#include <map>

#include "grounding/instantiate/type_index.h"

namespace loosen::grounding {

[[nodiscard]] inline bool has_wildcard(std::string_view word) {
  return word.find('*') != std::string_view::npos;
}

/// Each `*` of `glob` stands for any run of characters, or for none.
[[nodiscard]] bool fits_glob(std::string_view name, std::string_view glob);

/// The objects of a type, or those whose names fit a glob.
struct ObjectSet {
  /// Sorted.
  std::vector<parser::ObjectId> objects;
  /// Empty for a type.
  std::string glob;
  /// None for a glob, and for a predicate that serves as a type.
  std::optional<parser::TypeId> declared_type;
};

/// The sets of objects that a word of a side file can name. Each is worked out once, and lives as
/// long as this does.
class ObjectSets {
 public:
  explicit ObjectSets(const parser::Syntax& syntax) : syntax_(syntax), types_(syntax) {}

  /// Subtypes included; null if there is no such type. For untyped objects, a static predicate of
  /// one argument, such as (truck t1), serves as a type.
  [[nodiscard]] const ObjectSet* of_type(std::string_view name);
  [[nodiscard]] const ObjectSet& of_glob(std::string_view glob);
  /// Every name that `of_type` knows.
  [[nodiscard]] std::vector<std::string_view> type_names();

  /// True if `outer` has all that `inner` has. Two declared types or two globs are compared by
  /// their definitions, so that `vehicle` is wider than `truck` even in a task with only trucks.
  [[nodiscard]] bool is_within(const ObjectSet& inner, const ObjectSet& outer);
  [[nodiscard]] bool is_a(parser::ObjectId object, parser::TypeId type) {
    return types_.is_a(object, type);
  }

 private:
  /// The untyped objects of which the predicate holds; null if it does not serve as a type.
  [[nodiscard]] const std::vector<parser::ObjectId>* members_of_predicate(std::string_view name);
  void find_predicate_members();

  const parser::Syntax& syntax_;
  TypeIndex types_;
  std::map<std::string, ObjectSet, std::less<>> by_type_;
  std::map<std::string, ObjectSet, std::less<>> by_glob_;
  /// By symbol; empty until it is needed.
  std::vector<std::vector<parser::ObjectId>> predicate_members_;
  std::map<std::pair<const ObjectSet*, const ObjectSet*>, bool> inclusions_;
};

}  // namespace loosen::grounding
