#pragma once

#include "postprocess/improve/footprints.h"
#include "postprocess/improve/weighting.h"

namespace loosen::improving {

/// Looks for the few edits that make a plan of a *skeleton*, whose steps need not apply. It is a
/// beam search, as for aligning two texts.
///
/// It goes through the skeleton once. At each place it *takes* the next step, *skips* it, or
/// *inserts* any operator that applies. A node is rated by the distance that it has with the rest
/// of the skeleton, and by its *flaws*: the literals which that rest and the goal need before they
/// make them, and which do not hold. So a lost step pays off where it belongs, however much later
/// it is missed. And since a step that is skipped in one place and inserted in another costs
/// nothing, it also finds another order.
///
/// Regression gives the needed literals, and they are the same for all nodes of a place. A child is
/// therefore rated in time linear in its effects. Numbers are not seen until a step fails.
class Alignment {
 public:
  explicit Alignment(Worker& worker) : worker_(worker) {}

  /// Steps that apply, and that reach the goal if it has found a way. It expands `width` nodes at
  /// each place, and any more that are each the best there so far. The objective must be the
  /// distance.
  [[nodiscard]] Sequence run(const Sequence& skeleton, std::size_t width);

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  /// One link of a list that runs backwards.
  struct Link {
    std::uint32_t earlier = none;
    OperatorId op;
    /// Of an edit: 1 for an insertion, and -1 for a skip.
    int steps = 0;
  };
  struct Node {
    float rating = 0;
    int distance = 0;
    /// Their weights, summed.
    float flaws = 0;
    /// The last links, in `steps_` and in `edits_`.
    std::uint32_t step = none;
    std::uint32_t edit = none;
    /// In `states_`. If there is an insertion, that has yet to be applied.
    std::uint32_t state = 0;
    std::optional<OperatorId> insertion{};

    friend bool operator>(const Node& one, const Node& other) { return one.rating > other.rating; }
  };
  /// What is needed of an atom from the next place on.
  struct Need {
    Atom atom;
    std::optional<bool> value;
  };

  void regress(const Sequence& skeleton);
  [[nodiscard]] Need need_of(Atom atom) const;
  void set(Need need);
  [[nodiscard]] float weight_of(Atom atom) const;
  [[nodiscard]] float flaws_in(StateView state);
  [[nodiscard]] std::optional<float> flaws_after(OperatorId id, const Node& node);
  [[nodiscard]] float rating_of(const Node& node) const;

  /// Moves the best nodes from `open_` to `beam_`.
  void expand_place(std::size_t width);
  /// Leaves its state in `state_`. False if a better node has had that.
  [[nodiscard]] bool arrive_at(Node& node);
  void add_insertions(const Node& node);
  /// Fills `open_` with the children of `beam_` that take or skip the step.
  void pass(OperatorId step);
  /// Counts the node's edits into the surplus, or with -1 out of it.
  void count_edits(const Node& node, int sign);
  [[nodiscard]] Sequence steps_of(const Node& node) const;

  Worker& worker_;
  Footprints footprints_;
  /// Each run draws the weights of flaws anew, so that it falls for other baits than the last.
  float flaw_weight_ = 1;
  Weighting flaw_noise_;
  Weighting noise_;
  /// The atoms that must be true, and those that must be false, laid out as in a state.
  std::array<State, 2> needed_;
  /// What regression has overwritten, and by place from the end, where its entries begin.
  std::vector<Need> trail_;
  std::vector<std::size_t> trail_starts_;
  /// That of the skeleton.
  Distance::Surplus surplus_;

  std::vector<Link> steps_;
  std::vector<Link> edits_;
  std::vector<Node> open_;
  /// Their states are those of the worker's store.
  std::vector<Node> beam_;
  std::vector<State> states_;
  State state_;
  State trial_;
  Sequence applicable_;
};

}  // namespace loosen::improving
