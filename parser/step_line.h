#pragma once

#include <string_view>

#include "parser/plan_syntax.h"

namespace loosen::parser {

enum class Label : std::uint8_t {
  none,
  time,    ///< "0.5:"
  layer,   ///< "STEP 2.1:"
  number,  ///< "3." or "3)"
  bullet,  ///< "-" or "Action:"
};

enum class Notation : std::uint8_t {
  lisp,  ///< (move a b)
  call,  ///< move(a, b)
  bare,  ///< move a b
};

/// One line that has the form of one or more steps.
struct StepLine {
  Label label = Label::none;
  /// The number in the label.
  double time = 0;
  Notation notation = Notation::lisp;
  /// Fast Downward's "move a b (1)".
  bool has_cost = false;
  std::vector<Call> calls;
  std::optional<double> duration;
  /// How far the duration and the time may be off: half a unit of the last printed digit.
  /// A whole unit where SMTPlan's "?" says that digits were cut.
  double rounding = 0;
  double time_rounding = 0;

  /// The number that counts this step or its layer in a list.
  [[nodiscard]] std::optional<double> count() const;
  /// True for "3: (move a b)", whose time may only count the steps.
  [[nodiscard]] bool has_whole_time() const;
};

/// Reads a line in lower case. On failure, `stop` is where it stopped making sense.
[[nodiscard]] std::optional<StepLine> read_step_line(std::string_view line,
                                                     std::string_view* stop = nullptr);

/// Like `read_step_line`, but other text may follow. On success, removes what it read from `text`.
[[nodiscard]] std::optional<StepLine> read_leading_step(std::string_view& text);

/// Removes the label with which `text` starts, and returns it as a line without calls.
StepLine read_leading_label(std::string_view& text);

/// Reads one action in any notation.
[[nodiscard]] std::optional<Call> read_call(std::string_view text);

[[nodiscard]] std::vector<std::string_view> words_of(std::string_view call);
/// The words of any text, with one space and no punctuation between them.
[[nodiscard]] Call plain_words(std::string_view text);

}  // namespace loosen::parser
