#include "loosen/parser/step_runs.h"

#include <algorithm>
#include <set>
#include <span>

#include "loosen/parser/step_list.h"
#include "loosen/parser/words.h"

namespace loosen::parser {
namespace {

/// "Attempt 2" is a heading even without a colon.
constexpr std::size_t longest_unmarked_heading = 2;

/// True if the line could stand in a file for VAL.
bool is_plan_file_line(std::string_view line) {
  if (is_comment(line)) return !is_fence(line) && !line.starts_with("##");
  const std::optional<StepLine> step = read_step_line(line);
  return step && step->notation == Notation::lisp && !contains(step->calls.front(), ":");
}

/// PlanSys2's terminal prints these before the steps.
bool is_terminal_line(std::string_view line) {
  return line == "> get plan" || line == "plan:";
}

/// True if `step` cannot go on with `run`, although no remark parts them.
bool breaks(const StepRun& run, const StepLine& step, Gap gap) {
  const StepLine& first = run.first();
  const StepLine& last = run.last();
  if (step.label == Label::time && last.label == Label::time) {
    // Planners print timed steps in any order, so a clock that goes back shows little by itself.
    if (gap == Gap::space) return restarts(run.lines, step);
    const bool are_counts = step.has_whole_time() && !step.duration;
    return are_counts && step.time <= first.time && step.time < last.time;
  }
  if (step.count() && last.count())
    return step.count() <= first.count() && step.count() < last.count();
  if (gap == Gap::space) return step.label != last.label || step.notation != last.notation;
  // A layer may go on in the next line, and FF labels only its first step as one.
  return (step.count() && !first.count()) || (last.label == Label::number && !step.count());
}

/// Parts timed lines where the clock goes back and a step then comes again at the same time, as in
/// two plan files one after the other.
void add_parts(StepRun run, std::vector<StepRun>& runs) {
  const auto time_of = [](const FrameLine& line) { return line.step.time; };
  if (std::ranges::is_sorted(run.lines, {}, time_of) || run.first().label != Label::time) {
    runs.push_back(std::move(run));
    return;
  }
  std::vector<FrameLine> lines = std::exchange(run.lines, {});
  std::set<std::pair<double, Call>> started;
  std::size_t turn = 0;
  for (FrameLine& line : lines) {
    if (!run.lines.empty() && line.step.time < run.last().time) turn = run.lines.size();
    const bool is_new = started.emplace(line.step.time, line.step.calls.front()).second;
    run.lines.push_back(std::move(line));
    if (is_new || turn == 0) continue;
    StepRun next{.gap = Gap::heading, .fenced = run.fenced};
    next.lines.assign(run.lines.begin() + static_cast<std::ptrdiff_t>(turn), run.lines.end());
    run.lines.resize(std::exchange(turn, 0));
    runs.push_back(std::exchange(run, std::move(next)));
    started.clear();
    for (const FrameLine& kept : run.lines)
      started.emplace(kept.step.time, kept.step.calls.front());
  }
  runs.push_back(std::move(run));
}

class RunReader {
 public:
  /// With `hash_numbers_steps`, "#3 (go x y)" and "# Step 3: (go x y)" are no comments.
  RunReader(const PlanText& text, LineRange range, const StepEvidence& evidence,
            bool hash_numbers_steps)
      : text_(text),
        evidence_(evidence),
        lines_(std::span(text.lines()).subspan(range.first, range.last - range.first)),
        number_(range.first),
        hash_numbers_steps_(hash_numbers_steps) {
    for (const std::string_view line : lines_) {
      line_ = line;
      ++number_;
      read_line();
    }
  }

  [[nodiscard]] bool has_only_commented_steps() const {
    return has_hashed_step_ && run_.lines.empty();
  }

  StepRuns finish() {
    if (!closers_.empty() && has_step_in_brackets_) {
      text_.source().fail(lines_.back(),
                          "the plan is cut off: expected a closing bracket after its steps");
    }
    end_run();
    found_.runs.push_back(std::move(next_));
    warn(first_with_words_, "passed over the words beside the steps, first on this line");
    warn(first_commented_, "a comment holds a step, which is left out");
    return std::move(found_);
  }

