#include "loosen/parser/free_text.h"

#include <algorithm>
#include <array>
#include <span>
#include <unordered_set>

#include "loosen/parser/headings.h"
#include "loosen/parser/repeated_plan.h"
#include "loosen/parser/step_list.h"
#include "loosen/parser/words.h"

namespace loosen::parser {
namespace {

/// Words that make a text without steps a failure, and not the empty plan.
constexpr std::array failures{"unsolvable",     "no solution",        "no plan",       "not solved",
                              "plan not found", "solution not found", "out of memory", "timed out"};

/// Not as part of a name such as "unsolvable-1.pddl".
bool reports_failure(std::string_view line) {
  constexpr std::string_view word_ends = " \t;#:!,\"'*";
  if (line.ends_with('.')) line.remove_suffix(1);
  return std::ranges::any_of(failures, [&](std::string_view failure) {
    const std::size_t start = line.find(failure);
    if (start == std::string_view::npos) return false;
    const std::string_view after = line.substr(start + failure.size());
    const bool ends_word = contains(word_ends, after.substr(0, 1)) || after.starts_with(". ");
    return ends_word && (start == 0 || contains(word_ends, line.substr(start - 1, 1)));
  });
}

/// True if the title says nothing that the step does not, as "load c1" above (load c1 truck1).
bool is_title_of(std::string_view title, std::string_view call) {
  const std::vector<std::string_view> words = words_of(call);
  auto next = words.begin();
  for (const std::string_view word : words_of(title)) {
    next = std::find(next, words.end(), word);
    if (next == words.end()) return false;
    ++next;
  }
  return true;
}

/// Fast Downward ends each plan file with this line, so such files may stand one after another.
bool is_cost_line(std::string_view line) {
  return line.starts_with("; cost = ") && line.ends_with(" cost)");
}

/// What the text since the last step says about the next one, from the weakest to the strongest.
enum class Gap : std::uint8_t {
  none,
  text,
  heading,   ///< It probably begins another plan.
  new_file,  ///< It surely does.
};

/// A step amid other words.
struct Mention {
  std::string_view text;
  std::size_t number = 0;
  Call call;
  bool fenced = false;
};

/// A step behind '#' that was not read.
struct HashedStep {
  std::size_t number = 0;
  Call call;
  bool may_be_heading = false;
};

class FreeTextReader {
 public:
  FreeTextReader(const PlanText& text, const StepEvidence& evidence, std::size_t first,
                 std::size_t last)
      : text_(text),
        evidence_(evidence),
        lists_(evidence),
        parts_(evidence),
        lines_(std::span(text.lines()).subspan(first, last - first)),
        line_number_(first),
        last_line_number_(last),
        several_files_(std::ranges::count_if(lines_, is_cost_line) > 1) {}

  void read_lines(bool headings_are_steps) {
    headings_are_steps_ = headings_are_steps;
    reject_pddl();
    frame().lines.reserve(several_files_ ? 0 : lines_.size());
    for (const std::string_view line : lines_) {
      line_ = line;
      ++line_number_;
      is_comment(line_) ? read_comment() : read_line();
    }
  }

  /// True if headings hold steps that were not read, and no other line has any.
  [[nodiscard]] bool has_plan_in_headings() const {
    return !has_plain_step_ && std::ranges::any_of(hashed_, &HashedStep::may_be_heading);
  }

  PlanFrames finish() {
    note_missing_end();
    check_mentions();
    settle_doubtful_lines();
    if (frame().lines.empty() && !frame().cut_off) check_empty_plan();
    split_off_last_copy();
    warn_of_skipped_lines();
    warn_of_hashed_steps();
    return std::move(found_);
  }

 private:
  PlanFrame& frame() { return found_.frames.back(); }
  void widen_gap(Gap gap) { gap_ = std::max(gap_, gap); }
  void warn(std::size_t line_number, std::string_view message) {
    found_.warnings.push_back(text_.warning(line_number, message));
  }

