#include "loosen/parser/free_text.h"

#include <algorithm>
#include <map>
#include <span>
#include <unordered_set>

#include <fmt/format.h>

#include "loosen/parser/step_runs.h"
#include "loosen/parser/words.h"

namespace loosen::parser {
namespace {

constexpr std::size_t most_lists_shown = 8;

/// Runs that are one plan, or part of one. Another run always follows them.
using List = std::span<StepRun>;

std::vector<std::string_view> calls_of(List list) {
  std::vector<std::string_view> calls;
  for (const StepRun& run : list) {
    for (const FrameLine& line : run.lines)
      calls.insert(calls.end(), line.step.calls.begin(), line.step.calls.end());
  }
  return calls;
}

bool counts_on(std::optional<double> last, std::optional<double> next) {
  return last && next && *next == *last + 1;
}

/// The numbered remark that is the run's title, if any. Several steps must follow it at once.
const Remark* title_of(const StepRun& run) {
  const auto title = std::find_if(run.remarks.rbegin(), run.remarks.rend(),
                                  [](const Remark& remark) { return remark.label.count(); });
  if (run.lines.empty() || title == run.remarks.rend()) return nullptr;
  const bool is_item_itself = run.first().label == title->label.label;
  return !is_item_itself && (run.is_one_step() || title == run.remarks.rbegin()) ? &*title
                                                                                 : nullptr;
}

std::optional<double> item_of(const StepRun& run, const StepLine& step) {
  const Remark* title = title_of(run);
  return run.item ? run.item : title != nullptr ? title->label.count() : step.count();
}

bool goes_on(List list, const StepRun& run) {
  const StepRun& before = list.back();
  const StepLine& start = list.front().first();
  const StepLine& step = run.first();
  if (step.label == Label::time && before.last().label == Label::time) {
    if (run.is_for_agent && before.is_for_agent) return true;
    return step.time > start.time && step.time >= before.last().time;
  }
  if (counts_on(before.last().count(), step.count())) return true;
  // Numbered titles may also head a draft and its correction, which mostly begin alike.
  if (counts_on(item_of(before, before.last()), item_of(run, step)))
    return item_of(list.front(), start) <= 1 && (run.is_one_step() || step.calls != start.calls);
  return run.gap == Gap::sentence && run.is_one_step() && before.is_one_step() &&
         step.label == start.label && step.count() == start.count();
}

/// No plan has the same steps twice at the same times, or changes its form just as it repeats.
bool restates(List one, List other) {
  const auto form = [](List list) {
    const StepRun& run = list.front();
    const bool is_explained = run.is_explained || list.size() > 1;
    return std::tuple(run.first().label, run.first().notation, run.fenced, is_explained);
  };
  const auto at_same_time = [](const FrameLine& line, const FrameLine& copy) {
    const StepLine& step = line.step;
    return step.label == Label::time && (step.duration || !step.has_whole_time()) &&
           step.time == copy.step.time && step.duration == copy.step.duration;
  };
  const auto at_same_times = [&](const StepRun& run, const StepRun& copy) {
    return std::ranges::equal(run.lines, copy.lines, at_same_time);
  };
  return (form(one) != form(other) || std::ranges::equal(one, other, at_same_times)) &&
         calls_of(one) == calls_of(other);
}

class FreeTextReader {
 public:
  FreeTextReader(const PlanText& text, LineRange range, const StepEvidence& evidence)
      : text_(text), evidence_(evidence), found_(read_step_runs(text, range, evidence)) {
    for (const StepRun& run : found_.runs) {
      for (const Remark& remark : run.remarks) {
        remarks_.push_back(&remark);
        if (remark.resembles_step && &remark != title_of(run))
          step_like_.try_emplace({remark.label.label, remark.fenced}, &remark);
      }
    }
  }

  PlanFrames read(std::optional<Reading> reading) {
    std::vector<List> lists = without_copies(without_sentences(joined_runs()));
    if (lists.empty()) check_empty_plan();
    const bool is_chosen = reading && lists.size() > 1;
    if (is_chosen && reading != Reading::all)
      lists = {reading == Reading::first ? lists.front() : lists.back()};
    for (const List list : lists) {
      if (const Remark* remark = unread_step(list)) reject_remark(*remark, text_, evidence_);
    }
    if (lists.size() > 1 && !reading) reject_readings(lists);
    if (!lists.empty()) check_mentions(lists, is_chosen);
    if (!remarks_.empty()) {
      found_.warnings.push_back(
          fmt::format("{}: passed over {} line(s) that hold no step, the first being line {}",
                      text_.source().name(), remarks_.size(), remarks_.front()->number));
    }
    PlanFrames plan;
    plan.frames.push_back(joined(lists));
    plan.warnings = std::move(found_.warnings);
    return plan;
  }

 private:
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
                     "\nChoose with --reading first, last or all, or delete the lists that do "
                     "not count.");
  }

  std::vector<List> joined_runs() {
    std::vector<List> lists;
    for (StepRun& run : std::span(found_.runs).first(found_.runs.size() - 1)) {
      if (lists.empty() || !goes_on(lists.back(), run)) {
        lists.emplace_back(&run, 1);
      } else {
        lists.back() = {lists.back().data(), lists.back().size() + 1};
      }
    }
    return lists;
  }

