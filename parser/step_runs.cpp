#include "parser/step_runs.h"

#include <algorithm>
#include <set>
#include <utility>

#include "loosen/invariant.h"
#include "parser/step_list.h"
#include "parser/words.h"

namespace loosen::parser {
namespace {

/// "Attempt 2" is a heading even without a colon.
constexpr std::size_t longest_unmarked_heading = 2;

/// True if `step` cannot go on with `run`, although no remark parts them.
bool breaks(const StepRun& run, const StepLine& step, Gap gap) {
  const StepLine& first = run.first();
  const StepLine& last = run.last();
  if (step.label == Label::time && last.label == Label::time) {
    if (step.time < last.time) return gap == Gap::space || step.time <= first.time;
    return gap == Gap::space && run.is_restarted_by(step);
  }
  if (step.count() && first.count())
    return step.count() <= first.count() && step.count() != last.count();
  if (gap == Gap::space) return step.label != last.label || step.notation != last.notation;
  // A layer may go on in the next line, and FF labels only its first step as one.
  return (step.count() && !first.count()) || (last.label == Label::number && !step.count());
}

class RunReader {
 public:
  RunReader(const PlanText& text, const StepEvidence& evidence)
      : text_(text), evidence_(evidence) {}

  StepRuns read() {
    for (const std::string_view line : text_.lines()) {
      line_ = line;
      indent_ = text_.indent_of(line);
      ++number_;
      read_line();
    }
    if (!closers_.empty())
      text_.source().fail(line_, "the plan is cut off: expected a closing bracket after its steps");
    if (!runs_.empty()) find_unread(runs_.back(), remarks_.size(), Side::after);
    return {std::move(runs_), std::move(remarks_), std::move(warnings_)};
  }

 private:
  enum class Side : std::uint8_t { before, after };

  void warn_once(std::string_view message) {
    if (warned_.insert(message).second) warnings_.push_back(text_.warning(number_, message));
  }
  void widen(Gap gap) { gap_ = std::max(gap_, gap); }

  /// It reads all lines, so it is asked only in doubt.
  bool is_plan_file() {
    if (!is_plan_file_) is_plan_file_ = std::ranges::all_of(text_.lines(), is_plan_file_line);
    return *is_plan_file_;
  }

  void read_line() {
    if (is_fence(line_)) {
      fenced_ = !fenced_;
      widen(Gap::heading);
    } else if (is_cost_line(line_)) {
      if (!runs_.empty() && is_plan_file()) runs_.back().is_file = true;
      widen(Gap::heading);
    } else if (line_.starts_with("; version lpg") || line_ == "> get plan") {
      // The second is typed into PlanSys2's terminal.
      follows_lpg_header_ = line_.starts_with(';') && is_plan_file();
      widen(Gap::heading);
    } else if (line_.starts_with('#')) {
      read_hashed();
    } else if (is_comment(line_)) {
      read_comment();
    } else if (!read_steps(line_)) {
      add_remark(line_);
    }
  }

  void read_comment() {
    widen(Gap::space);
    if (!line_.empty()) line_before_ = line_;
  }

  /// A single '#' starts a comment, which amid prose is a heading too. But a numbered step after
  /// it, as in "#3 (go x y)" or "# Step 3: (go x y)", may be meant.
  void read_hashed() {
    const std::string_view title =
        trim(line_.substr(std::min(line_.size(), line_.find_first_not_of('#'))));
    std::string_view rest = title;
    if (line_.starts_with("##") && !fenced_ && !title.empty()) {
      if (!read_steps(title)) add_remark(title);
    } else if (line_.size() > 1 && is_digit(line_[1])) {
      if (!read_steps(title.substr(title.find(' ') + 1))) read_comment();
    } else if (!read_leading_label(rest).count() || !read_steps(title)) {
      read_comment();
      if (!fenced_ && !remarks_.empty() && closers_.empty()) widen(Gap::heading);
    }
  }

