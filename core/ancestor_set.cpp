#include "core/ancestor_set.h"

#include <algorithm>
#include <bit>
#include <functional>

#include <boost/container/small_vector.hpp>

namespace loosen {
namespace {

/// A row is worked out on the stack, unless it is longer than this.
constexpr std::size_t words_on_stack = 32;
using Words = boost::container::small_vector<std::uint64_t, words_on_stack>;
using Row = std::span<const std::uint64_t>;
constexpr std::uint64_t all_bits = ~std::uint64_t{0};

std::uint64_t interval(std::uint64_t first, std::uint64_t end) {
  return first << 32U | end;
}
std::uint32_t first_of(std::uint64_t packed) {
  return packed >> 32U;
}
std::uint32_t end_of(std::uint64_t packed) {
  return static_cast<std::uint32_t>(packed);
}

void coalesce(Words& sorted) {
  std::size_t kept = 0;
  for (const std::uint64_t next : sorted) {
    if (kept > 0 && first_of(next) <= end_of(sorted[kept - 1])) {
      sorted[kept - 1] =
          interval(first_of(sorted[kept - 1]), std::max(end_of(sorted[kept - 1]), end_of(next)));
    } else {
      sorted[kept++] = next;
    }
  }
  sorted.resize(kept);
}

/// Merges from the back, and so needs no buffer.
void merge_into(Words& sorted, Row more) {
  std::size_t left = sorted.size();
  sorted.resize(left + more.size());
  for (std::size_t right = more.size(); right > 0;) {
    const std::size_t place = left + right - 1;
    sorted[place] = left > 0 && sorted[left - 1] > more[right - 1] ? sorted[--left] : more[--right];
  }
}

Row row_of(const Words& words) {
  return {words.data(), words.size()};
}

bool row_contains(Row row, bool is_bitmap, std::uint32_t node) {
  if (is_bitmap) return node / 64 < row.size() && (row[node / 64] >> (node % 64) & 1U) != 0;
  const auto next = std::lower_bound(row.begin(), row.end(), interval(node + 1, 0));
  return next != row.begin() && node < end_of(*(next - 1));
}

void add_to_bitmap(Row row, bool is_bitmap, Words& bitmap) {
  if (is_bitmap) {
    std::transform(row.begin(), row.end(), bitmap.data(), bitmap.data(), std::bit_or<>());
    return;
  }
  for (const std::uint64_t packed : row) {
    const std::uint32_t first = first_of(packed);
    const std::uint32_t last = end_of(packed) - 1;
    const std::uint64_t from_first = all_bits << (first % 64);
    const std::uint64_t to_last = all_bits >> (63 - last % 64);
    if (first / 64 == last / 64) {
      bitmap[first / 64] |= from_first & to_last;
    } else {
      bitmap[first / 64] |= from_first;
      std::fill(bitmap.data() + first / 64 + 1, bitmap.data() + last / 64, all_bits);
      bitmap[last / 64] |= to_last;
    }
  }
}

/// The bits of a word that differ from the bit before them.
std::uint64_t edges(const Words& bitmap, std::size_t word) {
  return bitmap[word] ^ (bitmap[word] << 1U | (word == 0 ? 0 : bitmap[word - 1] >> 63U));
}

/// False if there are more than `most`. The bitmap's last bit is clear.
bool append_intervals(const Words& bitmap, std::size_t most, Words& intervals) {
  bool is_inside = false;
  std::uint64_t first = 0;
  for (std::size_t word = 0; word < bitmap.size(); ++word) {
    for (std::uint64_t bits = edges(bitmap, word); bits != 0; bits &= bits - 1) {
      const std::uint64_t node = word * 64 + std::countr_zero(bits);
      if (is_inside) intervals.push_back(interval(first, node));
      first = node;
      is_inside = !is_inside;
    }
    if (intervals.size() > most) return false;
  }
  return true;
}

}  // namespace

/// Works out one row from those of its parents.
class AncestorSet::Union {
 public:
  Union(std::vector<std::uint32_t>& parents, std::span<const AncestorSet> earlier)
      : parents_(parents), earlier_(earlier) {}

  void store_in(AncestorSet& set) {
    is_bitmap_ = std::ranges::any_of(
        parents_, [&](std::uint32_t parent) { return earlier_[parent].is_bitmap_; });
    is_bitmap_ ? unite_bitmaps() : unite_intervals();
    choose_form();
    set.store(row_of(words_), is_bitmap_);
  }

