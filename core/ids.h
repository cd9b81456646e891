#pragma once

#include <cstddef>
#include <cstdint>

namespace loosen {

/// An index into one kind of table. It reads as a number, but one kind never converts to another.
template <class Tag>
class Id {
 public:
  constexpr Id() = default;
  constexpr explicit Id(std::size_t value) : value_(static_cast<std::uint32_t>(value)) {}
  template <class Other>
  Id(Id<Other>) = delete;
  constexpr operator std::size_t() const { return value_; }

 private:
  std::uint32_t value_ = 0;
};

using StepId = Id<struct StepTag>;
using Atom = Id<struct AtomTag>;
using Literal = Id<struct LiteralTag>;

constexpr Literal positive(Atom atom) {
  return Literal(2 * atom);
}
constexpr Literal negative(Atom atom) {
  return Literal(2 * atom + 1);
}
constexpr Literal literal_of(Atom atom, bool value) {
  return value ? positive(atom) : negative(atom);
}
constexpr Literal negation(Literal literal) {
  return Literal(literal ^ 1U);
}
constexpr Atom atom_of(Literal literal) {
  return Atom(literal / 2);
}
constexpr bool is_positive(Literal literal) {
  return literal % 2 == 0;
}

/// The ids 0 to count - 1, for a range-based loop.
template <class T>
class Ids {
 public:
  struct Iterator {
    std::size_t index;
    T operator*() const { return T(index); }
    void operator++() { ++index; }
    bool operator==(const Iterator&) const = default;
  };
  explicit Ids(std::size_t count) : count_(count) {}
  [[nodiscard]] Iterator begin() const { return {0}; }
  [[nodiscard]] Iterator end() const { return {count_}; }

 private:
  std::size_t count_;
};

}  // namespace loosen
