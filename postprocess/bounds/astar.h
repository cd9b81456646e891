#pragma once

#include <deque>
#include <map>

#include "postprocess/bounds/heuristic.h"
#include "postprocess/bounds/stubborn_sets.h"

namespace loosen::bounds {

/// A* for a plan that costs less than a limit, which may fall. It can pause at any time.
///
/// Until it has found a cheapest plan below the limit, some open entry lies on one, and has been
/// reached by a cheapest path. The entry's *f* is that path's cost plus an estimate that is never
/// too high. So the least open f is a lower bound, and with nothing open the limit is. A state that
/// is reached again more cheaply is opened again, so the estimates need not be consistent. Stubborn
/// sets and symmetries each leave some cheapest plan in, and do so together (Wehrle et al. 2015).
///
/// A child enters with the heuristic's guess, and is evaluated only when it comes up. Only
/// duplicate detection sees symmetries, so each path is one of the task itself.
class AStar {
 public:
  enum class Status : std::uint8_t { open, has_plan, exhausted, out_of_memory };

  AStar(const SearchTask& task, std::unique_ptr<Heuristic> heuristic, bool uses_stubborn_sets);

  /// Goes on for about this much work, and gives how much it was.
  std::uint64_t advance(Cost limit, std::uint64_t work);

  [[nodiscard]] Status status() const { return status_; }
  /// On the cost of every plan.
  [[nodiscard]] Cost lower() const { return lower_; }
  /// If it has one: a cheapest, which costs `lower`.
  [[nodiscard]] const std::vector<OperatorIndex>& plan() const { return plan_; }

 private:
  using NodeIndex = Heuristic::NodeIndex;
  static constexpr OperatorIndex no_operator = UINT32_MAX;

  /// A state that has been evaluated.
  struct Node {
    Heuristic::Edge edge;
    Cost g = 0;
  };
  /// A node's child, or without an operator the node itself.
  struct Entry {
    Heuristic::Edge edge;
    /// Of its state, in `seen_`.
    std::uint32_t key = 0;
  };

  [[nodiscard]] StateView state_of(NodeIndex node) const;
  void take(const Entry& entry, Cost f);
  /// Of `state_`.
  void evaluate(std::optional<Heuristic::Edge> edge, std::uint32_t key, Cost g, Cost f);
  void expand(NodeIndex node, Cost f);
  /// Enters `state_`. Nothing unless this is the cheapest way to it yet.
  [[nodiscard]] std::optional<std::uint32_t> key_if_cheapest(Cost g);
  void push(const Entry& entry, Cost g, Cost f);
  [[nodiscard]] bool is_full() const;

  const SearchTask& task_;
  std::unique_ptr<Heuristic> heuristic_;
  std::optional<StubbornSets> stubborn_sets_;
  PackedBits state_;
  /// The words of a state that hold basic atoms.
  std::size_t key_words_;
  search::StateStore seen_;
  /// By key.
  std::vector<Cost> least_g_;
  std::deque<Node> nodes_;
  /// By node, with the derived atoms.
  std::vector<search::StateStore::Word> states_;
  /// By f, and then by what is left of f after g.
  std::map<std::pair<Cost, Cost>, std::vector<Entry>> open_;
  Cost limit_ = endless;
  Cost lower_ = 0;
  Status status_ = Status::open;
  std::vector<OperatorIndex> plan_;
  std::uint64_t work_ = 0;
  PackedBits key_;
  PackedBits scratch_;
  std::vector<OperatorIndex> applicable_;
};

}  // namespace loosen::bounds
