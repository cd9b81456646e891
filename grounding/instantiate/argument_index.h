#pragma once

#include <array>
#include <map>

#include "core/lists.h"
#include "grounding/instantiate/tuple_table.h"

namespace loosen::grounding {

/// Finds the tuples of a table by their symbol and one argument. A symbol is indexed when first
/// asked for; the table must not change after that.
class ArgumentIndex {
 public:
  /// In a pattern, an argument of this value or more matches anything.
  static constexpr std::uint32_t open = 1U << 31U;

  explicit ArgumentIndex(const TupleTable& table) : table_(table) {}

  /// The fewest tuples that share the pattern's symbol and one of its arguments; every match is
  /// among them.
  [[nodiscard]] std::span<const std::uint32_t> narrow(Tuple pattern);

 private:
  /// The symbol's tuples, sorted by one position.
  const std::vector<std::uint32_t>& sorted_by(std::uint32_t symbol, std::uint32_t position);

  const TupleTable& table_;
  std::map<std::array<std::uint32_t, 2>, std::vector<std::uint32_t>> sorted_;
};

}  // namespace loosen::grounding
