#include "postprocess/improve/shortcuts.h"

#include "postprocess/improve/tuning.h"

namespace loosen::improving {
namespace {

/// Steps and *stops*, the states before and after them, are counted from the window's beginning.
class NeighbourhoodGraph {
 public:
  NeighbourhoodGraph(const Window& window, const ObjectFilter& filter, Worker& worker)
      : window_(window),
        filter_(filter),
        worker_(worker),
        step_price_(tuning::improve::step_weight * worker.evaluator.mean_price()),
        shortcuts_(window.inside().size() + 1) {
    add_stops();
    find_needs();
  }

  void grow(std::uint64_t most_work) {
    last_work_ = worker_.simulator.work + most_work;
    while (!is_spent() && !worker_.is_time_up()) {
      while (lowest_ < layers_.size() && heads_[lowest_] == layers_[lowest_].size()) ++lowest_;
      if (lowest_ == layers_.size()) return;
      expand(layers_[lowest_][heads_[lowest_]++]);
    }
  }

  /// The shortcuts that gain most together without overlapping.
  [[nodiscard]] std::optional<Sequence> best_plan() const {
    std::vector<double> gains(shortcuts_.size());
    for (std::size_t stop = 1; stop < gains.size(); ++stop) {
      gains[stop] = gains[stop - 1];
      const Shortcut& shortcut = shortcuts_[stop];
      if (shortcut.gain > 0)
        gains[stop] = std::max(gains[stop], gains[shortcut.from] + shortcut.gain);
    }
    if (gains.back() == 0) return std::nullopt;
    Sequence plan(window_.after().rbegin(), window_.after().rend());
    for (std::size_t stop = gains.size() - 1; stop > 0;) {
      if (gains[stop] == gains[stop - 1]) {
        plan.push_back(window_.inside()[--stop]);
      } else {
        plan.insert(plan.end(), shortcuts_[stop].steps.begin(), shortcuts_[stop].steps.end());
        stop = shortcuts_[stop].from;
      }
    }
    plan.insert(plan.end(), window_.before().rbegin(), window_.before().rend());
    std::ranges::reverse(plan);
    return plan;
  }

 private:
  static constexpr std::uint32_t none = UINT32_MAX;

  struct Vertex {
    /// Of the cheapest path known from the window's beginning.
    double price = 0;
    /// `none` at a stop that is best reached by the plan itself.
    std::uint32_t parent = none;
    OperatorId op;
    std::uint32_t stop = 0;
    /// Its distance from the plan.
    std::uint32_t layer = 0;
    bool is_queued = false;
  };

  struct Shortcut {
    double gain = 0;
    std::size_t from = 0;
    /// Last first.
    Sequence steps;
  };

  /// A word of a state, and the bits of it that must be set or clear.
  struct Need {
    std::uint32_t word = 0;
    Word mask = 0;
    Word bits = 0;
  };

  [[nodiscard]] bool is_spent() const {
    return worker_.simulator.work >= last_work_ || worker_.store.is_full();
  }

  [[nodiscard]] double last_price() const {
    const Outcome& outcome = worker_.simulator.outcome();
    return worker_.scorer.price(outcome.duration, outcome.cost) + step_price_;
  }

  void add_stops() {
    worker_.store.clear();
    State state = worker_.simulator.after(window_.before());
    prices_.push_back(0);
    for (std::uint32_t stop = 0;; ++stop) {
      if (worker_.store.insert(state).second) {
        nodes_.push_back({.price = prices_.back(), .stop = stop});
        enqueue(nodes_.size() - 1);
      }
      if (stop == window_.inside().size()) return;
      worker_.simulator.apply(window_.inside()[stop], state);
      prices_.push_back(prices_.back() + last_price());
    }
  }

  void find_needs() {
    Regression regression(window_.plan, worker_);
    needs_.resize(prices_.size());
    for (std::size_t stop = prices_.size(); stop-- > 0;) {
      regression.back_to(window_.begin + stop);
      for (std::uint32_t word = 0; word < regression.true_atoms().size(); ++word) {
        const Word bits = regression.true_atoms()[word];
        const Word mask = bits | regression.false_atoms()[word];
        if (mask != 0) needs_[stop].push_back({word, mask, bits});
      }
      worker_.simulator.work += regression.true_atoms().size();
    }
  }