  /// Such as "3. fly(r1, x)", just above or below a step in the same form.
  [[nodiscard]] bool is_misspelt_call(const StepLine& step, std::string_view line) const {
    const auto is_near_miss = [&](std::string_view call) {
      return evidence_.resembles_step(call) && !contains(call, "?");
    };
    if (step.notation != Notation::call || contains(line, " (") || contains(line, ";") ||
        !std::ranges::all_of(step.calls, is_near_miss))
      return false;
    const auto is_alike = [&](const StepLine& other) {
      return other.notation == step.notation && other.label == step.label;
    };
    if (gap_ == Gap::none && !runs_.empty()) return is_alike(runs_.back().last());
    const std::optional<StepLine> next =
        number_ < text_.lines().size() ? read_step_line(text_.lines()[number_]) : std::nullopt;
    return next && is_alike(*next) && evidence_.is_step(*next);
  }

  /// True if there is nothing to unwrap, as on every line of a planner's file.
  bool is_plain(const StepLine& step, std::string_view line) {
    if (step.notation != Notation::lisp) return !contains(line, ";") && evidence_.is_step(step);
    // In a file for VAL a step may lack all of the task's names.
    const auto fits = [&](std::string_view call) {
      return evidence_.has_length_of_step(call) && !evidence_.is_object(words_of(call).front());
    };
    return evidence_.is_step(step) || (std::ranges::all_of(step.calls, fits) && is_plan_file());
  }

  bool read_steps(std::string_view line) {
    std::optional<StepLine> step = closers_.empty() ? read_step_line(line) : std::nullopt;
    if (step && is_plain(*step, line)) {
      add_step(std::move(*step));
      note_comment(line);
      return true;
    }
    std::optional<StepList> list = read_step_list(line, closers_, evidence_);
    if (!list) {
      if (!step || !is_misspelt_call(*step, line)) return false;
      add_step(std::move(*step));
      return true;
    }
    if (list->begins_list || (list->steps.empty() && closers_.empty())) widen(Gap::heading);
    if (list->has_words) warn_once("passed over the words beside a step");
    for (StepLine& listed : list->steps) add_step(std::move(listed));
    if (list->steps.size() == 1 && list->has_words) ++runs_.back().explained;
    if (list->steps.size() == 1 && !list->has_words) note_comment(line);
    if (list->ends_list) widen(Gap::heading);
    closers_ = std::move(list->closers);
    return true;
  }

  /// In "(go x y); (go y z)" PDDL sees a comment, and the writer probably a second step.
  void note_comment(std::string_view line) {
    if (!contains(line, ";")) return;
    ++runs_.back().explained;
    std::string_view rest = line.substr(line.find(';') + 1);
    const std::optional<StepLine> step = read_leading_step(rest);
    if (step && step->notation == runs_.back().last().notation &&
        evidence_.is_complete(step->calls.front()))
      warn_once("a comment holds a step, which is left out");
  }

  void add_remark(std::string_view line) {
    const std::string plain = without_markup(line);
    std::string_view body = plain;
    Remark remark{.text = line_,
                  .number = number_,
                  .label = read_leading_label(body),
                  .words = plain_words(body),
                  .mentions = evidence_.mentioned_steps(line),
                  .fenced = fenced_};
    body = trim(body);
    const bool is_call =
        body.ends_with(')') && body.find('(') < body.find(' ') && !contains(body, "?");
    if (is_call && remark.mentions.empty() && evidence_.starts_with_action(remark.words))
      remark.mentions.push_back(remark.words);
    if (!closers_.empty() && gap_ != Gap::heading) reject_remark(remark, text_, evidence_);
    const bool is_explanation = !runs_.empty() && explains(remark, runs_.back().last());
    remark.resembles_step = !closers_.empty() || (!is_explanation && may_be_step(body, remark));
    closers_.clear();

    const bool is_heading = body.ends_with(':') || line_.starts_with('#') || line.ends_with("**") ||
                            words_of(remark.words).size() <= longest_unmarked_heading;
    const bool is_inside_item = item_label_ == Label::bullet && indent_ > item_indent_;
    widen(is_inside_item ? Gap::space : is_heading ? Gap::heading : Gap::sentence);
    line_before_ = line_;
    remarks_.push_back(std::move(remark));
  }

  [[nodiscard]] bool may_be_step(std::string_view body, const Remark& remark) const {
    if (body.ends_with(':') || evidence_.is_atom(remark.words)) return false;
    // "(teleport q)" or "teleport(q)", but not "Done (at last)".
    const bool has_form = body.find('(') < body.find(' ') && !contains(body, ":") &&
                          (stops_short(body) || read_step_line(body));
    const bool is_sentence = line_.ends_with('.') && !evidence_.starts_with_action(remark.words);
    return has_form || body.starts_with("..") ||
           (!is_sentence && evidence_.resembles_step(remark.words)) ||
           (remark.mentions.empty() &&
            evidence_.is_complete(evidence_.step_in_words(remark.words)));
  }