  void reject_pddl() const {
    constexpr std::string_view define = "(define";
    const Source& source = text_.source();
    const std::string_view text = source.folded();
    // The name of an action may start so too.
    const auto opens_definition = [&](std::size_t at) {
      const std::size_t next = text.find_first_not_of(" \t\n", at + define.size());
      return next == std::string_view::npos || text[next] == '(' || text[next] == ';';
    };
    std::size_t offset = text.find(define);
    while (offset != std::string_view::npos && !opens_definition(offset))
      offset = text.find(define, offset + 1);
    if (offset == std::string_view::npos) return;
    const std::string_view place = text.substr(offset, define.size());
    if (is_comment(text_.lines()[source.line_of(place) - 1])) return;
    source.fail(place,
                "expected a plan, found PDDL; the files go in the order DOMAIN PROBLEM PLAN");
  }

  void read_comment() {
    if (is_fence(line_)) {
      fenced_ = !fenced_;
      widen_gap(Gap::text);
    } else if (is_cost_line(line_)) {
      read_cost_line();
    } else if (line_.starts_with("; version lpg")) {
      if (!frame().lines.empty()) widen_gap(Gap::new_file);
    } else if (line_.starts_with('#')) {
      read_hashed();
    }
  }

  void read_cost_line() {
    if (several_files_) {
      // A file with an empty plan is nothing but this line.
      if (gap_ == Gap::new_file) found_.frames.emplace_back();
      widen_gap(Gap::new_file);
    } else if (!frame().lines.empty()) {
      cost_line_number_ = line_number_;
      widen_gap(Gap::text);
    }
  }

  void read_hashed() {
    HashLine hashed = read_hash_line(line_, evidence_);
    const bool is_markdown = hashed.is_subheading && !fenced_;
    // "### Step 1: (go x y)" is no comment.
    const bool is_sure = is_markdown && hashed.is_numbered;
    // Among headings that are steps, one that is misspelt must not be lost.
    const bool may_be_step = hashed.call || hashed.is_numbered || hashed.title.starts_with('(');
    const bool is_read = headings_are_steps_ ? hashed.may_be_heading() && may_be_step
                                             : is_sure && evidence_.mentioned_step(hashed.title);
    if (is_markdown && (is_sure || !is_read))
      widen_gap(announces_whole_plan(hashed.title) ? Gap::heading : Gap::text);
    if (is_read) {
      read_heading_step(hashed, is_sure);
      return;
    }
    note_part();
    if (hashed.call)
      hashed_.push_back({line_number_, std::move(*hashed.call), hashed.may_be_heading()});
  }

  void read_heading_step(const HashLine& hashed, bool is_sure) {
    line_ = hashed.title;
    in_heading_ = true;
    if (!line_.empty()) read_line();
    in_heading_ = false;
    if (frame().lines.empty() || frame().lines.back().number != line_number_) return;
    heading_steps_.push_back(line_number_);
    has_doubtful_heading_ = has_doubtful_heading_ || !is_sure;
    StepLine& step = frame().lines.back().step;
    if (!hashed.number || step.label != Label::none) return;
    step.label = Label::number;
    step.list_number = *hashed.number;
  }

  void note_part() { part_ = std::max(part_, parts_.read(line_)); }

  void read_line() {
    std::optional<StepLine> step = read_step_line(line_);
    if (step && is_plain(*step)) {
      add_step(std::move(*step));
      check_trailing_comment();
    } else if (step && !lists_.in_brackets() && evidence_.lists_atoms(*step)) {
      widen_gap(Gap::text);
      doubtful_.push_back({line_, line_number_, std::move(*step)});
    } else if (!read_list()) {
      read_unclear_line(std::move(step));
    }
  }

  /// True if there is nothing to unwrap, as on every line of a planner's plan file.
  [[nodiscard]] bool is_plain(const StepLine& step) const {
    if (lists_.in_brackets()) return false;
    const Call& call = step.calls.front();
    if (step.notation == Notation::lisp) return evidence_.starts_with_action(call);
    return !contains(line_, ";") && evidence_.is_well_spelt(call);
  }

