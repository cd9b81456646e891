#include "postprocess/bounds/linear_program.h"

// With the C interface, no type of the C++ library crosses to a shared CLP.
#include <coin/Clp_C_Interface.h>

namespace loosen::bounds {

LinearProgram::LinearProgram(const std::vector<double>& costs)
    : model_(Clp_newModel(), Clp_deleteModel) {
  Clp_setLogLevel(model_.get(), 0);
  // All factors are 1 or -1.
  Clp_scaling(model_.get(), 0);
  // Nearly every basis is degenerate.
  constexpr int always_perturb = 50;
  Clp_setPerturbation(model_.get(), always_perturb);
  const std::vector<CoinBigIndex> starts(costs.size() + 1);
  Clp_loadProblem(model_.get(), static_cast<int>(costs.size()), 0, starts.data(), nullptr, nullptr,
                  nullptr, nullptr, costs.data(), nullptr, nullptr);
}

void LinearProgram::add_rows(std::span<const Row> rows) {
  std::vector<CoinBigIndex> starts{0};
  std::vector<int> columns;
  std::vector<double> factors;
  for (const Row& row : rows) {
    for (const Entry entry : row) {
      columns.push_back(entry.column);
      factors.push_back(entry.factor);
    }
    starts.push_back(static_cast<CoinBigIndex>(columns.size()));
  }
  Clp_addRows(model_.get(), static_cast<int>(rows.size()), nullptr, nullptr, starts.data(),
              columns.data(), factors.data());
}

void LinearProgram::remove_rows(const std::vector<int>& rows) {
  Clp_deleteRows(model_.get(), static_cast<int>(rows.size()), rows.data());
}

void LinearProgram::set_least_values(const std::vector<double>& least) {
  Clp_chgRowLower(model_.get(), least.data());
}

LinearProgram::Status LinearProgram::solve(int most_pivots) {
  Clp_setMaximumIterations(model_.get(), most_pivots);
  Clp_dual(model_.get(), 0);
  if (Clp_isProvenOptimal(model_.get()) != 0) return Status::optimal;
  return Clp_isIterationLimitReached(model_.get()) != 0 ? Status::unfinished : Status::failed;
}

std::size_t LinearProgram::pivots() const {
  return Clp_numberIterations(model_.get());
}

double LinearProgram::value() const {
  return Clp_getObjValue(model_.get());
}

std::span<const double> LinearProgram::columns() const {
  return {Clp_getColSolution(model_.get()), static_cast<std::size_t>(Clp_getNumCols(model_.get()))};
}

std::span<const double> LinearProgram::row_prices() const {
  return {Clp_getRowPrice(model_.get()), static_cast<std::size_t>(Clp_getNumRows(model_.get()))};
}

}  // namespace loosen::bounds
