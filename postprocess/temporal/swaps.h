#pragma once

#include "postprocess/temporal/interactions.h"

namespace loosen::temporal {

/// Decides which pairs of steps may be freed, and remembers those that are; see mld.h.
///
/// The aim is that every point does what it did in the run. So each fact that it reads must have
/// the value that it had there, which makes that literal a *need*; `over all` literals and what the
/// goal mentions are needs too. A need holds in every schedule if it holds initially or a producer
/// is ordered before it, and each threat is ordered after it or has a white knight: a producer that
/// is ordered between the two. This is the modal truth criterion, with one gain. If the two steps
/// are kept apart and the threat comes first, its whole step does. So the end of that step, or the
/// start of the one in need, is a knight without any ordering. That is how a lock is free.
///
/// A fluent must be a counter. Freed steps overlap in no schedule, and all others that interact
/// keep their order, so a point's level differs from the run's by the net changes of some steps
/// that were freed from its own. The least and the greatest such sum must keep its limit; a point
/// that makes any other use of the level allows no difference at all.
class Swaps {
 public:
  Swaps(const Instance& instance, const Interactions& interactions);

  /// Frees the pair if that keeps every schedule valid. In the run, `first` ends before `second`
  /// starts, and the two interact over `atoms`.
  bool try_to_free(StepId first, StepId second, std::span<const Atom> atoms);

 private:
  struct Need {
    /// The same but for `over all`. Empty for the goal.
    std::optional<Point> from;
    std::optional<Point> until;
  };
  /// All by time.
  struct LiteralUses {
    std::vector<Need> needs;
    std::vector<Point> producers;
    std::vector<Point> threats;
    /// The needs again, by their step.
    std::multimap<StepId, Need> needs_of;
  };
  /// How far a point's level may yet fall and rise.
  struct Leeway {
    Level down = 0;
    Level up = 0;
  };
  struct CounterUses {
    std::map<StepId, Level> net_changes;
    std::map<Point, Leeway> readers;
  };

  void find_literal_uses();
  void drop_mended_threats(Literal literal);
  void find_counter_uses(const Counter& counter);

  [[nodiscard]] bool are_freed(Point one, Point other) const;
  [[nodiscard]] bool is_ordered(Point before, Point after) const;
  [[nodiscard]] bool is_established(Literal literal, const Need& need) const;
  [[nodiscard]] bool is_safe_from(Literal literal, const Need& need, Point threat) const;
  [[nodiscard]] bool holds(Literal literal, StepId first, StepId second) const;
  /// Adds to `shifts` what the swap may do to the levels that the two steps read.
  [[nodiscard]] bool find_shifts(Atom fluent, StepId first, StepId second,
                                 std::vector<std::pair<Level*, Level>>& shifts);
  void set_freed(StepId one, StepId other, bool is_freed);

  const Instance& instance_;
  const Interactions& interactions_;
  std::vector<LiteralUses> literals_;
  std::map<Atom, CounterUses> counters_;
  /// By step; symmetric.
  BitMatrix freed_;
};

}  // namespace loosen::temporal
