#pragma once

#include <array>

#include "postprocess/planning/pricing.h"
#include "postprocess/planning/workspace.h"

namespace loosen::planning {

/// By action schema: how many more steps a plan may have.
using Allowance = std::vector<int>;

struct Query {
  StateView start;
  const operators::Condition& target;
  /// For the whole path; empty for no limit.
  Allowance allowance{};
  /// The w of weighted A*.
  float heuristic_weight = 1;
  /// Also jumps to where the relaxed plan leads, as YAHSP does (Vidal 2004).
  bool looks_ahead = false;
  /// A path is dropped once its price, plus `pruning_weight` times that of its relaxed plan, is
  /// above this. The heuristic is not admissible, so a weight above 0 may lose a path.
  double most_price = HUGE_VAL;
  double pruning_weight = 0;
  std::size_t most_expansions = SIZE_MAX;
  std::uint64_t most_work = UINT64_MAX;
  /// Needed only for `most_price`.
  const Pricing* pricing = nullptr;
  /// Each lower estimate gives the preferred queue so many turns in a row, as in LAMA.
  std::size_t boost = 0;

  [[nodiscard]] bool allows_schema_of(const Operator& op) const {
    return allowance.empty() || allowance[op.call.symbol] > 0;
  }
};

/// Weighted A* with deferred evaluation, and a second queue for preferred operators (Richter
/// and Helmert 2009). It orders paths by their *weight*, which the caller may skew at will, and
/// bounds them by their price.
class WeightedAStar {
 public:
  explicit WeightedAStar(Workspace& workspace) : workspace_(workspace) {}

  /// Steps from the start to the target; nothing if it finds none within the limits.
  [[nodiscard]] std::optional<Sequence> find(const Query& query, const FFHeuristic::Weigh& weigh);
  /// True if the last search failed because it had nothing left to try, and not at a limit.
  [[nodiscard]] bool is_exhausted() const { return is_exhausted_; }

 private:
  struct SearchNode {
    std::uint32_t parent = 0;
    OperatorId op;
    float weight = 0;
    float price = 0;
    bool is_expanded = false;
  };
  /// A successor that has not been generated yet, or with a weight of 0 the node itself.
  struct OpenEntry {
    float key = 0;
    float estimate = 0;
    std::uint32_t node = 0;
    FFHeuristic::WeightedOperator choice;
    friend bool operator>(const OpenEntry& a, const OpenEntry& b) {
      return a.key != b.key ? a.key > b.key : a.estimate > b.estimate;
    }
  };

  void push(const OpenEntry& entry, bool is_preferred);
  [[nodiscard]] std::optional<OpenEntry> pop();
  /// Applies the choice to `state_`, which is the node's. Nothing if that fails or is no news.
  [[nodiscard]] std::optional<std::uint32_t> step(const Query& query, std::uint32_t node,
                                                  FFHeuristic::WeightedOperator choice);
  /// True if the path to the node leaves room for a step of this operator's schema.
  [[nodiscard]] bool is_allowed(const Query& query, std::uint32_t node, OperatorId op) const;
  void expand(const Query& query, std::uint32_t node);
  void look_ahead(const Query& query, std::uint32_t node, float estimate);
  [[nodiscard]] Sequence path_to(std::uint32_t node) const;

  Workspace& workspace_;
  /// By state.
  std::vector<SearchNode> nodes_;
  std::array<std::vector<OpenEntry>, 2> queues_;
  std::size_t turn_ = 0;
  std::size_t boosted_turns_ = 0;
  float least_estimate_ = 0;
  State state_;
  bool is_exhausted_ = false;
};

}  // namespace loosen::planning
