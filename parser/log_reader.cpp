#include "parser/log_reader.h"

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "parser/free_text.h"
#include "parser/words.h"

namespace loosen::parser {
namespace {

using Formats = std::vector<const LogFormat*>;

constexpr std::string_view prefix_before_step =
    "expected a step with nothing before it; if the log's lines have a prefix, remove it";

/// A quick test that spares the lines of a plain plan the search for marks. "(G)" is OPTIC's mark
/// of progress.
bool starts_like_step(std::string_view line) {
  if (line.starts_with('(')) return !line.starts_with("(g)");
  std::size_t place = 0;
  while (place < line.size() && (is_digit(line[place]) || line[place] == '.')) ++place;
  const std::string_view rest = line.substr(place);
  return place > 0 && (rest.starts_with(": ") || rest.starts_with(":\t"));
}

/// As quick, for "3. (move a b)", "move(a, b)" and "move a b".
bool is_step_in_list(std::string_view line, const StepEvidence& evidence) {
  if (contains(line, ":") || contains(line, ";")) return false;
  const std::string_view body =
      line.substr(std::min(line.size(), line.find_first_not_of("0123456789.-() ")));
  return evidence.starts_with_action(body.substr(0, body.find_first_of("()")));
}

bool opens(const LogFormat& format, std::string_view line) {
  // A comment may speak of a log without being one.
  return std::ranges::any_of(format.openers, [&](std::string_view opener) {
    if (format.opener_fills_line) return line == opener;
    return contains(line, opener) && (opener.starts_with(';') || !is_comment(line));
  });
}

bool signs(const LogFormat& format, std::string_view line) {
  return std::ranges::any_of(format.signatures,
                             [&](std::string_view mark) { return line.starts_with(mark); });
}

/// The formats of which the text shows enough. One text may have several, as when a library runs a
/// planner.
Formats recognise(const PlanText& text, const StepEvidence& evidence) {
  std::vector<std::string_view> lines;
  for (const std::string_view line : text.lines()) {
    if (line.empty() || starts_like_step(line) || line.starts_with("step ")) continue;
    if (!is_step_in_list(line, evidence)) lines.push_back(line);
  }
  const auto some_line = [&](const auto& test) { return std::ranges::any_of(lines, test); };
  Formats formats;
  for (const LogFormat& format : log_formats()) {
    const auto is_opener = [&](std::string_view line) { return opens(format, line); };
    const auto is_closer = [&](std::string_view line) {
      return !format.closer.empty() && !is_comment(line) && contains(line, format.closer);
    };
    const auto is_signature = [&](std::string_view line) { return signs(format, line); };
    const bool is_framed = some_line(is_opener) && (!format.common_opener || some_line(is_closer));
    if (is_framed || some_line(is_signature)) formats.push_back(&format);
  }
  return formats;
}

bool is_lone_word(const StepLine& step) {
  return step.notation == Notation::bare && step.label == Label::none && !step.has_cost &&
         !contains(step.calls.front(), " ");
}

bool has_time_or_layer(Label label) {
  return label == Label::time || label == Label::layer;
}

/// In any order, since a plan may be sorted anew when it is printed again.
bool have_same_calls(const PlanFrame& one, const PlanFrame& other) {
  std::unordered_map<std::string_view, std::ptrdiff_t> surplus;
  for (const std::string_view call : one.calls()) ++surplus[call];
  for (const std::string_view call : other.calls()) --surplus[call];
  return std::ranges::all_of(surplus, [](const auto& entry) { return entry.second == 0; });
}

/// The number of steps that stands right after the closer, or else right before it.
std::optional<double> announced_count(std::string_view closer, std::string_view line) {
  const std::string_view after = trim(line.substr(line.find(closer) + closer.size()));
  const std::string_view before = trim(line.substr(0, line.find(closer)));
  if (const auto count = to_number(after.substr(0, after.find(' ')))) return count;
  return to_number(before.substr(before.rfind(' ') + 1));
}

class LogReader {
 public:
  LogReader(const PlanText& text, const StepEvidence& evidence, Formats formats)
      : text_(text), evidence_(evidence), formats_(std::move(formats)) {}

