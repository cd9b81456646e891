#include "postprocess/bounds/mutex_pruning.h"

#include "core/lists.h"
#include "postprocess/bounds/tuning.h"

namespace loosen::bounds {
namespace {

/// An operator, from the side at which a pass enters it to the side at which it leaves.
struct Passage {
  /// Sure to hold at each side.
  relaxed::Literals entry;
  relaxed::Literals exit;
  /// What may hold at the exit, of the atoms that the operator may change.
  relaxed::Literals products;
};

class PairSets {
 public:
  PairSets(relaxed::Task& task, Effort& effort)
      : task_(task),
        effort_(effort),
        is_derived_(task.derived_atoms()),
        size_(2 * task.atom_count()),
        scratch_(size_) {
    Bits all(size_);
    for (const Literal literal : Ids<Literal>(size_)) {
      if (!is_derived_[atom_of(literal)]) all.set(literal);
    }
    allowed_.assign(size_, all);
    for (const Literal literal : Ids<Literal>(size_)) allowed_[literal].reset(negation(literal));
  }

  BitMatrix run() {
    for (std::size_t pass = 0; pass < tuning::bounds::most_pruning_passes; ++pass) {
      const std::size_t operators = task_.operators.size();
      if (!collect(pass % 2 == 0)) break;
      const bool is_narrower = collected_ != allowed_ || task_.operators.size() < operators;
      allowed_.swap(collected_);
      if (pass > 0 && !is_narrower) break;
    }
    for (relaxed::Operator& op : task_.operators) add_implied_needs(op);
    return std::move(allowed_);
  }

 private:
  [[nodiscard]] bool goes_with(Literal literal, const relaxed::Literals& others) const {
    return allowed_[literal][literal] &&
           std::ranges::all_of(others, [&](Literal other) { return allowed_[literal][other]; });
  }

  [[nodiscard]] Passage passage_of(const relaxed::Operator& op, bool is_forward) const {
    relaxed::Literals made;
    relaxed::for_each_effect(op, [&](Literal literal) { made.push_back(literal); });
    sort_unique(made);
    const relaxed::Literals before = basic_literals(op.needs, is_derived_);
    relaxed::Literals after = op.effects;
    for (const Literal need : before) {
      if (!contains_sorted(made, negation(need))) after.push_back(need);
    }
    Passage passage = is_forward ? Passage{before, after} : Passage{after, before};
    // Going back over an effect, its atom keeps its value, or had the other one.
    for (const Literal literal : made) {
      const Literal product = is_forward ? literal : negation(literal);
      if (goes_with(product, passage.exit)) passage.products.push_back(product);
    }
    return passage;
  }

  void collect_first(bool is_forward) {
    const relaxed::Literals goal = basic_literals(task_.goal, is_derived_);
    singles_ = Bits(size_);
    for (const Literal literal : Ids<Literal>(size_)) {
      const bool may_hold = is_forward ? task_.holds_initially(literal) : goes_with(literal, goal);
      if (may_hold && allowed_[literal][literal]) singles_.set(literal);
    }
    collected_ = empty_matrix(size_);
    singles_.for_each(
        [&](std::size_t literal) { collected_[literal] = singles_ & allowed_[literal]; });
    grown_at_.assign(size_, clock_ = 1);
  }

  /// False if it was cut short.
  bool collect(bool is_forward) {
    constexpr std::uint64_t work_a_passage = 40;
    if (!effort_.spend(work_a_passage * task_.operators.size())) return false;
    std::vector<Passage> passages;
    for (const relaxed::Operator& op : task_.operators)
      passages.push_back(passage_of(op, is_forward));
    collect_first(is_forward);
    // By operator: the clock when it was last crossed, or 0.
    std::vector<std::uint64_t> crossed_at(passages.size());
    for (std::uint64_t round_at = 0; std::exchange(round_at, clock_) != clock_;) {
      for (std::size_t op = 0; op < passages.size(); ++op) {
        if (!effort_.spend(2)) return false;
        if (!has_news(passages[op], crossed_at[op])) continue;
        crossed_at[op] = clock_;
        cross(passages[op]);
      }
    }
    std::vector<relaxed::Operator> reached;
    for (std::size_t op = 0; op < passages.size(); ++op) {
      if (crossed_at[op] > 0) reached.push_back(std::move(task_.operators[op]));
    }
    task_.operators = std::move(reached);
    return true;
  }

  /// True if it can be entered, and with more pairs than at `crossed_at`.
  [[nodiscard]] bool has_news(const Passage& passage, std::uint64_t crossed_at) const {
    const auto has_grown = [&](Literal literal) { return grown_at_[literal] > crossed_at; };
    if (crossed_at > 0)
      return passage.entry.empty() || std::ranges::any_of(passage.entry, has_grown);
    return are_together(passage.entry, collected_) && are_together(passage.exit, allowed_);
  }

  void cross(const Passage& passage) {
    companions_ = singles_;
    for (const Literal literal : passage.entry) companions_ &= collected_[literal];
    for (const Literal literal : passage.exit) companions_ &= allowed_[literal];
    for (const Literal product : passage.products) companions_.set(product);
    for (const Literal product : passage.products) {
      scratch_ = companions_;
      scratch_ &= allowed_[product];
      scratch_ -= collected_[product];
      scratch_.for_each([&](std::size_t other) {
        collected_[product].set(other);
        collected_[other].set(product);
        grown_at_[product] = grown_at_[other] = ++clock_;
      });
      singles_.set(product);
    }
    constexpr std::size_t literals_a_work = 1000;
    const std::size_t rows =
        passage.entry.size() + passage.exit.size() + 4 * passage.products.size();
    effort_.spend(rows * (size_ + literals_a_work / 2) / literals_a_work);
  }

  void add_implied_needs(relaxed::Operator& op) const {
    const relaxed::Literals needs = basic_literals(op.needs, is_derived_);
    for (const Literal effect : op.effects) {
      // A need that is negative would only slow the heuristics down.
      if (!is_positive(effect) && !goes_with(effect, needs)) op.needs.push_back(negation(effect));
    }
    sort_unique(op.needs);
  }

  relaxed::Task& task_;
  Effort& effort_;
  std::vector<bool> is_derived_;
  std::size_t size_;
  /// The pairs that the last pass has left, and those of this one. A literal is paired with itself.
  BitMatrix allowed_;
  BitMatrix collected_;
  Bits singles_;
  /// It ticks with each new pair.
  std::uint64_t clock_ = 0;
  /// By literal.
  std::vector<std::uint64_t> grown_at_;
  Bits companions_;
  Bits scratch_;
};

}  // namespace

relaxed::Literals basic_literals(relaxed::Literals literals, const std::vector<bool>& is_derived) {
  std::erase_if(literals, [&](Literal literal) { return is_derived[atom_of(literal)]; });
  return literals;
}

bool are_together(const relaxed::Literals& literals, const BitMatrix& pairs) {
  return std::ranges::all_of(literals, [&](Literal one) {
    return std::ranges::all_of(literals, [&](Literal other) { return pairs[one][other]; });
  });
}

BitMatrix prune_by_mutexes(relaxed::Task& task, Effort& effort) {
  if (task.atom_count() > tuning::bounds::most_atoms_for_pairs) return {};
  return PairSets(task, effort).run();
}

}  // namespace loosen::bounds
