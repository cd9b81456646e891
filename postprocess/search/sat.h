#pragma once

#include <memory>
#include <span>
#include <vector>

#include "postprocess/search/incumbent.h"
#include "postprocess/search/tuning.h"

namespace loosen::search {

/// A variable, or its negation by sign.
using Lit = int;

/// CaDiCaL, with constants, cardinality constraints, and an end to `solve` when the search should
/// stop.
class Sat {
 public:
  static constexpr Lit yes = 1;
  static constexpr Lit no = -1;
  static constexpr int unlimited = -1;

  enum class Answer : std::uint8_t { unknown, satisfiable, unsatisfiable };

  /// Simplifying the formula between conflicts pays only in long calls.
  enum class Calls : std::uint8_t { long_ones, many_and_short };

  explicit Sat(const Bounds& bounds, Calls calls = Calls::long_ones);
  Sat(const Sat&) = delete;
  Sat& operator=(const Sat&) = delete;
  ~Sat();

  [[nodiscard]] Lit fresh() { return ++variables_; }
  void add(std::span<const Lit> clause);
  void add(std::initializer_list<Lit> clause) { add(std::span(clause)); }
  void at_most_one(std::vector<Lit> lits);
  /// A totalizer: output k is true if more than k of `lits` are, for k below `limit`.
  [[nodiscard]] std::vector<Lit> count(std::span<const Lit> lits, std::size_t limit);
  [[nodiscard]] bool is_too_large() const { return clauses_ > tuning::sat::most_clauses; }
  /// True if the formula is too large, or the search should stop.
  [[nodiscard]] bool exhausted() const { return is_too_large() || bounds_.should_stop(); }
  [[nodiscard]] std::size_t clauses() const { return clauses_; }

  void prefer(Lit lit);
  /// Keeps a variable from being eliminated, because later clauses will use it.
  void keep(Lit lit);
  /// It gives up after so many conflicts, or after guessing so many values beyond the assumptions.
  [[nodiscard]] Answer solve(int conflicts, std::span<const Lit> assumptions = {},
                             int decisions = unlimited);
  /// True if solving, and freeing after a stop, go to a detached thread; see
  /// `SearchOptions::may_detach_threads`.
  [[nodiscard]] bool works_aside() const;
  /// In the model, until the next change.
  [[nodiscard]] bool is_true(Lit lit) const;
  /// The value that the clauses are already known to give it, if any.
  [[nodiscard]] std::optional<bool> fixed(Lit lit) const;
  /// Whether an assumption is in the core, until the next change.
  [[nodiscard]] bool failed(Lit lit) const;

 private:
  struct Engine;

  /// Solves on another thread, which is left to wind down by itself if the search has to stop.
  int solve_aside();

  const Bounds& bounds_;
  std::shared_ptr<Engine> engine_;
  Lit variables_ = yes;
  std::size_t clauses_ = 0;
};

}  // namespace loosen::search
