#include "cli/dispatch_lines.h"

#include <set>

#include <nlohmann/json.hpp>

#include "output/escape.h"
#include "output/json_lists.h"
#include "parser/words.h"

namespace loosen::cli {
namespace {

using nlohmann::json;

/// An update is an object of numbers and lists of numbers. The library would keep only the last of
/// two fields with one name.
json parse_update(std::string_view line) {
  constexpr int deepest = 2;
  std::set<std::string> fields;
  const auto check = [&](int depth, json::parse_event_t event, const json& value) {
    if (depth > deepest) throw ImpossibleUpdate("expected no list or object inside a list");
    if (event == json::parse_event_t::key && !fields.insert(value.get<std::string>()).second)
      throw ImpossibleUpdate("expected each field once, found " + value.dump() + " twice");
    return true;
  };
  json update = json::parse(line, check, false);
  // To the library, a null byte ends the text.
  if (!update.is_object() || line.find('\0') != std::string_view::npos)
    throw ImpossibleUpdate(R"(expected a JSON object such as {"time": 1.5, "finished": [1]})");
  return update;
}

Time time_of(const json& update) {
  const auto time = update.find("time");
  if (time == update.end() || !time->is_number() || *time < 0 || *time > max_time_units)
    throw ImpossibleUpdate(R"(expected a "time", a number from 0 to 10^12)");
  return to_time(time->get<double>());
}

}  // namespace

DispatchLines::DispatchLines(const Result& result) : result_(result), dispatcher_(result) {
  for (const StepId step : Ids<StepId>(result.steps.size()))
    steps_by_number_.emplace(result.steps[step].number, step);
}

Update DispatchLines::read(std::string_view line) const {
  const json fields = parse_update(line);
  Update update;
  for (const auto& [name, value] : fields.items()) {
    if (name == "time") continue;
    if (name != "finished" && name != "failed") {
      throw ImpossibleUpdate("expected time, finished or failed, found " +
                             parser::in_quotes(output::one_line(name)) +
                             parser::suggestion(name, {"time", "finished", "failed"}));
    }
    if (!value.is_array()) throw ImpossibleUpdate("expected a list of ids as \"" + name + "\"");
    for (const json& id : value) {
      // Some programs write 3 as 3.0.
      const bool is_whole =
          id.is_number() && id >= 0 && id < max_time_units && id == id.get<std::uint64_t>();
      const auto step =
          is_whole ? steps_by_number_.find(id.get<std::uint64_t>()) : steps_by_number_.end();
      if (step == steps_by_number_.end())
        throw ImpossibleUpdate("no step has the id " + parser::in_quotes(id.dump()));
      (name == "finished" ? update.finished : update.failed).push_back(step->second);
    }
  }
  update.time = time_of(fields);
  // Past 10^9 a double loses millionths, and an executor that sends `wake` back means just that.
  if (wake_ && update.time < *wake_ && fields["time"] == json::parse(format_time(*wake_)))
    update.time = *wake_;
  if (update.time < time_ && fields["time"] == json::parse(format_time(time_))) update.time = time_;
  return update;
}

std::string DispatchLines::ids(const std::vector<StepId>& steps) const {
  const auto id_of = [&](StepId step) { return std::to_string(result_.steps[step].number); };
  return output::json_array(steps, id_of, ", ");
}

std::string DispatchLines::open_reply(const std::vector<StepId>& start) const {
  std::string text = "{\"time\": " + format_time(time_) + ", \"start\": [";
  for (const StepId& id : start) {
    const ReportStep& step = result_.steps[id];
    text += &id == start.data() ? "{\"id\": " : ", {\"id\": ";
    text += std::to_string(step.number) + ", \"action\": " + output::json_string(step.action) + "}";
  }
  text += "], \"wake\": " + (wake_ ? format_time(*wake_) : "null");
  return text + ", \"done\": " + (is_done_ ? "true" : "false");
}

std::string DispatchLines::decide(const Update& update) {
  Decision decision = dispatcher_.update(update);
  time_ = update.time;
  wake_ = decision.wake;
  is_done_ = decision.done;
  has_succeeded_ = decision.succeeded;
  missed_.insert(missed_.end(), decision.missed.begin(), decision.missed.end());
  if (is_done_) {
    std::sort(missed_.begin(), missed_.end());
    decision.blocked = steps_with(StepStatus::blocked);
    decision.missed = missed_;
  }

  std::string text = open_reply(decision.start);
  if (!decision.blocked.empty() || (is_done_ && !steps_with(StepStatus::failed).empty()))
    text += ", \"blocked\": " + ids(decision.blocked);
  for (const Lateness& late : decision.late) {
    text += &late == decision.late.data() ? R"(, "late": [{"id": )" : ", {\"id\": ";
    text += std::to_string(result_.steps[late.step].number);
    text += late.point == Endpoint::start ? R"(, "point": "start")" : R"(, "point": "end")";
    text += ", \"deadline\": " + format_time(late.deadline);
    text += ", \"expected\": " + format_time(late.expected);
    text += &late == &decision.late.back() ? "}]" : "}";
  }
  if (!decision.missed.empty()) text += ", \"missed\": " + ids(decision.missed);
  if (!decision.unsafe.empty()) text += ", \"unsafe\": " + ids(decision.unsafe);
  return text + "}\n";
}

std::string DispatchLines::greet() {
  return decide({});
}

std::string DispatchLines::answer(std::string_view line) {
  ++lines_read_;
  try {
    return decide(read(line));
  } catch (const ImpossibleUpdate& error) {
    const std::string message = "line " + std::to_string(lines_read_) + ": " + error.what();
    return open_reply({}) + ", \"error\": " + output::json_string(message) + "}\n";
  }
}

std::vector<StepId> DispatchLines::steps_with(StepStatus status) const {
  std::vector<StepId> steps = first_ids<StepId>(result_.steps.size());
  std::erase_if(steps, [&](StepId step) { return dispatcher_.status(step) != status; });
  return steps;
}

}  // namespace loosen::cli
