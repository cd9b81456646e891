#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "parser/source.h"

namespace loosen::parser {

inline constexpr std::size_t max_nesting = 1000;

/// The hint for a second condition or effect where there is room for one.
inline constexpr std::string_view missing_and = "; is an (and ...) missing?";

/// Stored in pre-order, so a list's items follow it.
struct SexprNode {
  std::uint32_t offset = 0;
  /// A symbol's length; zero for a list.
  std::uint32_t length = 0;
  /// The nodes that this one covers, itself included.
  std::uint32_t extent = 1;
};

class Items;

/// A view of one symbol or list.
class Sexpr {
 public:
  Sexpr(const Source& source, const SexprNode* node) : source_(&source), node_(node) {}

  [[nodiscard]] bool is_list() const { return node_->length == 0; }
  [[nodiscard]] bool is_empty_list() const { return is_list() && node_->extent == 1; }
  /// A symbol in lower case, or a list's opening bracket.
  [[nodiscard]] std::string_view text() const {
    return {source_->folded().data() + node_->offset, is_list() ? 1 : node_->length};
  }
  /// The symbol that a list starts with; empty if there is none.
  [[nodiscard]] std::string_view head() const;
  /// Fails unless this is a list; `expected` says what should stand here.
  [[nodiscard]] Items items(std::string_view expected) const;
  /// The items after the head.
  [[nodiscard]] Items arguments() const;
  [[nodiscard]] std::string_view symbol(std::string_view expected) const;

  [[nodiscard]] const Source& source() const { return *source_; }
  [[noreturn]] void fail(std::string_view message) const { source_->fail(text(), message); }
  [[noreturn]] void fail_expecting(std::string_view expected, std::string_view hint = "") const;
  [[noreturn]] void refuse(std::string_view feature) const { source_->refuse(text(), feature); }

 private:
  friend class Items;
  const Source* source_;
  const SexprNode* node_;
};

/// The items of a list that are still to be read.
class Items {
 public:
  explicit Items(Sexpr list) : list_(list), next_(list.node_ + 1) {}

  [[nodiscard]] bool empty() const { return next_ == list_.node_ + list_.node_->extent; }
  [[nodiscard]] std::size_t size() const;
  [[nodiscard]] Sexpr peek() const { return {*list_.source_, next_}; }
  /// Fails if the list has ended.
  Sexpr take(std::string_view expected = "more");
  /// Fails if anything is left.
  void finish(std::string_view hint = "") const;

 private:
  [[noreturn]] void fail_at_end(std::string_view expected) const;

  Sexpr list_;
  const SexprNode* next_;
};

// These run for every item of a file, and so are inline.

inline std::string_view Sexpr::head() const {
  if (node_->extent == 1 || node_[1].length == 0) return {};
  return Sexpr(*source_, node_ + 1).text();
}

inline Items Sexpr::arguments() const {
  Items rest(*this);
  if (!rest.empty()) rest.take();
  return rest;
}

inline std::string_view Sexpr::symbol(std::string_view expected) const {
  if (is_list()) fail_expecting(expected);
  return text();
}

inline Sexpr Items::take(std::string_view expected) {
  if (empty()) fail_at_end(expected);
  const Sexpr item = peek();
  next_ += next_->extent;
  return item;
}

/// A whole file as one list, in which a ')' that closes nothing is a symbol. Linear, and without
/// recursion.
class SexprFile {
 public:
  explicit SexprFile(const Source& source);
  [[nodiscard]] Items items() const { return Items(Sexpr(*source_, nodes_.data())); }
  /// A comma at the end of a word counts as a blank. This is the first in a (define ...), if any.
  [[nodiscard]] std::string_view first_comma() const { return first_comma_; }

 private:
  const Source* source_;
  std::vector<SexprNode> nodes_;
  std::string_view first_comma_;
};

}  // namespace loosen::parser
