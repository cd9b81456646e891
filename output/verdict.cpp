#include "output/verdict.h"

#include <fmt/format.h>

#include "output/escape.h"
#include "output/json_lists.h"
#include "output/wording.h"

namespace loosen::output {
namespace {

/// JSON has them all.
constexpr std::size_t most_deviations_listed = 10;

std::string deviation_lines(std::vector<Deviation> deviations) {
  if (deviations.empty()) return "every step lasted as planned\n";
  std::string text = counted(deviations.size(), "step") + " lasted otherwise than planned:\n";
  stable_sort_by(deviations,
                 [](const Deviation& one) { return -std::abs(one.duration - one.planned); });
  const std::size_t listed = std::min(deviations.size(), most_deviations_listed);
  for (const Deviation& one : std::span(deviations).first(listed))
    text += fmt::format("  step {} {} lasted {}, not {}\n", one.step, one.action,
                        format_time(one.duration), format_time(one.planned));
  if (listed < deviations.size())
    text += fmt::format("  and {} more, by no more than that\n", deviations.size() - listed);
  return text;
}

std::string deviation_json(const Deviation& one) {
  return fmt::format(R"({{"step": {}, "action": {}, "duration": {}, "planned": {}}})", one.step,
                     json_string(one.action), format_time(one.duration), format_time(one.planned));
}

std::string unmet_json(const UnmetCondition& unmet) {
  return fmt::format(R"({{"condition": {}, "why": {}}})", json_string(unmet.condition),
                     json_string_or_null(unmet.why));
}

std::string verdict_json(bool is_valid, const std::string& fields) {
  return fmt::format("{{\n  \"format_version\": 1,\n  \"valid\": {},\n{}\n}}\n", is_valid, fields);
}

}  // namespace

std::string to_text(const Validation& validation) {
  std::string text = "valid: " + counted(validation.steps, "step") + " (" + validation.format + ")";
  if (validation.metric) text += ", metric " + number_text(*validation.metric);
  return text + "\n" + (validation.deviations ? deviation_lines(*validation.deviations) : "");
}

std::string to_text(const InvalidPlan& error) {
  return "invalid: " + std::string(error.what()) + "\n";
}

std::string to_json(const Validation& validation) {
  std::string fields = fmt::format(
      R"(  "format": {},)"
      "\n"
      R"(  "metrics": {{"steps": {}, "cost": {}, "makespan": {}, "metric": {}, "metric_maximised": {}}},)"
      "\n"
      R"(  "failure": null,)"
      "\n",
      json_string(validation.format), validation.steps, json_number(validation.cost),
      format_time(validation.makespan), json_number(validation.metric),
      validation.metric_maximised);
  if (validation.deviations)
    fields += "  \"deviations\": " + json_lines(*validation.deviations, deviation_json) + ",\n";
  return verdict_json(true,
                      fields + "  \"warnings\": " + json_lines(validation.warnings, json_string));
}

std::string to_json(const InvalidPlan& error) {
  return verdict_json(false, "  \"metrics\": null,\n  \"failure\": " + failure_json(error));
}

std::string failure_json(const InvalidPlan& error) {
  const Fault& fault = error.fault;
  return fmt::format(
      R"({{"kind": "{}", "step": {}, "action": {}, "line": {}, "time": {}, "unmet": {}, "message": {}}})",
      to_string(fault.kind), json_count(fault.step), json_string_or_null(fault.action),
      json_count(fault.line), fault.time ? format_time(*fault.time) : "null",
      json_lines(fault.unmet, unmet_json), json_string(error.what()));
}

}  // namespace loosen::output
