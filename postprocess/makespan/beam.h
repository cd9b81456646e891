#pragma once

#include <tuple>

#include "postprocess/flow/nodes.h"
#include "postprocess/flow/price_pool.h"
#include "postprocess/makespan/lower_bounds.h"

namespace loosen::sequencing {

/// A breadth-first search through the executions, one slot a layer.
///
/// It drops a node that is a dead end, or that cannot beat the best solution by its worth
/// (flow/flow_bound.h) or by the tail of a step to come. Of the others it keeps only the most
/// promising, up to a *width*. A better execution either stays in the beam, until it or one as
/// short is found, or passes through a node that was left out for lack of room. So at the end of a
/// pass, the least bound of those nodes holds for every execution that beats the best one then.
///
/// Prices that are best for one node are good for the many like it. So a layer asks for those of
/// just a few of its nodes, and rates all the others by them.
///
/// Among nodes with the same bound, a beam would put off the steps that are hard to fit in. So the
/// kinds that a pass was left with become more *urgent*, and the next one runs them sooner.
class Beam {
 public:
  /// `urgency` is by kind, and outlasts the beam.
  Beam(const LowerBounds& bounds, const flow::Kinds& kinds, flow::Projection projection,
       std::vector<double>& urgency, Best& best, search::Random& random);
  Beam(const Beam&) = delete;
  Beam& operator=(const Beam&) = delete;

  /// Begins a pass. Gives the flow bound of the whole plan, which it also publishes.
  Time start(std::size_t width);
  /// Makes the next layer. False at the end of the pass, or if the search should stop.
  bool advance();
  [[nodiscard]] std::size_t effort() const { return effort_ + flow_.effort(); }

 private:
  /// A parent's place in its layer, and the slot that leads from there.
  struct Link {
    std::uint32_t parent = 0;
    std::uint32_t slot = 0;
  };

  struct BeamEntry {
    Link link;
    /// Its numbers in the layer's store and in the projection.
    std::uint32_t facts = 0;
    std::uint32_t state = 0;
    std::int64_t worth = 0;
    /// The urgency of the steps that are done, and a random addition to it.
    double merit = 0;
    double noise = 0;

    /// The least is the most promising.
    [[nodiscard]] auto rank() const {
      return std::tuple(flow::slots_for(worth), -merit - noise, facts);
    }
  };

  struct Layer {
    explicit Layer(std::size_t words) : facts(words, SIZE_MAX) {}

    search::StateStore facts;
    std::vector<BeamEntry> nodes;
  };

  /// The slots that a better solution has left after the current layer.
  [[nodiscard]] std::int64_t slots_left() const;
  /// Valid until the next call.
  const flow::Rest& rest_of(const Layer& layer, const BeamEntry& node);
  void expand(const Layer& parents, std::uint32_t place);
  void keep_best(std::size_t count);
  void compact();
  [[nodiscard]] bool is_dead_end(const BeamEntry& node);
  [[nodiscard]] const BeamEntry& promising_node();
  void learn_prices();
  void offer_path(std::uint32_t place);
  void raise_urgency(const Layer& last);

  const LowerBounds& bounds_;
  const flow::Kinds& kinds_;
  flow::Projection projection_;
  std::vector<double>& urgency_;
  Best& best_;
  search::Random& random_;
  flow::FlowBound flow_;
  flow::PricePool pool_;

  flow::Facts initial_;
  Layer layer_;
  /// For each layer after the first, by place.
  std::vector<std::vector<Link>> links_;
  std::size_t width_ = 0;
  /// The least bound, in slots, of a node that was left out for lack of room.
  std::int64_t least_left_out_ = 0;
  flow::Rest rest_;
  /// Of all but the flow bound, and what that may use up to. The two get equal shares.
  std::size_t effort_ = 0;
  std::size_t flow_allowance_ = 0;
};

}  // namespace loosen::sequencing
