#include "postprocess/blocks/grouping.h"

#include <optional>

#include "core/lists.h"
#include "postprocess/search/tuning.h"

namespace loosen::blocks {
namespace {

using Group = std::vector<std::size_t>;
using Role = std::vector<Literal> Unit::*;

bool follows_any(const LevelOrder& order, const Group& group, std::size_t position) {
  return std::any_of(
      std::make_reverse_iterator(std::lower_bound(group.begin(), group.end(), position)),
      group.rend(), [&](std::size_t member) { return order.before(member, position); });
}

bool precedes_any(const LevelOrder& order, const Group& group, std::size_t position) {
  return std::any_of(std::upper_bound(group.begin(), group.end(), position), group.end(),
                     [&](std::size_t member) { return order.before(position, member); });
}

class Separation {
 public:
  Separation(const Level& level, const LevelOrder& order, Summariser& summarise, Remedy remedy)
      : level_(level), order_(order), summarise_(summarise), remedy_(remedy) {}

  std::vector<Pair> run(std::size_t first, std::size_t second) {
    left_ = {first};
    right_ = {second};
    std::vector<Pair> found;
    for (int round = 0; round < tuning::block_search::most_growth_rounds; ++round) {
      if (!remove_reasons()) break;
      if (more_left_.empty() && more_right_.empty()) {
        if (found.empty()) found.push_back({left_, right_});
        if (!take_in_middle()) {
          if (found.back() != Pair{left_, right_}) found.push_back({left_, right_});
          break;
        }
      }
      grow(left_, more_left_);
      grow(right_, more_right_);
      for (const std::size_t position : left_) {
        if (contains_sorted(right_, position) || follows_any(order_, right_, position))
          return found;
      }
      summarise_.work +=
          left_.size() * right_.size() / tuning::block_search::work::order_tests_a_unit;
    }
    return found;
  }

 private:
  /// Units between the two blocks may keep them ordered. False if there are none.
  bool take_in_middle() {
    for (std::size_t position = left_.front(); position < right_.back(); ++position) {
      if (contains_sorted(left_, position) || contains_sorted(right_, position)) continue;
      if (follows_any(order_, left_, position) && precedes_any(order_, right_, position))
        (remedy_ == Remedy::restore ? more_right_ : more_left_).push_back(position);
    }
    summarise_.work += (std::max(right_.back(), left_.front()) - left_.front()) *
                       tuning::block_search::work::unit_between_blocks;
    return !more_left_.empty() || !more_right_.empty();
  }

  [[nodiscard]] bool has(std::size_t position, Role role, Literal literal) const {
    summarise_.work += tuning::block_search::work::binary_search;
    return contains_sorted(level_.units[position]->*role, literal);
  }

  [[nodiscard]] std::size_t first_of(const Group& group, Role role, Literal literal) const {
    return *std::find_if(group.begin(), group.end(),
                         [&](std::size_t position) { return has(position, role, literal); });
  }
  [[nodiscard]] std::size_t last_of(const Group& group, Role role, Literal literal) const {
    return *std::find_if(group.rbegin(), group.rend(),
                         [&](std::size_t position) { return has(position, role, literal); });
  }

  /// The producer that KK links to this consumer; none if the literal holds from the start.
  [[nodiscard]] std::optional<std::size_t> supplier(std::size_t consumer, Literal literal) const {
    std::optional<std::size_t> earliest;
    for (std::size_t position = consumer; position-- > 0;) {
      if (has(position, &Unit::threatens, literal)) return earliest;
      if (has(position, &Unit::produces, literal)) earliest = position;
    }
    return contains_sorted(level_.initial, literal) ? std::nullopt : earliest;
  }

  /// The first block supplies the second. It stops doing so if it needs the literal too, and only
  /// hands it on.
  bool remove_support(Literal literal) {
    const std::optional<std::size_t> producer =
        supplier(first_of(right_, &Unit::consumes, literal), literal);
    if (!producer || !contains_sorted(left_, *producer)) return true;
    for (std::size_t position = first_of(left_, &Unit::produces, literal); position-- > 0;) {
      if (!has(position, &Unit::consumes, literal)) continue;
      more_left_.push_back(position);
      return true;
    }
    return false;
  }