  /// A list in English has lines such as "Drop a" that happen to be steps. It is passed over if the
  /// last list in brackets has them all.
  [[nodiscard]] std::vector<List> without_sentences(std::vector<List> lists) const {
    const auto is_bare = [](List list) { return list.front().first().notation == Notation::bare; };
    const auto plan = std::find_if_not(lists.rbegin(), lists.rend(), is_bare);
    if (lists.size() == 1 || plan == lists.rend()) return lists;
    const std::vector<std::string_view> calls = calls_of(*plan);
    const std::unordered_set<std::string_view> known(calls.begin(), calls.end());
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
      found_.warnings.push_back(text_.warning(list.front().lines.front().number, same_plan_again));
      const auto is_timed = [](List copy) { return copy.front().first().label == Label::time; };
      if (is_timed(list) || !is_timed(kept.back())) kept.back() = list;
    }
    return kept;
  }

  /// A remark that stands where the list would have a step, or null.
  [[nodiscard]] const Remark* unread_step(List list) const {
    for (const StepRun& run : list) {
      const StepRun& next = *(&run + 1);
      // Without brackets, little but its words tells a step from a sentence.
      const auto alike = step_like_.find({run.first().label, run.fenced});
      if (run.first().notation == Notation::bare && alike != step_like_.end()) return alike->second;
      if (const Remark* remark = unread_neighbour(run, run, -1)) return remark;
      if (const Remark* remark = unread_neighbour(run, next, 1)) return remark;
    }
    return nullptr;
  }

  /// Looks at the remarks of `owner`, which stand on that side of `run`.
  [[nodiscard]] const Remark* unread_neighbour(const StepRun& run, const StepRun& owner,
                                               int side) const {
    const StepLine& step = side < 0 ? run.first() : run.last();
    const std::vector<Remark>& remarks = owner.remarks;
    for (std::size_t place = 0; place < remarks.size(); ++place) {
      const Remark& remark = remarks[side < 0 ? remarks.size() - 1 - place : place];
      if (remark.fenced != run.fenced || &remark == title_of(owner)) break;
      if (remark.label.label != step.label && step.count()) continue;
      if (step.count()) return remark.label.count() == *step.count() + side ? &remark : nullptr;
      const bool is_alike = remark.label.label == step.label;
      const bool may_be_step = step.label == Label::time || remark.resembles_step;
      return is_alike && may_be_step && !explains_neighbour(remark, owner) ? &remark : nullptr;
    }
    return nullptr;
  }

  /// As "Go from x to y" does, above or below "(go x y)".
  [[nodiscard]] bool explains_neighbour(const Remark& remark, const StepRun& owner) const {
    const Call call = evidence_.without_other_words(remark.words);
    if (call == remark.words) return false;
    return (!owner.lines.empty() && owner.first().calls.front() == call) ||
           (&owner != found_.runs.data() && (&owner - 1)->last().calls.back() == call);
  }

  /// A sentence may speak of steps if the plan stands apart in a code block, or has those steps and
  /// cannot lack one in that place. Anywhere else such a step may be one that the plan needs.
  void check_mentions(const std::vector<List>& lists, bool is_chosen) const {
    if (remarks_.empty()) return;
    const List plan(lists.front().begin(), lists.back().end());
    const std::vector<std::string_view> calls = calls_of(plan);
    const std::unordered_set<std::string_view> known(calls.begin(), calls.end());
    const bool is_numbered = item_of(plan.back(), plan.back().last()).has_value();
    for (const Remark* remark : remarks_) {
      const bool is_inside = remark->number > plan.front().lines.front().number &&
                             remark->number < plan.back().lines.back().number;
      if ((plan.front().fenced && !remark->fenced) || (is_chosen && !is_inside)) continue;
      for (const Call& call : remark->mentions) {
        if (!known.contains(call) || (is_inside && !is_numbered))
          reject_remark(*remark, text_, evidence_);
      }
    }
  }

  /// Without steps, a text is the empty plan if it says nothing else.
  void check_empty_plan() const {
    for (const Remark* remark : remarks_) {
      if (remark->mentions.empty() && !remark->resembles_step) continue;
      if (!remark->mentions.empty() && remark->text.ends_with(remark->mentions.back()))
        reject_remark(*remark, text_, evidence_);
      const std::string cause = remark->mentions.empty() && !remark->words.empty()
                                    ? "; here " + evidence_.fault_of(remark->words)
                                    : " on a line without other words";
      throw NoPlan(text_.source().quote(
          remark->text, "no plan found: expected a step such as (move a b)" + cause));
    }
    if (!remarks_.empty())
      text_.reject_without_plan("no line of this text is a step; did the planner find a solution?");
  }

  PlanFrame joined(const std::vector<List>& lists) {
    PlanFrame frame;
    for (const List list : lists) {
      for (StepRun& run : list) {
        const auto goes_back = [](const FrameLine& one, const FrameLine& next) {
          return next.step.count() && next.step.count() < one.step.count();
        };
        const auto before_turn = std::ranges::adjacent_find(run.lines, goes_back);
        if (before_turn != run.lines.end()) {
          found_.warnings.push_back(text_.warning(
              before_turn[1].number, "the numbers go back here; the steps count as written"));
        }
        if (frame.lines.empty()) {
          frame.lines = std::move(run.lines);
        } else {
          std::ranges::move(run.lines, std::back_inserter(frame.lines));
        }
      }
    }
    return frame;
  }

  const PlanText& text_;
  const StepEvidence& evidence_;
  StepRuns found_;
  std::vector<const Remark*> remarks_;
  /// The first remark that resembles a step, by its label and by whether it is fenced.
  std::map<std::pair<Label, bool>, const Remark*> step_like_;
};

}  // namespace

PlanFrames read_free_text(const PlanText& text, LineRange range, const StepEvidence& evidence,
                          std::optional<Reading> reading) {
  return FreeTextReader(text, range, evidence).read(reading);
}

}  // namespace loosen::parser
