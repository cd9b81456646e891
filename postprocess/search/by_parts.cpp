#include "postprocess/search/by_parts.h"

#include "core/order.h"
#include "loosen/invariant.h"
#include "postprocess/search/tuning.h"
#include "postprocess/search/turn_limit.h"

namespace loosen::search {
namespace {

using analysis::Part;

/// How a value of the whole follows from that of one part, while the others stay as they are.
struct Bearing {
  std::int64_t floor = 0;
  std::int64_t offset = 0;

  [[nodiscard]] std::int64_t of(std::int64_t value) const {
    return std::max(floor, value + offset);
  }
  [[nodiscard]] Bearing beside(std::int64_t longest_other) const {
    return {of(longest_other), offset};
  }
  [[nodiscard]] Bearing plus(std::int64_t others) const { return {floor, offset + others}; }
};

/// Where a part stands in the whole.
struct Setting {
  Bearing lower;
  Bearing upper;

  /// With this value or less, the part does not hold the whole above its bound.
  [[nodiscard]] std::int64_t enough(std::int64_t own_lower) const {
    return lower.of(own_lower) - upper.offset;
  }
};

struct PartTree {
  Range range;
  /// True if the highest value of the children counts, and false if their sum does.
  bool takes_highest = false;
  std::vector<PartTree> children;
  std::size_t piece = 0;
};

PartTree make_tree(const Part& part, Objective objective, std::span<const Range> ranges) {
  if (part.kind == Part::Kind::whole) return {.range = ranges[part.piece], .piece = part.piece};
  PartTree node{.takes_highest =
                    part.kind == Part::Kind::independent && objective == Objective::makespan};
  const bool has_pairs_across =
      part.kind == Part::Kind::consecutive && objective == Objective::orderings;
  std::size_t earlier_steps = 0;
  for (const Part& smaller : part.parts) {
    const Range range = node.children.emplace_back(make_tree(smaller, objective, ranges)).range;
    const auto across =
        static_cast<std::int64_t>(has_pairs_across ? earlier_steps * smaller.size : 0);
    const auto joined = [&](std::int64_t so_far, std::int64_t value) {
      return node.takes_highest ? std::max(so_far, value) : so_far + value + across;
    };
    node.range = {joined(node.range.lower, range.lower), joined(node.range.upper, range.upper)};
    earlier_steps += smaller.size;
  }
  return node;
}

class Passes {
 public:
  Passes(Objective objective, const PieceSearch& search, const SearchOptions& options)
      : objective_(objective), search_(search), options_(options) {}

  void run(PartTree& root) {
    namespace tuned = tuning::parts;
    for (; root.range.lower < root.range.upper && !options_.expired(); ++pass_) {
      searches_ = 0;
      left_open_.clear();
      may_gain_ = false;
      visit(root, {});
      LOOSEN_ASSERT(searches_ > 0 || options_.expired());
      if (!may_gain_) return;
      only_open_ = left_open_.size() == 1 ? std::optional(left_open_.front()) : std::nullopt;
      turns_ = std::min(turns_ * tuned::more_turns_a_pass, tuned::most_turns);
    }
  }

 private:
  void visit(PartTree& node, const Setting& setting) {
    const Range range = node.range;
    const bool is_settled = range.upper <= std::max(range.lower, setting.enough(range.lower));
    if (is_settled || options_.expired()) return;
    if (node.children.empty()) return search_piece(node, setting);
    if (node.takes_highest) return visit_longest(node, setting);
    for (PartTree& child : node.children) {
      const Range others{node.range.lower - child.range.lower,
                         node.range.upper - child.range.upper};
      visit(child, {setting.lower.plus(others.lower), setting.upper.plus(others.upper)});
      node.range = {others.lower + child.range.lower, others.upper + child.range.upper};
    }
  }

  /// From the longest down, for as long as those that were searched have not stayed longer.
  void visit_longest(PartTree& node, const Setting& setting) {
    stable_sort_by(node.children, [](const PartTree& child) { return -child.range.upper; });
    std::int64_t longest_searched = 0;
    for (auto child = node.children.begin();
         child != node.children.end() && child->range.upper >= longest_searched; ++child) {
      const std::int64_t next = child + 1 == node.children.end() ? 0 : child[1].range.upper;
      visit(*child, {setting.lower.beside(node.range.lower),
                     setting.upper.beside(std::max(longest_searched, next))});
      node.range.lower = std::max(node.range.lower, child->range.lower);
      longest_searched = std::max(longest_searched, child->range.upper);
    }
    node.range.upper = longest_searched;
  }

  void search_piece(PartTree& node, const Setting& setting) {
    const bool has_all_the_time = only_open_ == node.piece;
    TurnLimit limit(options_, has_all_the_time ? SIZE_MAX : turns_, [&](const Progress& progress) {
      if (!options_.on_progress) return;
      options_.on_progress(
          {objective_, setting.upper.of(progress.best), setting.lower.of(progress.lower_bound)});
    });
    // Starting threads takes longer than most pieces need.
    if (pass_ == 0) limit.options().threads = 1;
    limit.options().seed += pass_;

    std::int64_t enough = setting.enough(node.range.lower);
    // It has to give way once another part is the longest.
    if (has_all_the_time) enough = std::max(enough, setting.upper.floor - setting.upper.offset - 1);
    const Range before =
        std::exchange(node.range, search_(node.piece, node.range, enough, limit.options()));
    may_gain_ = may_gain_ || node.range != before || limit.options().expired();
    ++searches_;
    if (node.range.upper > std::max(node.range.lower, enough)) left_open_.push_back(node.piece);
  }

  Objective objective_;
  const PieceSearch& search_;
  const SearchOptions& options_;
  std::size_t pass_ = 0;
  std::size_t turns_ = tuning::parts::first_turns;
  /// Of this pass.
  std::size_t searches_ = 0;
  std::vector<std::size_t> left_open_;
  /// False while every search has given up by itself, with nothing new.
  bool may_gain_ = false;
  /// After the last pass.
  std::optional<std::size_t> only_open_;
};

}  // namespace

Range search_by_parts(const Part& root, Objective objective, std::span<const Range> ranges,
                      const PieceSearch& search, const SearchOptions& options) {
  PartTree node = make_tree(root, objective, ranges);
  Passes(objective, search, options).run(node);
  return node.range;
}

}  // namespace loosen::search
