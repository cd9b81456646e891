#include "parser/solver_answer.h"

#include <algorithm>
#include <array>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include "parser/encoding.h"
#include "parser/json_plan.h"
#include "parser/plan_text.h"
#include "parser/step_line.h"
#include "parser/words.h"

namespace loosen::parser {
namespace {

using nlohmann::json;

/// Null if there is no such field.
const json& field(const json& object, const char* name) {
  static const json none;
  const auto found = object.find(name);
  return found == object.end() ? none : *found;
}

/// Empty if the value is no string.
std::string_view text_of(const json& value) {
  return value.is_string() ? trim(value.get_ref<const std::string&>()) : std::string_view();
}

std::string without_digits(std::string name) {
  std::erase_if(name, [](char character) { return character >= '0' && character <= '9'; });
  return name;
}

/// Solvers have many words for a failure and few for a success, so any other status counts as a
/// failure.
bool has_failed(const json& object) {
  constexpr std::array successes{"ok",    "succe", "solved",   "sat",     "optimal",
                                 "found", "done",  "complete", "finished"};
  const std::string status = fold_case(std::string(text_of(field(object, "status"))));
  const auto is_status = [&](std::string_view start) { return status.starts_with(start); };
  if (!status.empty() && std::ranges::none_of(successes, is_status)) return true;
  return field(object, "solved") == false || field(object, "success") == false ||
         !text_of(field(object, "error")).empty();
}

class AnswerReader {
 public:
  explicit AnswerReader(const Source& source) : source_(source) {}

  SolverAnswer read(const json& root) {
    const json& plans = field(root, "plans");
    for (const char* name : {"steps", "actions"}) {
      if (!root.contains(name) || root.contains("plan")) continue;
      if (field(root, name).empty() && has_failed(root)) reject(root, root);
      format_ = "JSON plan";
      return part(name, listed_steps(root, name));
    }
    if (!plans.is_array() || plans.empty()) return read_answer(root);
    if (plans.front().contains("actions")) {
      format_ = "cheapest of " + std::to_string(plans.size()) + " top-k plan(s)";
      const auto cost = [&](const json& plan) { return number_in(field(plan, "cost"), "cost"); };
      const auto cheapest = std::ranges::min_element(plans, {}, cost);
      return part("actions", listed_steps(*cheapest, "actions"));
    }
    // The service lists its plan files in no particular order.
    if (plans.size() > 1)
      warn("the answer has " + std::to_string(plans.size()) + " plans, and the last is read");
    return read_answer(plans.back());
  }

 private:
  SolverAnswer read_answer(const json& answer) {
    const json& result = answer.contains("result") ? field(answer, "result") : answer;
    const bool failed = text_of(field(answer, "status")) == "error" ||
                        text_of(field(result, "parse_status")) == "err";
    const bool lists_no_step = field(result, "plan").is_array() && field(result, "plan").empty();
    if (failed || (lists_no_step && (has_failed(answer) || has_failed(result))))
      reject(answer, result);
    if (!field(result, "plan").is_null()) return part("plan", listed_steps(result, "plan"));
    if (const std::optional<std::string> name = last_plan_file(field(result, "output"))) {
      return part(*name, text_of(field(result, "output").at(*name)));
    }
    const std::string_view log = text_of(field(result, "stdout"));
    if (log.empty()) reject(answer, result);
    SolverAnswer found = part("stdout", log);
    found.is_log = true;
    return found;
  }

  /// One line for each entry of the list.
  [[nodiscard]] std::string listed_steps(const json& result, const char* name) const {
    const json& plan = field(result, name);
    if (!plan.is_array()) fail(fmt::format("expected a list of steps in \"{}\"", name));
    const json& length = field(result, "length");
    if (length.is_number() && length != plan.size())
      fail("the plan is cut off or was edited: \"length\" is not the number of its steps");
    // Kairos gives the steps of a sequence their places as times.
    const bool has_times = field(result, "temporal") != false;
    std::string lines;
    std::size_t count = 0;
    for (const json& entry : plan) {
      std::string step = step_of(entry);
      // With its number, an entry that is no step cannot pass for prose.
      if (!is_comment(step) && !is_digit(step.front()) && !contains(step, "\n"))
        lines += std::to_string(++count) + ". ";
      if (has_times && entry.is_object()) add_times(entry, count, step);
      lines += step + '\n';
    }
    return lines;
  }

  /// Any other number may be a time too, unless it is a cost or counts the steps up to this one.
  void add_times(const json& entry, std::size_t count, std::string& step) const {
    for (const auto& item : entry.items()) {
      const std::string& key = item.key();
      const json& value = item.value();
      const bool is_place = (key == "id" || key == "step" || key == "index") &&
                            (value == count || value == count - 1);
      if (key == "time" || key == "start") {
        step.insert(0, fmt::format("{:.9f}: ", number_in(value, key)));
      } else if (key == "duration" && !value.is_null()) {
        step += fmt::format(" [{:.9f}]", number_in(value, key));
      } else if (value.is_number() && key != "cost" && !is_place) {
        fail("expected a step's \"start\" and \"duration\", found " + in_quotes(key));
      }
    }
  }

