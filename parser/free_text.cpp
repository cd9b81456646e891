#include "parser/free_text.h"

#include <algorithm>
#include <map>
#include <set>
#include <span>

#include <fmt/format.h>

#include "parser/step_runs.h"
#include "parser/words.h"

namespace loosen::parser {
namespace {

constexpr std::size_t most_lists_shown = 8;

/// Runs that are one plan, or part of one.
using List = std::span<StepRun>;

std::vector<std::string_view> calls_of(List list) {
  std::vector<std::string_view> calls;
  for (const StepRun& run : list) std::ranges::copy(run.calls(), std::back_inserter(calls));
  return calls;
}

std::set<std::string_view> call_set(List list) {
  const std::vector<std::string_view> calls = calls_of(list);
  return {calls.begin(), calls.end()};
}

bool counts_on(std::optional<double> last, std::optional<double> next) {
  return last && next && *next == *last + 1;
}

/// False for "3: (go x y)", whose number may only count the steps.
bool has_real_time(const StepLine& step) {
  return step.label == Label::time && (step.duration || !step.has_whole_time());
}

/// Planners print timed steps in any order, so a clock that goes back shows another plan only with
/// a gap in the text, with a step that comes again, or where it merely counts the steps.
bool time_goes_on(List list, const StepRun& run) {
  const StepRun& before = list.back();
  const double start = list.front().first().time;
  const double time = run.first().time;
  if (!run.agent.empty() && !before.agent.empty()) return run.agent != before.agent;
  if (time > start && time >= before.last().time) return true;
  if (run.gap > Gap::space || (run.gap == Gap::space && time <= start)) return false;
  const auto key = [&](const FrameLine& line) {
    return std::pair(run.gap == Gap::none ? line.step.time : 0, line.step.calls.front());
  };
  std::set<std::pair<double, Call>> started;
  for (const FrameLine& line : before.lines) started.insert(key(line));
  return (has_real_time(run.first()) || time != start) &&
         std::ranges::none_of(run.lines,
                              [&](const FrameLine& line) { return started.contains(key(line)); });
}

/// True if the first of the runs in `rest` belongs to `list`.
bool goes_on(List list, List rest) {
  const StepRun& before = list.back();
  const StepRun& run = rest.front();
  const StepLine& step = run.first();
  if (run.gap != Gap::none && (list.front().is_file || run.is_file)) return false;
  // Amid other steps, one after '#' may be commented out.
  if (run.lines.front().text.starts_with('#') != before.lines.back().text.starts_with('#'))
    return false;
  if (step.label == Label::time && before.last().label == Label::time)
    return time_goes_on(list, run);
  if (counts_on(before.last().count(), step.count())) return true;
  // Titles with words above several steps may as well head a draft and its correction.
  const bool are_single = run.is_one_step() && before.is_one_step();
  if (counts_on(before.item ? before.item : before.last().count(),
                run.item ? run.item : step.count()))
    return are_single || (run.has_bare_title && before.has_bare_title);
  const bool are_many = list.size() > 1 || (rest.size() > 1 && rest[1].is_one_step());
  const bool is_marked = step.notation != Notation::bare || step.label != Label::none;
  return are_single && step.label == before.last().label && step.count() == before.last().count() &&
         ((run.gap == Gap::sentence && !step.count()) || (are_many && is_marked));
}

/// No plan has the same steps twice at the same times, or changes its form just as it repeats.
bool restates(List one, List other) {
  const auto form = [](List list) {
    const StepRun& run = list.front();
    const bool is_explained = run.explained == run.lines.size() || list.size() > 1;
    return std::tuple(run.first().label, run.first().notation, run.fenced, is_explained);
  };
  const auto at_same_time = [](const FrameLine& line, const FrameLine& copy) {
    return has_real_time(line.step) && line.step.time == copy.step.time &&
           line.step.duration == copy.step.duration;
  };
  const auto at_same_times = [&](const StepRun& run, const StepRun& copy) {
    return std::ranges::equal(run.lines, copy.lines, at_same_time);
  };
  return (form(one) != form(other) || std::ranges::equal(one, other, at_same_times)) &&
         calls_of(one) == calls_of(other);
}

class FreeTextReader {
 public:
  FreeTextReader(const PlanText& text, const StepEvidence& evidence)
      : text_(text), evidence_(evidence), found_(read_step_runs(text, evidence)) {
    for (const Remark& remark : found_.remarks) {
      if (remark.resembles_step)
        step_like_.try_emplace({remark.label.label, remark.fenced}, &remark);
    }
  }

