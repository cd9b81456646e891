#include "output/wording.h"

#include <cctype>

#include <fmt/format.h>

#include "core/tolerances.h"
#include "output/view/account.h"
#include "output/view/rounding.h"

namespace loosen::output {
namespace {

/// "Proved optimal" is kept for what holds of the PDDL plan.
std::string claim(const Report& report) {
  const Optimality& optimality = *report.optimality;
  const std::string what = "the " + std::string(measure_of(optimality.objective).noun);
  if (optimality.covers_task)
    return what + " is " + number_text(objective_value(report)) + ", " + task_verdict(report);
  const std::string scope =
      bound_scope(report) + (report.exact ? "" : ", for " + report.choices.text());
  if (optimality.proved && report.exact) return what + " is proved optimal" + scope;
  if (optimality.proved)
    return what + " is best for " + report.choices.text() + "," + bound_scope(report);
  const std::string bound = measure_of(optimality.objective).text_of(optimality.lower_bound);
  if (optimality.within_epsilon_gaps)
    return "only epsilon gaps lie between the makespan and its lower bound of " + bound + scope;
  return what + " may not be optimal; its lower bound is " + bound + scope;
}

std::string what_changed(const Report& report) {
  const StepChanges changes(report);
  const Metrics& metrics = report.metrics;
  if (!changes.any() && !report.faults.empty())
    return "every step stays; only times or the order change";
  if (!changes.any() && objective_of(report) == Objective::distance)
    return "the plan is valid, so nothing has changed";
  if (!changes.any()) return "no better steps were found, so these are the input's";
  std::string text = fmt::format("{} given other objects, {} removed, {} added",
                                 counted(changes.altered, "step"), changes.removed, changes.added);
  if (metrics.distance && objective_of(report) != Objective::distance)
    text += ", a distance of " + std::to_string(*metrics.distance);
  if (counts_steps_beside_metric(report) || !report.faults.empty()) return text;
  return text + fmt::format("; cost {} before, {} after",
                            number_text(metrics.input_cost.value_or(0)), number_text(metrics.cost));
}

/// Both values are set.
bool worsens_metric(const Metrics& metrics) {
  const double before = metrics.metric_before.value_or(0);
  const double rise = metrics.metric_after.value_or(0) - before;
  return (metrics.metric_maximised ? -rise : rise) > tolerance::metric_noise * std::abs(before);
}

std::string metric_remark(const Metrics& metrics) {
  std::string text =
      fmt::format("metric {} before, {} after", number_text(metrics.metric_before.value_or(0)),
                  number_text(metrics.metric_after.value_or(0)));
  if (worsens_metric(metrics)) text += ", which is worse";
  if (metrics.sequential_metric)
    text += "; " + number_text(*metrics.sequential_metric) + " if the steps run in sequence";
  return text;
}

std::string what_survives_delay(const Report& report) {
  constexpr std::size_t most_named = 3;
  std::vector<Room> rooms = report.delay->rooms;
  if (rooms.empty()) return "valid whatever the durations";
  const std::size_t count = rooms.size();
  stable_sort_by(rooms, [&](const Room& room) {
    const Time planned = report.steps[room.step].duration;
    return std::min(room.longest - planned, room.shortest > 0 ? planned - room.shortest : never);
  });
  rooms.resize(std::min(count, most_named));
  std::string text = "the length of " + counted(count, "step") + " matters:";
  for (const Room& room : rooms) {
    text += &room == rooms.data() ? " " : ", ";
    text += step_numbers(report, {room.step}) + " " +
            room_text(narrowed(room, report.steps[room.step].duration));
  }
  if (count > most_named)
    text += fmt::format(", and {} whose limits are no tighter", count - most_named);
  return text;
}

std::vector<std::string> broken_at_spaces(std::string_view text, std::size_t first_columns,
                                          std::size_t later_columns) {
  std::vector<std::string> lines(1);
  while (!text.empty()) {
    // A word comes with the spaces before it.
    std::string_view word = text.substr(0, text.find(' ', text.find_first_not_of(' ')));
    text.remove_prefix(word.size());
    const std::size_t columns = lines.size() == 1 ? first_columns : later_columns;
    if (!lines.back().empty() && character_count(lines.back()) + character_count(word) > columns) {
      word.remove_prefix(std::min(word.find_first_not_of(' '), word.size()));
      if (!word.empty()) lines.emplace_back();
    }
    lines.back() += word;
  }
  return lines;
}

}  // namespace

std::string room_text(const Room& room) {
  if (room.shortest == room.longest) return "must last " + format_time(room.longest);
  if (room.longest == never) return "must last at least " + format_time(room.shortest);
  if (room.shortest == 0) return "may last up to " + format_time(room.longest);
  return "must last from " + format_time(room.shortest) + " to " + format_time(room.longest);
}

std::string block_name(std::size_t index) {
  return "B" + std::to_string(index + 1);
}

std::string as_sentence(std::string remark) {
  if (!remark.empty())
    remark[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(remark[0])));
  return remark + ".";
}

std::string counted(std::size_t count, std::string_view noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

std::size_t character_count(std::string_view text) {
  return std::count_if(text.begin(), text.end(),
                       [](unsigned char byte) { return (byte & 0xC0U) != 0x80U; });
}

std::vector<std::string> wrapped_lines(std::string_view text, std::size_t columns) {
  return broken_at_spaces(text, columns, columns);
}

std::string wrapped(std::string_view text, std::size_t indent) {
  std::string result;
  for (const std::string& line :
       broken_at_spaces(text, terminal_columns, terminal_columns - indent))
    result += std::string(result.empty() ? 0 : indent, ' ') + line + "\n";
  return result;
}

std::string one_line(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](unsigned char c) { return c < ' '; }, ' ');
  return text;
}

