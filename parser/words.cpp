#include "parser/words.h"

#include <algorithm>
#include <charconv>
#include <climits>
#include <cmath>
#include <cstring>
#include <numeric>
#include <system_error>
#include <utility>

#include "loosen/invariant.h"
#include "parser/encoding.h"

namespace loosen::parser {
namespace {

constexpr std::size_t longest_word = 80;

/// Objects are mostly numbered, and named in turn. Names that differ only in the last character
/// land side by side, which saves most of the cache misses in a large table.
std::uint32_t hash_of(std::string_view name) {
  if (name.empty()) return 0;
  constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15U;
  constexpr unsigned half = 32;
  std::string_view stem = name.substr(0, name.size() - 1);
  std::uint64_t code = stem.size();
  const auto mix = [&](std::uint64_t word) {
    code = (code ^ word) * golden_ratio;
    code ^= code >> half;
  };
  for (std::uint64_t word = 0; stem.size() >= sizeof word; stem.remove_prefix(sizeof word)) {
    std::memcpy(&word, stem.data(), sizeof word);
    mix(word);
  }
  std::uint64_t tail = 0;
  for (const unsigned char byte : stem) tail = tail << CHAR_BIT | byte;
  mix(tail);
  return (code * golden_ratio >> half) + static_cast<unsigned char>(name.back());
}

/// Insertions, deletions, replacements and swaps of neighbours.
std::size_t edit_distance(std::string_view one, std::string_view other) {
  std::vector<std::size_t> older(other.size() + 1);
  std::vector<std::size_t> old = older;
  std::vector<std::size_t> row = older;
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= one.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= other.size(); ++j) {
      row[j] =
          std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (one[i - 1] == other[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && one[i - 1] == other[j - 2] && one[i - 2] == other[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

std::size_t NameTable::place_of(std::string_view name, std::uint32_t hash) const {
  for (std::size_t place = hash;; ++place) {
    const Slot& slot = slots_[place &= slots_.size() - 1];
    if (slot.length == 0 || (slot.hash == hash && name_in(slot) == name)) return place;
  }
}

std::optional<std::uint32_t> NameTable::find(std::string_view name) const {
  if (name.empty() || size_ == 0) return std::nullopt;
  const Slot& slot = slots_[place_of(name, hash_of(name))];
  return slot.length == 0 ? std::nullopt : std::optional(slot.index);
}

std::uint32_t NameTable::add(std::string_view name, std::size_t index) {
  LOOSEN_ASSERT(!name.empty());
  const std::uint32_t hash = hash_of(name);
  Slot& slot = slots_[place_of(name, hash)];
  if (slot.length != 0) return slot.index;
  slot = {hash, static_cast<std::uint32_t>(names_.size()), static_cast<std::uint32_t>(name.size()),
          static_cast<std::uint32_t>(index)};
  names_ += name;
  if (2 * ++size_ > slots_.size()) {
    for (const Slot& old : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (old.length != 0) slots_[place_of(name_in(old), old.hash)] = old;
    }
  }
  return index;
}

std::string NameTable::suggest(std::string_view misspelt) const {
  std::vector<std::string_view> names;
  for (const Slot& slot : slots_) {
    if (slot.length != 0) names.push_back(name_in(slot));
  }
  return suggestion(misspelt, names);
}

std::string suggestion(std::string_view misspelt, const std::vector<std::string_view>& names) {
  if (misspelt.size() > longest_word) return "";
  std::size_t least = 1 + (misspelt.size() - 1) / 4;
  std::string_view nearest;
  for (const std::string_view name : names) {
    if (name == misspelt || name.size() > misspelt.size() + least ||
        misspelt.size() > name.size() + least)
      continue;
    const std::size_t distance = edit_distance(misspelt, name);
    if (distance < least || (distance == least && (nearest.empty() || name < nearest))) {
      least = distance;
      nearest = name;
    }
  }
  return nearest.empty() ? "" : "; did you mean " + in_quotes(nearest) + "?";
}

std::optional<double> to_number(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  double value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || end != text.data() + text.size() || !std::isfinite(value))
    return std::nullopt;
  return value;
}

std::string_view trim(std::string_view text) {
  const auto is_blank = [](unsigned char c) { return c <= ' '; };
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::vector<std::string_view> split_lines(std::string_view text) {
  std::vector<std::string_view> lines;
  while (!text.empty()) {
    lines.push_back(text.substr(0, text.find('\n')));
    text.remove_prefix(std::min(text.size(), lines.back().size() + 1));
  }
  return lines;
}

std::string in_quotes(std::string_view text) {
  std::size_t length = std::min({text.size(), longest_word, text.find('\n')});
  while (length < text.size() && continues_character(text[length])) ++length;
  return "'" + std::string(text.substr(0, length)) + (length < text.size() ? "...'" : "'");
}

}  // namespace loosen::parser