  PlanFrames read(std::optional<Reading> reading) {
    for (const std::string_view line : text_.lines()) {
      line_ = line;
      ++line_number_;
      if (const LogFormat* format = format_opened()) {
        open(*format);
      } else if (!frame_ || !read_framed(*frame_)) {
        read_outside();
      }
    }
    end_frame();
    end_run();
    if (frames_.empty()) return read_without_frames(reading);
    PlanFrames found{std::move(frames_)};
    if (first_stray_ != 0) {
      found.warnings.push_back(
          text_.warning(first_stray_, "passed over steps that stand outside the planner's plan"));
    }
    return found;
  }

 private:
  [[nodiscard]] const LogFormat* format_opened() const {
    if (starts_like_step(line_)) return nullptr;
    const auto found = std::ranges::find_if(
        formats_, [&](const LogFormat* format) { return opens(*format, line_); });
    return found == formats_.end() ? nullptr : *found;
  }

  void open(const LogFormat& format) {
    // Without a closer, the next plan is what shows that this one is whole.
    if (frame_ && frame_->format->closer.empty() && has_begun(*frame_)) frame_->closed = true;
    end_frame();
    end_run();
    frame_ = PlanFrame{.format = &format};
    in_preamble_ = false;
    interrupted_ = false;
    header_complete_ = format.indented;
    if (format.announces_empty_plan) close();
  }

  [[nodiscard]] bool has_begun(const PlanFrame& frame) const {
    return !frame.lines.empty() || header_complete_;
  }

  void close() {
    if (frame_) frame_->closed = true;
    end_frame();
  }

  void end_frame() {
    if (!frame_) return;
    PlanFrame frame = std::move(*frame_);
    frame_.reset();
    if (!frame.closed && !frame.cut_off) {
      if (!has_begun(frame)) return;
      const std::string_view closer = frame.format->closer;
      if (!closer.empty()) {
        frame.cut_off = {frame.lines.back().text,
                         "the plan is cut off: expected " + in_quotes(closer) + " after its steps"};
      }
    }
    frames_.push_back(std::move(frame));
  }

  /// False if the line is not the frame's after all.
  bool read_framed(PlanFrame& frame) {
    const LogFormat& format = *frame.format;
    if (!format.last_header.empty() && line_.starts_with(format.last_header))
      header_complete_ = true;
    if (is_comment(line_) || line_ == "step") return true;
    if (format.partial_order && read_partial_order_line(frame)) return true;

    if (!format.branch.empty() && contains(line_, format.branch))
      text_.source().refuse(line_, "a contingent plan, which branches on an observation");

    const bool is_wrapped = format.step_in != nullptr;
    std::optional<StepLine> step = read_step_line(is_wrapped ? format.step_in(line_) : line_);
    const bool is_evident =
        step && (has_time_or_layer(step->label) || step->has_cost || is_wrapped);
    if (!is_evident && read_end(frame)) return true;
    const bool must_be_step =
        is_wrapped ? !format.step_in(line_).empty() : format.indented && text_.indent_of(line_) > 0;
    if (must_be_step && !step) {
      read_broken_step(frame);
      return true;
    }
    if (step && (is_evident || is_unlabelled_step(frame, *step)))
      return add_step(frame, std::move(*step));
    return read_other_text(frame);
  }

  bool read_partial_order_line(PlanFrame& frame) const {
    if (line_ == "actions:" || line_ == "constraints:") return true;
    if (!contains(line_, " < ")) return false;
    frame.ordering_lines.push_back(line_);
    return true;
  }