  /// In "(go x y); (go y z)" PDDL sees a comment, and the writer probably a second step.
  void check_trailing_comment() {
    const std::size_t semicolon = line_.find(';');
    if (semicolon == std::string_view::npos || commented_step_number_ != 0) return;
    std::string_view comment = line_.substr(semicolon + 1);
    const std::optional<StepLine> step = read_leading_step(comment);
    if (!step || step->notation != frame().lines.back().step.notation) return;
    if (evidence_.is_well_spelt(step->calls.front())) commented_step_number_ = line_number_;
  }

  bool read_list() {
    std::optional<StepList> list = lists_.read(line_);
    if (!list) return false;
    const bool announces_plan = announces_whole_plan(list->heading);
    // After a plan, a line such as "Actions to avoid: (go x z)" may be anything.
    if (!list->heading.empty() && !announces_plan && !list->steps.empty() &&
        !frame().lines.empty()) {
      if (lists_.in_brackets()) text_.reject_step(line_);
      return false;
    }
    // Brackets around each single step set nothing off.
    if (!list->heading.empty() || (list->opens_list && list->steps.size() != 1))
      widen_gap(Gap::text);
    if (announces_plan) widen_gap(Gap::heading);
    if (list->has_words) annotated_.push_back(line_number_);
    if (list->opens_list && !list->heading.empty()) has_named_list_ = true;
    for (StepLine& step : list->steps) add_step(std::move(step));
    if (list->steps.size() == 1 && !list->has_words) check_trailing_comment();
    return true;
  }

  void read_unclear_line(std::optional<StepLine> step) {
    if (step && evidence_.is_step(*step)) {
      add_step(std::move(*step));
      return;
    }
    std::optional<Call> mentioned = evidence_.mentioned_step(line_);
    const bool is_broken = !step && evidence_.is_broken_step(line_);
    const bool ends_text = line_number_ == last_line_number_;
    if (ends_text && stops_short(line_) && (is_broken || mentioned || line_.starts_with("step "))) {
      if (gap_ == Gap::new_file) found_.frames.emplace_back();
      gap_ = Gap::none;
      frame().cut_off_in_step(line_);
      return;
    }
    if (is_broken) text_.reject_step(line_);

    const bool is_heading = line_.ends_with(':') || line_.ends_with("**");
    widen_gap(is_heading && announces_whole_plan(line_) ? Gap::heading : Gap::text);
    note_part();
    if (mentioned) {
      mentions_.push_back({line_, line_number_, std::move(*mentioned), fenced_});
    } else if (step) {
      doubtful_.push_back({line_, line_number_, std::move(*step)});
    } else {
      skipped_.push_back(line_number_);
    }
  }

  void add_step(StepLine&& step) {
    if (!in_heading_) {
      has_plain_step_ = true;
      drop_title_of(step);
    }
    if (gap_ != Gap::none) cross_gap(step);
    if (part_ != Part::unknown) next_parts_.push_back(line_number_);
    part_ = Part::unknown;
    if (frame().lines.empty()) plan_fenced_ = fenced_;
    frame().lines.push_back({line_, line_number_, std::move(step)});
  }

  /// A heading may name the step that stands below it.
  void drop_title_of(const StepLine& step) {
    std::vector<FrameLine>& steps = frame().lines;
    const std::size_t last_number = steps.empty() ? 0 : steps.back().number;
    if (!hashed_.empty() && hashed_.back().number > last_number) {
      if (is_title_of(hashed_.back().call, step.calls.front())) hashed_.pop_back();
    } else if (!heading_steps_.empty() && heading_steps_.back() == last_number &&
               gap_ <= Gap::text && step.label == Label::none &&
               steps.back().step.calls == step.calls) {
      heading_steps_.pop_back();
      steps.pop_back();
      annotated_.push_back(last_number);
    }
  }

  void cross_gap(const StepLine& step) {
    const bool restarts = part_ != Part::agent && frame().is_restarted_by(step);
    const bool seems_new = !frame().lines.empty() && (gap_ == Gap::heading || restarts);
    if (gap_ == Gap::new_file || seems_new) {
      found_.frames.emplace_back();
      last_plan_guessed_ = gap_ != Gap::new_file;
    }
    after_text_.push_back(line_number_);
    gap_ = Gap::none;
  }

