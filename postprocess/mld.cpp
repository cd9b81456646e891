// Only an arc of the transitive reduction can go, and taking out just that pair leaves the relation
// transitive. Fewer orderings never make an invalid plan valid, so a pair that had to stay once has
// to stay for good. One pass is therefore enough, if it meets each pair after all the pairs between
// its ends.
#include "postprocess/mld.h"

#include "core/bits.h"
#include "core/uses.h"
#include "postprocess/kk.h"
#include "postprocess/search/tuning.h"

namespace loosen {
namespace {

/// An order from which pairs can be taken, over the positions of a linearisation.
class ShrinkingOrder {
 public:
  ShrinkingOrder(const Order& order, const std::vector<StepId>& sequence)
      : sequence_(sequence),
        position_(positions_in(sequence)),
        earlier_(empty_matrix(sequence.size())) {
    for (const StepId step : sequence) {
      for (const StepId before : order.predecessors(step)) {
        Bits& ancestors = earlier_[position_[step]];
        ancestors |= earlier_[position_[before]];
        ancestors.set(position_[before]);
      }
    }
  }

  [[nodiscard]] bool before(StepId one, StepId other) const {
    return earlier_[position_[other]][position_[one]];
  }
  [[nodiscard]] std::size_t position(StepId step) const { return position_[step]; }

  /// Takes out each pair for which `may_go`, called with the pair already out, agrees. Returns the
  /// arcs that stay.
  template <class MayGo>
  std::optional<std::vector<Arc>> shrink(const MayGo& may_go, const std::function<bool()>& stop) {
    std::vector<Arc> kept;
    Bits implied(sequence_.size());
    for (std::size_t after = 0; after < sequence_.size(); ++after) {
      if (stop && stop()) return std::nullopt;
      implied.clear();
      Bits(earlier_[after]).for_each_falling(implied, [&](std::size_t before) {
        earlier_[after].reset(before);
        if (may_go(sequence_[before], sequence_[after])) return;
        earlier_[after].set(before);
        implied |= earlier_[before];
        kept.push_back({sequence_[before], sequence_[after]});
      });
    }
    return kept;
  }

  [[nodiscard]] Order to_order() const {
    std::vector<Arc> arcs;
    for (std::size_t after = 0; after < sequence_.size(); ++after) {
      Bits implied(sequence_.size());
      earlier_[after].for_each_falling(implied, [&](std::size_t before) {
        implied |= earlier_[before];
        arcs.push_back({sequence_[before], sequence_[after]});
      });
    }
    return {sequence_.size(), arcs};
  }

 private:
  const std::vector<StepId>& sequence_;
  std::vector<std::uint32_t> position_;
  BitMatrix earlier_;
};

/// The part of the modal truth criterion that one pair can be in: threat and knight, knight and
/// consumer, or consumer and threat.
class PairTest {
 public:
  PairTest(const Task& task, const ShrinkingOrder& order, const std::vector<StepId>& sequence)
      : task_(task),
        order_(order),
        uses_(uses_by_literal(task, sequence)),
        is_goal_(goal_flags(task)) {}

  bool operator()(StepId one, StepId other) const {
    const Step& first = task_.steps[one];
    const Step& second = task_.steps[other];
    bool valid = true;
    for_each_shared(first.consumes, second.threatens, [&](Literal) { valid = false; });
    for_each_shared(first.produces, second.consumes,
                    [&](Literal literal) { valid = valid && is_supported(literal, other); });
    for_each_shared(first.threatens, second.produces,
                    [&](Literal literal) { valid = valid && is_repaired(literal, one); });
    return valid;
  }

 private:
  [[nodiscard]] std::size_t index_of(std::span<const Use> uses, StepId step) const {
    return std::partition_point(
               uses.begin(), uses.end(),
               [&](Use use) { return order_.position(use.step) < order_.position(step); }) -
           uses.begin();
  }

  [[nodiscard]] bool is_supported(Literal literal, StepId consumer) const {
    const std::span<const Use> uses = uses_[literal].first(index_of(uses_[literal], consumer));
    std::vector<StepId> knights;
    for (auto use = uses.rbegin(); use != uses.rend(); ++use) {
      if (use->produces && order_.before(use->step, consumer)) knights.push_back(use->step);
      if (use->threatens && std::none_of(knights.begin(), knights.end(),
                                         [&](StepId s) { return order_.before(use->step, s); }))
        return false;
    }
    return task_.initial[literal] || !knights.empty();
  }

  [[nodiscard]] bool is_repaired(Literal literal, StepId threat) const {
    std::vector<StepId> knights;
    for (const Use& use : uses_[literal].subspan(index_of(uses_[literal], threat) + 1)) {
      if (use.consumes && std::none_of(knights.begin(), knights.end(),
                                       [&](StepId s) { return order_.before(s, use.step); }))
        return false;
      if (use.produces && order_.before(threat, use.step)) knights.push_back(use.step);
    }
    return !is_goal_[literal] || !knights.empty();
  }

  const Task& task_;
  const ShrinkingOrder& order_;
  Lists<Use> uses_;
  std::vector<bool> is_goal_;
};

void check_size(const Order& order) {
  if (order.size() > mld_max_steps)
    throw LimitExceeded("the plan is past MLD's limit of 50,000 steps; KK has none");
}

}  // namespace

Order minimal_order(const Task& task, const Order& order, const std::vector<StepId>& sequence,
                    const std::function<bool()>& stop) {
  check_size(order);
  ShrinkingOrder shrinking(order, sequence);
  const auto kept = shrinking.shrink(PairTest(task, shrinking, sequence), stop);
  return kept ? Order(order.size(), *kept) : order;
}

Order minimal_order_if_quick(const Task& task, const Order& order, const SearchOptions& options) {
  const bool may_stop = task.size() > tuning::orderings_search::most_steps_for_sure_mld;
  const auto stop = [&] { return may_stop && options.expired(); };
  if (task.size() > mld_max_steps || stop()) return order;
  return minimal_order(task, order, order.linearisation(), stop);
}

ParallelPlan deorder_mld(const ParallelPlan& plan) {
  const Order start = deorder_kk(plan).order;
  return plan.with(minimal_order(*plan.task, start, start.linearisation()));
}

Order deorder_mld(const Order& order, const std::function<bool(const Order&)>& is_valid) {
  check_size(order);
  ShrinkingOrder shrinking(order, order.linearisation());
  return {order.size(),
          *shrinking.shrink([&](StepId, StepId) { return is_valid(shrinking.to_order()); }, {})};
}

}  // namespace loosen
