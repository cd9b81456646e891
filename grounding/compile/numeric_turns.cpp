#include "grounding/compile/numeric_turns.h"

#include <set>
#include <tuple>
#include <utility>

#include "core/concurrency.h"

namespace loosen::grounding {
namespace {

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

void add_handovers(std::span<const Accessor> accessors, OrderBuilder& builder) {
  for_each_handover(accessors,
                    [&](const auto& run, const auto& next) { builder.add_all(run, next); });
}

/// Steps that this orders are likely to be ordered anyway, so freeing them gains little.
Order order_of_fact_conflicts(const Task& task, std::span<const StepId> sequence) {
  OrderBuilder builder(task.size());
  const Lists<Accessor> accessors = accessors_by_atom(task, sequence);
  for (const Atom atom : Ids<Atom>(accessors.size())) {
    if (task.atoms[atom].kind == AtomKind::fact) add_handovers(accessors[atom], builder);
  }
  return builder.build();
}

}  // namespace

class NumericTurns::Chooser {
 public:
  Chooser(const NumericTurns& numbers, const Task& task)
      : numbers_(numbers), run_(numbers.run_), task_(task) {}

  std::vector<FluentTurns> choose(std::span<const Variant> variants) {
    for (const Need& need : numbers_.needs_) place(need, variant_of(variants, need.step));
    fix_what_else_matters();
    std::vector<FluentTurns> all;
    for (auto& [fluent, turns] : tracked_) {
      if (rigid_.contains(fluent) || run_.histories.at(fluent).is_ever_scaled()) add_updates(turns);
      all.push_back(std::move(turns));
    }
    return all;
  }

 private:
  using Rival = NumericReader::Rival;

  /// The run must have changed the fluent.
  FluentTurns& track(Atom fluent) {
    const auto [entry, is_new] = tracked_.try_emplace(fluent, FluentTurns{fluent});
    if (is_new) unexplored_.push_back(fluent);
    return entry->second;
  }

  /// Keeps the value that a step sees, or else the last one.
  void read_exactly(std::optional<StepId> step, Atom fluent) {
    if (!run_.histories.contains(fluent)) return;
    rigid_.insert(fluent);
    FluentTurns& turns = track(fluent);
    if (step) turns.accessors.push_back({*step, Mode::read});
  }

  void keep(std::optional<StepId> step, Quantity quantity) {
    for (const Atom fluent : run_.plan.changing_fluents(quantity)) read_exactly(step, fluent);
  }

  void fix_what_else_matters() {
    const Model& model = run_.plan.model();
    if (model.metric) keep(std::nullopt, *model.metric);
    for (const auto& [fluent, history] : run_.histories) {
      if (fluent == model.total_cost || !history.value_after(0).is_defined())
        read_exactly(std::nullopt, fluent);
    }
    for (const auto& [fluent, operand] : numbers_.operands_) {
      const bool divides = operand.update->assignment == parser::Assignment::scale_down;
      if (divides || !is_always_defined(model, operand.update->value))
        keep(operand.step, operand.update->value);
    }
    while (!unexplored_.empty()) {
      const auto [first, last] = numbers_.operands_.equal_range(unexplored_.back());
      unexplored_.pop_back();
      for (auto entry = first; entry != last; ++entry)
        keep(entry->second.step, entry->second.update->value);
    }
  }

  /// The likeliest to stay unordered come first.
  void sort_by_promise(const NumericReader& reader, std::optional<StepId> step, Variant variant,
                       std::vector<Rival>& rivals) {
    if (!fact_order_ && task_.size() <= most_steps_for_fact_order)
      fact_order_ = order_of_fact_conflicts(task_, numbers_.sequence_);
    const std::int64_t position = step ? run_.positions[*step] : task_.size();
    std::vector<std::tuple<bool, bool, std::uint64_t, std::size_t, std::size_t>> ranked;
    for (const Rival rival : rivals) {
      const FluentHistory::Update& update = reader.update_of(rival);
      const std::uint64_t distance = std::abs(position - update.position);
      ranked.emplace_back(reader.is_in_turn(rival, run_.order),
                          fact_order_ && reader.is_in_turn(rival, *fact_order_),
                          variant == 0 ? distance : draw(variant, update.step), rival.view,
                          rival.index);
    }
    std::sort(ranked.begin(), ranked.end());
    for (std::size_t i = 0; i < rivals.size(); ++i)
      rivals[i] = {std::get<3>(ranked[i]), std::get<4>(ranked[i])};
  }

  void fix_turn(const NumericReader& reader, std::optional<StepId> step, Rival rival) {
    const auto& [fluent, view] = reader.views()[rival.view];
    std::vector<Arc>& arcs = track(fluent).arcs;
    view.for_each_arc(rival.index, [&](Arc arc) {
      arcs.push_back(arc);
      if (arc.before == step) holders_[arc.after].push_back(arc.before);
    });
  }

