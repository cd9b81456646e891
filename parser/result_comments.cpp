#include "parser/result_comments.h"

#include <array>
#include <map>

#include "parser/side_files.h"
#include "parser/step_line.h"
#include "parser/words.h"

namespace loosen::parser {
namespace {

/// Removes `opener` from the front of `text`, if it stands there.
bool take_opener(std::string_view& text, std::string_view opener) {
  if (!text.starts_with(opener)) return false;
  text.remove_prefix(opener.size());
  return true;
}

/// Such as "; prf: 9 steps, makespan 25 (sequential 29), 26 ordered pairs, flex 0.278".
bool is_result_headline(std::string_view line) {
  return line.starts_with("; ") && contains(line, ", makespan ") && contains(line, ", flex ");
}

/// Such as "; rule site.txt:2: release weld 8".
bool is_rule_comment(std::string_view line) {
  const auto has_keyword = [&](const char* keyword) { return contains(line, keyword); };
  return line.starts_with("; rule ") &&
         std::ranges::any_of(
             std::array{": release ", ": deadline ", ": resource ", ": non-concurrent "},
             has_keyword);
}

class ResultComments {
 public:
  ResultComments(const PlanText& text, PlanSyntax& plan)
      : text_(text), source_(text.source()), plan_(plan) {}

  void read() {
    std::vector<std::string_view> comments;
    for (std::string_view line : text_.lines()) {
      if (take_opener(line, "; ")) comments.push_back(line);
    }
    for (const std::string_view comment : comments) read_ids_of_sequence(comment);
    for (std::size_t place = 0; place < plan_.steps.size(); ++place) read_step_comment(place);
    for (const std::string_view comment : comments) read_comment(comment);
  }

 private:
  [[nodiscard]] double number(std::string_view text) const {
    const std::optional<double> value = to_number(text);
    if (!value || *value < 0) source_.fail(text, "expected a number of zero or more");
    return *value;
  }

  void read_ids_of_sequence(std::string_view comment) {
    if (!take_opener(comment, "the steps below are ")) return;
    const std::vector<std::string_view> ids = words_of(comment);
    if (ids.size() != plan_.steps.size()) return;
    for (std::size_t place = 0; place < ids.size(); ++place) places_[ids[place]] = place;
  }

  /// Such as "; #2 critical; release 7; after #1 (hot)", or in a sequence "; lasts 3".
  void read_step_comment(std::size_t place) {
    std::string_view line = text_.lines().at(plan_.steps[place].line - 1);
    constexpr std::string_view lasts = "; lasts ";
    if (const std::size_t note = line.find(lasts); note != std::string_view::npos)
      plan_.steps[place].duration = number(trim(line.substr(note + lasts.size())));
    const std::size_t comment = line.find("; #");
    if (comment == std::string_view::npos) return;
    line.remove_prefix(comment + 2);
    places_[line.substr(0, line.find(' '))] = place;
    read_window(line, plan_.steps[place]);
  }

  void read_window(std::string_view notes, PlanStep& step) const {
    while (!notes.empty()) {
      std::string_view note = notes.substr(0, notes.find(';'));
      notes.remove_prefix(std::min(note.size() + 1, notes.size()));
      note = trim(note);
      if (take_opener(note, "release ")) step.release = number(note);
      if (take_opener(note, "deadline ")) step.deadline = number(note);
    }
  }

  void read_comment(std::string_view comment) {
    // Names may hold colons, and so does the place of a rule.
    const std::size_t colon = comment.rfind(':');
    if (colon == std::string_view::npos) return;
    std::string_view subject = comment.substr(0, colon);
    const std::string_view rest = trim(comment.substr(colon + 1));
    if (take_opener(comment, "rule ")) {
      read_rule(comment);
    } else if (take_opener(subject, "resource ")) {
      read_resource(subject, rest);
    } else if (take_opener(subject, "no overlap, non-concurrent ")) {
      read_exclusion(subject, rest);
    } else if (subject.starts_with('#') &&
               (rest.starts_with("release ") || rest.starts_with("deadline "))) {
      if (const auto place = place_of_named(subject)) read_window(rest, plan_.steps[*place]);
    }
  }

  /// Such as "apart.txt:4: non-concurrent load unload".
  void read_rule(std::string_view comment) {
    const std::size_t colon = comment.rfind(": ");
    if (colon == std::string_view::npos) source_.fail(comment, "expected 'PLACE: RULE'");
    if (!plan_.rules) plan_.rules.emplace();
    plan_.rules->push_back(read_stored_rule(source_.name(), std::string(comment.substr(0, colon)),
                                            std::string(comment.substr(colon + 2))));
  }

  /// Such as "crane, capacity 1" and "#1 #4".
  void read_resource(std::string_view subject, std::string_view ids) {
    constexpr std::string_view separator = ", capacity ";
    const std::size_t name_end = subject.rfind(separator);
    if (name_end == std::string_view::npos) return;
    const std::string_view written = subject.substr(name_end + separator.size());
    const double capacity = number(written);
    if (capacity < 1 || capacity > 1e9) source_.fail(written, "expected a capacity from 1");
    plan_.resources.push_back({std::string(subject.substr(0, name_end)),
                               static_cast<std::size_t>(capacity), places_of(ids)});
  }

  /// Such as "apart.txt:4" and "#1 | #2 #3".
  void read_exclusion(std::string_view name, std::string_view sides) {
    PlanExclusion& exclusion = plan_.exclusions.emplace_back(PlanExclusion{std::string(name)});
    while (!sides.empty()) {
      const std::string_view side = sides.substr(0, sides.find('|'));
      sides.remove_prefix(std::min(side.size() + 1, sides.size()));
      exclusion.sides.push_back(places_of(trim(side)));
    }
  }

  /// Nothing for a step that someone has taken out, which shows only if all others are marked.
  [[nodiscard]] std::optional<std::size_t> place_of(std::string_view id) const {
    if (const auto found = places_.find(id); found != places_.end()) return found->second;
    if (places_.size() == plan_.steps.size()) return std::nullopt;
    source_.fail(id, "this comment binds the step " + in_quotes(id) +
                         ", but the steps are not all marked with their ids; remove the comment, "
                         "or give the JSON result");
  }

  [[nodiscard]] std::vector<std::size_t> places_of(std::string_view ids) const {
    std::vector<std::size_t> places;
    for (const std::string_view id : words_of(ids)) {
      if (const auto place = place_of(id)) places.push_back(*place);
    }
    return places;
  }

  /// Such as "#2 (pac)". A sequence that lists no ids leaves only the action to go by.
  [[nodiscard]] std::optional<std::size_t> place_of_named(std::string_view subject) const {
    const std::string_view id = subject.substr(0, subject.find(' '));
    if (!places_.empty()) return place_of(id);
    const Call call = read_call(trim(subject.substr(id.size()))).value_or("");
    if (std::ranges::count(plan_.steps, call, &PlanStep::call) != 1) return place_of(id);
    return std::ranges::find(plan_.steps, call, &PlanStep::call) - plan_.steps.begin();
  }

  const PlanText& text_;
  const Source& source_;
  PlanSyntax& plan_;
  /// By id, such as "#3".
  std::map<std::string_view, std::size_t> places_;
};

}  // namespace

void read_result_comments(const PlanText& text, PlanSyntax& plan) {
  const auto first_step = std::ranges::find_if_not(text.lines(), is_comment);
  plan.is_result = std::any_of(text.lines().begin(), first_step, [](std::string_view line) {
    return is_result_headline(line) || is_rule_comment(line);
  });
  if (plan.is_result) ResultComments(text, plan).read();
}

}  // namespace loosen::parser