  void note_missing_end() {
    if (frame().cut_off) return;
    if (lists_.in_brackets()) {
      frame().cut_off = {lines_.back(),
                         "the plan is cut off: expected a closing bracket after its steps"};
    } else if (several_files_ && gap_ != Gap::new_file) {
      frame().cut_off = {lines_.back(), "the plan is cut off: expected its cost after its steps"};
    }
  }

  /// Words around a plan may speak of steps, if the plan stands apart in a code block or has those
  /// steps itself. Anywhere else such a step may be one that the plan needs.
  void check_mentions() {
    if (mentions_.empty()) return;
    const std::vector<FrameLine>& steps = frame().lines;
    if (steps.empty() && frame().cut_off) return;
    if (steps.empty()) {
      throw NoPlan(text_.source().quote(
          mentions_.front().text,
          "no plan found: expected a step such as (move a b) on a line without other words"));
    }
    const std::vector<std::string_view> calls = frame().calls();
    const std::unordered_set<std::string_view> in_plan(calls.begin(), calls.end());
    for (const Mention& mention : mentions_) {
      const bool is_outside =
          mention.number < steps.front().number || mention.number > steps.back().number;
      const bool is_commentary =
          plan_fenced_ ? !mention.fenced : is_outside && in_plan.contains(mention.call);
      if (!is_commentary) text_.reject_step(mention.text);
      skipped_.push_back(mention.number);
    }
  }

  /// Rows of words that the task does not know are steps if they look like the other steps and
  /// stand with them.
  void settle_doubtful_lines() {
    std::vector<FrameLine> accepted;
    const bool only_steps = skipped_.empty();
    for (FrameLine& line : doubtful_) {
      if (belongs_to_plan(line, only_steps)) {
        accepted.push_back(std::move(line));
      } else {
        skipped_.push_back(line.number);
      }
    }
    std::vector<FrameLine>& steps = frame().lines;
    const auto middle = steps.insert(steps.end(), std::move_iterator(accepted.begin()),
                                     std::move_iterator(accepted.end()));
    std::ranges::inplace_merge(steps, middle, {}, &FrameLine::number);
  }

  bool belongs_to_plan(const FrameLine& line, bool only_steps) {
    const std::vector<FrameLine>& steps = frame().lines;
    const StepLine& step = line.step;
    const bool is_prose = evidence_.is_prose(step);
    if (steps.empty())
      return only_steps && !is_prose &&
             (step.label != Label::none || step.notation == Notation::call);
    if (found_.frames.size() > 1 && line.number < steps.front().number) return false;

    const bool is_inside = line.number > steps.front().number && line.number < steps.back().number;
    const bool same_label = step.label == steps.front().step.label;
    const bool is_alike = same_label && step.notation == steps.front().step.notation;
    if (is_prose && !evidence_.starts_with_action(step.calls.front()))
      return is_alike && is_inside && only_steps;
    if (is_alike) return is_inside || only_steps || line.number == steps.back().number + 1;
    const bool has_trait_of_step = (same_label && step.label != Label::none) ||
                                   step.notation != Notation::bare ||
                                   evidence_.has_object(step.calls.front());
    return is_inside && only_steps && !is_prose && has_trait_of_step;
  }

  /// Without steps, the text is the empty plan if it says nothing else, or says so as in "plan:
  /// []".
  void check_empty_plan() const {
    if (skipped_.empty() || has_named_list_ || several_files_) {
      const auto failure = std::ranges::find_if(lines_, reports_failure);
      if (failure == lines_.end() || std::ranges::any_of(lines_, is_cost_line)) return;
      throw NoPlan(text_.source().quote(
          *failure, "no plan found: this text has no steps, and reports a failure"));
    }
    text_.reject_without_plan("no line of this text is a step; did the planner find a solution?");
  }

