#include "parser/plan_frame.h"

#include <algorithm>
#include <cmath>

#include "parser/encoding.h"
#include "parser/result_comments.h"
#include "parser/words.h"

namespace loosen::parser {
namespace {

/// LPG names itself in the first comment of a solution file.
constexpr std::size_t lpg_header_bytes = 200;

PlanShape shape_of(const PlanFrame& frame, const Source& source) {
  if (frame.format != nullptr && frame.format->partial_order) return PlanShape::ordered;
  if (frame.lines.empty() || (frame.format != nullptr && !frame.format->timed))
    return PlanShape::sequence;
  const auto labelled = [](Label label) {
    return [label](const FrameLine& line) { return line.step.label == label; };
  };
  if (std::ranges::all_of(frame.lines, labelled(Label::layer))) return PlanShape::layered;
  const auto untimed = std::ranges::find_if_not(frame.lines, labelled(Label::time));
  if (untimed == frame.lines.end()) return PlanShape::timed;
  // FF labels its first step "step 0:" and the others "1:".
  if (untimed->step.label != Label::layer &&
      std::ranges::any_of(frame.lines, labelled(Label::time))) {
    source.fail(untimed->text, "expected a time before this step, since other steps have one");
  }
  return PlanShape::sequence;
}

std::string format_of(const PlanFrame& frame, PlanShape shape, const Source& source) {
  if (frame.format != nullptr) return std::string(frame.format->name);
  if (frame.lines.empty()) return "empty plan";
  const StepLine& first = frame.lines.front().step;
  if (contains(source.folded().substr(0, lpg_header_bytes), "; version lpg"))
    return "LPG solution file";
  if (shape == PlanShape::layered)
    return first.notation == Notation::call ? "Madagascar plan" : "numbered list";
  if (shape == PlanShape::timed) return "timed IPC plan";
  if (first.label == Label::layer) return "FF plan";
  if (first.label == Label::number || first.label == Label::bullet) return "numbered list";
  return first.notation == Notation::lisp ? "sequential IPC plan" : "list of actions";
}

std::optional<double> announced_epsilon(const PlanText& text) {
  constexpr std::string_view opener = "; epsilon ";
  for (const std::string_view line : text.lines()) {
    if (!is_comment(line)) break;
    if (!line.starts_with(opener)) continue;
    const std::string_view rest = line.substr(opener.size());
    return to_number(rest.substr(0, rest.find(':')));
  }
  return std::nullopt;
}

/// Reads lines such as "0 < 1, 2", whose numbers are those of the listed steps.
std::vector<PlanOrdering> orderings_of(const PlanFrame& frame, const Source& source) {
  for (std::size_t place = 0; place < frame.lines.size(); ++place) {
    const FrameLine& line = frame.lines[place];
    if (line.step.count() == static_cast<double>(place) && line.step.calls.size() == 1) continue;
    source.fail(line.text, "expected one step with the number " + std::to_string(place));
  }
  const auto place_of = [&](std::string_view word) {
    const double place = to_number(trim(word)).value_or(-1);
    const bool is_listed =
        place >= 0 && place < static_cast<double>(frame.lines.size()) && place == std::trunc(place);
    if (!is_listed) source.fail(word, "expected the number of a step");
    return static_cast<std::size_t>(place);
  };
  std::vector<PlanOrdering> orderings;
  for (const std::string_view line : frame.ordering_lines) {
    std::size_t separator = line.find('<');
    const std::size_t before = place_of(line.substr(0, separator));
    while (separator != std::string_view::npos) {
      const std::size_t start = separator + 1;
      separator = line.find(',', start);
      orderings.push_back({before, place_of(line.substr(start, separator - start))});
    }
  }
  return orderings;
}

/// POPF and its kin print thousandths. If no number has a finer digit, the zeros after those may be
/// padding that an editor added.
void allow_for_padding(std::vector<PlanStep>& steps) {
  constexpr double thousandth = 0.001;
  constexpr double noise = 1e-9;
  const auto is_coarse = [&](Instant number) {
    return std::abs(std::remainder(static_cast<double>(number), thousandth)) < noise;
  };
  const auto is_padded = [&](const PlanStep& step) {
    return is_coarse(step.start.value_or(0)) && is_coarse(step.duration.value_or(0));
  };
  if (!std::ranges::all_of(steps, is_padded)) return;
  for (PlanStep& step : steps) {
    for (double* rounding : {&step.start_rounding, &step.rounding})
      *rounding = *rounding == 0 ? 0 : std::max(*rounding, thousandth / 2);
  }
}

}  // namespace

std::vector<std::string_view> PlanFrame::calls() const {
  std::vector<std::string_view> all;
  for (const FrameLine& line : lines)
    all.insert(all.end(), line.step.calls.begin(), line.step.calls.end());
  return all;
}

bool PlanFrame::is_restarted_by(const StepLine& step) const {
  if (lines.empty() || step.label != Label::time) return false;
  const StepLine& first = lines.front().step;
  return step.time <= first.time &&
         (step.time < lines.back().step.time || step.calls == first.calls);
}

PlanSyntax to_plan(PlanFrame frame, const PlanText& text, const StepEvidence& evidence) {
  const Source& source = text.source();
  PlanSyntax plan{
      .file = source.name(), .shape = shape_of(frame, source), .epsilon = announced_epsilon(text)};
  plan.format = format_of(frame, plan.shape, source);
  plan.may_be_cut_off = frame.format != nullptr && !frame.closed;
  if (plan.shape == PlanShape::ordered) plan.orderings = orderings_of(frame, source);

  plan.steps.reserve(frame.lines.size());
  double layer = 0;
  for (FrameLine& line : frame.lines) {
    StepLine& written = line.step;
    if (written.time < 0 || written.duration.value_or(0) < 0)
      source.fail(line.text, "expected no negative time");
    const auto is_lost = [](const Call& call) { return contains(call, replacement_character); };
    if (std::ranges::any_of(written.calls, is_lost)) source.require_decoded(line.text);
    // Madagascar's layers "2.9" and "2.10" are not numbers, so layers are counted.
    ++layer;
    for (Call& call : written.calls) {
      // Orderings refer to places, so there every step must stay.
      if (plan.shape != PlanShape::ordered && evidence.is_pseudo_step(call)) continue;
      PlanStep& step = plan.steps.emplace_back();
      step.call = std::move(call);
      step.line = line.number;
      step.duration = written.duration;
      step.rounding = written.rounding;
      if (plan.shape == PlanShape::layered) step.start = layer;
      if (plan.shape != PlanShape::timed) continue;
      step.start = written.time;
      step.start_rounding = written.time_rounding;
    }
  }
  if (plan.shape == PlanShape::timed) allow_for_padding(plan.steps);
  const auto earlier = [](const PlanStep& one, const PlanStep& other) {
    return one.start < other.start;
  };
  if (!std::ranges::is_sorted(plan.steps, earlier)) std::ranges::stable_sort(plan.steps, earlier);
  for (std::size_t place = 0; place < plan.steps.size(); ++place)
    plan.steps[place].number = place + 1;
  read_result_comments(text, plan);
  return plan;
}

}  // namespace loosen::parser
