#include "postprocess/planning/width_search.h"

#include <bit>

namespace loosen::planning {
namespace {

constexpr int not_novel = 3;
/// A class and an atom share one number. If that overflows, classes only merge.
constexpr unsigned atom_bits = 26;
constexpr unsigned progress_bits = 16;

}  // namespace

WidthSearch::WidthSearch(Workspace& workspace)
    : workspace_(workspace),
      atom_words_(workspace.table.atoms.size() / word_bits + 1),
      to_make_(2 * workspace.table.atoms.size()) {}

std::uint32_t WidthSearch::open_goals_in(StateView state) {
  const operators::Condition& goal = workspace_.table.goal;
  std::uint32_t open = 0;
  for (const Literal literal : goal.literals) open += holds(state, literal) ? 0 : 1;
  for (const FormulaId formula : goal.formulas)
    open += workspace_.simulator.satisfies(state, formula) ? 0 : 1;
  workspace_.simulator.work += goal.literals.size() / 8;
  return open;
}

std::optional<std::uint32_t> WidthSearch::progress_of(std::uint32_t node) {
  const std::uint32_t milestone = nodes_[node].milestone;
  std::vector<Literal>& literals = relaxed_plans_[milestone];
  if (node == milestone) {
    if (!workspace_.heuristic.evaluate(state_)) return std::nullopt;
    for (const FFHeuristic::WeightedOperator choice : workspace_.heuristic.plan()) {
      for (const Literal literal : workspace_.index.changes(choice.op)) {
        if (is_positive(literal) && !holds(state_, literal)) literals.push_back(literal);
      }
    }
  }
  to_make_.clear();
  for (const Literal literal : literals) to_make_.add(literal);
  workspace_.simulator.work += literals.size() / 4;
  std::uint32_t made = 0;
  for (; node != milestone; node = nodes_[node].parent) {
    for (const Literal literal : workspace_.index.changes(nodes_[node].op)) {
      if (!to_make_.has(literal) || !holds(workspace_.store[node], literal)) continue;
      to_make_.remove(literal);
      ++made;
    }
    workspace_.simulator.work += 2;
  }
  return made;
}

int WidthSearch::novelty_in(std::uint64_t state_class) {
  int novelty = not_novel;
  for (std::size_t word = 0; word < atom_words_; ++word) {
    for (Word added = child_[word] & ~state_[word]; added != 0; added &= added - 1) {
      const std::uint64_t atom = word * word_bits + std::countr_zero(added);
      const auto [row, is_new] =
          rows_.try_emplace(state_class << atom_bits | atom, companions_.size());
      if (is_new) companions_.resize(companions_.size() + atom_words_);
      Word news = 0;
      for (std::size_t other = 0; other < atom_words_; ++other) {
        news |= child_[other] & ~companions_[row->second + other];
        companions_[row->second + other] |= child_[other];
      }
      if (news != 0) novelty = std::min(novelty, is_new ? 1 : 2);
      workspace_.simulator.work += 4 + atom_words_ / 8;
    }
  }
  return novelty;
}

std::optional<std::uint32_t> WidthSearch::expand(std::uint32_t node, search::Random& random) {
  state_.assign(workspace_.store[node].begin(), workspace_.store[node].end());
  const std::optional<std::uint32_t> progress = progress_of(node);
  if (!progress) return std::nullopt;
  workspace_.simulator.work += 16 + workspace_.successors.applicable(state_, applicable_) / 2;
  random.shuffle(applicable_);
  for (const OperatorId op : applicable_) {
    child_ = state_;
    workspace_.simulator.work += 4 + child_.size() / 4;
    if (!workspace_.simulator.apply(op, child_)) continue;
    const std::uint32_t open_goals = open_goals_in(child_);
    const bool is_milestone = open_goals < nodes_[node].open_goals;
    std::uint64_t made = *progress;
    for (const Literal literal : workspace_.index.changes(op))
      made += to_make_.has(literal) && holds(child_, literal) ? 1 : 0;
    const std::uint64_t state_class = std::uint64_t{open_goals} << progress_bits;
    int novelty = novelty_in(is_milestone ? state_class : state_class + made);
    // A step may get nearer by a delete or a number alone.
    if (novelty == not_novel && !is_milestone) continue;
    novelty = std::min(novelty, 2);

    const auto [child, is_new] = workspace_.store.insert(child_);
    if (!is_new) continue;
    nodes_.push_back({node, op, open_goals, is_milestone ? child : nodes_[node].milestone});
    if (open_goals == 0) return child;
    open_.emplace_back(novelty, open_goals, child);
    std::ranges::push_heap(open_, std::greater());
    workspace_.simulator.work += 16;
  }
  return std::nullopt;
}

std::optional<Sequence> WidthSearch::find(StateView start, std::uint64_t most_work,
                                          search::Random& random) {
  const std::uint64_t first_work = workspace_.simulator.work;
  workspace_.heuristic.set_target(start, workspace_.table.goal, [](OperatorId) { return 1.0F; });
  workspace_.store.clear();
  workspace_.store.insert(start);
  nodes_.assign(1, {.open_goals = open_goals_in(start)});
  open_.assign(1, {});
  relaxed_plans_.clear();
  rows_.clear();
  companions_.clear();

  std::optional<std::uint32_t> last;
  if (nodes_[0].open_goals == 0) last = 0;
  while (!last) {
    const bool is_spent = workspace_.simulator.work - first_work > most_work ||
                          workspace_.store.is_full(companions_.size() * sizeof(Word));
    if (open_.empty() || is_spent || workspace_.is_time_up()) return std::nullopt;
    std::ranges::pop_heap(open_, std::greater());
    const std::uint32_t node = std::get<2>(open_.back());
    open_.pop_back();
    last = expand(node, random);
  }
  Sequence path;
  for (std::uint32_t node = *last; node != 0; node = nodes_[node].parent)
    path.push_back(nodes_[node].op);
  std::ranges::reverse(path);
  return path;
}

}  // namespace loosen::planning
