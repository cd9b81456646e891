// Parts in series multiply. Parts in parallel multiply too, times the ways to interleave them. What
// splits neither way is counted over its prefixes, one length at a time.
#include "core/linearisations.h"

#include <boost/multiprecision/cpp_int.hpp>

#include "core/block_tree.h"

namespace loosen {
namespace {

using Count = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                            boost::multiprecision::et_off>;
using Steps = std::vector<StepId>;

constexpr std::size_t max_steps = 1000;
constexpr std::size_t max_prime_steps = 64;
/// For all the parts of one order together.
constexpr std::size_t max_prefixes = 4096;

/// No order has 0 linearisations, and a product with this stays this.
constexpr int too_costly = 0;

class OrderCounter {
 public:
  explicit OrderCounter(const Order& order) : order_(order) {}

  /// `steps` is in the order of a linearisation.
  Count count(const Steps& steps) {
    if (steps.size() < 2) return 1;
    Count total = 1;
    if (const std::vector<Steps> parts = in_series(steps); parts.size() > 1) {
      for (const Steps& part : parts) multiply_by_count(total, part);
      return total;
    }
    const std::vector<Steps> parts = in_parallel(steps);
    if (parts.size() == 1) return over_prefixes(steps);
    std::size_t placed = 0;
    for (const Steps& part : parts) {
      multiply_by_count(total, part);
      // Times the binomial coefficient of the part among the steps so far, one factor at a time.
      for (std::size_t chosen = 1; chosen <= part.size(); ++chosen)
        total = total * ++placed / chosen;
    }
    return total;
  }

 private:
  void multiply_by_count(Count& total, const Steps& part) {
    if (total != too_costly) total *= count(part);
  }

  [[nodiscard]] std::vector<Steps> in_series(const Steps& steps) const {
    std::vector<Steps> parts;
    std::size_t reach = 0;
    for (std::size_t i = 0; i < steps.size(); ++i) {
      if (i == reach) parts.emplace_back();
      parts.back().push_back(steps[i]);
      reach = std::max(reach, i + 1);
      for (std::size_t later = steps.size(); later > reach; --later) {
        if (!order_.before(steps[i], steps[later - 1])) reach = later;
      }
    }
    return parts;
  }

  [[nodiscard]] std::vector<Steps> in_parallel(const Steps& steps) const {
    std::vector<Steps> parts;
    for (const StepId step : steps) {
      Steps joined;
      std::erase_if(parts, [&](const Steps& part) {
        const bool linked = std::any_of(part.rbegin(), part.rend(),
                                        [&](StepId s) { return order_.before(s, step); });
        if (linked) joined.insert(joined.end(), part.begin(), part.end());
        return linked;
      });
      joined.push_back(step);
      parts.push_back(std::move(joined));
    }
    return parts;
  }

  Count over_prefixes(const Steps& steps) {
    if (steps.size() > max_prime_steps) return too_costly;
    std::vector<std::uint64_t> needs(steps.size());
    for (std::size_t i = 0; i < steps.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j)
        needs[i] |= std::uint64_t{order_.before(steps[j], steps[i])} << j;
    }
    std::vector<std::uint64_t> prefixes{0};
    std::vector<Count> ways{1};
    std::vector<std::pair<std::uint64_t, std::size_t>> extensions;
    for (std::size_t length = 0; length < steps.size(); ++length) {
      if (prefixes.size() > prefixes_left_) return too_costly;
      prefixes_left_ -= prefixes.size();
      extensions.clear();
      for (std::size_t from = 0; from < prefixes.size(); ++from) {
        for (std::size_t i = 0; i < steps.size(); ++i) {
          const std::uint64_t bit = std::uint64_t{1} << i;
          const bool is_placed = (prefixes[from] & bit) != 0;
          const bool is_ready = (needs[i] & ~prefixes[from]) == 0;
          if (is_ready && !is_placed) extensions.emplace_back(prefixes[from] | bit, from);
        }
      }
      std::sort(extensions.begin(), extensions.end());
      prefixes.clear();
      std::vector<Count> longer;
      for (const auto& [prefix, from] : extensions) {
        if (prefixes.empty() || prefixes.back() != prefix) {
          prefixes.push_back(prefix);
          longer.emplace_back();
        }
        longer.back() += ways[from];
      }
      ways = std::move(longer);
    }
    return ways.front();
  }

  const Order& order_;
  std::size_t prefixes_left_ = max_prefixes;
};

}  // namespace

std::optional<std::string> count_linearisations(const Order& order,
                                                const std::vector<Block>& blocks) {
  if (order.is_total()) return "1";
  if (order.size() > max_steps) return std::nullopt;
  const BlockTree tree(order.linearisation(), blocks);
  OrderCounter counter(order);
  Count total = 1;
  for (BlockTree::Node node = order.size(); node <= tree.root() && total != too_costly; ++node) {
    Steps representatives;
    for (const BlockTree::Node child : tree.children(node))
      representatives.push_back(tree.steps(child).front());
    total *= counter.count(representatives);
  }
  if (total == too_costly) return std::nullopt;
  return total.str();
}

}  // namespace loosen
