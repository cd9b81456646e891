#include "postprocess/causal_links.h"

#include "core/uses.h"

namespace loosen {
namespace {

using Allowed = std::function<bool(StepId, StepId)>;

/// Every threat precedes the next producer in use, and every consumer precedes the threats up to
/// the one after. Transitivity gives the rest.
class LiteralLinks {
 public:
  LiteralLinks(OrderBuilder& builder, Supplier supplier) : builder_(builder), supplier_(supplier) {}

  void add(std::span<const Use> uses, bool initially, bool is_goal) {
    consumers_.clear();
    threats_.clear();
    producer_.reset();
    bool holds = initially;
    for (const Use& use : uses) {
      if (use.consumes) link(use.step);
      if (use.threatens) threats_.push_back(use.step);
      if (use.produces && (!holds || supplier_ == Supplier::latest)) producer_ = use.step;
      holds = use.produces || (holds && !use.threatens);
    }
    if (is_goal) link(std::nullopt);
    protect();
    guard();
  }

 private:
  void link(std::optional<StepId> consumer) {
    if (!threats_.empty()) {
      protect();
      consumers_.clear();
      guard();
      guarded_.swap(threats_);
    }
    if (producer_ && (guards_.empty() || guards_.back() != *producer_))
      guards_.push_back(*producer_);
    if (!consumer) return;
    if (producer_) builder_.add(*producer_, *consumer);
    consumers_.push_back(*consumer);
  }

  void guard() {
    builder_.add_all(guarded_, guards_);
    guarded_.clear();
    guards_.clear();
  }

  void protect() {
    // The last consumer may be the first threat.
    if (!consumers_.empty() && !threats_.empty() && consumers_.back() == threats_.front()) {
      builder_.add_all(consumers_, std::span(threats_).first(1));
      builder_.add_all(std::span(threats_).first(1), threats_);
    } else {
      builder_.add_all(consumers_, threats_);
    }
  }

  OrderBuilder& builder_;
  Supplier supplier_;
  std::optional<StepId> producer_;
  /// The consumers since the last threats, and the threats since then.
  std::vector<StepId> consumers_;
  std::vector<StepId> threats_;
  /// The threats before those consumers, and the producers that supply them.
  std::vector<StepId> guarded_;
  std::vector<StepId> guards_;
};

/// Supports the consumer at `position` of the uses, or the goal past their end.
///
/// The uses begin at the latest run of threats, if there is one. A consumer stands between any
/// earlier threat and these, so what follows these follows that too.
void support_within(std::span<const Use> uses, std::size_t position, bool initially,
                    const Allowed& allowed, std::vector<Arc>& arcs) {
  const bool is_goal = position == uses.size();
  std::vector<StepId> threats;
  std::vector<StepId> producers;
  for (const Use& use : uses.first(position)) {
    if (use.produces && (is_goal || allowed(use.step, uses[position].step)))
      producers.push_back(use.step);
    if (use.threatens) threats.push_back(use.step);
  }
  const auto link = [&](StepId producer) {
    if (!is_goal) arcs.push_back({producer, uses[position].step});
  };
  if (threats.empty() && !initially && !producers.empty()) link(producers.front());
  // The latest open threat takes the earliest producer that covers all that are open, or else any
  // that covers it.
  while (!threats.empty()) {
    const auto covers_all = [&](StepId producer) {
      return std::all_of(threats.rbegin(), threats.rend(),
                         [&](StepId threat) { return allowed(threat, producer); });
    };
    auto knight = std::find_if(producers.begin(), producers.end(), covers_all);
    if (knight == producers.end()) {
      knight = std::find_if(producers.begin(), producers.end(),
                            [&](StepId producer) { return allowed(threats.back(), producer); });
    }
    if (knight == producers.end()) throw InvalidPlan("the partial order is not valid");
    link(*knight);
    std::erase_if(threats, [&](StepId threat) {
      if (allowed(threat, *knight)) arcs.push_back({threat, *knight});
      return allowed(threat, *knight);
    });
  }
  // Likewise only the next run of threats needs arcs. A consumer that threatens begins it.
  bool is_in_run = !is_goal && uses[position].threatens;
  for (const Use& use : uses.subspan(std::min(position + 1, uses.size()))) {
    if (use.consumes && is_in_run) break;
    if (use.threatens) arcs.push_back({uses[position].step, use.step});
    is_in_run = is_in_run || use.threatens;
  }
}

}  // namespace

Order link_sequence(const Task& task, std::span<const StepId> sequence, Supplier supplier) {
  const Lists<Use> uses = uses_by_literal(task, sequence);
  const std::vector<bool> is_goal = goal_flags(task);
  OrderBuilder builder(task.size());
  LiteralLinks links(builder, supplier);
  for (const Literal literal : task.literals())
    links.add(uses[literal], task.initial[literal], is_goal[literal]);
  return builder.build();
}

Order link_within(const Task& task, std::span<const StepId> sequence, const Allowed& allowed) {
  const Lists<Use> all_uses = uses_by_literal(task, sequence);
  const std::vector<bool> is_goal = goal_flags(task);
  OrderBuilder builder(task.size());
  std::vector<Arc> arcs;
  for (const Literal literal : task.literals()) {
    const std::span<const Use> uses = all_uses[literal];
    OrderBuilder plain(task.size());
    LiteralLinks(plain, Supplier::earliest).add(uses, task.initial[literal], is_goal[literal]);
    if (plain.all_of(allowed)) {
      LiteralLinks(builder, Supplier::earliest).add(uses, task.initial[literal], is_goal[literal]);
      continue;
    }
    std::size_t run_start = 0;
    bool is_in_run = false;
    for (std::size_t position = 0; position <= uses.size(); ++position) {
      if (position < uses.size() ? uses[position].consumes : is_goal[literal]) {
        arcs.clear();
        support_within(uses.subspan(run_start), position - run_start, task.initial[literal],
                       allowed, arcs);
        for (const Arc arc : arcs) builder.add(arc.before, arc.after);
        is_in_run = false;
      }
      if (position == uses.size() || !uses[position].threatens || is_in_run) continue;
      run_start = position;
      is_in_run = true;
    }
  }
  return builder.build();
}

}  // namespace loosen
