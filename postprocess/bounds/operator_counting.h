#pragma once

#include "postprocess/bounds/linear_program.h"
#include "postprocess/bounds/search_task.h"

namespace loosen::bounds {

/// A lower bound on the cost from any state, as a linear function of its *features*: the basic
/// atoms, and then for each landmark whether it is still open.
struct Potential {
  /// By feature.
  std::vector<std::int64_t> weights;
  std::int64_t constant = 0;
  std::int64_t denominator = 1;

  [[nodiscard]] Cost at(StateView features) const;
};

/// The least whole cost that is not below a fraction, from 0 to `endless`.
[[nodiscard]] inline Cost cost_above(std::int64_t numerator, std::int64_t denominator) {
  return static_cast<Cost>(
      std::clamp<std::int64_t>((numerator + denominator - 1) / denominator, 0, endless));
}

/// A linear program over how often a plan uses each operator (Pommerening et al. 2014).
///
/// It has two kinds of rows, which every plan from a state meets. By the *state equation*, a
/// literal is made at least as often as it is used up, and once more if the goal needs it, less
/// once if it holds already. A *landmark* of the initial state is open until a path takes one of
/// its operators, and then the rest of the plan has to.
///
/// Give each row a price that is not negative, such that no operator costs less than its entries
/// times their rows' prices. By weak duality a plan then costs at least the rows' least values
/// times their prices. Only the least values depend on the state, so one set of prices bounds all
/// states. The solver only suggests prices. They are rounded to whole numbers over one denominator,
/// checked against every operator in whole numbers, and the denominator grows until all pass.
class OperatorCounting {
 public:
  /// `may_go_on` takes work that was done, and says whether to do more.
  using MayGoOn = std::function<bool(std::uint64_t work)>;

  explicit OperatorCounting(const SearchTask& task);

  /// For the initial state. It adds landmarks that the solution misses for as long as they raise
  /// its value, and calls `on_bound` with each bound on the way. Those with slack go again.
  void tighten(const MayGoOn& may_go_on, const std::function<void(Cost)>& on_bound);

  /// The best that it finds for a state with these features. Nothing if that fails the check.
  [[nodiscard]] std::optional<Potential> potential_for(StateView features,
                                                       const MayGoOn& may_go_on);

  [[nodiscard]] std::span<const LinearProgram::Row> landmarks() const {
    return std::span(rows_).subspan(literals_.size());
  }

 private:
  /// Those of the initial state, where all landmarks are open.
  [[nodiscard]] PackedBits initial_features() const;
  void add_state_equation();
  /// Those that LM-cut finds under these costs and that `counts` miss. False if there are none.
  bool add_landmarks(std::vector<Cost> costs, std::span<const double> counts,
                     const MayGoOn& may_go_on);
  void drop_idle_landmarks();
  [[nodiscard]] std::optional<Potential> checked_potential() const;

  const SearchTask& task_;
  LinearProgram program_;
  /// First one for each of `literals_`, then the landmarks.
  std::vector<LinearProgram::Row> rows_;
  std::vector<Literal> literals_;
  std::size_t entries_ = 0;
  bool is_solved_ = false;
};

}  // namespace loosen::bounds
