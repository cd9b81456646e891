#include "cli/dispatch_lines.h"

#include "cli/news_reader.h"
#include "output/escape.h"
#include "output/json_lists.h"

namespace loosen::cli {
namespace {

template <class Key, class Name>
std::string causes_text(const std::map<Key, std::string>& causes, const Name& name_of) {
  std::string text;
  for (const auto& [key, cause] : causes)
    text.append(text.empty() ? "" : ", ")
        .append(output::json_string(name_of(key)))
        .append(": ")
        .append(output::json_string(cause));
  return "{" + text + "}";
}

}  // namespace

std::string DispatchLines::ids(const std::vector<StepId>& steps) const {
  const auto id_of = [&](StepId step) { return std::to_string(supervisor_.step(step).number); };
  return output::json_array(steps, id_of, ", ");
}

std::string DispatchLines::actions(const std::vector<StepId>& steps, bool with_durations) const {
  const auto action_of = [&](StepId id) {
    const ReportStep& step = supervisor_.step(id);
    return "{\"id\": " + std::to_string(step.number) +
           ", \"action\": " + output::json_string(step.action) +
           (with_durations ? ", \"duration\": " + format_time(step.duration) : "") + "}";
  };
  return output::json_array(steps, action_of, ", ");
}

std::string DispatchLines::open_reply(const std::vector<StepId>& start) const {
  std::string text =
      "{\"time\": " + format_time(supervisor_.time()) + ", \"start\": " + actions(start);
  text += ", \"wake\": " + (wake_ ? format_time(*wake_) : "null");
  return text + ", \"done\": " + (is_done_ ? "true" : "false");
}

std::string DispatchLines::reply_text(Reply reply) {
  for (std::size_t step = steps_by_number_.size(); step < supervisor_.size(); ++step)
    steps_by_number_.emplace(supervisor_.step(StepId(step)).number, step);
  wake_ = reply.wake;
  is_done_ = reply.done;
  has_succeeded_ = reply.succeeded;
  if (is_done_) {
    reply.blocked = steps_with(StepStatus::blocked);
    reply.missed = missed();
    reply.goals_lost = supervisor_.goals_lost();
  }

  std::string text = open_reply(reply.start);
  const auto add = [&](const char* name, const std::string& value) {
    text.append(", \"").append(name).append("\": ").append(value);
  };
  const auto lateness = [&](const Lateness& late) {
    return "{\"id\": " + std::to_string(supervisor_.step(late.step).number) +
           (late.point == Endpoint::start ? R"(, "point": "start")" : R"(, "point": "end")") +
           ", \"deadline\": " + format_time(late.deadline) +
           ", \"expected\": " + format_time(late.expected) + "}";
  };
  if (!reply.blocked.empty() || (is_done_ && !steps_with(StepStatus::failed).empty()))
    add("blocked", ids(reply.blocked));
  if (!reply.late.empty()) add("late", output::json_array(reply.late, lateness, ", "));
  if (!reply.missed.empty()) add("missed", ids(reply.missed));
  if (!reply.unsafe.empty()) add("unsafe", ids(reply.unsafe));
  if (!reply.cancel.empty()) add("cancel", ids(reply.cancel));
  const auto id_of = [&](StepId step) { return std::to_string(supervisor_.step(step).number); };
  if (!reply.because.empty()) add("because", causes_text(reply.because, id_of));
  if (!reply.goals_lost.empty())
    add("goals_lost", output::json_array(reply.goals_lost, output::json_string, ", "));
  if (!reply.why_lost.empty()) add("why_lost", causes_text(reply.why_lost, std::identity()));
  if (!reply.goals_regained.empty())
    add("goals_regained", output::json_array(reply.goals_regained, output::json_string, ", "));
  if (!reply.added.empty() || !reply.dropped.empty())
    add("replanned",
        "{\"added\": " + actions(reply.added, true) + ", \"dropped\": " + ids(reply.dropped) + "}");
  return text;
}

std::string DispatchLines::greet() {
  return reply_text(supervisor_.update({})) + "}\n";
}

std::string DispatchLines::resume(const Source& journal) {
  Reply reply = supervisor_.resume(journal);
  std::vector<StepId> running = steps_with(StepStatus::running);
  std::erase_if(running, [&](StepId step) { return std::ranges::count(reply.start, step) > 0; });
  return reply_text(std::move(reply)) + ", \"running\": " + actions(running) + "}\n";
}

std::string DispatchLines::answer(std::string_view line) {
  ++lines_read_;
  try {
    const News news = read_news(line, steps_by_number_, {wake_.value_or(0), supervisor_.time()});
    return reply_text(supervisor_.update(news)) + "}\n";
  } catch (const ImpossibleUpdate& error) {
    const std::string message = "line " + std::to_string(lines_read_) + ": " + error.what();
    return open_reply({}) + ", \"error\": " + output::json_string(message) + "}\n";
  }
}

std::vector<StepId> DispatchLines::steps_with(StepStatus status) const {
  std::vector<StepId> steps = first_ids<StepId>(supervisor_.size());
  std::erase_if(steps, [&](StepId step) { return supervisor_.status(step) != status; });
  return steps;
}

std::vector<StepId> DispatchLines::missed() const {
  std::vector<StepId> steps = first_ids<StepId>(supervisor_.size());
  std::erase_if(steps, [&](StepId step) { return !supervisor_.has_missed(step); });
  return steps;
}

}  // namespace loosen::cli
