#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

namespace loosen::bounds {

/// Minimises the cost of columns that are never negative, under rows that each have a least value.
/// It is CLP's dual simplex, which goes on from its last basis. Its figures are doubles, and prove
/// nothing by themselves.
class LinearProgram {
 public:
  struct Entry {
    int column = 0;
    int factor = 1;
  };
  using Row = std::vector<Entry>;
  enum class Status : std::uint8_t { optimal, unfinished, failed };

  explicit LinearProgram(const std::vector<double>& costs);

  void add_rows(std::span<const Row> rows);
  void remove_rows(const std::vector<int>& rows);
  /// One for each row.
  void set_least_values(const std::vector<double>& least);
  [[nodiscard]] Status solve(int most_pivots);

  /// Of the last call of `solve`.
  [[nodiscard]] std::size_t pivots() const;
  [[nodiscard]] double value() const;
  [[nodiscard]] std::span<const double> columns() const;
  [[nodiscard]] std::span<const double> row_prices() const;

 private:
  std::unique_ptr<void, void (*)(void*)> model_;
};

}  // namespace loosen::bounds
