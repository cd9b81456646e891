// benchmarks/trees.py runs trees in the real library. The interpreter here follows the source of its version 4.8, with
// a clock that jumps, so that many runs are quick and exact.
#include <sstream>
#include <utility>

#include <boost/property_tree/ptree.hpp>
#include <boost/property_tree/xml_parser.hpp>
#include <boost/range/iterator_range.hpp>

#include "loosen/loosen.h"
#include "support/executor.h"
#include "support/pddl.h"
#include "support/random_results.h"

namespace loosen::testing {
namespace {

using boost::property_tree::ptree;

ptree parsed_xml(const std::string& text) {
  std::istringstream stream(text);
  ptree xml;
  read_xml(stream, xml);
  return xml;
}

/// The part of the scripting language that the trees use.
class Blackboard {
 public:
  /// Returns the value of the last statement.
  Time run(const std::string& code) {
    Time last = 0;
    std::istringstream statements(code);
    for (std::string statement; std::getline(statements, statement, ';');) {
      std::erase(statement, ' ');
      // The library reads 256 operators. Each && has two of these, and a comparison beside it.
      REQUIRE(std::ranges::count(statement, '&') < 256);
      last = value(statement);
    }
    return last;
  }

 private:
  Time value(const std::string& text) {
    std::string left;
    std::string right;
    const auto splits_at = [&](const std::string& sign) {
      const std::size_t place = text.find(sign);
      if (place == std::string::npos) return false;
      left = text.substr(0, place);
      right = text.substr(place + sign.size());
      return true;
    };
    if (splits_at(":=")) return entries_[left] = value(right);
    if (splits_at("+=")) return entries_.at(left) += value(right);
    if (splits_at("-=")) return entries_.at(left) -= value(right);
    if (splits_at("?"))
      return value(value(left) != 0 ? right.substr(0, right.find(':')) : right.substr(right.find(':') + 1));
    if (splits_at("||")) return static_cast<Time>(value(left) != 0 || value(right) != 0);
    if (splits_at("&&")) return static_cast<Time>(value(left) != 0 && value(right) != 0);
    if (splits_at("==")) return static_cast<Time>(value(left) == value(right));
    if (splits_at(">=")) return static_cast<Time>(value(left) >= value(right));
    if (splits_at(">")) return static_cast<Time>(value(left) > value(right));
    if (splits_at("-")) return value(left) - value(right);
    return std::isdigit(text.at(0)) != 0 ? std::stoll(text) : entries_.at(text);
  }

  std::map<std::string, Time> entries_;
};

class TreeRun {
 public:
  /// With `failing`, that step fails in a first run, and this is the second. Each timer rings `latency` late.
  TreeRun(const Report& result, std::vector<Time> durations, std::optional<StepId> failing = {}, Time latency = 0)
      : result_(result), durations_(std::move(durations)), failing_(failing), latency_(latency) {
    const ptree xml = parsed_xml(output::to_behavior_tree(result));
    const ptree& root = xml.get_child("root.BehaviorTree.Sequence");
    if (failing_) REQUIRE(run(root) == Status::failure);
    failing_.reset();
    has_timed_out = run(root) == Status::failure;
  }

  Log log;
  /// Of the steps' starts and ends.
  std::vector<std::pair<StepId, Endpoint>> events;
  bool has_timed_out = false;

 private:
  enum class Status : std::uint8_t { running, success, failure };

  Status run(const ptree& root) {
    log = {Schedule(durations_.size(), never), Schedule(durations_.size(), never)};
    events.clear();
    alarms_.clear();
    for (;;) {
      if (const Status status = tick("Sequence", root); status != Status::running) return status;
      if (std::exchange(has_changed_, false)) continue;
      const auto next = alarms_.upper_bound(log.makespan);
      REQUIRE(next != alarms_.end());
      log.makespan = *next;
    }
  }

  static std::string attribute(const ptree& node, const std::string& name) {
    return node.get<std::string>("<xmlattr>." + name);
  }

  static auto children(const ptree& node) {
    return boost::make_iterator_range(std::next(node.begin(), static_cast<std::ptrdiff_t>(node.count("<xmlattr>"))),
                                      node.end());
  }

  Status tick_step(const ptree& node) {
    const auto found = std::ranges::find(result_.steps, node.get<std::size_t>("<xmlattr>.step"), &ReportStep::number);
    const StepId step(found - result_.steps.begin());
    if (log.starts[step] == never) {
      log.starts[step] = log.makespan;
      alarms_.insert(log.ends[step] = log.makespan + durations_[step]);
      events.emplace_back(step, Endpoint::start);
    }
    if (log.ends[step] > log.makespan) return Status::running;
    events.emplace_back(step, Endpoint::end);
    return step == failing_ ? Status::failure : Status::success;
  }