  void enqueue(std::uint32_t node) {
    if (std::exchange(nodes_[node].is_queued, true)) return;
    const std::size_t layer = nodes_[node].layer;
    layers_.resize(std::max(layers_.size(), layer + 1));
    heads_.resize(layers_.size());
    layers_[layer].push_back(node);
    lowest_ = std::min(lowest_, layer);
  }

  void expand(std::uint32_t node) {
    nodes_[node].is_queued = false;
    state_.assign(worker_.store[node].begin(), worker_.store[node].end());
    worker_.simulator.work +=
        state_.size() + worker_.successors.applicable(state_, applicable_) / 2;
    for (const OperatorId op : applicable_) {
      if (!filter_.allows(op)) continue;
      if (is_spent()) return;
      next_ = state_;
      if (!worker_.simulator.apply(op, next_)) continue;
      const double price = nodes_[node].price + last_price();
      if (price >= prices_.back()) continue;
      worker_.simulator.work += 4 + next_.size() / 2;
      const auto [index, is_new] = worker_.store.insert(next_);
      if (is_new) nodes_.push_back({.price = HUGE_VAL, .layer = nodes_[node].layer + 1});
      if (!is_saving(price, nodes_[index].price)) continue;
      nodes_[index].price = price;
      nodes_[index].parent = node;
      nodes_[index].op = op;
      enqueue(index);
      look_for_shortcuts(index);
    }
  }

  [[nodiscard]] bool is_saving(double price, double old) const {
    return price + step_price_ / 2 < old;
  }

  /// For the node of `next_`. A need that fails moves to the front, where it will fail again.
  void look_for_shortcuts(std::uint32_t node) {
    const double price = nodes_[node].price;
    std::size_t stop = prices_.size() - 1;
    for (; stop > 0 && is_saving(price, prices_[stop]); --stop) {
      std::vector<Need>& needs = needs_[stop];
      const auto unmet = std::ranges::find_if(
          needs, [&](const Need& need) { return (next_[need.word] & need.mask) != need.bits; });
      if (unmet == needs.end()) {
        if (is_saving(price + shortcuts_[stop].gain, prices_[stop])) note_shortcut(node, stop);
        break;
      }
      if (unmet != needs.begin()) std::iter_swap(unmet, unmet - 1);
    }
    worker_.simulator.work += (prices_.size() - stop) / 4;
  }

  void note_shortcut(std::uint32_t node, std::size_t stop) {
    Shortcut shortcut{prices_[stop] - nodes_[node].price};
    for (; nodes_[node].parent != none; node = nodes_[node].parent)
      shortcut.steps.push_back(nodes_[node].op);
    shortcut.from = nodes_[node].stop;
    if (shortcut.from < stop) shortcuts_[stop] = std::move(shortcut);
  }

  const Window& window_;
  const ObjectFilter& filter_;
  Worker& worker_;
  double step_price_;
  std::uint64_t last_work_ = 0;
  /// By stop.
  std::vector<double> prices_;
  std::vector<std::vector<Need>> needs_;
  std::vector<Shortcut> shortcuts_;
  /// By state.
  std::vector<Vertex> nodes_;
  /// A queue for each layer, with the number of nodes that have left it.
  std::vector<std::vector<std::uint32_t>> layers_;
  std::vector<std::size_t> heads_;
  std::size_t lowest_ = 0;
  State state_;
  State next_;
  std::vector<OperatorId> applicable_;
};

}  // namespace

std::optional<Sequence> with_shortcuts(const Window& window, const ObjectFilter& filter,
                                       std::uint64_t most_work, Worker& worker) {
  NeighbourhoodGraph graph(window, filter, worker);
  graph.grow(most_work);
  return graph.best_plan();
}

}  // namespace loosen::improving
