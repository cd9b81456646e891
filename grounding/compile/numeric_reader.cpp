#include "grounding/compile/numeric_reader.h"

namespace loosen::grounding {
namespace {

/// Each step may be a reader, which looks at all its fluents for each update of any of them. This
/// many looks take a few tenths of a second, and cover every plan of up to 700 steps on one fluent.
constexpr std::size_t most_looks = 500'000;
/// Most plans update a fluent by a few amounts, over and over.
constexpr std::size_t most_refusals_remembered = 8;
/// In an order that loosen wrote, the anchor is nearly always the first that is tried.
constexpr std::size_t most_anchors_tried = 8;

/// How many of the first `count` updates go up to and including the last reset among them.
std::size_t up_to_last_reset(const FluentHistory& history, std::size_t count) {
  while (count > 0 && !history.updates()[count - 1].is_reset) --count;
  return count;
}

}  // namespace

std::vector<Atom> compared_fluents(const GroundPlan& plan,
                                   std::span<const Comparison> comparisons) {
  std::vector<Atom> fluents;
  for (const Comparison comparison : comparisons) {
    const FormulaNode& formula = plan.model().nodes[comparison.node];
    for (const Quantity side : {formula.first, formula.second})
      std::ranges::copy(plan.changing_fluents(side), std::back_inserter(fluents));
  }
  sort_unique(fluents);
  return fluents;
}

NumericReader::NumericReader(const NumericRun& run, std::optional<StepId> step,
                             std::span<const Comparison> comparisons)
    : run_(run),
      step_(step),
      position_(step ? run.positions[*step] : run.positions.size()),
      comparisons_(comparisons) {
  std::vector<Atom> fluents = compared_fluents(run.plan, comparisons);
  std::erase_if(fluents, [&](Atom fluent) { return !run.histories.contains(fluent); });
  std::size_t updates = 0;
  for (const Atom fluent : fluents) updates += run.histories.at(fluent).updates().size();
  const bool is_too_much = updates * fluents.size() * run.plan.size() > most_looks;
  for (const Atom fluent : fluents) {
    const FluentHistory& history = run.histories.at(fluent);
    const std::size_t count = history.count_before(position_);
    if (is_too_much) {
      exact_reads_.emplace(fluent, history.value_after(count));
    } else {
      views_.push_back({fluent, {history, step, count, up_to_last_reset(history, count)}});
    }
  }
  for (std::size_t view = 0; view < views_.size(); ++view) choose_anchor(view);
}

std::vector<NumericReader::Rival> NumericReader::rivals() const {
  std::vector<Rival> all;
  for (std::size_t view = 0; view < views_.size(); ++view) {
    for (std::size_t index = 0; index < views_[view].view.history().updates().size(); ++index) {
      if (views_[view].view.is_rival(index)) all.push_back({view, index});
    }
  }
  return all;
}

bool NumericReader::is_in_turn(Rival rival, const Order& order) const {
  bool is_kept = true;
  views_[rival.view].view.for_each_arc(
      rival.index, [&](Arc arc) { is_kept = is_kept && order.before(arc.before, arc.after); });
  return is_kept;
}

bool NumericReader::try_to_free(std::span<const Rival> freed) {
  undo_ = views_;
  for (const Rival rival : freed) views_[rival.view].view.free(rival.index);
  if (holds()) return true;
  views_.swap(undo_);
  return false;
}

bool NumericReader::try_to_free(Rival rival) {
  const FluentView& view = views_[rival.view].view;
  const auto is_alike = [&](Rival other) {
    return other.view == rival.view && update_of(other).is_reset == update_of(rival).is_reset &&
           view.is_between(other.index) == view.is_between(rival.index) &&
           std::is_eq(update_of(other).amount.compare(update_of(rival).amount));
  };
  if (std::ranges::any_of(refused_, is_alike)) return false;
  if (try_to_free({&rival, 1})) return true;
  if (refused_.size() < most_refusals_remembered) refused_.push_back(rival);
  return false;
}

bool NumericReader::holds() const {
  const Model& model = run_.plan.model();
  const FluentRanges range_here = [&](Atom fluent) {
    const auto viewed = std::ranges::find(views_, fluent, &View::fluent);
    if (viewed != views_.end()) return viewed->view.range();
    const auto exact = exact_reads_.find(fluent);
    const Number& value =
        exact == exact_reads_.end() ? model.initial.values[model.slots[fluent]] : exact->second;
    return Range{value, value};
  };
  return std::ranges::all_of(comparisons_, [&](Comparison comparison) {
    return keeps_value(model, comparison.node, comparison.value, range_here);
  });
}

/// Best of all is to need no earlier update. Next comes an anchor that suits the run's order.
void NumericReader::choose_anchor(std::size_t view) {
  const FluentView as_in_run = views_[view].view;
  const FluentHistory& history = as_in_run.history();
  const std::size_t count = history.count_before(position_);
  if (!as_in_run.anchor() || try_anchor(view, 0, count)) return;
  std::size_t tries = run_.order.is_total() ? 0 : most_anchors_tried;
  for (std::size_t anchored = up_to_last_reset(history, count); tries > 0;
       anchored = up_to_last_reset(history, anchored - 1)) {
    const bool is_surely_earlier =
        anchored == 0 || !step_ || run_.order.before(history.updates()[anchored - 1].step, *step_);
    if (is_surely_earlier && try_anchor(view, anchored, 0)) return;
    if (anchored == 0) break;
    if (is_surely_earlier) --tries;
  }
  views_[view].view = as_in_run;
}

bool NumericReader::try_anchor(std::size_t view, std::size_t anchored, std::size_t shed) {
  FluentView& tried = views_[view].view;
  const FluentHistory& history = tried.history();
  const FluentView fresh(history, step_, history.count_before(position_), anchored);
  tried = fresh;
  for (std::size_t index = 0; index < history.updates().size(); ++index) {
    if (tried.is_rival(index) && (index < shed || !is_in_turn({view, index}, run_.order)))
      tried.free(index);
  }
  const bool suits = holds();
  tried = fresh;
  return suits;
}

}  // namespace loosen::grounding
