#include "loosen/grounding/compile/numeric_turns.h"

#include <tuple>
#include <utility>

#include "loosen/core/concurrency.h"
#include "loosen/core/invariant.h"

namespace loosen::grounding {
namespace {

/// Each step that compares looks at each update of its epoch. This many pairs take some 20 ms, and
/// cover every plan of up to 500 steps.
constexpr std::size_t most_read_update_pairs = 250'000;
/// The order of the conflicts over facts only breaks ties, which is not worth its time past this.
constexpr std::size_t most_steps_for_fact_order = 2000;

/// True if the expression has a value in every state: fluents that have one never lose it.
bool is_always_defined(const Model& model, Quantity quantity) {
  const QuantityNode& node = model.quantities[quantity];
  if (node.operation == parser::Operation::fluent)
    return model.initial.values[node.first].is_defined();
  const auto is_defined = [&](Quantity operand) { return is_always_defined(model, operand); };
  return node.operation != parser::Operation::divide &&
         std::ranges::all_of(model.operands_of(node), is_defined);
}

/// Sorted.
std::vector<Atom> compared_fluents(const GroundPlan& plan,
                                   std::span<const Comparison> comparisons) {
  std::vector<Atom> fluents;
  for (const Comparison comparison : comparisons) {
    const FormulaNode& formula = plan.model().nodes[comparison.node];
    append_changing_fluents(plan, formula.first, fluents);
    append_changing_fluents(plan, formula.second, fluents);
  }
  sort_unique(fluents);
  return fluents;
}

/// Steps that this orders are likely to be ordered anyway, so freeing them gains little.
Order order_of_fact_conflicts(const Task& task, std::span<const StepId> sequence) {
  OrderBuilder builder(task.size());
  const Lists<Accessor> accessors = accessors_by_atom(task, sequence);
  for (const Atom atom : Ids<Atom>(accessors.size())) {
    if (task.atoms[atom].kind != AtomKind::fact) continue;
    for_each_handover(accessors[atom],
                      [&](const auto& run, const auto& next) { builder.add_all(run, next); });
  }
  return builder.build();
}

}  // namespace

/// One step's comparisons, and the ranges that their fluents have at that step.
class NumericTurns::Reader {
 public:
  /// Another step's update of a compared fluent.
  struct Rival {
    StepId step;
    Atom fluent;
    /// What the reader sees more if the two change places.
    Number shift;
  };

  Reader(const NumericTurns& run, StepId step, std::span<const Comparison> comparisons)
      : model_(run.plan_.model()), comparisons_(comparisons) {
    for (const Atom fluent : compared_fluents(run.plan_, comparisons)) {
      const auto found = run.histories_.find(fluent);
      if (found == run.histories_.end()) continue;
      const FluentHistory& history = found->second;
      const FluentHistory::Epoch epoch = history.epoch_at(run.positions_[step]);
      const Number& value = history.value_before(epoch.next);
      ranges_.emplace_back(fluent, Range{value, value});
      if (epoch.last - epoch.first > run.longest_epoch_) {
        exact_reads.push_back(fluent);
      } else {
        add_epoch(step, fluent, history, epoch);
      }
    }
  }

  /// Frees them all if the comparisons then keep their values, and otherwise none.
  bool try_to_free(std::span<const Rival> freed) {
    before_ = ranges_;
    for (const Rival& rival : freed) find(rival.fluent)->second.widen_by(rival.shift);
    const FluentRanges range_here = [&](Atom fluent) {
      const auto found = find(fluent);
      const Number& initial = model_.initial.values[model_.slots[fluent]];
      return found == ranges_.end() ? Range{initial, initial} : found->second;
    };
    const bool hold = std::ranges::all_of(comparisons_, [&](Comparison comparison) {
      return keeps_value(model_, comparison.node, comparison.value, range_here);
    });
    if (!hold) ranges_.swap(before_);
    return hold;
  }

  /// The other updates of its epochs, and the resets around those.
  std::vector<Rival> rivals;
  std::vector<Rival> resets;
  /// The fluents whose epochs are too long to look at.
  std::vector<Atom> exact_reads;

 private:
  using Ranges = std::vector<std::pair<Atom, Range>>;

  Ranges::iterator find(Atom fluent) {
    return std::ranges::find(ranges_, fluent, &Ranges::value_type::first);
  }

