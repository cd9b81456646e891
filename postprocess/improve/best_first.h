#pragma once

#include <array>
#include <unordered_map>

#include "postprocess/improve/focus.h"
#include "postprocess/improve/schema_counts.h"

namespace loosen::improving {

/// How one search weighs operators. Each move draws its own, so that trying again finds another
/// answer.
struct Taste {
  /// Added to each price.
  float step_price = 1;
  /// Each weight is raised by a random share of up to this.
  float noise = 0;
  std::uint64_t salt = 0;
  /// With a timeline, an operator pays this much for each unit by which it would start after
  /// `free_until`. That makes idle agents cheap.
  float waiting_weight = 0;
  Time free_until = 0;
  std::optional<OperatorId> banned;

  [[nodiscard]] static Taste random(Workshop& shop);
};

struct Query {
  StateView start;
  const operators::Condition& target;
  const Focus& focus;
  const Taste& taste;
  /// Of the steps before `start`.
  const Timeline* timeline = nullptr;
  /// For the whole path; empty for no limit.
  Allowance allowance{};
  /// The weight of the heuristic.
  float greed = 1;
  /// Also jumps to where the relaxed plan leads, as YAHSP does (Vidal 2004).
  bool looks_ahead = false;
  /// A path is dropped once its price, plus `trust` times the heuristic, is above this.
  double most_price = HUGE_VAL;
  double trust = 0;
  std::size_t most_expansions = SIZE_MAX;
  std::uint64_t most_work = UINT64_MAX;
};

/// Weighted A* with deferred evaluation, and a second queue for the steps of relaxed plans (Richter
/// and Helmert 2009).
class BestFirst {
 public:
  explicit BestFirst(Workshop& shop) : shop_(shop) {}

  /// Steps from the start to the target; nothing if it finds none within the limits.
  [[nodiscard]] std::optional<Sequence> find(const Query& query);
  /// True if the last search failed because it had nothing left to try, and not at a limit.
  [[nodiscard]] bool has_run_dry() const { return has_run_dry_; }

 private:
  struct Node {
    std::uint32_t parent = 0;
    OperatorId op;
    float weight = 0;
    float price = 0;
    bool is_expanded = false;
  };
  /// A successor that has not been generated yet, or with a weight of 0 the node itself.
  struct Entry {
    float key = 0;
    float estimate = 0;
    std::uint32_t node = 0;
    RelaxedPlans::Choice choice;
    friend bool operator>(const Entry& a, const Entry& b) {
      return a.key != b.key ? a.key > b.key : a.estimate > b.estimate;
    }
  };

  [[nodiscard]] float weigh(const Query& query, OperatorId id) const;
  void push(const Entry& entry, bool is_preferred);
  [[nodiscard]] std::optional<Entry> pop();
  /// Applies the choice to `state_`, which is the node's. Nothing if that fails or is no news.
  [[nodiscard]] std::optional<std::uint32_t> step(const Query& query, std::uint32_t node,
                                                  RelaxedPlans::Choice choice);
  /// True if the path to the node leaves room for a step of this operator's schema.
  [[nodiscard]] bool is_allowed(const Query& query, std::uint32_t node, OperatorId op) const;
  /// True if a state like that of `state_` was expanded, at no higher price than the node's.
  [[nodiscard]] bool has_met_its_like(std::uint32_t node);
  void expand(const Query& query, std::uint32_t node);
  void look_ahead(const Query& query, std::uint32_t node, float estimate);
  [[nodiscard]] Sequence path_to(std::uint32_t node) const;

  Workshop& shop_;
  /// By state.
  std::vector<Node> nodes_;
  std::array<std::vector<Entry>, 2> queues_;
  /// By fingerprint.
  std::unordered_map<Word, float> lightest_;
  std::size_t turn_ = 0;
  State state_;
  bool has_run_dry_ = false;
};

}  // namespace loosen::improving
