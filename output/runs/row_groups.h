#pragma once

#include <functional>
#include <map>

#include "core/tolerances.h"
#include "output/run_row.h"

namespace loosen::output {

using RowList = std::vector<const RunRow*>;

[[nodiscard]] inline RowList row_list(const std::vector<RunRow>& rows) {
  RowList list;
  for (const RunRow& row : rows) list.push_back(&row);
  return list;
}

/// Each key with its rows, in the order of their first rows. `key_of` is a function or a member.
template <class KeyOf>
[[nodiscard]] auto grouped(const RowList& rows, const KeyOf& key_of) {
  using Key = std::decay_t<std::invoke_result_t<KeyOf, const RunRow&>>;
  std::vector<std::pair<Key, RowList>> groups;
  std::map<Key, std::size_t> index;
  for (const RunRow* row : rows) {
    const auto [entry, is_new] = index.try_emplace(std::invoke(key_of, *row), groups.size());
    if (is_new) groups.emplace_back(entry->first, RowList{});
    groups[entry->second].second.push_back(row);
  }
  return groups;
}

/// Just those keys, which are text.
template <class KeyOf>
[[nodiscard]] std::vector<std::string> distinct(const RowList& rows, const KeyOf& key_of) {
  std::vector<std::string> keys;
  for (const auto& [key, members] : grouped(rows, key_of)) keys.push_back(key);
  return keys;
}

/// By more than the noise in a sum of costs.
[[nodiscard]] inline bool is_clearly_less(double value, double other) {
  return value < other && other - value > tolerance::cost_noise * std::abs(value);
}

}  // namespace loosen::output