 private:
  void warn(std::size_t line, std::string_view message) {
    if (line != 0) found_.warnings.push_back(text_.warning(line, message));
  }
  void note(std::size_t& first) const { first = first == 0 ? number_ : first; }
  void widen(Gap gap) { next_.gap = std::max(next_.gap, gap); }

  /// Then names decide nothing, as in VAL. It reads all lines, so it is asked only in doubt.
  bool is_plan_file() {
    if (!is_plan_file_) is_plan_file_ = std::ranges::all_of(lines_, is_plan_file_line);
    return *is_plan_file_;
  }

  void read_line() {
    if (is_fence(line_)) {
      fenced_ = !fenced_;
      widen(Gap::heading);
    } else if (is_cost_line(line_) || is_terminal_line(line_)) {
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
    if (line_.empty()) return;
    note_agent(plain_words(line_));
    follows_hash_ = follows_hash_ || line_.starts_with('#');
  }

  /// '#' starts a heading in Markdown, and a comment in a plan file.
  void read_hashed() {
    const std::string_view title =
        trim(line_.substr(std::min(line_.size(), line_.find_first_not_of('#'))));
    if (line_.starts_with("##") && !fenced_ && !title.empty()) {
      if (!read_steps(title)) add_remark(title);
      return;
    }
    const bool is_counted = line_.size() > 1 && is_digit(line_[1]);
    const std::string_view steps =
        is_counted ? title.substr(std::min(title.size(), title.find(' '))) : title;
    const std::optional<StepList> list = read_step_list(steps, "", evidence_);
    if (!list || list->steps.empty()) {
      fenced_ || title.empty() || is_plan_file() ? read_comment() : add_remark(title);
    } else if (hash_numbers_steps_ && (is_counted || list->steps.front().count())) {
      read_steps(steps);
    } else {
      widen(Gap::space);
      if (hash_numbers_steps_ || is_counted || list->steps.front().count()) note(first_commented_);
      has_hashed_step_ = true;
    }
  }

  bool read_steps(std::string_view line) {
    std::optional<StepLine> step = closers_.empty() ? read_step_line(line) : std::nullopt;
    // The way of every line in a planner's file.
    if (step && step->notation == Notation::lisp && (evidence_.is_step(*step) || is_plan_file())) {
      add_step(std::move(*step));
      note_step_in_comment(line);
      return true;
    }
    std::optional<StepList> list = read_step_list(line, closers_, evidence_);
    if (!list) return false;
    if (closers_.empty()) has_step_in_brackets_ = false;
    if (list->begins_list || (list->steps.empty() && closers_.empty())) widen(Gap::heading);
    if (list->has_words) note(first_with_words_);
    for (StepLine& listed : list->steps) add_step(std::move(listed));
    if (list->steps.size() == 1) note_step_in_comment(line);
    if (list->has_words && !list->begins_list && !list->steps.empty()) run_.is_explained = true;
    if (list->ends_list) widen(Gap::heading);
    closers_ = std::move(list->closers);
    return true;
  }

  /// In "(go x y); (go y z)" PDDL sees a comment, and the writer probably a second step.
  void note_step_in_comment(std::string_view line) {
    if (!contains(line, ";")) return;
    run_.is_explained = true;
    std::string_view rest = line.substr(line.find(';') + 1);
    const std::optional<StepLine> step = read_leading_step(rest);
    if (step && step->notation == run_.last().notation &&
        evidence_.is_complete(step->calls.front()))
      note(first_commented_);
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
    remark.resembles_step = !closers_.empty() || resembles_step(body, remark);
    if (!closers_.empty() && has_step_in_brackets_) reject_remark(remark, text_, evidence_);
    closers_.clear();

    const bool is_heading = body.ends_with(':') || line_.starts_with('#') || line.ends_with("**") ||
                            words_of(remark.words).size() <= longest_unmarked_heading;
    widen(is_heading ? Gap::heading : Gap::sentence);
    note_agent(remark.words);
    next_.remarks.push_back(std::move(remark));
  }

  [[nodiscard]] bool resembles_step(std::string_view body, const Remark& remark) const {
    if (body.ends_with(':')) return false;
    const bool is_broken = body.starts_with('(') && stops_short(body);
    // "(teleport q)" or "teleport(q)", but not "Done (at last)".
    const bool has_form = body.ends_with(')') && body.find('(') < body.find(' ') &&
                          !contains(body, ":") && read_step_line(body);
    return is_broken || has_form || evidence_.resembles_step(remark.words) ||
           (remark.mentions.empty() &&
            (evidence_.is_misspelt_step(remark.words) || evidence_.is_prefixed_step(body)));
  }

  void note_agent(std::string_view heading) {
    const std::vector<std::string_view> words = words_of(heading);
    next_.is_for_agent = (words.size() == 1 && evidence_.is_object(words.front())) ||
                         (words.size() == 2 && evidence_.is_type(words.front()));
  }

  void add_step(StepLine&& step) {
    has_step_in_brackets_ = true;
    if (is_title_of(step)) {
      run_.item = run_.first().count();
      run_.fenced = fenced_;
      run_.lines.clear();
      run_.gap = std::max(run_.gap, Gap::sentence);
      std::ranges::move(next_.remarks, std::back_inserter(run_.remarks));
    } else if (!continues_run(step)) {
      end_run();
      run_ = std::move(next_);
      run_.fenced = fenced_;
      if (found_.runs.empty()) run_.lines.reserve(lines_.size());
    }
    next_ = {};
    follows_hash_ = false;
    run_.lines.push_back({line_, number_, std::move(step)});
  }

  [[nodiscard]] bool continues_run(const StepLine& step) const {
    if (run_.lines.empty() || next_.gap > Gap::space) return false;
    if (line_.starts_with('#') != run_.lines.back().text.starts_with('#')) return false;
    // What passed for a comment may head a second try.
    if (follows_hash_ && step.label == Label::none && step.calls == run_.first().calls)
      return false;
    return !breaks(run_, step, next_.gap);
  }

  /// As "2. go x y" or "## (go x y)" is, above "(go x y)".
  [[nodiscard]] bool is_title_of(const StepLine& step) const {
    if (run_.lines.size() != 1 || step.count() || line_.starts_with('#')) return false;
    const bool may_be_title = run_.first().count() || run_.lines.front().text.starts_with('#');
    return may_be_title && step.label != Label::time && run_.first().calls == step.calls;
  }

  void end_run() {
    if (!run_.lines.empty()) add_parts(std::exchange(run_, {}), found_.runs);
  }

  const PlanText& text_;
  const StepEvidence& evidence_;
  std::span<const std::string_view> lines_;
  std::string_view line_;
  std::size_t number_;
  bool hash_numbers_steps_;
  std::optional<bool> is_plan_file_;

  StepRuns found_;
  StepRun run_;
  /// What has come since the last step.
  StepRun next_;
  bool follows_hash_ = false;
  bool fenced_ = false;
  std::string closers_;
  bool has_step_in_brackets_ = false;
  bool has_hashed_step_ = false;
  /// Line numbers, where zero is none.
  std::size_t first_with_words_ = 0;
  std::size_t first_commented_ = 0;
};

}  // namespace

void reject_remark(const Remark& remark, const PlanText& text, const StepEvidence& evidence) {
  const Source& source = text.source();
  source.require_decoded(remark.text);
  if (remark.number == text.lines().size() && stops_short(remark.text))
    source.fail(remark.text, cut_off_in_step);
  const Call& call = remark.mentions.empty() ? remark.words : remark.mentions.front();
  if (call.empty() || evidence.is_complete(call) || evidence.is_prefixed_step(remark.text))
    text.reject_step(remark.text);
  source.fail(remark.text, "cannot read this line as a step: " + evidence.fault_of(call));
}

StepRuns read_step_runs(const PlanText& text, LineRange range, const StepEvidence& evidence) {
  RunReader reader(text, range, evidence, false);
  if (!reader.has_only_commented_steps()) return reader.finish();
  return RunReader(text, range, evidence, true).finish();
}

}  // namespace loosen::parser