  void add_epoch(StepId step, Atom fluent, const FluentHistory& history,
                 FluentHistory::Epoch epoch) {
    const std::vector<FluentHistory::Update>& updates = history.updates();
    const bool ends_in_reset = epoch.last < updates.size();
    // A reset keeps its place among all the updates as it is.
    if (ends_in_reset && updates[epoch.last].step == step) return;
    if (epoch.first > 0) resets.push_back({updates[epoch.first - 1].step, fluent});
    if (ends_in_reset) resets.push_back({updates[epoch.last].step, fluent});
    for (std::size_t index = epoch.first; index < epoch.last; ++index) {
      if (updates[index].step == step) continue;
      const Number& before = history.value_before(index);
      const Number& after = updates[index].value_after;
      rivals.push_back(
          {updates[index].step, fluent, index < epoch.next ? before - after : after - before});
    }
  }

  const Model& model_;
  std::span<const Comparison> comparisons_;
  Ranges ranges_;
  Ranges before_;
};

class NumericTurns::Chooser {
 public:
  Chooser(const NumericTurns& run, const Task& task) : run_(run), task_(task) {}

  std::vector<FluentTurns> choose(std::span<const Variant> variants) {
    track_what_matters();
    for (const Need& need : run_.needs_) place(need, variant_of(variants, need.step));
    std::vector<FluentTurns> all;
    for (auto& [fluent, turns] : tracked_) {
      add_updates(turns);
      all.push_back(std::move(turns));
    }
    return all;
  }

 private:
  using Rival = Reader::Rival;

  void track(Atom fluent) {
    if (run_.histories_.contains(fluent) &&
        tracked_.try_emplace(fluent, FluentTurns{fluent}).second)
      unexplored_.push_back(fluent);
  }

  void read_exactly(StepId step, Atom fluent) {
    track(fluent);
    const auto found = tracked_.find(fluent);
    if (found != tracked_.end()) found->second.accessors.push_back({step, Mode::read});
  }

  void keep(const Operand& operand) {
    std::vector<Atom> fluents;
    append_changing_fluents(run_.plan_, operand.update->value, fluents);
    for (const Atom fluent : fluents) read_exactly(operand.step, fluent);
  }

  void track_what_matters() {
    const Model& model = run_.plan_.model();
    std::vector<Atom> wanted = compared_fluents(run_.plan_, run_.goal_needs_);
    if (model.metric) append_changing_fluents(run_.plan_, *model.metric, wanted);
    if (model.total_cost) wanted.push_back(*model.total_cost);
    for (const Atom fluent : wanted) track(fluent);
    for (const Need& need : run_.needs_) {
      for (const Atom fluent : compared_fluents(run_.plan_, need.comparisons)) track(fluent);
    }
    for (const auto& [fluent, history] : run_.histories_) {
      if (!history.value_before(0).is_defined()) track(fluent);
    }
    for (const auto& [fluent, operand] : run_.operands_) {
      const bool divides = operand.update->assignment == parser::Assignment::scale_down;
      if (divides || !is_always_defined(model, operand.update->value)) keep(operand);
    }
    while (!unexplored_.empty()) {
      const auto [first, last] = run_.operands_.equal_range(unexplored_.back());
      unexplored_.pop_back();
      for (auto entry = first; entry != last; ++entry) keep(entry->second);
    }
  }

  [[nodiscard]] Arc as_in_run(StepId one, StepId other) const {
    return run_.positions_[one] < run_.positions_[other] ? Arc{one, other} : Arc{other, one};
  }

  void fix_turn(StepId reader, const Rival& rival) {
    const Arc arc = as_in_run(reader, rival.step);
    tracked_.at(rival.fluent).arcs.push_back(arc);
    if (arc.before == reader) fixed_after_[rival.step].push_back(reader);
  }

  /// The likeliest to stay unordered come first, and one step's updates stand together.
  void sort_by_promise(StepId reader, Variant variant, std::vector<Rival>& rivals) {
    if (!fact_order_ && task_.size() <= most_steps_for_fact_order)
      fact_order_ = order_of_fact_conflicts(task_, run_.sequence_);
    stable_sort_by(rivals, [&](const Rival& rival) {
      const Arc arc = as_in_run(reader, rival.step);
      const std::uint64_t distance = run_.positions_[arc.after] - run_.positions_[arc.before];
      return std::tuple(run_.order_.before(arc.before, arc.after),
                        fact_order_ && fact_order_->before(arc.before, arc.after),
                        variant == 0 ? distance : draw(variant, rival.step),
                        static_cast<std::size_t>(rival.step));
    });
  }

