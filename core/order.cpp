#include "core/order.h"

#include <queue>

namespace loosen {
namespace {

constexpr std::uint64_t max_arcs = 20'000'000;

Lists<StepId> parents_of(std::size_t size, const std::vector<Arc>& arcs) {
  return {size, [&](const auto& emit) {
            for (const Arc arc : arcs) emit(arc.after, arc.before);
          }};
}

/// Depth-first along the parents, without recursion. Post-order is a topological order.
std::vector<StepId> post_order(const Lists<StepId>& parents) {
  enum class Mark : std::uint8_t { fresh, open, done };
  std::vector<Mark> marks(parents.size());
  std::vector<StepId> finished;
  finished.reserve(parents.size());
  std::vector<std::pair<StepId, std::uint32_t>> path;
  const auto open = [&](StepId step) {
    if (marks[step] == Mark::open) {
      std::vector<StepId> cycle{step};
      for (; path.back().first != step; path.pop_back()) cycle.push_back(path.back().first);
      throw CyclicOrder(std::move(cycle));
    }
    if (marks[step] == Mark::done) return;
    marks[step] = Mark::open;
    path.emplace_back(step, parents[step].size());
  };
  for (std::size_t root = parents.size(); root-- > 0;) {
    for (open(StepId(root)); !path.empty();) {
      auto& [step, left] = path.back();
      if (left > 0) {
        open(parents[step][--left]);
      } else {
        marks[step] = Mark::done;
        finished.push_back(step);
        path.pop_back();
      }
    }
  }
  return finished;
}

std::vector<StepId> lowest_first(const Lists<StepId>& predecessors,
                                 const Lists<StepId>& successors) {
  std::vector<StepId> sequence;
  sequence.reserve(predecessors.size());
  std::vector<std::uint32_t> waiting(predecessors.size());
  // Only steps that the scan has passed go through the heap, so a plan in its own order needs none.
  std::priority_queue<StepId, std::vector<StepId>, std::greater<>> passed;
  for (const StepId step : Ids<StepId>(waiting.size())) waiting[step] = predecessors[step].size();
  for (const StepId scanned : Ids<StepId>(waiting.size())) {
    if (waiting[scanned] == 0) passed.push(scanned);
    while (!passed.empty()) {
      sequence.push_back(passed.top());
      passed.pop();
      for (const StepId next : successors[sequence.back()]) {
        if (--waiting[next] == 0 && next <= scanned) passed.push(next);
      }
    }
  }
  return sequence;
}

}  // namespace

Order::Order(std::size_t size, const std::vector<Arc>& arcs) {
  auto data = std::make_shared<Data>();
  const Lists<StepId> parents = parents_of(size, arcs);
  const std::vector<StepId> ranked = post_order(parents);
  data->rank = positions_in(ranked);
  data->ancestors.reserve(size);
  data->arcs.reserve(std::min(size, arcs.size()));
  std::vector<std::uint32_t> ranks;
  for (const StepId step : ranked) {
    ranks.clear();
    for (const StepId parent : parents[step]) ranks.push_back(data->rank[parent]);
    if (ranks.size() > 1) sort_unique(ranks);
    AncestorSet ancestors(ranks, data->ancestors);
    data->ordered_pairs += ancestors.count();
    data->ancestors.push_back(std::move(ancestors));
    for (const std::uint32_t rank : ranks) data->arcs.push_back({ranked[rank], step});
  }
  if (!std::is_sorted(data->arcs.begin(), data->arcs.end()))
    std::sort(data->arcs.begin(), data->arcs.end());
  data->predecessors = parents_of(size, data->arcs);
  data->successors = Lists<StepId>(size, [&](const auto& emit) {
    for (const Arc arc : data->arcs) emit(arc.before, arc.after);
  });
  data->linearisation = lowest_first(data->predecessors, data->successors);
  data_ = std::move(data);
}

Order Order::total(std::span<const StepId> sequence) {
  std::vector<Arc> arcs;
  arcs.reserve(sequence.size());
  for (std::size_t i = 1; i < sequence.size(); ++i) arcs.push_back({sequence[i - 1], sequence[i]});
  return {sequence.size(), arcs};
}

std::uint64_t Order::ordered_pairs(const std::vector<bool>& firsts,
                                   const std::vector<bool>& seconds) const {
  std::vector<bool> by_rank(size());
  for (const StepId step : Ids<StepId>(size())) by_rank[data_->rank[step]] = firsts[step];
  const MarkedNodes marked(by_rank);
  std::uint64_t pairs = 0;
  for (const StepId step : Ids<StepId>(size())) {
    if (seconds[step]) pairs += data_->ancestors[data_->rank[step]].count(marked);
  }
  return pairs;
}

bool Order::contains(const Order& other) const {
  return std::all_of(other.arcs().begin(), other.arcs().end(),
                     [&](Arc arc) { return before(arc.before, arc.after); });
}

void OrderBuilder::add(StepId before, StepId after) {
  if (before != after) arcs_.push_back({before, after});
}

void OrderBuilder::add_all(std::span<const StepId> before, std::span<const StepId> after) {
  // A hub is an extra node that all of `before` precede and all of `after` follow. It pays off past
  // this ratio.
  constexpr std::size_t pairs_a_hub_arc = 4;
  if (before.size() * after.size() <= pairs_a_hub_arc * (before.size() + after.size())) {
    for (const StepId one : before) {
      for (const StepId other : after) add(one, other);
    }
    return;
  }
  const StepId hub(size_ + hubs_++);
  for (const StepId one : before) add(one, hub);
  for (const StepId other : after) add(hub, other);
}

bool OrderBuilder::all_of(const std::function<bool(StepId, StepId)>& test) const {
  // The arcs into a hub stand right before those out of it.
  std::vector<StepId> firsts;
  for (std::size_t i = 0; i < arcs_.size(); ++i) {
    const Arc arc = arcs_[i];
    if (arc.after >= size_) {
      if (i == 0 || arcs_[i - 1].after != arc.after) firsts.clear();
      firsts.push_back(arc.before);
    } else if (arc.before >= size_ ? !std::all_of(firsts.begin(), firsts.end(),
                                                  [&](StepId s) { return test(s, arc.after); })
                                   : !test(arc.before, arc.after)) {
      return false;
    }
  }
  return true;
}

Order OrderBuilder::build() const {
  if (std::optional<Order> order = build_within(max_arcs)) return std::move(*order);
  throw LimitExceeded("the order needs more than the limit of 20 million arcs");
}

std::optional<Order> OrderBuilder::build_within(std::size_t most_arcs) const {
  if (hubs_ == 0) return Order(size_, arcs_);
  Order with_hubs;
  try {
    with_hubs = Order(size_ + hubs_, arcs_);
  } catch (CyclicOrder& error) {
    std::erase_if(error.cycle, [&](StepId step) { return step >= size_; });
    throw;
  }
  // The reduction has left each hub the last steps before it and the first after it.
  std::size_t through_hubs = 0;
  for (std::size_t hub = size_; hub < with_hubs.size(); ++hub) {
    through_hubs +=
        with_hubs.predecessors(StepId(hub)).size() * with_hubs.successors(StepId(hub)).size();
  }
  if (through_hubs > most_arcs) return std::nullopt;
  std::vector<Arc> arcs;
  for (const Arc arc : with_hubs.arcs()) {
    if (arc.before >= size_) break;
    if (arc.after < size_) {
      arcs.push_back(arc);
      continue;
    }
    for (const StepId after : with_hubs.successors(arc.after)) arcs.push_back({arc.before, after});
  }
  return Order(size_, arcs);
}

}  // namespace loosen