  /// An entry is a step, or an object with one as its name or action. If that is one word, its
  /// arguments are the object's only list.
  [[nodiscard]] std::string step_of(const json& entry) const {
    const json& name = entry.is_object() ? field(entry, "name") : entry;
    // The editor's form passes a planner's whole output as one entry of this name.
    const bool is_output = text_of(name) == "Raw Result";
    const json& step = is_output || name.is_null() ? field(entry, "action") : name;
    if (!step.is_string()) fail("expected a step, or an object with one as \"name\" or \"action\"");
    if (is_output && text_of(step).empty())
      throw NoPlan(source_.name() + ": no plan found: the output is empty");
    const auto is_list = [](const json& value) { return value.is_structured(); };
    const auto lists = std::count_if(entry.begin(), entry.end(), is_list);
    if (lists == 0) return std::string(text_of(step));
    // Without brackets, a step that lacks arguments is refused and not judged.
    Call call = plain_words(text_of(step));
    const json& arguments = *std::find_if(entry.begin(), entry.end(), is_list);
    if (lists > 1 || !arguments.is_array() || contains(call, " ")) return call;
    for (const json& argument : arguments)
      call += ' ' + (argument.is_structured() ? "?" : argument.dump());
    return call;
  }

  [[nodiscard]] double number_in(const json& value, const std::string& name) const {
    if (!value.is_number()) fail("expected a number as " + in_quotes(name));
    return value.get<double>();
  }

  /// An anytime planner numbers its files. Some planners leave an empty file when they fail.
  std::optional<std::string> last_plan_file(const json& files) {
    if (!files.is_object()) return std::nullopt;
    std::vector<std::string> names;
    for (const auto& file : files.items()) {
      if (!text_of(file.value()).empty()) names.push_back(file.key());
    }
    if (names.empty()) return std::nullopt;
    const auto by_number = [](const std::string& name) {
      return std::pair(name.size(), std::string_view(name));
    };
    const std::string last = std::ranges::max(names, {}, by_number);
    const std::string series = without_digits(last);
    const auto in_series = [&](const std::string& name) { return without_digits(name) == series; };
    if (!std::ranges::all_of(names, in_series))
      warn("the answer has several files, and " + in_quotes(last) + " is read");
    return last;
  }

  SolverAnswer part(const std::string& name, std::string_view text) {
    return {.text = Source(source_.name() + " (" + name + ")", std::string(text)),
            .warnings = std::move(warnings_),
            .format = format_};
  }

  [[noreturn]] void reject(const json& answer, const json& result) const {
    std::string message = source_.name() + ": no plan found in the solver's answer";
    for (const json* cause :
         {&field(result, "error"), &field(result, "Error"), &field(result, "stderr"), &result,
          &field(result, "status"), &field(answer, "status")}) {
      if (text_of(*cause).empty()) continue;
      message += ", which says " + in_quotes(text_of(*cause));
      break;
    }
    throw NoPlan(message);
  }

  [[noreturn]] void fail(const std::string& message) const {
    throw InputError(source_.name() + ": " + message);
  }
  void warn(const std::string& message) { warnings_.push_back(source_.name() + ": " + message); }

  const Source& source_;
  std::vector<std::string> warnings_;
  std::string format_ = "planning.domains answer";
};

/// Kairos prints each better plan on a line of its own, and its log may stand between them.
std::optional<std::string_view> last_plan_of_kairos(std::string_view text) {
  constexpr std::string_view opening = R"({"temporal":)";
  // Searching forward is far quicker, and settles it for any other plan.
  if (!contains(text, opening)) return std::nullopt;
  text.remove_prefix(text.rfind(opening));
  return text.substr(0, text.find('\n'));
}

}  // namespace

std::optional<SolverAnswer> read_solver_answer(const Source& source) {
  std::optional<std::string_view> text = json_text_of(source);
  // A result of loosen may be large, and should not be parsed twice.
  if (text && contains(*text, "\"orderings\"")) return std::nullopt;
  if (const auto line = last_plan_of_kairos(source.text())) text = line;
  if (!text) return std::nullopt;
  const json root = json::parse(*text, nullptr, false);
  const auto has = [&](const char* name) { return root.contains(name); };
  const json& steps = field(root, "steps");
  const bool is_result = has("format_version") || (has("steps") && !steps.is_array()) ||
                         (!steps.empty() && steps.front().contains("id"));
  constexpr std::array fields{"status", "actions", "result", "plan", "plans",
                              "steps",  "stdout",  "error",  "Error"};
  if (is_result || std::ranges::none_of(fields, has)) return std::nullopt;
  return AnswerReader(source).read(root);
}

}  // namespace loosen::parser
