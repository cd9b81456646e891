#pragma once

#include <map>

#include "grounding/compile/fluent_view.h"
#include "grounding/compile/witness.h"

namespace loosen::grounding {

/// What a run did to the fluents.
struct NumericRun {
  const GroundPlan& plan;
  /// The run is a linearisation of it.
  const Order& order;
  /// By step.
  std::vector<std::uint32_t> positions;
  /// For the fluents that it changed.
  std::map<Atom, FluentHistory> histories;
};

/// The changing fluents of the comparisons, sorted.
[[nodiscard]] std::vector<Atom> compared_fluents(const GroundPlan& plan,
                                                 std::span<const Comparison> comparisons);

/// The comparisons of one step or of the goal, with a view of each of their fluents. It frees
/// updates only while the comparisons keep their values over the ranges of the views.
class NumericReader {
 public:
  /// An update, by its view and its index in the history.
  struct Rival {
    std::size_t view = 0;
    std::size_t index = 0;
  };
  struct View {
    Atom fluent;
    FluentView view;
  };

  NumericReader(const NumericRun& run, std::optional<StepId> step,
                std::span<const Comparison> comparisons);

  [[nodiscard]] const std::vector<View>& views() const { return views_; }
  /// Fluents with too many updates to look at, and their values. They have no views, and the caller
  /// has to keep the reader's place among all their updates.
  [[nodiscard]] const std::map<Atom, Number>& exact_reads() const { return exact_reads_; }
  [[nodiscard]] std::vector<Rival> rivals() const;
  [[nodiscard]] const FluentHistory::Update& update_of(Rival rival) const {
    return views_[rival.view].view.history().updates()[rival.index];
  }

  /// True if the order has the arcs that keep the turn of this rival or anchor.
  [[nodiscard]] bool is_in_turn(Rival rival, const Order& order) const;
  /// Frees them all if the comparisons then keep their values, and otherwise none.
  bool try_to_free(std::span<const Rival> freed);
  /// The same for one, and quick if one like it has been refused.
  bool try_to_free(Rival rival);

 private:
  [[nodiscard]] bool holds() const;
  void choose_anchor(std::size_t view);
  /// True if the comparisons hold with the view so anchored, once the rivals are freed that the
  /// run's order leaves open, and the first `shed` too. It leaves the view with none of them freed.
  bool try_anchor(std::size_t view, std::size_t anchored, std::size_t shed);

  const NumericRun& run_;
  std::optional<StepId> step_;
  std::uint32_t position_;
  std::span<const Comparison> comparisons_;
  std::vector<View> views_;
  std::vector<View> undo_;
  std::map<Atom, Number> exact_reads_;
  /// Ranges only grow, so what was too much once is too much for good.
  std::vector<Rival> refused_;
};

}  // namespace loosen::grounding