  void split_off_last_copy() {
    const std::size_t start =
        frame().cut_off ? 0 : start_of_last_copy(frame(), after_text_, next_parts_);
    std::vector<FrameLine>& steps = frame().lines;
    if (start != 0) {
      warn(steps[start].number, same_plan_again);
      PlanFrame copy{
          .lines = {std::move_iterator(steps.begin() + start), std::move_iterator(steps.end())}};
      steps.resize(start);
      found_.frames.push_back(std::move(copy));
    } else if (last_plan_guessed_ && !steps.empty()) {
      warn(steps.front().number,
           "another plan seems to begin here, so the steps before it are left out");
    } else if (cost_line_number_ != 0 && !steps.empty() &&
               steps.back().number > cost_line_number_) {
      warn(cost_line_number_,
           "steps follow the line that ends a plan file, and are read as part of the same plan");
    }
  }

  void warn_of_skipped_lines() {
    if (!skipped_.empty()) {
      found_.warnings.push_back(text_.source().name() + ": passed over " +
                                std::to_string(skipped_.size()) +
                                " line(s) that hold no step, the first being line " +
                                std::to_string(std::ranges::min(skipped_)));
    }
    if (!annotated_.empty()) {
      warn(annotated_.front(), "passed over the words beside the steps on " +
                                   std::to_string(annotated_.size()) + " line(s)");
    }
    if (commented_step_number_ != 0) {
      warn(commented_step_number_, "';' starts a comment, so the step after it is left out");
    }
  }

  void warn_of_hashed_steps() {
    if (!heading_steps_.empty() && (has_doubtful_heading_ || has_plain_step_)) {
      warn(heading_steps_.front(),
           "'#' is read as a heading and not as a comment, so the steps after it count on " +
               std::to_string(heading_steps_.size()) + " line(s)");
    }
    // Amid a plan, "# (go x y)" is plainly a comment.
    if (has_plain_step_)
      std::erase_if(hashed_, [](const HashedStep& step) { return !step.may_be_heading; });
    if (hashed_.empty()) return;
    warn(hashed_.front().number, "'#' starts a comment, so the steps after it are left out on " +
                                     std::to_string(hashed_.size()) + " line(s)");
  }

  const PlanText& text_;
  const StepEvidence& evidence_;
  StepListReader lists_;
  PartHeadings parts_;
  std::span<const std::string_view> lines_;
  std::string_view line_;
  std::size_t line_number_;
  std::size_t last_line_number_;
  bool several_files_;

  PlanFrames found_{.frames = std::vector<PlanFrame>(1)};
  Gap gap_ = Gap::none;
  bool fenced_ = false;
  /// The last plan begins in a Markdown code block.
  bool plan_fenced_ = false;
  bool last_plan_guessed_ = false;
  bool has_named_list_ = false;
  /// What the headings since the last step say.
  Part part_ = Part::unknown;

  bool headings_are_steps_ = false;
  bool in_heading_ = false;
  /// Some step stands outside the headings.
  bool has_plain_step_ = false;
  /// Some heading that was read as a step may be a comment.
  bool has_doubtful_heading_ = false;

  /// Lines that can only be judged once the plan is known.
  std::vector<FrameLine> doubtful_;
  std::vector<Mention> mentions_;
  std::vector<HashedStep> hashed_;

  /// Line numbers, where zero is none.
  std::vector<std::size_t> skipped_;
  std::vector<std::size_t> annotated_;
  std::vector<std::size_t> after_text_;
  std::vector<std::size_t> next_parts_;
  std::vector<std::size_t> heading_steps_;
  std::size_t cost_line_number_ = 0;
  std::size_t commented_step_number_ = 0;
};

}  // namespace

PlanFrames read_free_text(const PlanText& text, const StepEvidence& evidence, std::size_t first,
                          std::size_t last) {
  FreeTextReader reader(text, evidence, first, last);
  reader.read_lines(false);
  if (!reader.has_plan_in_headings()) return reader.finish();
  FreeTextReader heading_reader(text, evidence, first, last);
  heading_reader.read_lines(true);
  return heading_reader.finish();
}

}  // namespace loosen::parser
