#pragma once

#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace loosen {

/// Some of the nodes, in both forms in which a row can be counted against them.
struct MarkedNodes {
  /// By node.
  explicit MarkedNodes(const std::vector<bool>& is_marked);

  std::vector<std::uint64_t> bitmap;
  /// By node, and one past the last: how many lower ones are marked.
  std::vector<std::uint32_t> below{0};
};

/// One row of a transitive closure, over nodes numbered in depth-first post-order. That numbering
/// puts most ancestors side by side, so a row is a few intervals. Where it is not, the row is a
/// bitmap.
class AncestorSet {
 public:
  AncestorSet() = default;
  /// The parents and all their ancestors. `parents` is sorted, and loses those that another parent
  /// implies.
  AncestorSet(std::vector<std::uint32_t>& parents, std::span<const AncestorSet> earlier);

  AncestorSet(const AncestorSet& other) { store(other.words(), other.is_bitmap_); }
  AncestorSet(AncestorSet&& other) noexcept { swap(other); }
  AncestorSet& operator=(AncestorSet other) noexcept {
    swap(other);
    return *this;
  }
  ~AncestorSet() {
    if (size_ > 1) delete[] storage_.many;
  }

  [[nodiscard]] bool contains(std::uint32_t node) const;
  [[nodiscard]] std::uint64_t count() const;
  [[nodiscard]] std::uint64_t count(const MarkedNodes& marked) const;

 private:
  class Union;

  /// Bitmap words, or half-open intervals with the first node in the upper half.
  [[nodiscard]] std::span<const std::uint64_t> words() const {
    return {size_ > 1 ? storage_.many : &storage_.one, size_};
  }
  /// The set must be empty.
  void store(std::span<const std::uint64_t> row, bool is_bitmap);
  void swap(AncestorSet& other) noexcept {
    std::swap(storage_, other.storage_);
    std::swap(size_, other.size_);
    std::swap(is_bitmap_, other.is_bitmap_);
  }

  /// Most rows are one word. A vector would take four times the memory for it.
  union Storage {
    std::uint64_t one;
    std::uint64_t* many;
  };
  Storage storage_{};
  std::uint32_t size_ = 0;
  bool is_bitmap_ = false;
};

}  // namespace loosen