  PlanFrames read(std::optional<Reading> reading) {
    const std::vector<List> all = without_sentences(joined_runs());
    std::vector<List> lists = without_copies(all);
    if (lists.empty()) check_empty_plan();
    // Of a planner's own plans, the last is the best.
    const bool are_files = std::ranges::all_of(all, [](List list) { return list.front().is_file; });
    if (!reading && are_files) reading = Reading::last;
    const bool is_chosen = reading && lists.size() > 1;
    if (is_chosen && reading == Reading::all) lists = all;
    if (is_chosen && reading == Reading::first) lists = {lists.front()};
    if (is_chosen && reading == Reading::last) lists = {lists.back()};
    for (const List list : lists) {
      if (const Remark* remark = unread_step(list)) reject_remark(*remark, text_, evidence_);
    }
    if (lists.size() > 1 && !reading) reject_readings(lists);
    if (!lists.empty() && !found_.remarks.empty()) {
      check_mentions({lists.front().begin(), lists.back().end()}, is_chosen);
      found_.warnings.push_back(
          fmt::format("{}: passed over {} line(s) that hold no step, the first being line {}",
                      text_.source().name(), found_.remarks.size(), found_.remarks.front().number));
    }
    if (lists.size() == 1 && first_copy_ != 0 && !are_files)
      warn(first_copy_, "the steps from here on are read as the same plan again");
    // The frames before the last only count towards the plan's number.
    PlanFrames plan{
        .frames = std::vector<PlanFrame>(is_chosen && reading == Reading::last ? all.size() : 1)};
    for (const List list : lists) append(list, plan.frames.back().lines);
    plan.warnings = std::move(found_.warnings);
    return plan;
  }

 private:
  void warn(std::size_t line, std::string_view message) {
    found_.warnings.push_back(text_.warning(line, message));
  }

  [[noreturn]] void reject_readings(const std::vector<List>& lists) const {
    std::string message =
        fmt::format("{}: the text has {} lists of steps, and does not show if they are one plan:",
                    text_.source().name(), lists.size());
    for (const List list : std::span(lists).first(std::min(lists.size(), most_lists_shown))) {
      const std::vector<std::string_view> calls = calls_of(list);
      const std::size_t first = list.front().lines.front().number;
      const std::size_t last = list.back().lines.back().number;
      message += first == last ? fmt::format("\n  line {}", first)
                               : fmt::format("\n  lines {} to {}", first, last);
      message += fmt::format(": {} step(s), from ({})", calls.size(), calls.front());
    }
    throw InputError(message + (lists.size() > most_lists_shown ? "\n  ..." : "") +
                     "\nChoose with --reading first, last or all, or delete what does not count.");
  }

  std::vector<List> joined_runs() {
    std::vector<List> lists;
    for (List rest = found_.runs; !rest.empty(); rest = rest.subspan(1)) {
      if (lists.empty() || !goes_on(lists.back(), rest)) lists.push_back(rest.first(0));
      lists.back() = {lists.back().data(), lists.back().size() + 1};
    }
    return lists;
  }

  /// A list in English has lines such as "Drop a" that happen to be steps. It is passed over if the
  /// last list in brackets has them all.
  [[nodiscard]] std::vector<List> without_sentences(std::vector<List> lists) const {
    const auto is_bare = [](List list) { return list.front().first().notation == Notation::bare; };
    const auto plan = std::find_if_not(lists.rbegin(), lists.rend(), is_bare);
    if (lists.size() == 1 || plan == lists.rend()) return lists;
    const std::set<std::string_view> known = call_set(*plan);
    std::erase_if(lists, [&](List list) {
      return is_bare(list) && unread_step(list) != nullptr &&
             std::ranges::all_of(calls_of(list), [&](auto call) { return known.contains(call); });
    });
    return lists;
  }

