#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "core/lists.h"
#include "postprocess/search/incumbent.h"

namespace loosen::search {

/// Minimises c·x over the x ≥ 0 with Ax = b, for a few hundred rows, costs that are not negative,
/// and a b that changes a little between calls.
///
/// It is the dual simplex method with steepest-edge pricing and an explicit inverse. A basis stays
/// dual feasible whatever b is, so each call goes on from the last. It computes in floating point
/// and guards against nothing: a caller must check the prices before it concludes anything.
class DualSimplex {
 public:
  struct Entry {
    std::uint32_t index = 0;
    double value = 0;
  };

  /// b starts at 0.
  DualSimplex(std::size_t rows, Lists<Entry> columns, std::vector<double> costs);

  void add_to_target(std::size_t row, double change);
  /// Stops at the optimum, or once the prices pass the cutoff. False if it gives up before, or
  /// the search should stop.
  bool solve(double cutoff, const Bounds& bounds);
  /// Drops the basis, and with it the rounding errors so far.
  void restart();

  /// By row, a y with yA ≤ c. Then y·b is the optimum, or is above the cutoff.
  [[nodiscard]] std::vector<double> prices() const;
  /// About the number of multiplications so far.
  [[nodiscard]] std::size_t effort() const { return effort_; }

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  [[nodiscard]] std::span<double> inverse_column(std::size_t row) {
    return std::span(inverse_).subspan(row * rows_, rows_);
  }
  [[nodiscard]] double objective() const;
  [[nodiscard]] std::uint32_t choose_leaving() const;
  void load_pivot_row(std::uint32_t leaving);
  [[nodiscard]] std::uint32_t choose_entering() const;
  void move_prices(double step);
  void exchange(std::uint32_t leaving, std::uint32_t entering);

  std::size_t rows_;
  Lists<Entry> columns_;
  Lists<Entry> entries_by_row_;
  std::vector<double> costs_;
  std::vector<double> target_;

  /// By place in the basis. A place starts with `none`: an artificial column that must become 0.
  std::vector<std::uint32_t> basis_;
  std::vector<double> values_;
  /// The squared length of each row of the inverse.
  std::vector<double> norms_;
  /// Column after column.
  std::vector<double> inverse_;
  /// By column.
  std::vector<std::uint32_t> place_;
  std::vector<double> reduced_costs_;
  std::vector<double> prices_;

  /// Of the current pivot: the direction in which the prices move, which is a row of the inverse
  /// times `sign_`, and how fast each reduced cost falls along it.
  std::vector<Entry> direction_;
  double sign_ = 1;
  std::vector<double> slopes_;
  /// If there is no solution: how far along the direction the prices pass the cutoff.
  double ray_length_ = 0;
  std::size_t effort_ = 0;
};

}  // namespace loosen::search