  /// The second block destroys what the first needs.
  bool remove_threat(Literal literal) {
    std::size_t restorer = last_of(right_, &Unit::threatens, literal);
    while (restorer < level_.units.size() && !has(restorer, &Unit::produces, literal)) ++restorer;
    const bool can_restore = restorer < level_.units.size();
    const bool tries_supply = remedy_ == Remedy::supply || !can_restore;
    for (std::size_t position = first_of(left_, &Unit::consumes, literal);
         tries_supply && position-- > 0;) {
      if (!has(position, &Unit::produces, literal)) continue;
      more_left_.push_back(position);
      return true;
    }
    if (can_restore) more_right_.push_back(restorer);
    return can_restore;
  }

  /// The second block makes again what the first destroys. That orders them only for consumers
  /// outside it.
  bool remove_repair(Literal literal) {
    for (std::size_t position = last_of(right_, &Unit::produces, literal) + 1;
         position < level_.units.size(); ++position) {
      if (has(position, &Unit::consumes, literal) && !contains_sorted(right_, position))
        more_right_.push_back(position);
      if (has(position, &Unit::threatens, literal)) return true;
    }
    return !contains_sorted(level_.goal, literal);
  }

  bool remove_reasons() {
    const Unit left = summary(left_);
    const Unit right = summary(right_);
    bool possible = true;
    for_each_shared(left.produces, right.consumes, [&](Literal literal) {
      possible = possible && (contains_sorted(left.consumes, literal) || remove_support(literal));
    });
    for_each_shared(left.consumes, right.threatens,
                    [&](Literal literal) { possible = possible && remove_threat(literal); });
    for_each_shared(left.threatens, right.produces,
                    [&](Literal literal) { possible = possible && remove_repair(literal); });
    return possible;
  }

  Unit summary(const Group& group) {
    std::vector<const Unit*> units;
    for (const std::size_t position : group) units.push_back(level_.units[position]);
    return summarise_(std::move(units));
  }

  void grow(Group& group, Group& more) {
    if (more.empty()) return;
    group.insert(group.end(), more.begin(), more.end());
    more.clear();
    group = hull(order_, std::move(group));
    namespace work = tuning::block_search::work;
    const std::size_t work_a_unit = work::unit_in_hull + group.size() / work::order_tests_a_unit;
    summarise_.work += (group.back() - group.front()) * work_a_unit;
  }

  const Level& level_;
  const LevelOrder& order_;
  Summariser& summarise_;
  Remedy remedy_;
  Group left_;
  Group right_;
  Group more_left_;
  Group more_right_;
};

}  // namespace

Group hull(const LevelOrder& order, Group group) {
  sort_unique(group);
  Group closed;
  for (std::size_t position = group.front(); position <= group.back(); ++position) {
    if (contains_sorted(group, position) ||
        (follows_any(order, group, position) && precedes_any(order, group, position)))
      closed.push_back(position);
  }
  return closed;
}

std::vector<Pair> separate(const Level& level, const LevelOrder& order, Summariser& summarise,
                           std::size_t first, std::size_t second, Remedy remedy) {
  return Separation(level, order, summarise, remedy).run(first, second);
}

std::vector<std::size_t> gathered(std::size_t size, const LevelOrder& order, const Pair& groups) {
  std::vector<std::size_t> positions = first_ids<std::size_t>(size);
  for (const Group& group : groups) {
    if (group.empty()) continue;
    // What stands among the group's units goes before them, unless it must follow one.
    const auto is_member = [&](std::size_t position) { return contains_sorted(group, position); };
    const auto first = std::find_if(positions.begin(), positions.end(), is_member);
    const auto last = std::find_if(positions.rbegin(), positions.rend(), is_member).base();
    const auto rest = std::stable_partition(first, last, [&](std::size_t position) {
      return !is_member(position) && !follows_any(order, group, position);
    });
    std::stable_partition(rest, last, is_member);
  }
  return positions;
}

}  // namespace loosen::blocks
