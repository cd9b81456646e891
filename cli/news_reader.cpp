#include "cli/news_reader.h"

#include <set>

#include <nlohmann/json.hpp>

#include "output/escape.h"
#include "parser/words.h"

namespace loosen::cli {
namespace {

using nlohmann::json;
using StepsById = std::unordered_map<std::uint64_t, StepId>;

/// The library would keep only the last of two fields with one name.
json parse_news(std::string_view line) {
  constexpr int deepest = 3;
  std::vector<std::set<std::string>> fields;
  const auto check = [&](int depth, json::parse_event_t event, const json& value) {
    if (depth > deepest) throw ImpossibleUpdate("expected no list or object inside a list");
    if (event == json::parse_event_t::object_start) fields.emplace_back();
    if (event == json::parse_event_t::object_end) fields.pop_back();
    if (event == json::parse_event_t::key && !fields.back().insert(value.get<std::string>()).second)
      throw ImpossibleUpdate("expected each field once, found " + value.dump() + " twice");
    return true;
  };
  json news = json::parse(line, check, false);
  // To the library, a null byte ends the text.
  if (!news.is_object() || line.find('\0') != std::string_view::npos)
    throw ImpossibleUpdate(R"(expected a JSON object such as {"time": 1.5, "finished": [1]})");
  return news;
}

bool is_a_time(const json& value) {
  return value.is_number() && value >= 0 && value <= max_time_units;
}

[[noreturn]] void refuse_field(const std::string& name, const std::vector<std::string_view>& known,
                               const char* expected) {
  throw ImpossibleUpdate(std::string("expected ") + expected + ", found " +
                         parser::in_quotes(output::one_line(name)) +
                         parser::suggestion(name, known));
}

StepId step_with_id(const json& id, const StepsById& steps) {
  // Some programs write 3 as 3.0.
  const bool is_whole = is_a_time(id) && id == id.get<std::uint64_t>();
  const auto step = is_whole ? steps.find(id.get<std::uint64_t>()) : steps.end();
  if (step == steps.end())
    throw ImpossibleUpdate("no step has the id " + parser::in_quotes(id.dump()));
  return step->second;
}

std::vector<StepId> listed_steps(const std::string& name, const json& list,
                                 const StepsById& steps) {
  if (!list.is_array()) throw ImpossibleUpdate("expected a list of ids as \"" + name + "\"");
  std::vector<StepId> listed;
  for (const json& id : list) listed.push_back(step_with_id(id, steps));
  return listed;
}

void read_facts(const json& facts, News& news) {
  const auto is_value = [](const json& value) { return value.is_boolean() || value.is_number(); };
  if (!facts.is_object() || !std::all_of(facts.begin(), facts.end(), is_value))
    throw ImpossibleUpdate(
        R"j(expected "facts" such as {"(open a b)": false, "(battery r1)": 40})j");
  for (const auto& [text, value] : facts.items()) {
    if (value.is_boolean()) {
      news.facts.emplace_back(text, value.get<bool>());
    } else {
      news.facts.emplace_back(text, value.get<double>());
    }
  }
}

void read_goals(const json& goals, News& news) {
  const auto is_list = [](const json& list) {
    return list.is_array() &&
           std::all_of(list.begin(), list.end(), [](const json& goal) { return goal.is_string(); });
  };
  if (!goals.is_object() || !std::all_of(goals.begin(), goals.end(), is_list))
    throw ImpossibleUpdate(R"j(expected "goals" such as {"add": ["(swept lobby)"], "drop": []})j");
  for (const auto& [name, list] : goals.items()) {
    if (name != "add" && name != "drop") refuse_field(name, {"add", "drop"}, "add or drop");
    (name == "add" ? news.added_goals : news.dropped_goals) = list.get<std::vector<std::string>>();
  }
}

void read_expected(const json& ends, const StepsById& steps, News& news) {
  if (!ends.is_object() || !std::all_of(ends.begin(), ends.end(), is_a_time))
    throw ImpossibleUpdate(R"(expected ids and times as "expected", such as {"3": 120})");
  for (const auto& [id, end] : ends.items()) {
    const json number = json::parse(id, nullptr, false);
    news.expected.emplace_back(step_with_id(number.is_number() ? number : json(id), steps),
                               to_time(end.get<double>()));
  }
}

}  // namespace

News read_news(std::string_view line, const StepsById& steps,
               std::initializer_list<Time> known_times) {
  const json fields = parse_news(line);
  News news;
  for (const auto& [name, value] : fields.items()) {
    if (name == "finished" || name == "failed" || name == "undone") {
      (name == "finished" ? news.finished
       : name == "failed" ? news.failed
                          : news.undone) = listed_steps(name, value, steps);
    } else if (name == "facts") {
      read_facts(value, news);
    } else if (name == "goals") {
      read_goals(value, news);
    } else if (name == "expected") {
      read_expected(value, steps, news);
    } else if (name != "time") {
      refuse_field(name, {"time", "finished", "failed", "undone", "facts", "goals", "expected"},
                   "time, finished, failed, undone, facts, goals or expected");
    }
  }
  const auto time = fields.find("time");
  if (time == fields.end() || !is_a_time(*time))
    throw ImpossibleUpdate(R"(expected a "time", a number from 0 to 10^12)");
  news.time = to_time(time->get<double>());
  for (const Time known : known_times) {
    // Only a time that is this close can be the same double.
    const bool is_near = news.time < known && known - news.time < default_epsilon;
    if (is_near && *time == json::parse(format_time(known))) news.time = known;
  }
  return news;
}

}  // namespace loosen::cli