  void place(const Need& need, Variant variant) {
    NumericReader reader(run_, need.step, need.comparisons);
    for (const auto& [fluent, value] : reader.exact_reads()) read_exactly(need.step, fluent);
    for (std::size_t view = 0; view < reader.views().size(); ++view) {
      track(reader.views()[view].fluent);
      if (const auto anchor = reader.views()[view].view.anchor())
        fix_turn(reader, need.step, {view, *anchor});
    }
    std::vector<Rival> rivals = reader.rivals();
    if (rivals.empty() || reader.try_to_free(rivals)) return;

    sort_by_promise(reader, need.step, variant, rivals);
    std::vector<StepId> holders;
    if (need.step) holders = std::move(holders_[*need.step]);
    sort_unique(holders);
    for (const Rival rival : rivals) {
      // Freeing a step that holds on to this one would use up room for nothing.
      const FluentView& view = reader.views()[rival.view].view;
      const bool is_held = !view.anchor() && contains_sorted(holders, reader.update_of(rival).step);
      if (is_held || !reader.try_to_free(rival)) fix_turn(reader, need.step, rival);
    }
  }

  /// Merges them with the exact reads, into one access a step.
  void add_updates(FluentTurns& turns) const {
    std::vector<Accessor> all = std::exchange(turns.accessors, {});
    for (const FluentHistory::Update& update : run_.histories.at(turns.fluent).updates())
      all.push_back({update.step, update.is_reset ? Mode::exclusive : Mode::add});
    stable_sort_by(all, [&](Accessor accessor) { return run_.positions[accessor.step]; });
    for (const Accessor accessor : all) {
      if (turns.accessors.empty() || turns.accessors.back().step != accessor.step) {
        turns.accessors.push_back(accessor);
      } else if (turns.accessors.back().mode != accessor.mode) {
        turns.accessors.back().mode = Mode::exclusive;
      }
    }
  }

  const NumericTurns& numbers_;
  const NumericRun& run_;
  const Task& task_;
  std::map<Atom, FluentTurns> tracked_;
  std::set<Atom> rigid_;
  /// Tracked fluents whose operands are still to be kept.
  std::vector<Atom> unexplored_;
  /// By step: the earlier readers that it has to follow.
  std::map<StepId, std::vector<StepId>> holders_;
  std::optional<Order> fact_order_;
};

void FluentTurns::add_to(OrderBuilder& turns) const {
  add_handovers(accessors, turns);
  for (const Arc arc : arcs) turns.add(arc.before, arc.after);
}

NumericTurns::NumericTurns(const GroundPlan& plan, const Order& order,
                           std::span<const StepId> sequence)
    : run_{plan, order, positions_in(std::vector(sequence.begin(), sequence.end()))},
      sequence_(sequence),
      ranges_(plan) {}

void NumericTurns::note_effects(StepId step, const Outcome& outcome) {
  const Model& model = run_.plan.model();
  for (const Change& change : outcome.changes) {
    const Number& initial = model.initial.values[model.slots[change.fluent]];
    FluentHistory& history = run_.histories.try_emplace(change.fluent, initial).first->second;
    history.add(step, run_.positions[step], change);
  }
  for (const std::uint32_t index : outcome.fired) {
    for (const GroundUpdate& update : run_.plan.snap(start_of(step)).effects[index].updates) {
      if (model.quantities[update.value].operation != parser::Operation::number)
        operands_.emplace(update.fluent, Operand{step, &update});
    }
  }
}

Reliance NumericTurns::reliance(std::optional<StepId> step, Comparison comparison) const {
  if (ranges_.always_holds(comparison.node, comparison.value)) return Reliance::free;
  if (run_.order.is_total()) return Reliance::within_order;
  NumericReader reader(run_, step, {&comparison, 1});
  for (std::size_t view = 0; view < reader.views().size(); ++view) {
    const std::optional<std::size_t> anchor = reader.views()[view].view.anchor();
    if (anchor && !reader.is_in_turn({view, *anchor}, run_.order)) return Reliance::beyond_order;
  }
  std::vector<NumericReader::Rival> open = reader.rivals();
  std::erase_if(open, [&](auto rival) { return reader.is_in_turn(rival, run_.order); });
  return open.empty() || reader.try_to_free(open) ? Reliance::within_order : Reliance::beyond_order;
}

void NumericTurns::note_needs(std::optional<StepId> step, std::span<const Comparison> comparisons) {
  std::vector<Comparison> open;
  for (const Comparison comparison : comparisons) {
    if (!ranges_.always_holds(comparison.node, comparison.value)) open.push_back(comparison);
  }
  if (!open.empty()) needs_.push_back({step, std::move(open)});
}

std::vector<FluentTurns> NumericTurns::turns(const Task& task,
                                             std::span<const Variant> variants) const {
  return Chooser(*this, task).choose(variants);
}

std::vector<FluentTurns> turns_of_all_conflicts(const Task& task,
                                                std::span<const StepId> sequence) {
  std::vector<FluentTurns> all;
  if (std::ranges::find(task.atoms, AtomKind::fluent, &AtomInfo::kind) == task.atoms.end())
    return all;
  const Lists<Accessor> accessors = accessors_by_atom(task, sequence);
  for (const Atom atom : Ids<Atom>(accessors.size())) {
    if (task.atoms[atom].kind == AtomKind::fluent && accessors[atom].size() > 1)
      all.push_back({atom, {accessors[atom].begin(), accessors[atom].end()}});
  }
  return all;
}

}  // namespace loosen::grounding
