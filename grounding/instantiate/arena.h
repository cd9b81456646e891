#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <memory_resource>
#include <span>
#include <type_traits>
#include <vector>

namespace loosen::grounding {

/// A list that an `Arena` keeps, and that never changes. It is only a pointer: the length stands
/// before the items.
template <class T>
class KeptList {
 public:
  KeptList() = default;

  [[nodiscard]] std::size_t size() const {
    return empty() ? 0 : reinterpret_cast<const std::uint32_t*>(items_)[-1];
  }
  [[nodiscard]] bool empty() const { return items_ == nullptr; }
  [[nodiscard]] const T* begin() const { return items_; }
  [[nodiscard]] const T* end() const { return items_ + size(); }
  [[nodiscard]] const T& front() const { return (*this)[0]; }
  const T& operator[](std::size_t index) const { return std::span(items_, size())[index]; }
  [[nodiscard]] std::vector<T> to_vector() const { return {begin(), end()}; }

 private:
  friend class Arena;
  explicit KeptList(const T* items) : items_(items) {}

  const T* items_ = nullptr;
};

/// Holds many short lists side by side, and frees them all at once. A ground action has half a
/// dozen lists of a few numbers each, which as vectors would take three times the memory.
class Arena {
 public:
  /// The copy lasts as long as the arena, even if that is moved.
  template <class T>
  [[nodiscard]] KeptList<T> keep(std::span<const T> items) {
    static_assert(std::is_trivially_destructible_v<T> && alignof(T) >= sizeof(std::uint32_t));
    if (items.empty()) return {};
    std::byte* first =
        static_cast<std::byte*>(memory_->allocate(alignof(T) + items.size_bytes(), alignof(T))) +
        alignof(T);
    std::construct_at(reinterpret_cast<std::uint32_t*>(first) - 1, items.size());
    T* kept = reinterpret_cast<T*>(first);
    std::uninitialized_copy(items.begin(), items.end(), kept);
    return KeptList<T>(kept);
  }

 private:
  std::unique_ptr<std::pmr::monotonic_buffer_resource> memory_ =
      std::make_unique<std::pmr::monotonic_buffer_resource>();
};

}  // namespace loosen::grounding