std::string number_text(double value) {
  return fmt::format("{:.14g}", value);
}

std::string headline(const Report& report) {
  const Metrics& metrics = report.metrics;
  const Time input = input_makespan_of(report);
  const bool was_in_sequence = input == metrics.sequential_makespan;
  return fmt::format("{}: {}, makespan {} ({} {}), {}, flex {:.3f}", report.method,
                     counted(report.steps.size(), "step"), format_time(metrics.makespan),
                     was_in_sequence ? "sequential" : "input", format_time(input),
                     counted(metrics.ordered_pairs, "ordered pair"), metrics.flex);
}

bool counts_steps_beside_metric(const Report& report) {
  const Metrics& metrics = report.metrics;
  return metrics.metric_before && metrics.cost == static_cast<double>(report.steps.size()) &&
         metrics.input_cost == metrics.input_steps;
}

std::string why_longer(const Report& report) {
  const Metrics& metrics = report.metrics;
  // Cheaper steps may well take longer, and so may those that mend a plan.
  const bool may_trade_time =
      !report.faults.empty() || (metrics.input_cost && objective_of(report) != Objective::makespan);
  if (!report.temporal || metrics.makespan <= metrics.input_makespan || may_trade_time) return "";
  return fmt::format(
      "the input takes only {}; the result has to keep an epsilon of {} between conflicting "
      "starts and ends, the domain's unrounded durations, and any constraints",
      format_time(metrics.input_makespan), format_time(report.epsilon));
}

bool has_gaps(const Report& report) {
  const auto is_instant = [&](const ReportStep& step) { return step.duration <= report.epsilon; };
  return report.temporal || std::ranges::any_of(report.steps, is_instant);
}

bool needs_val_tolerance(const Report& report) {
  return report.epsilon <= tolerance::joined_by_val && has_gaps(report);
}

std::vector<std::string> remarks(const Report& report) {
  std::vector<std::string> lines;
  if (report.optimality) lines.push_back(claim(report));
  if (report.optimality && report.origin && report.origin->is_stored)
    lines.emplace_back(
        "that is what the stored result says; its steps have been checked, but not its bound");
  if (!report.why_no_bound.empty())
    lines.push_back("there is no bound on the optimum, since " + report.why_no_bound);
  if (report.metrics.input_cost) lines.push_back(what_changed(report));
  if (std::string cause = why_longer(report); !cause.empty()) lines.push_back(std::move(cause));
  if (report.metrics.metric_before && report.metrics.metric_after) {
    const bool leads = worsens_metric(report.metrics);
    lines.insert(leads ? lines.begin() : lines.end(), metric_remark(report.metrics));
  } else if (report.metrics.metric_after && !report.faults.empty()) {
    lines.push_back("metric " + number_text(*report.metrics.metric_after));
  }
  if (report.pruning_proved) {
    lines.push_back(fmt::format(
        "removed {}, which saves a cost of {}; {}",
        counted(report.removed.size(), "redundant step"), number_text(report.cost_saved()),
        *report.pruning_proved ? "it is proved that no subsequence is cheaper"
                               : "a cheaper subsequence may exist"));
  }
  if (report.delay) lines.push_back(what_survives_delay(report));
  if (!report.exclusions.empty())
    lines.emplace_back(
        "over a million unordered pairs must not overlap; JSON gives them as \"exclusions\"");
  if (needs_val_tolerance(report)) {
    lines.push_back(
        fmt::format("epsilon {0}: conflicting starts and ends may be this close; give VAL -t {0}",
                    format_time(report.epsilon)));
  }
  return lines;
}

std::string reasons_text(const Ordering& ordering) {
  constexpr std::size_t most_named = 4;
  std::string text;
  for (std::size_t i = 0; i < std::min(most_named, ordering.reasons.size()); ++i) {
    const Reason& reason = ordering.reasons[i];
    if (i > 0) text += ", ";
    if (reason.kind != ReasonKind::supports)
      (text += to_string(reason.kind)) += reason.condition.empty() ? "" : " ";
    text += reason.condition;
  }
  if (ordering.reasons.size() > most_named)
    text += ", " + std::to_string(ordering.reasons.size() - most_named) + " more";
  return one_line(std::move(text));
}

std::string_view relation_text(const Ordering& ordering) {
  if (ordering.to == Endpoint::start)
    return ordering.from == Endpoint::end ? "after" : "after the start of";
  return ordering.from == Endpoint::end ? "ends after" : "ends after the start of";
}

std::string timed_text(const TimedOrdering& timed) {
  return fmt::format("{} {} time {} {}", timed.point == Endpoint::start ? "starts" : "ends",
                     timed.after ? "after" : "before", format_time(timed.time),
                     timed.reason.condition);
}

std::string step_numbers(const Report& report, const std::vector<StepId>& steps) {
  std::string text;
  for (const StepId step : steps)
    text += (text.empty() ? "#" : " #") + std::to_string(report.steps[step].number);
  return text;
}

std::unordered_map<std::size_t, StepId> steps_by_id(const Report& report) {
  std::unordered_map<std::size_t, StepId> steps;
  for (const StepId step : Ids<StepId>(report.steps.size()))
    steps.emplace(report.steps[step].number, step);
  return steps;
}

std::vector<StepId> steps_by_start(const Report& report) {
  std::vector<StepId> steps = first_ids<StepId>(report.steps.size());
  stable_sort_by(steps, [&](StepId step) { return report.steps[step].start; });
  return steps;
}

}  // namespace loosen::output