  [[nodiscard]] bool is_unlabelled_step(const PlanFrame& frame, const StepLine& step) const {
    if (frame.format->indented && text_.indent_of(line_) > 0) return true;
    // The shell's "Killed" is no slip for an action "kill".
    const Call& call = step.calls.front();
    if (is_lone_word(step)) return evidence_.starts_with_action(call);
    // A planner's step is one even if the task lacks its names.
    return (step.notation == Notation::lisp && !contains(call, ":")) ||
           evidence_.resembles_step(call);
  }

  /// Where the planner prints no closer, a copy of the plan or another one may follow at once.
  [[nodiscard]] bool is_past_plan(const PlanFrame& frame, const StepLine& step) const {
    if (!frame.format->closer.empty() || frame.lines.empty()) return false;
    const FrameLine& first = frame.lines.front();
    const FrameLine& last = frame.lines.back();
    if (frame.format->indented && text_.indent_of(first.text) > 0)
      return text_.indent_of(line_) == 0;
    const bool changes_label = step.label != last.step.label;
    if (line_number_ > last.number + 1) return changes_label || frame.is_restarted_by(step);
    // Steps need not be printed in the order of time, so the clock alone shows nothing here.
    const bool turns_back = step.time < last.step.time && frame.is_restarted_by(step);
    return step.calls == first.step.calls && (changes_label || turns_back);
  }

  bool add_step(PlanFrame& frame, StepLine step) {
    if (is_past_plan(frame, step)) {
      close();
      return false;
    }
    // The plan goes on, so the step that seemed cut off is a wrong one.
    if (frame.cut_off) text_.reject_step(frame.cut_off->place);
    frame.lines.push_back({line_, line_number_, std::move(step)});
    interrupted_ = false;
    return true;
  }

  /// True if the line ends the frame.
  bool read_end(PlanFrame& frame) {
    const LogFormat& format = *frame.format;
    const bool is_closer = !format.closer.empty() && contains(line_, format.closer);
    if (is_closer || contains_any(line_, format.other_closers)) {
      if (frame.cut_off) text_.reject_step(frame.cut_off->place);
      const auto count = is_closer ? announced_count(format.closer, line_) : std::nullopt;
      if (count && format.closer_counts) check_count(frame, *count);
      close();
      return true;
    }
    if (!frame.lines.empty() || !contains_any(line_, format.retractions)) return false;
    frame_.reset();
    return true;
  }

  void check_count(PlanFrame& frame, double count) {
    const std::size_t found = frame.calls().size();
    if (count == static_cast<double>(found)) return;
    if (found == 0 && frames_.empty()) {
      unlisted_plan_ = line_;
      frame_.reset();
      return;
    }
    frame.cut_off = {line_,
                     "the plan is cut off or was edited: expected this many steps above, found " +
                         std::to_string(found)};
  }

  bool read_other_text(PlanFrame& frame) {
    std::string_view body = line_;
    const bool has_label = has_time_or_layer(read_leading_label(body).label);
    const bool is_clock_time = !body.empty() && is_digit(body.front());
    const bool left_indented_plan = frame.format->indented && !frame.lines.empty();
    const bool may_be_over = frame.format->closer.empty() && (interrupted_ || left_indented_plan);
    if (has_label && !is_clock_time) {
      read_broken_step(frame);
    } else if (is_prefixed_step()) {
      may_be_over ? note_stray(line_number_) : text_.source().fail(line_, prefix_before_step);
    } else if (!evidence_.mentioned_steps(line_).empty()) {
      may_be_over ? note_stray(line_number_) : read_broken_step(frame);
    } else if (frame.format->indented) {
      close();
    } else {
      interrupted_ = !frame.lines.empty();
    }
    return true;
  }

  /// As in "12:00 move a b (1)". Any message may end in a word that is an action too.
  [[nodiscard]] bool is_prefixed_step() const {
    const Call call = evidence_.step_in_words(plain_words(line_));
    const bool is_set_off = line_.ends_with(": " + call) || contains(line_, call + " (");
    return evidence_.is_complete(call) && (contains(call, " ") || is_set_off) &&
           !stops_short(line_);
  }

