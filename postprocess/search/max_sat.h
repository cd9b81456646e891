#pragma once

#include <map>

#include "postprocess/search/sat.h"

namespace loosen::search {

/// Minimises the weight of the true literals from below, by unsatisfiable cores (the OLL
/// algorithm).
///
/// It assumes that every literal with a cost is false. If the solver refutes that, it names a
/// *core*: literals of which every model has at least one. Their least weight is then certain, and
/// moves from them into the lower bound. A model may have more than one, so the count of the core's
/// true literals is encoded, and each count from 2 up gets that weight as a cost. This rewriting
/// leaves the cost of every model as it was, which is why the bound is sound, and why a model under
/// all the assumptions is optimal. Further clauses only remove models, and further costs only make
/// them dearer, so both may be added at any time.
class MaxSat {
 public:
  enum class State : std::uint8_t {
    working,
    model,       ///< The solver holds a model that may cost more than `lower()`.
    optimum,     ///< It holds one that costs exactly `lower()`.
    impossible,  ///< The clauses have no model.
  };

  explicit MaxSat(Sat& sat) : sat_(sat) {}

  void add_cost(Lit lit, std::int64_t weight = 1);
  /// One call to the solver, of bounded effort.
  State advance();
  /// Call it after `State::model`, once the model has been read.
  void relax();
  [[nodiscard]] std::int64_t lower() const { return lower_; }

 private:
  struct Sum {
    std::vector<Lit> inputs;
    std::vector<Lit> outputs;
    std::int64_t weight = 0;
    /// The last output that has been given a cost.
    std::size_t level = 0;
  };

  [[nodiscard]] std::vector<Lit> shrunk(std::vector<Lit> core);
  void pay(const std::vector<Lit>& core);
  void raise(std::size_t index);

  Sat& sat_;
  /// What is left of each literal's weight.
  std::map<Lit, std::int64_t> weights_;
  std::vector<Sum> sums_;
  /// For the last output of each sum.
  std::map<Lit, std::size_t> sum_of_;
  /// Sums to raise at the next model. Waiting keeps the cores disjoint, and so small.
  std::vector<std::size_t> pending_;
  Lit end_of_last_core_ = 0;
  std::int64_t lower_ = 0;
};

}  // namespace loosen::search