 private:
  [[nodiscard]] std::size_t bitmap_words() const { return earlier_.size() / 64 + 1; }
  [[nodiscard]] bool contains(std::uint32_t node) const {
    return row_contains(row_of(words_), is_bitmap_, node);
  }
  void drop_implied_parents() {
    std::erase_if(parents_, [&](std::uint32_t parent) { return contains(parent); });
  }

  void unite_intervals() {
    constexpr std::size_t few_parents = 8;
    for (const std::uint32_t parent : parents_) {
      const Row row = earlier_[parent].words();
      if (parents_.size() <= few_parents) {
        merge_into(words_, row);
      } else {
        words_.insert(words_.end(), row.begin(), row.end());
      }
    }
    if (parents_.size() > few_parents) std::sort(words_.begin(), words_.end());
    coalesce(words_);
    drop_implied_parents();
    Words own;
    for (const std::uint32_t parent : parents_) own.push_back(interval(parent, parent + 1));
    merge_into(words_, row_of(own));
    coalesce(words_);
  }

  void unite_bitmaps() {
    words_.resize(bitmap_words());
    for (auto parent = parents_.rbegin(); parent != parents_.rend(); ++parent) {
      const AncestorSet& set = earlier_[*parent];
      if (!contains(*parent)) add_to_bitmap(set.words(), set.is_bitmap_, words_);
    }
    drop_implied_parents();
    for (const std::uint32_t parent : parents_)
      words_[parent / 64] |= std::uint64_t{1} << (parent % 64);
  }

  /// Intervals give way to a bitmap at half its size, and come back only at a quarter, so that rows
  /// do not flip to and fro.
  void choose_form() {
    Words other;
    if (is_bitmap_) {
      if (!append_intervals(words_, bitmap_words() / 4, other)) return;
    } else {
      if (words_.size() <= bitmap_words() / 2 + 1) return;
      other.resize(bitmap_words());
      add_to_bitmap(row_of(words_), false, other);
    }
    // GCC 12 sees an overread in the move of a small vector that is not there.
    words_.clear();
    words_.insert(words_.end(), other.begin(), other.end());
    is_bitmap_ = !is_bitmap_;
  }

  std::vector<std::uint32_t>& parents_;
  std::span<const AncestorSet> earlier_;
  Words words_;
  bool is_bitmap_ = false;
};

AncestorSet::AncestorSet(std::vector<std::uint32_t>& parents,
                         std::span<const AncestorSet> earlier) {
  if (parents.empty()) return;
  // Along a chain, as in every sequential plan, the one interval only grows by a node.
  const std::uint32_t parent = parents.front();
  const AncestorSet& older = earlier[parent];
  if (parents.size() == 1 && older.size_ == 1 && !older.is_bitmap_ &&
      end_of(older.storage_.one) == parent) {
    storage_.one = interval(first_of(older.storage_.one), parent + 1);
    size_ = 1;
    return;
  }
  Union(parents, earlier).store_in(*this);
}

void AncestorSet::store(std::span<const std::uint64_t> row, bool is_bitmap) {
  if (row.size() > 1) storage_.many = new std::uint64_t[row.size()];
  std::ranges::copy(row, row.size() > 1 ? storage_.many : &storage_.one);
  size_ = row.size();
  is_bitmap_ = is_bitmap;
}

bool AncestorSet::contains(std::uint32_t node) const {
  return row_contains(words(), is_bitmap_, node);
}

std::uint64_t AncestorSet::count() const {
  std::uint64_t total = 0;
  for (const std::uint64_t word : words())
    total += is_bitmap_ ? std::popcount(word) : end_of(word) - first_of(word);
  return total;
}

MarkedNodes::MarkedNodes(const std::vector<bool>& is_marked) : bitmap(is_marked.size() / 64 + 1) {
  for (std::size_t node = 0; node < is_marked.size(); ++node) {
    if (is_marked[node]) bitmap[node / 64] |= std::uint64_t{1} << (node % 64);
    below.push_back(below.back() + (is_marked[node] ? 1 : 0));
  }
}

std::uint64_t AncestorSet::count(const MarkedNodes& marked) const {
  const Row row = words();
  std::uint64_t total = 0;
  for (std::size_t i = 0; i < row.size(); ++i) {
    total += is_bitmap_ ? std::popcount(row[i] & marked.bitmap[i])
                        : marked.below[end_of(row[i])] - marked.below[first_of(row[i])];
  }
  return total;
}

}  // namespace loosen