  void place(const Need& need, Variant variant) {
    Reader reader(run_, need.step, need.comparisons);
    for (const Atom fluent : reader.exact_reads) read_exactly(need.step, fluent);
    for (const Rival& reset : reader.resets) fix_turn(need.step, reset);
    if (reader.rivals.empty() || reader.try_to_free(reader.rivals)) return;

    sort_by_promise(need.step, variant, reader.rivals);
    // Freeing a step that holds on to this one would use up room for nothing.
    std::vector<StepId> holders = std::move(fixed_after_[need.step]);
    sort_unique(holders);
    for (auto first = reader.rivals.begin(); first != reader.rivals.end();) {
      const auto last = std::find_if(first, reader.rivals.end(),
                                     [&](const Rival& rival) { return rival.step != first->step; });
      const std::span<const Rival> updates(first, last);
      if (contains_sorted(holders, first->step) || !reader.try_to_free(updates)) {
        for (const Rival& rival : updates) fix_turn(need.step, rival);
      }
      first = last;
    }
  }

  /// Merges them with the exact reads, into one access a step.
  void add_updates(FluentTurns& turns) const {
    std::vector<Accessor> all = std::exchange(turns.accessors, {});
    for (const FluentHistory::Update& update : run_.histories_.at(turns.fluent).updates())
      all.push_back({update.step, update.is_reset ? Mode::exclusive : Mode::add});
    stable_sort_by(all, [&](Accessor accessor) { return run_.positions_[accessor.step]; });
    for (const Accessor accessor : all) {
      if (turns.accessors.empty() || turns.accessors.back().step != accessor.step) {
        turns.accessors.push_back(accessor);
      } else if (turns.accessors.back().mode != accessor.mode) {
        turns.accessors.back().mode = Mode::exclusive;
      }
    }
  }

  const NumericTurns& run_;
  const Task& task_;
  std::map<Atom, FluentTurns> tracked_;
  /// Tracked fluents whose operands are still to be kept.
  std::vector<Atom> unexplored_;
  /// By step: the earlier readers that it has to follow.
  std::map<StepId, std::vector<StepId>> fixed_after_;
  std::optional<Order> fact_order_;
};

void FluentTurns::add_to(OrderBuilder& turns) const {
  for_each_handover(accessors,
                    [&](const auto& run, const auto& next) { turns.add_all(run, next); });
  for (const Arc arc : arcs) turns.add(arc.before, arc.after);
}

NumericTurns::NumericTurns(const GroundPlan& plan, const Order& order,
                           std::span<const StepId> sequence)
    : plan_(plan),
      order_(order),
      sequence_(sequence),
      positions_(positions_in(std::vector(sequence.begin(), sequence.end()))),
      ranges_(plan),
      longest_epoch_(most_read_update_pairs / std::max<std::size_t>(plan.size(), 1)) {}

void NumericTurns::note_effects(StepId step, const Outcome& outcome) {
  const Model& model = plan_.model();
  for (const Change& change : outcome.changes) {
    const Number& initial = model.initial.values[model.slots[change.fluent]];
    FluentHistory& history = histories_.try_emplace(change.fluent, initial).first->second;
    history.add(step, positions_[step], change);
  }
  for (const std::uint32_t index : outcome.fired) {
    for (const GroundUpdate& update : plan_.snap(start_of(step)).effects[index].updates) {
      if (model.quantities[update.value].operation != parser::Operation::number)
        operands_.emplace(update.fluent, Operand{step, &update});
    }
  }
}

Reliance NumericTurns::reliance(std::optional<StepId> step, Comparison comparison) const {
  if (ranges_.always_holds(comparison.node, comparison.value)) return Reliance::free;
  if (!step || order_.is_total()) return Reliance::within_order;
  Reader reader(*this, *step, {&comparison, 1});
  const auto is_ordered = [&](const Reader::Rival& rival) {
    return !order_.unordered(*step, rival.step);
  };
  std::erase_if(reader.rivals, is_ordered);
  const bool is_sure = std::ranges::all_of(reader.resets, is_ordered) &&
                       (reader.rivals.empty() || reader.try_to_free(reader.rivals));
  return is_sure ? Reliance::within_order : Reliance::beyond_order;
}

void NumericTurns::note_needs(std::optional<StepId> step, std::span<const Comparison> comparisons) {
  std::vector<Comparison> open;
  for (const Comparison comparison : comparisons) {
    if (!ranges_.always_holds(comparison.node, comparison.value)) open.push_back(comparison);
  }
  if (open.empty()) return;
  if (!step) {
    goal_needs_ = std::move(open);
    return;
  }
  LOOSEN_ASSERT(needs_.empty() || positions_[needs_.back().step] < positions_[*step]);
  needs_.push_back({*step, std::move(open)});
}

std::vector<FluentTurns> NumericTurns::turns(const Task& task,
                                             std::span<const Variant> variants) const {
  return Chooser(*this, task).choose(variants);
}

}  // namespace loosen::grounding