  /// As "Go from x to y" does, above or below "(go x y)".
  [[nodiscard]] bool explains(const Remark& remark, const StepLine& step) const {
    const Call& call = step.calls.front();
    return step.notation != Notation::bare && remark.words != call &&
           evidence_.step_in_words(remark.words) == call;
  }

  void add_step(StepLine&& step) {
    if (step.label != Label::none || gap_ != Gap::none) {
      item_label_ = step.label;
      item_indent_ = indent_;
    }
    if (follows_its_title(step)) {
      StepRun& run = runs_.back();
      run.item = run.first().count();
      run.fenced = fenced_;
      run.gap = std::max(run.gap, Gap::sentence);
      run.lines.front() = {line_, number_, std::move(step)};
    } else if (continues_run(step)) {
      runs_.back().lines.push_back({line_, number_, std::move(step)});
    } else {
      begin_run(std::move(step));
    }
    gap_ = Gap::none;
    line_before_ = {};
    first_new_remark_ = remarks_.size();
  }

  /// As "(go x y)" does below "2. go x y" or "## (go x y)".
  [[nodiscard]] bool follows_its_title(const StepLine& step) const {
    if (runs_.empty() || step.count() || step.label == Label::time || line_.starts_with('#'))
      return false;
    const StepRun& run = runs_.back();
    const bool may_be_title = run.first().count() || run.lines.front().text.starts_with('#');
    return may_be_title && run.lines.size() == 1 && run.first().calls == step.calls;
  }

  [[nodiscard]] bool continues_run(const StepLine& step) const {
    if (runs_.empty() || gap_ > Gap::space) return false;
    const StepRun& run = runs_.back();
    if (line_.starts_with('#') != run.lines.back().text.starts_with('#')) return false;
    const bool is_same_item = number_ == run.lines.back().number || indent_ > item_indent_;
    if (gap_ == Gap::none && step.label == Label::none && is_same_item) return true;
    // What passed for a comment may head a second try.
    const bool begins_again = step.label == Label::none && step.calls == run.first().calls;
    return !(begins_again && line_before_.starts_with('#')) && !breaks(run, step, gap_);
  }

  void begin_run(StepLine&& step) {
    StepRun run{{}, gap_, agent_in(line_before_)};
    run.fenced = fenced_;
    run.is_file = std::exchange(follows_lpg_header_, false) || begins_plan_of_aries();
    std::size_t title = remarks_.size();
    while (title > first_new_remark_ && !remarks_[title - 1].label.count()) --title;
    if (title > first_new_remark_ && remarks_[title - 1].label.label != step.label) {
      Remark& remark = remarks_[--title];
      run.item = remark.label.count();
      run.has_bare_title = remark.words.empty() && title + 1 == remarks_.size();
      remark.resembles_step = false;
    } else {
      title = remarks_.size();
    }
    if (first_new_remark_ < remarks_.size() && explains(remarks_.back(), step))
      remarks_.back().resembles_step = false;
    if (!runs_.empty()) find_unread(runs_.back(), title, Side::after);
    if (runs_.empty()) run.lines.reserve(text_.lines().size());
    run.lines.push_back({line_, number_, std::move(step)});
    find_unread(runs_.emplace_back(std::move(run)), remarks_.size(), Side::before);
  }

  /// Aries pads a time to five places, and prints a blank line before each plan and another after
  /// it.
  [[nodiscard]] bool begins_plan_of_aries() const {
    constexpr std::size_t time_width = 5;
    const std::vector<std::string_view>& lines = text_.lines();
    if (number_ < 2 || !lines[number_ - 2].empty() || !line_.ends_with(']')) return false;
    const bool is_padded =
        line_.find(": (") < time_width && line_.find(": (") + indent_ == time_width;
    const bool is_set_off = number_ == 2 || lines[number_ - 3].empty();
    return is_padded && (lines.front().starts_with("===== preprocessing") ||
                         (lines.front().empty() && is_set_off));
  }