  Status tick_child(const ptree& node) { return tick(node.back().first, node.back().second); }

  /// Whether its child runs outlasts a halt.
  Status tick_precondition(const ptree& node) {
    if (!open_preconditions_.contains(&node) && blackboard_.run(attribute(node, "if")) == 0) return Status::running;
    open_preconditions_.insert(&node);
    const Status status = tick_child(node);
    if (status != Status::running) open_preconditions_.erase(&node);
    return status;
  }

  Status tick_sleep(const ptree& node) {
    std::string length = attribute(node, "msec");
    std::erase_if(length, [](char c) { return c == '{' || c == '}'; });
    const Time due =
        due_times_.try_emplace(&node, log.makespan + blackboard_.run(length) * 1000 + latency_).first->second;
    return *alarms_.insert(due).first > log.makespan ? Status::running : Status::success;
  }

  Status tick_children(const std::string& kind, const ptree& node) {
    const auto wanted = node.get("<xmlattr>.success_count", -1);
    std::ptrdiff_t missing = wanted < 0 ? boost::distance(children(node)) : wanted;
    for (const auto& [child_kind, child] : children(node)) {
      const Status status = succeeded_.contains(&child) ? Status::success : tick(child_kind, child);
      if (status == Status::failure || (status == Status::running && kind != "Parallel")) return status;
      if (status == Status::running) continue;
      if (kind != "ReactiveSequence" && succeeded_.insert(&child).second) has_changed_ = true;
      if (--missing == 0) return Status::success;
    }
    return Status::running;
  }

  Status tick_own(const std::string& kind, const ptree& node) {
    if (kind == "AlwaysSuccess") return Status::success;
    if (kind == "Script" || kind == "ScriptCondition")
      return blackboard_.run(attribute(node, "code")) != 0 || kind == "Script" ? Status::success : Status::failure;
    if (kind == "PlanStep") return tick_step(node);
    if (kind == "Precondition") return tick_precondition(node);
    if (kind == "Sleep") return tick_sleep(node);
    if (kind == "KeepRunningUntilFailure")
      return tick_child(node) == Status::failure ? Status::failure : Status::running;
    REQUIRE((kind == "Sequence" || kind == "ReactiveSequence" || kind == "Parallel"));
    return tick_children(kind, node);
  }

  Status tick(const std::string& kind, const ptree& node) {
    const Status status = tick_own(kind, node);
    if (status != Status::running) halt(node);
    return status;
  }

  void halt(const ptree& node) {
    due_times_.erase(&node);
    for (const auto& [kind, child] : children(node)) {
      succeeded_.erase(&child);
      halt(child);
    }
  }

