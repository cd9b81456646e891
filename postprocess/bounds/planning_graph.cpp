#include "postprocess/bounds/planning_graph.h"

#include "core/lists.h"
#include "postprocess/bounds/mutex_pruning.h"

namespace loosen::bounds {
namespace {

class PlanningGraph {
 public:
  PlanningGraph(const relaxed::Task& task, const BitMatrix& allowed, Effort& effort)
      : task_(task),
        allowed_(allowed),
        effort_(effort),
        held_(allowed.size()),
        pairs_(empty_matrix(allowed.size())) {
    // A derived atom is in no pair.
    const std::vector<bool> is_derived = task.derived_atoms();
    goal_ = basic_literals(task.goal, is_derived);
    for (const relaxed::Operator& op : task.operators)
      needs_.push_back(basic_literals(op.needs, is_derived));
    for (const Literal literal : Ids<Literal>(allowed.size())) {
      if (task.holds_initially(literal)) held_.set(literal);
    }
    held_.for_each([&](std::size_t literal) { pairs_[literal] = held_; });
  }

  [[nodiscard]] bool has_goal() const { return are_together(goal_, pairs_); }

  /// False if the effort is spent, or the layer has nothing new.
  bool add_layer() {
    if (!effort_.spend(needs_.size() + pairs_.size() * pairs_.size() / literals_a_work))
      return false;
    std::vector<std::uint32_t> enabled;
    for (std::uint32_t op = 0; op < needs_.size(); ++op) {
      if (are_together(needs_[op], pairs_)) enabled.push_back(op);
    }
    Bits reached = held_;
    makers_ = {allowed_.size(), [&](const auto& emit) {
                 for (const std::uint32_t op : enabled) {
                   relaxed::for_each_effect(task_.operators[op], [&](Literal literal) {
                     emit(literal, op);
                     reached.set(literal);
                   });
                 }
               }};
    BitMatrix next = pairs_;
    for (const std::uint32_t op : enabled) {
      if (!effort_.spend(add_pairs_of(op, reached, next))) return false;
    }
    held_ = std::move(reached);
    pairs_.swap(next);
    return pairs_ != next;
  }

 private:
  static constexpr std::size_t literals_a_work = 200;

  /// Gives its work.
  std::uint64_t add_pairs_of(std::uint32_t index, const Bits& reached, BitMatrix& next) {
    const relaxed::Operator& op = task_.operators[index];
    lasting_ = held_;
    for (const Literal need : needs_[index]) lasting_ &= pairs_[need];
    for (const Literal effect : op.effects) lasting_.reset(negation(effect));
    std::uint64_t work = 0;
    const auto can_join = [&](std::uint32_t other) {
      ++work;
      const auto undoes = [&](Literal effect) {
        return contains_sorted(op.needs, negation(effect)) ||
               contains_sorted(op.effects, negation(effect));
      };
      return other == index ||
             (std::ranges::all_of(needs_[other], [&](Literal need) { return lasting_[need]; }) &&
              std::ranges::none_of(task_.operators[other].effects, undoes));
    };
    relaxed::for_each_effect(op, [&](Literal made) {
      missing_ = reached;
      missing_ &= allowed_[made];
      missing_ -= next[made];
      missing_.for_each([&](std::size_t literal) {
        if (!lasting_[literal] && std::ranges::none_of(makers_[literal], can_join)) return;
        next[made].set(literal);
        next[literal].set(made);
      });
      work += 2 + allowed_.size() / literals_a_work;
    });
    return work;
  }

  const relaxed::Task& task_;
  const BitMatrix& allowed_;
  Effort& effort_;
  relaxed::Literals goal_;
  /// By operator.
  std::vector<relaxed::Literals> needs_;
  /// What may hold after the layers so far, alone and in pairs.
  Bits held_;
  BitMatrix pairs_;
  /// By literal: the operators of the new layer that may make it.
  Lists<std::uint32_t> makers_;
  /// What may hold both before and after one operator.
  Bits lasting_;
  Bits missing_;
};

}  // namespace

std::size_t fewest_layers(const relaxed::Task& task, const BitMatrix& allowed, Effort& effort) {
  PlanningGraph graph(task, allowed, effort);
  std::size_t layers = 0;
  while (!graph.has_goal()) {
    ++layers;
    if (!graph.add_layer()) break;
  }
  return layers;
}

}  // namespace loosen::bounds
