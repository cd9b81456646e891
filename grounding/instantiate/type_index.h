#pragma once

#include <optional>
#include <vector>

#include "parser/syntax.h"

namespace loosen::grounding {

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
