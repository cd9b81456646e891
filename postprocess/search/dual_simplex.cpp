#include "postprocess/search/dual_simplex.h"

#include <cmath>
#include <limits>

#include "postprocess/search/tuning.h"

namespace loosen::search {
namespace {

using Entry = DualSimplex::Entry;

Lists<Entry> transposed(const Lists<Entry>& columns, std::size_t rows) {
  const auto list_entries = [&](const auto& emit) {
    for (std::uint32_t column = 0; column < columns.size(); ++column) {
      for (const Entry entry : columns[column]) emit(entry.index, Entry{column, entry.value});
    }
  };
  return {rows, list_entries};
}

void add_multiple(std::span<double> sum, double factor, std::span<const double> term) {
  for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += factor * term[i];
}

}  // namespace

DualSimplex::DualSimplex(std::size_t rows, Lists<Entry> columns, std::vector<double> costs)
    : rows_(rows),
      columns_(std::move(columns)),
      entries_by_row_(transposed(columns_, rows)),
      costs_(std::move(costs)),
      target_(rows) {
  restart();
}

void DualSimplex::restart() {
  basis_.assign(rows_, none);
  values_ = target_;
  norms_.assign(rows_, 1);
  inverse_.assign(rows_ * rows_, 0);
  for (std::size_t row = 0; row < rows_; ++row) inverse_column(row)[row] = 1;
  place_.assign(columns_.size(), none);
  reduced_costs_ = costs_;
  prices_.assign(rows_, 0);
}

void DualSimplex::add_to_target(std::size_t row, double change) {
  target_[row] += change;
  add_multiple(values_, change, inverse_column(row));
  effort_ += rows_;
}

std::vector<double> DualSimplex::prices() const {
  std::vector<double> prices = prices_;
  for (const Entry rate : direction_) prices[rate.index] += ray_length_ * rate.value;
  return prices;
}

double DualSimplex::objective() const {
  return std::inner_product(prices_.begin(), prices_.end(), target_.begin(), 0.0);
}

std::uint32_t DualSimplex::choose_leaving() const {
  std::uint32_t leaving = none;
  double steepest = 0;
  for (std::uint32_t place = 0; place < rows_; ++place) {
    const double excess = basis_[place] == none ? std::abs(values_[place]) : -values_[place];
    if (excess < tuning::simplex::least_violation) continue;
    if (excess * excess <= steepest * norms_[place]) continue;
    steepest = excess * excess / norms_[place];
    leaving = place;
  }
  return leaving;
}

void DualSimplex::load_pivot_row(std::uint32_t leaving) {
  sign_ = values_[leaving] > 0 ? 1 : -1;
  direction_.clear();
  slopes_.assign(columns_.size(), 0);
  for (std::uint32_t row = 0; row < rows_; ++row) {
    double& entry = inverse_column(row)[leaving];
    if (std::abs(entry) < tuning::simplex::zero) {
      entry = 0;
      continue;
    }
    const double rate = sign_ * entry;
    direction_.push_back({row, rate});
    for (const Entry other : entries_by_row_[row]) slopes_[other.index] += rate * other.value;
    effort_ += entries_by_row_[row].size();
  }
  effort_ += 3 * (rows_ + columns_.size());
}

/// Harris's ratio test: of the columns that nearly bind first, the one with the largest pivot.
std::uint32_t DualSimplex::choose_entering() const {
  namespace tuned = tuning::simplex;
  std::vector<std::uint32_t> binding;
  double longest_step = std::numeric_limits<double>::max();
  for (std::uint32_t column = 0; column < columns_.size(); ++column) {
    const double slope = slopes_[column];
    if (slope < tuned::least_pivot || reduced_costs_[column] > longest_step * slope) continue;
    if (place_[column] != none) continue;
    binding.push_back(column);
    const double room = std::max(0.0, reduced_costs_[column]) + tuned::zero;
    longest_step = std::min(longest_step, room / slope);
  }
  std::uint32_t entering = none;
  for (const std::uint32_t column : binding) {
    if (reduced_costs_[column] > longest_step * slopes_[column]) continue;
    if (entering == none || slopes_[column] > slopes_[entering]) entering = column;
  }
  return entering;
}

void DualSimplex::move_prices(double step) {
  for (const Entry rate : direction_) prices_[rate.index] += step * rate.value;
  add_multiple(reduced_costs_, -step, slopes_);
}

void DualSimplex::exchange(std::uint32_t leaving, std::uint32_t entering) {
  // The entering column in terms of the basis, over its pivot.
  std::vector<double> ratios(rows_);
  const double pivot = sign_ * slopes_[entering];
  for (const Entry entry : columns_[entering])
    add_multiple(ratios, entry.value / pivot, inverse_column(entry.index));
  ratios[leaving] = 1 - 1 / pivot;
  std::vector<Entry> changed;
  for (std::uint32_t place = 0; place < rows_; ++place) {
    if (std::abs(ratios[place]) >= tuning::simplex::zero) changed.push_back({place, ratios[place]});
  }

  // Each row of the inverse loses its ratio times the leaving row.
  for (const Entry rate : direction_) {
    const std::span<double> column = inverse_column(rate.index);
    const double factor = sign_ * rate.value;
    for (const Entry ratio : changed) {
      const double before = column[ratio.index];
      const double after = before - factor * ratio.value;
      column[ratio.index] = after;
      norms_[ratio.index] += after * after - before * before;
    }
  }
  const double left = values_[leaving];
  for (const Entry ratio : changed) {
    values_[ratio.index] -= left * ratio.value;
    norms_[ratio.index] = std::max(norms_[ratio.index], tuning::simplex::least_pivot);
  }
  effort_ += 2 * direction_.size() * changed.size();

  if (basis_[leaving] != none) place_[basis_[leaving]] = none;
  basis_[leaving] = entering;
  place_[entering] = leaving;
}

bool DualSimplex::solve(double cutoff, const Bounds& bounds) {
  ray_length_ = 0;
  for (std::size_t pivots = 0; pivots < tuning::simplex::most_pivots_a_row * rows_; ++pivots) {
    const double shortfall = cutoff - objective();
    if (shortfall < 0) return true;
    const std::uint32_t leaving = choose_leaving();
    if (leaving == none) return true;
    if (bounds.should_stop()) return false;
    load_pivot_row(leaving);
    const std::uint32_t entering = choose_entering();
    if (entering == none) {
      // Nothing stops the prices in this direction, so there is no solution.
      ray_length_ = (shortfall + tuning::simplex::ray_margin) / std::abs(values_[leaving]);
      return true;
    }
    move_prices(std::max(0.0, reduced_costs_[entering]) / slopes_[entering]);
    exchange(leaving, entering);
  }
  return false;
}

}  // namespace loosen::search
