#pragma once

#include <optional>
#include <set>
#include <vector>

#include "parser/syntax.h"

namespace loosen::grounding {

/// Untyped domains say with such a predicate, as in (truck t1), what others say with types.
[[nodiscard]] inline bool is_static_and_unary(const parser::Symbol& symbol) {
  return symbol.arity == 1 && !symbol.changes && symbol.kind == parser::SymbolKind::basic;
}

/// The types and all above them, with the root.
[[nodiscard]] std::set<parser::TypeId> supertypes(const parser::Syntax& syntax,
                                                  std::vector<parser::TypeId> types);

/// Which objects have which type. Works out only the types that it is asked about.
class TypeIndex {
 public:
  explicit TypeIndex(const parser::Syntax& syntax);

  [[nodiscard]] bool is_a(parser::ObjectId object, parser::TypeId type);
  [[nodiscard]] const std::vector<parser::ObjectId>& objects_of(parser::TypeId type);

 private:
  const parser::Syntax& syntax_;
  std::vector<std::vector<parser::TypeId>> children_;
  /// By type: the types at or below it.
  std::vector<std::vector<bool>> below_;
  std::vector<std::optional<std::vector<parser::ObjectId>>> objects_;
};

}  // namespace loosen::grounding