  /// A planner that is killed stops in the middle of a line, and the shell's message may follow.
  void read_broken_step(PlanFrame& frame) const {
    if (frame.cut_off || !stops_short(line_))
      text_.reject_step(frame.cut_off ? frame.cut_off->place : line_);
    frame.cut_off = {line_, std::string(cut_off_in_step)};
  }

  /// Gathers steps outside the frames into runs of adjacent lines.
  void read_outside() {
    if (is_comment(line_)) return;
    const auto starts_preamble = [&](const LogFormat* format) {
      return format->lists_actions && signs(*format, line_);
    };
    if (std::ranges::any_of(formats_, starts_preamble)) in_preamble_ = true;
    std::optional<StepLine> step = read_step_line(line_);
    // A log is full of bare words, such as TFD's "INIT".
    if (step && (!in_preamble_ || step->label == Label::time) && !is_lone_word(*step) &&
        (step->duration || evidence_.is_well_spelt(step->calls.front()))) {
      run_.lines.push_back({line_, line_number_, std::move(*step)});
    } else {
      end_run();
    }
  }

  void end_run() {
    PlanFrame run = std::exchange(run_, {});
    if (run.lines.empty()) return;
    if (!repeats_last_plan(run)) {
      note_stray(run.lines.front().number);
      return;
    }
    run.format = frames_.back().format;
    run.closed = true;
    const auto is_timed = [](const FrameLine& line) { return line.step.label == Label::time; };
    if (run.format->timed && !run.format->partial_order &&
        std::ranges::all_of(run.lines, is_timed)) {
      frames_.push_back(std::move(run));
    }
  }

  [[nodiscard]] bool repeats_last_plan(const PlanFrame& run) const {
    if (frames_.empty() || frames_.back().cut_off) return false;
    // Comparing the sizes first keeps many short runs after a long plan linear.
    return frames_.back().lines.size() <= run.calls().size() &&
           have_same_calls(frames_.back(), run);
  }

  void note_stray(std::size_t line_number) {
    if (first_stray_ == 0) first_stray_ = line_number;
  }

  [[nodiscard]] PlanFrames read_without_frames(std::optional<Reading> reading) const {
    const std::string name(formats_.front()->name);
    if (first_stray_ != 0) {
      PlanFrames found = read_free_text(text_, evidence_, reading);
      found.warnings.push_back(
          text_.warning(first_stray_, "the " + name + " lists no plan, so these steps are read"));
      return found;
    }
    if (unlisted_plan_.empty()) text_.reject_without_plan("this " + name + " holds none");
    throw NoPlan(text_.source().quote(unlisted_plan_,
                                      "no plan found: the log counts steps but lists none; did the "
                                      "planner write them to a file?"));
  }

  const PlanText& text_;
  const StepEvidence& evidence_;
  Formats formats_;

  std::string_view line_;
  std::size_t line_number_ = 0;
  bool in_preamble_ = false;

  std::vector<PlanFrame> frames_;
  /// The frame that is open.
  std::optional<PlanFrame> frame_;
  /// All that comes before the open frame's steps was printed, so it is a plan even without any.
  bool header_complete_ = false;
  /// Other text has come since the open frame's last step.
  bool interrupted_ = false;
  /// A closer that counts steps which the log does not list.
  std::string_view unlisted_plan_;

  PlanFrame run_;
  /// The line of the first step that belongs to no plan; zero if there is none.
  std::size_t first_stray_ = 0;
};

}  // namespace

std::optional<PlanFrames> read_log(const PlanText& text, const StepEvidence& evidence,
                                   std::optional<Reading> reading) {
  if (std::ranges::all_of(text.lines(), is_comment)) return std::nullopt;
  Formats formats = recognise(text, evidence);
  if (formats.empty()) return std::nullopt;
  return LogReader(text, evidence, std::move(formats)).read(reading);
}

}  // namespace loosen::parser