  const Report& result_;
  std::vector<Time> durations_;
  std::optional<StepId> failing_;
  Time latency_;
  Blackboard blackboard_;
  std::map<const ptree*, Time> due_times_;
  std::set<const ptree*> succeeded_;
  std::set<const ptree*> open_preconditions_;
  std::set<Time> alarms_;
  bool has_changed_ = false;
};

/// Half the time after a run in which a step failed.
std::optional<TreeRun> run_tree(const Report& result, const std::vector<Time>& durations, Dice& dice) try {
  if (durations.empty() || dice.one_in(2)) return TreeRun(result, durations);
  return TreeRun(result, durations, StepId(dice.below(durations.size())));
} catch (const output::Inexpressible&) {
  return std::nullopt;
}

constexpr Time millisecond = 1000;
constexpr Time untimed_gap = 2 * millisecond;

TEST_CASE("the trees of classical results run in a valid order, and a definite one as fast as the dispatcher") {
  std::size_t trees = 0;
  for (unsigned seed = 0; seed < seeds(100); ++seed) {
    Dice dice(seed);
    for (const auto& [task, result] : classical_results(seed)) {
      const std::string which = std::to_string(seed) + " " + result.method;
      CAPTURE(which);
      const std::vector<Time> durations = varied_durations(result, dice);
      const std::optional<TreeRun> run = run_tree(result, durations, dice);
      if (!run || run->has_timed_out) continue;
      ++trees;
      Sequence sequence;
      const Endpoint takes_effect = dice.one_in(2) ? Endpoint::start : Endpoint::end;
      for (const auto& [step, point] : run->events) {
        if (point == takes_effect) sequence.push_back(step);
      }
      CHECK((sequence.size() == task.size() && runs(task, sequence)));
      // The timers count whole milliseconds.
      CHECK(broken_rule(result, run->log, untimed_gap) == "");
      if (!result.has_unordered_conflicts)
        CHECK(run->log.makespan <= execute(result, durations).makespan + millisecond * std::ssize(durations));
    }
  }
  CHECK(trees > seeds(500));
}

TEST_CASE("a temporal result has a tree unless an end has to be timed") {
  std::size_t trees = 0;
  std::size_t refusals = 0;
  for (unsigned seed = 0; seed < seeds(60); ++seed) {
    Dice dice(seed);
    for (const Report& result : temporal_results(seed).results) {
      CAPTURE(seed);
      const std::optional<TreeRun> run = run_tree(result, varied_durations(result, dice), dice);
      ++(run ? trees : refusals);
      if (run && !run->has_timed_out) CHECK(broken_rule(result, run->log, untimed_gap) == "");
      if (!run || run->has_timed_out) CHECK_FALSE((result.delay->is_safe() && result.coincident.empty()));
    }
  }
  CHECK((trees > seeds(50) && refusals > seeds(10)));
}

Report layers(std::size_t width) {
  Report result;
  for (const StepId step : Ids<StepId>(2 * width)) {
    result.steps.push_back({step + 1, "(step)", step < width ? 0 : time_unit, time_unit});
    for (const StepId before : Ids<StepId>(step < width ? 0 : width)) result.orderings.push_back({before, step});
  }
  return result;
}

TEST_CASE("a tree grows with the steps, even if each waits for many") {
  CHECK(output::to_behavior_tree(layers(200)).size() < 11 * output::to_behavior_tree(layers(20)).size());
}

TEST_CASE("a tree fails at a missed deadline") {
  Report result = layers(1);
  result.steps[1].deadline = to_time(3);
  CHECK_FALSE(TreeRun(result, {to_time(1), to_time(1.9)}).has_timed_out);
  CHECK(TreeRun(result, {to_time(1), to_time(2.1)}).has_timed_out);
}

TEST_CASE("over a thousand deadlines and release times need twelve timers, and lag by as few ticks") {
  constexpr std::size_t count = 600;
  Report result;
  for (const StepId step : Ids<StepId>(count)) {
    const Time start = static_cast<Time>(step) * time_unit;
    result.steps.push_back({step + 1, "(step)", start, time_unit / 4, 0, 0, start, start + time_unit / 2});
    if (step > 0) result.orderings.push_back({StepId(step - 1), step});
  }
  const std::string xml = output::to_behavior_tree(result);
  std::size_t timers = 0;
  for (std::size_t place = 0; (place = xml.find("msec=", place + 1)) != std::string::npos;) ++timers;
  CHECK(timers == 12);

  std::vector<Time> durations = planned_durations(result);
  constexpr Time latency = 10 * millisecond;
  const TreeRun run(result, durations, {}, latency);
  CHECK((!run.has_timed_out && broken_rule(result, run.log).empty()));
  durations.back() = time_unit / 2 + 12 * latency;
  CHECK(TreeRun(result, durations, {}, latency).has_timed_out);
}

TEST_CASE("a step takes hundreds of locks at once") {
  constexpr std::size_t lamps = 250;
  Report result{.has_unordered_conflicts = true};
  std::vector<Time> durations;
  for (const StepId step : Ids<StepId>(lamps + 1)) {
    result.steps.push_back({step + 1, "(step)", step < lamps ? 0 : time_unit, time_unit});
    if (step < lamps) result.conflicts.push_back({"(dusty)", {step, StepId(lamps)}, {}});
    durations.push_back(step == 150 ? 2 * time_unit : time_unit);
  }
  CHECK(TreeRun(result, durations).log.starts[lamps] == 2 * time_unit);
}

TEST_CASE("a step waits at its start for what its end has to wait for, unless that misses a deadline") {
  Report result{.steps = {{1, "(look)", 0, to_time(2)}, {2, "(move)", 0, to_time(5)}}, .temporal = true};
  result.orderings = {{StepId(0), StepId(1), {}, Endpoint::end, Endpoint::end}};
  CHECK(TreeRun(result, {to_time(9), to_time(1)}).log.starts[1] == to_time(9));
  result.steps[1].deadline = to_time(6);
  check_has(message_of<output::Inexpressible>([&] { return output::to_behavior_tree(result); }), {"running still"});
}

TEST_CASE("names stay text in a tree") {
  Report result = layers(1);
  result.steps[0].action = "(say <b> \"&\" -->)";
  const ptree xml = parsed_xml(output::to_behavior_tree(result));
  const ptree& leaf = xml.get_child("root.BehaviorTree.Sequence.Parallel.Sequence.PlanStep.<xmlattr>");
  CHECK(leaf.get<std::string>("action") == "say");
  CHECK(leaf.get<std::string>("arguments") == "<b> \"&\" -->");
  result.steps[0].action = "(say {secret})";
  check_has(message_of<output::Inexpressible>([&] { return output::to_behavior_tree(result); }), {"braces", "#1"});
}

}  // namespace
}  // namespace loosen::testing