  [[nodiscard]] Call agent_in(std::string_view heading) const {
    const Call agent = plain_words(heading);
    const std::vector<std::string_view> words = words_of(agent);
    const bool is_agent = (words.size() == 1 && evidence_.is_object(words.front())) ||
                          (words.size() == 2 && evidence_.is_type(words.front()));
    return is_agent ? agent : "";
  }

  /// Looks among the new remarks up to `end` for one that stands where the run would have another
  /// step on that side.
  void find_unread(StepRun& run, std::size_t end, Side side) const {
    LOOSEN_ASSERT(!run.lines.empty() && end <= remarks_.size());
    if (run.unread || first_new_remark_ >= end) return;
    const std::size_t nearest = side == Side::before ? end - 1 : first_new_remark_;
    const FrameLine& line = side == Side::before ? run.lines.front() : run.lines.back();
    run.unread = passes_for_step(remarks_[nearest], run, line)
                     ? nearest
                     : next_by_number(run, line.step, end, side);
  }

  /// `remark` is next to `line`, which begins or ends the run.
  [[nodiscard]] bool passes_for_step(const Remark& remark, const StepRun& run,
                                     const FrameLine& line) const {
    if (remark.fenced != run.fenced) return false;
    const Label label = line.step.label;
    const bool is_alike = remark.label.label == label;
    const bool is_in_line = (is_alike && label != Label::bullet) ||
                            text_.indent_of(remark.text) == text_.indent_of(line.text);
    const bool is_list_of_steps = run.lines.size() > 1 || line.step.notation == Notation::bare;
    const bool is_item = label == Label::time || (label == Label::bullet && is_list_of_steps);
    return is_in_line && (remark.resembles_step || (is_alike && is_item));
  }

  /// In a numbered list: the nearest numbered remark, if its number is next to that of `step`, or
  /// of the run's title.
  [[nodiscard]] std::optional<std::size_t> next_by_number(const StepRun& run, const StepLine& step,
                                                          std::size_t end, Side side) const {
    const bool is_numbered = step.count().has_value();
    const std::optional<double> count =
        is_numbered || side == Side::before ? step.count() : run.item;
    if (!count) return std::nullopt;
    for (std::size_t passed = 0; first_new_remark_ + passed < end; ++passed) {
      const std::size_t place =
          side == Side::before ? end - 1 - passed : first_new_remark_ + passed;
      const Remark& remark = remarks_[place];
      const bool is_alike = remark.label.label == step.label && remark.fenced == run.fenced;
      if (is_numbered ? !is_alike : !remark.label.count()) continue;
      const bool is_next = remark.label.count() == *count + (side == Side::before ? -1 : 1);
      if (is_next && (is_numbered || remark.resembles_step)) return place;
      break;
    }
    return std::nullopt;
  }

  const PlanText& text_;
  const StepEvidence& evidence_;
  std::string_view line_;
  std::size_t number_ = 0;
  std::size_t indent_ = 0;
  std::optional<bool> is_plan_file_;

  std::vector<StepRun> runs_;
  std::vector<Remark> remarks_;
  std::vector<std::string> warnings_;
  std::set<std::string_view> warned_;
  /// What has come since the last step.
  Gap gap_ = Gap::none;
  std::size_t first_new_remark_ = 0;
  std::string_view line_before_;
  /// Of the last step with a label, as long as other steps follow it at once.
  Label item_label_ = Label::none;
  std::size_t item_indent_ = 0;
  bool follows_lpg_header_ = false;

  bool fenced_ = false;
  std::string closers_;
};

}  // namespace

StepRuns read_step_runs(const PlanText& text, const StepEvidence& evidence) {
  return RunReader(text, evidence).read();
}

void reject_remark(const Remark& remark, const PlanText& text, const StepEvidence& evidence) {
  const Source& source = text.source();
  source.require_decoded(remark.text);
  if (remark.number == text.lines().size() && stops_short(remark.text))
    source.fail(remark.text, cut_off_in_step);
  const Call& call = remark.mentions.empty() ? remark.words : remark.mentions.front();
  if (call.empty() || evidence.is_complete(call) ||
      (!evidence.starts_with_action(call) && !evidence.step_in_words(call).empty()))
    text.reject_step(remark.text);
  source.fail(remark.text, "cannot read this line as a step: " + evidence.fault_of(call));
}

}  // namespace loosen::parser
