#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/ancestor_set.h"
#include "core/errors.h"
#include "core/ids.h"
#include "core/lists.h"

namespace loosen {

struct Arc {
  StepId before;
  StepId after;
  friend bool operator==(const Arc& a, const Arc& b) {
    return a.before == b.before && a.after == b.after;
  }
  friend bool operator<(const Arc& a, const Arc& b) {
    return a.before != b.before ? a.before < b.before : a.after < b.after;
  }
};

/// The arcs are no partial order. Each step of `cycle` precedes the next, and the last precedes the
/// first.
struct CyclicOrder : InvalidPlan {
  explicit CyclicOrder(std::vector<StepId> steps)
      : InvalidPlan("the orderings form a cycle"), cycle(std::move(steps)) {}
  std::vector<StepId> cycle;
};

/// A strict partial order on steps, with its transitive closure and reduction. Immutable, and cheap
/// to copy. Building one is near-linear on the orders that plans have, and takes arcs * steps / 64
/// at worst.
class Order {
 public:
  Order() : Order(0, {}) {}
  /// Throws CyclicOrder.
  Order(std::size_t size, const std::vector<Arc>& arcs);
  [[nodiscard]] static Order total(std::span<const StepId> sequence);
  /// Step 0, then step 1, and so on.
  [[nodiscard]] static Order total(std::size_t size) { return total(first_ids<StepId>(size)); }

  [[nodiscard]] std::size_t size() const { return data_->rank.size(); }
  [[nodiscard]] bool before(StepId one, StepId other) const {
    return data_->rank[one] < data_->rank[other] &&
           data_->ancestors[data_->rank[other]].contains(data_->rank[one]);
  }
  [[nodiscard]] bool unordered(StepId one, StepId other) const {
    return !before(one, other) && !before(other, one);
  }
  /// The size of the transitive closure.
  [[nodiscard]] std::uint64_t ordered_pairs() const { return data_->ordered_pairs; }
  /// Of those, the pairs that lead from one of `firsts` to one of `seconds`. Both are by step.
  [[nodiscard]] std::uint64_t ordered_pairs(const std::vector<bool>& firsts,
                                            const std::vector<bool>& seconds) const;
  [[nodiscard]] bool is_total() const { return ordered_pairs() == pair_count(size()); }
  [[nodiscard]] bool contains(const Order& other) const;

  /// The transitive reduction, sorted.
  [[nodiscard]] const std::vector<Arc>& arcs() const { return data_->arcs; }
  [[nodiscard]] std::span<const StepId> predecessors(StepId step) const {
    return data_->predecessors[step];
  }
  [[nodiscard]] std::span<const StepId> successors(StepId step) const {
    return data_->successors[step];
  }
  /// The linearisation that always takes the lowest free step: the input's own, for any deordering.
  [[nodiscard]] const std::vector<StepId>& linearisation() const { return data_->linearisation; }

  [[nodiscard]] static std::uint64_t pair_count(std::uint64_t steps) {
    return steps < 2 ? 0 : steps * (steps - 1) / 2;
  }

 private:
  struct Data {
    std::vector<std::uint32_t> rank;
    std::vector<AncestorSet> ancestors;
    std::uint64_t ordered_pairs = 0;
    std::vector<Arc> arcs;
    Lists<StepId> predecessors;
    Lists<StepId> successors;
    std::vector<StepId> linearisation;
  };
  std::shared_ptr<const Data> data_;
};

/// Collects arcs, and "all of these before all of those" without paying for the pairs that others
/// imply.
class OrderBuilder {
 public:
  explicit OrderBuilder(std::size_t size) : size_(size) {}

  /// Ignores a step ordered before itself.
  void add(StepId before, StepId after);
  /// The two sides are disjoint, or one has a single step.
  void add_all(std::span<const StepId> before, std::span<const StepId> after);
  void add(const Order& order) {
    arcs_.insert(arcs_.end(), order.arcs().begin(), order.arcs().end());
  }
  /// True if every pair added so far passes the test.
  [[nodiscard]] bool all_of(const std::function<bool(StepId, StepId)>& test) const;
  /// Throws CyclicOrder, or LimitExceeded if the reduction itself is too large.
  [[nodiscard]] Order build() const;
  /// Nothing if the large sets of `add_all` leave more than this many arcs in the reduction.
  [[nodiscard]] std::optional<Order> build_within(std::size_t most_arcs) const;

 private:
  std::size_t size_;
  std::size_t hubs_ = 0;
  std::vector<Arc> arcs_;
};

}  // namespace loosen
