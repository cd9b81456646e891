#pragma once

#include <string>

#include "output/formats.h"

namespace loosen::output {

/// Gathers text, and hands it to a sink a piece at a time.
class PieceWriter {
 public:
  explicit PieceWriter(const Sink& sink) : sink_(sink) { text_.reserve(2 * piece_bytes); }

  /// Append to this.
  [[nodiscard]] std::string& text() { return text_; }
  /// Call it after each line or so.
  void pass_on_if_full() {
    if (text_.size() >= piece_bytes) pass_on();
  }
  void pass_on() {
    sink_(text_);
    text_.clear();
  }

 private:
  /// Enough that a system call for each piece costs next to nothing.
  static constexpr std::size_t piece_bytes = std::size_t{16} << 10U;

  const Sink& sink_;
  std::string text_;
};

/// All that `stream` gives for the report.
[[nodiscard]] inline std::string gathered(void (*stream)(const Report&, const Sink&),
                                          const Report& report) {
  std::string text;
  stream(report, [&](std::string_view piece) { text += piece; });
  return text;
}

}  // namespace loosen::output
