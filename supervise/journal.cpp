#include "supervise/journal.h"

#include <boost/crc.hpp>
#include <nlohmann/json.hpp>

#include "core/version.h"
#include "supervise/recovery.h"
#include "supervise/same_steps.h"

namespace loosen::supervise {
namespace {

using nlohmann::json;

std::uint32_t checksum_of(const Inputs& inputs, const Report& result) {
  boost::crc_32_type sum;
  const auto add = [&](std::string_view text) { sum.process_bytes(text.data(), text.size()); };
  for (const Source* source : {&inputs.domain, &inputs.problem, &inputs.plan}) add(source->text());
  for (const StatedRule& rule : result.rules.value_or(std::vector<StatedRule>())) add(rule.text);
  for (const ReportStep& step : result.steps) add(format_time(step.end()));
  return sum.checksum();
}

json places_json(const std::vector<StepId>& steps) {
  return std::vector<std::size_t>(steps.begin(), steps.end());
}

std::vector<StepId> places_from(const json& list) {
  std::vector<StepId> steps;
  for (const json& place : list) steps.emplace_back(place.get<std::uint32_t>());
  return steps;
}

json news_json(const News& news) {
  json line{{"time", news.time},
            {"finished", places_json(news.finished)},
            {"failed", places_json(news.failed)},
            {"undone", places_json(news.undone)},
            {"added_goals", news.added_goals},
            {"dropped_goals", news.dropped_goals}};
  for (const auto& [text, value] : news.facts)
    line["facts"].push_back(
        json::array({text, std::visit([](auto one) { return json(one); }, value)}));
  for (const auto& [step, end] : news.expected)
    line["expected"].push_back({std::size_t{step}, end});
  for (auto field = line.begin(); field != line.end();)
    field = field->empty() ? line.erase(field) : std::next(field);
  return line;
}

News news_from(const json& line) {
  const auto list = [&](const char* name) { return line.value(name, json::array()); };
  News news{.time = line.at("time").get<Time>(),
            .finished = places_from(list("finished")),
            .failed = places_from(list("failed")),
            .undone = places_from(list("undone")),
            .added_goals = list("added_goals").get<std::vector<std::string>>(),
            .dropped_goals = list("dropped_goals").get<std::vector<std::string>>()};
  for (const json& fact : list("facts")) {
    auto& [text, value] = news.facts.emplace_back(fact.at(0).get<std::string>(), false);
    if (fact.at(1).is_boolean()) {
      value = fact.at(1).get<bool>();
    } else {
      value = fact.at(1).get<double>();
    }
  }
  for (const json& entry : list("expected"))
    news.expected.emplace_back(entry.at(0).get<std::uint32_t>(), entry.at(1).get<Time>());
  return news;
}

json plan_json(const Replan& plan) {
  if (plan.outline.deadlines == grounding::Deadlines::waived) return "unchanged";
  json steps = json::array();
  for (std::size_t place = 0; place < plan.outline.steps.size(); ++place) {
    const LiveStep& step = plan.outline.steps[place];
    json& entry = steps.emplace_back(json{{"id", step.number}});
    if (step.begun) {
      entry.update({{"cancelled", step.begun->is_cancelled}, {"inert", step.begun->is_inert}});
      continue;
    }
    entry.update({{"action", plan.input.ground.call(StepId(place))},
                  {"start", step.start},
                  {"duration", step.duration}});
    if (step.written) entry["place"] = *step.written;
  }
  return {{"steps", steps}, {"goals", plan.outline.goals}};
}

Outline outline_from(const json& plan, const Trouble& trouble, const Mission& mission) {
  if (plan == "unchanged") return in_old_order(trouble);
  const std::shared_ptr<grounding::GroundTask> task = mission.rules.problem.task->afresh();
  Outline outline{.goals = plan.at("goals").get<std::vector<Reach>>()};
  bool fits = outline.goals.size() == trouble.goals.size() &&
              plan.at("steps").size() >= trouble.overruns.size();
  for (const json& entry : plan.at("steps")) {
    const auto number = entry.at("id").get<std::size_t>();
    if (outline.steps.size() < trouble.overruns.size()) {
      LiveStep& step = outline.steps.emplace_back(trouble.steps[outline.steps.size()]);
      step.begun.value().is_cancelled = entry.at("cancelled").get<bool>();
      step.begun.value().is_inert = entry.at("inert").get<bool>();
      fits = fits && step.number == number;
      continue;
    }
    const ActionId action = task->ground(entry.at("action").get<std::string>());
    LiveStep& step = outline.steps.emplace_back(
        LiveStep{grounding::call_of(task->action(action)), number, std::nullopt,
                 entry.at("start").get<Time>(), entry.at("duration").get<Time>()});
    if (entry.contains("place")) step.written = entry.at("place").get<std::uint32_t>();
    fits = fits && step.written.value_or(0) <= mission.rules.written_size - (step.written ? 1 : 0);
  }
  if (!fits) throw Error("its plan is not one for this run");
  return outline;
}

}  // namespace

Journal::Journal(const Inputs& inputs, const Mission& mission) {
  if (!mission.options.keeps_journal) return;
  const json heading{{"journal_of", "loosen " + std::string(version())},
                     {"inputs", checksum_of(inputs, mission.first_leg->report)},
                     {"recover", mission.options.recover}};
  heading_ = heading.dump();
  lines = heading_ + "\n";
}

Reply Journal::record(Run& run, const News& news, const Run::Replanner& replanner) {
  json line = news_json(news);
  Reply reply = run.update(news, [&](const Trouble& trouble, const Mission& mission) {
    std::optional<Replan> next = replanner(trouble, mission);
    line["plans"].push_back(next ? plan_json(*next) : json());
    return next;
  });
  lines += line.dump(-1, ' ', false, json::error_handler_t::replace) + "\n";
  return reply;
}

Reply Journal::update(Run& run, const News& news) {
  return heading_.empty() ? run.update(news, replan) : record(run, news, replan);
}

Reply Journal::play(Run& run, const Source& text) {
  const std::string_view whole = text.text().substr(0, text.text().rfind('\n') + 1);
  std::vector<std::string_view> entries = parser::split_lines(whole);
  std::erase(entries, "");
  if (entries.empty() || entries.front() != heading_) {
    throw parser::InputError(text.name() +
                             ":1: this is no journal of a run with these inputs, these options and "
                             "this version of loosen");
  }
  std::optional<Reply> last;
  for (const std::string_view entry : std::span(entries).subspan(1)) {
    try {
      const json line = json::parse(entry);
      std::size_t plans = 0;
      last = record(run, news_from(line),
                    [&](const Trouble& trouble, const Mission& mission) -> std::optional<Replan> {
                      const json& plan = line.at("plans").at(plans++);
                      if (trouble.doubt == Doubt::delay && plan.is_null()) return std::nullopt;
                      Outline outline = outline_from(plan, trouble, mission);
                      return checked(outline, trouble, mission);
                    });
    } catch (const json::exception&) {
      throw parser::InputError(text.name() + ":" + std::to_string(text.line_of(entry)) +
                               ": the journal is damaged");
    } catch (const Error& error) {
      throw parser::InputError(text.name() + ":" + std::to_string(text.line_of(entry)) +
                               ": the journal is damaged: " + error.what());
    }
  }
  if (!last) return update(run, {});
  Reply standing;
  standing.wake = last->wake;
  standing.done = last->done;
  standing.succeeded = last->succeeded;
  for (const auto& [step, carried] : run.course().carried_steps()) {
    if (carried.step.begun.value().is_cancelled) standing.cancel.push_back(step);
  }
  return standing;
}

}  // namespace loosen::supervise
