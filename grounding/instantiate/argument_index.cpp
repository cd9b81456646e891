#include "grounding/instantiate/argument_index.h"

namespace loosen::grounding {

const std::vector<std::uint32_t>& ArgumentIndex::sorted_by(std::uint32_t symbol,
                                                           std::uint32_t position) {
  if (sorted_.empty()) {
    for (std::uint32_t index = 0; index < table_.size(); ++index)
      sorted_[{table_[index][0], 0}].push_back(index);
  }
  const auto [entry, is_new] = sorted_.try_emplace({symbol, position});
  if (is_new && position > 0) {
    entry->second = sorted_[{symbol, 0}];
    stable_sort_by(entry->second, [&](std::uint32_t index) { return table_[index][position]; });
  }
  return entry->second;
}

std::span<const std::uint32_t> ArgumentIndex::narrow(Tuple pattern) {
  std::span<const std::uint32_t> fewest = sorted_by(pattern[0], 0);
  for (std::uint32_t position = 1; position < pattern.size() && fewest.size() > 1; ++position) {
    if (pattern[position] >= open) continue;
    const std::vector<std::uint32_t>& all = sorted_by(pattern[0], position);
    const auto first = std::partition_point(all.begin(), all.end(), [&](std::uint32_t i) {
      return table_[i][position] < pattern[position];
    });
    const auto last = std::partition_point(first, all.end(), [&](std::uint32_t i) {
      return table_[i][position] == pattern[position];
    });
    if (static_cast<std::size_t>(last - first) < fewest.size()) fewest = {first, last};
  }
  return fewest;
}

}  // namespace loosen::grounding