  std::vector<List> without_copies(const std::vector<List>& lists) {
    std::vector<List> kept;
    for (const List list : lists) {
      if (kept.empty() || !restates(kept.back(), list)) {
        kept.push_back(list);
        continue;
      }
      if (first_copy_ == 0) first_copy_ = list.front().lines.front().number;
      const auto is_timed = [](List copy) { return copy.front().first().label == Label::time; };
      if (is_timed(list) || !is_timed(kept.back())) kept.back() = list;
    }
    return kept;
  }

  /// A remark that may be a step of the list, or null.
  [[nodiscard]] const Remark* unread_step(List list) const {
    for (const StepRun& run : list) {
      if (run.unread) return &found_.remarks[*run.unread];
      // Without brackets, a sentence anywhere may be as much a step as these are.
      const auto alike = step_like_.find({run.first().label, run.fenced});
      if (run.first().notation == Notation::bare && alike != step_like_.end()) return alike->second;
    }
    return nullptr;
  }

  /// A sentence may name steps that the plan has, where it cannot lack one. A code block sets the
  /// plan apart from any steps before it, and from one after it; more may be the final answer.
  void check_mentions(List plan, bool is_chosen) const {
    const std::set<std::string_view> known = call_set(plan);
    const bool is_numbered = plan.back().item || plan.back().last().count();
    std::set<std::string_view> others;
    for (const Remark& remark : found_.remarks) {
      const bool is_before = remark.number < plan.front().lines.front().number;
      const bool is_inside = !is_before && remark.number < plan.back().lines.back().number;
      const bool is_apart = plan.front().fenced && !remark.fenced;
      if ((is_apart && is_before) || (is_chosen && !is_inside)) continue;
      for (const Call& call : remark.mentions) {
        if (known.contains(call) && (!is_inside || is_numbered || is_apart)) continue;
        others.insert(call);
        if (others.size() > (is_apart ? 1 : 0)) reject_remark(remark, text_, evidence_);
      }
    }
  }

  /// Without steps, a text is the empty plan if it says nothing else.
  void check_empty_plan() const {
    for (const Remark& remark : found_.remarks) {
      if (remark.mentions.empty() && !remark.resembles_step) continue;
      text_.source().require_decoded(remark.text);
      const std::string cause = remark.mentions.empty()
                                    ? "; here " + evidence_.fault_of(remark.words)
                                    : " on a line without other words";
      throw NoPlan(text_.source().quote(
          remark.text, "no plan found: expected a step such as (move a b)" + cause));
    }
    const std::vector<std::string_view>& lines = text_.lines();
    if (!found_.remarks.empty() && !std::ranges::all_of(lines, is_comment))
      text_.reject_without_plan("no line of this text is a step; did the planner find a solution?");
    if (std::ranges::any_of(lines, reports_failure) && std::ranges::none_of(lines, is_cost_line))
      text_.reject_without_plan("this text has no steps, and reports a failure");
  }

  void append(List list, std::vector<FrameLine>& lines) {
    // Markdown lets all numbers be the same, and a layer may be empty.
    const auto jumps = [&](const FrameLine& one, const FrameLine& next) {
      if (next.step.label == Label::layer) return next.step.count() < one.step.count();
      return next.step.label == Label::number && one.step.count() &&
             !counts_on(one.step.count(), next.step.count()) &&
             next.step.count() != list.front().first().count();
    };
    for (StepRun& run : list) {
      const auto before_jump = std::ranges::adjacent_find(run.lines, jumps);
      if (before_jump != run.lines.end())
        warn(before_jump[1].number, "the numbers do not count on here; all steps count as written");
    }
    for (StepRun& run : list) {
      if (lines.empty()) lines.swap(run.lines);
      std::ranges::move(run.lines, std::back_inserter(lines));
    }
  }

  const PlanText& text_;
  const StepEvidence& evidence_;
  StepRuns found_;
  /// The first remark that resembles a step, by its label and by whether it is fenced.
  std::map<std::pair<Label, bool>, const Remark*> step_like_;
  /// The line at which a list is first given again; zero if none is.
  std::size_t first_copy_ = 0;
};

}  // namespace

PlanFrames read_free_text(const PlanText& text, const StepEvidence& evidence,
                          std::optional<Reading> reading) {
  return FreeTextReader(text, evidence).read(reading);
}

}  // namespace loosen::parser
