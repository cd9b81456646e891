#pragma once

#include <string>
#include <string_view>

#include "loosen/error.h"

namespace loosen::parser {

/// A file cannot be read or parsed. The message gives the place and the cause.
struct InputError : Error {
  using Error::Error;
};

/// The text holds no plan: the planner found none, or wrote it elsewhere.
struct NoPlan : InputError {
  using InputError::InputError;
};

/// The input uses a feature that is not supported, or is past a documented limit.
struct Unsupported : Error {
  using Error::Error;
};

inline constexpr std::size_t max_file_bytes = std::size_t{256} << 20U;

/// One input, decoded to UTF-8 with "\n" line ends and plain spaces.
class Source {
 public:
  /// Decodes `bytes`, which are UTF-8 or UTF-16. Throws InputError if they are not text.
  Source(std::string name, std::string bytes);
  /// "-" is standard input.
  [[nodiscard]] static Source read(const std::string& path);

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::string_view text() const { return text_; }
  /// The text in lower case. Every character stands at the same offset as in `text()`.
  [[nodiscard]] std::string_view folded() const { return folded_; }

  /// "file:line:column: message", then the line with a mark under `part`, which lies in `text()` or
  /// `folded()`.
  [[nodiscard]] std::string quote(std::string_view part, std::string_view message) const;
  [[nodiscard]] std::size_t line_of(std::string_view part) const;
  [[noreturn]] void fail(std::string_view part, std::string_view message) const;
  [[noreturn]] void refuse(std::string_view part, std::string_view feature) const;
  /// Throws InputError if `part` has a byte that is not UTF-8. Readers ask this of names, and not
  /// of comments.
  void require_decoded(std::string_view part) const;

 private:
  [[nodiscard]] std::size_t offset_of(std::string_view part) const;

  std::string name_;
  std::string text_;
  std::string folded_;
};

}  // namespace loosen::parser
