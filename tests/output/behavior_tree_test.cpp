// benchmarks/trees.py runs trees in the real library. The interpreter here follows the source of its version 4.10, with
// a clock that jumps, so that many runs are quick and exact.
#include <sstream>
#include <utility>

#include <boost/property_tree/ptree.hpp>
#include <boost/property_tree/xml_parser.hpp>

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

class TreeRun {
 public:
  TreeRun(const Report& result, std::vector<Time> durations)
      : log{Schedule(durations.size(), never), Schedule(durations.size(), never)},
        result_(result),
        durations_(std::move(durations)) {
    const ptree xml = parsed_xml(output::to_behavior_tree(result));
    while (!tick("Sequence", xml.get_child("root.BehaviorTree.Sequence"))) {
      if (std::exchange(has_changed_, false)) continue;
      const auto next = timers_.upper_bound(log.makespan);
      REQUIRE(next != timers_.end());
      log.makespan = *next;
    }
  }

  Log log;
  /// Of the steps' starts and ends.
  std::vector<std::pair<StepId, Endpoint>> events;
  bool has_timed_out = false;

 private:
  [[nodiscard]] int value(const std::string& word) const { return word == "0" ? 0 : blackboard_.at(word); }

  [[nodiscard]] bool holds(const std::string& condition) const {
    std::istringstream words(condition);
    for (std::string word; words >> word;) {
      const std::size_t sign = word.find("==");
      if (word != "&&" && value(word.substr(0, sign)) != value(word.substr(sign + 2))) return false;
    }
    return true;
  }

  void run_script(const std::string& code) {
    std::istringstream words(code);
    for (std::string word; words >> word;) {
      const std::size_t sign = word.find('=') - 1;
      const int amount = std::stoi(word.substr(sign + 2));
      if (word[sign] == ':') blackboard_[word.substr(0, sign)] = 0;
      blackboard_.at(word.substr(0, sign)) += word[sign] == '-' ? -amount : amount;
    }
  }

  bool tick_step(const ptree& node) {
    const auto found = std::ranges::find(result_.steps, node.get<std::size_t>("<xmlattr>.step"), &ReportStep::number);
    const StepId step(found - result_.steps.begin());
    if (log.starts[step] == never) {
      log.starts[step] = log.makespan;
      timers_.insert(log.ends[step] = log.makespan + durations_[step]);
      events.emplace_back(step, Endpoint::start);
    }
    if (log.ends[step] > log.makespan) return false;
    events.emplace_back(step, Endpoint::end);
    return true;
  }

  /// True once it has succeeded.
  bool tick(const std::string& kind, const ptree& node) {
    if (kind == "<xmlattr>" || succeeded_.contains(&node)) return true;
    const auto attribute = [&](const char* name) { return node.get<std::string>(std::string("<xmlattr>.") + name); };
    if (kind == "Precondition" && !begun_.contains(&node) && !holds(attribute("if"))) return false;
    const Time began = begun_.try_emplace(&node, log.makespan).first->second;
    if (kind == "Script") run_script(attribute("code"));
    if (kind == "PlanStep" && !tick_step(node)) return false;
    const Time due = began + node.get<Time>("<xmlattr>.msec", 0) * 1000;
    if (kind == "Sleep" && *timers_.insert(due).first > log.makespan) return false;
    if (kind == "Timeout" && log.makespan > due) has_timed_out = true;
    bool are_all_done = true;
    for (const auto& [child_kind, child] : node) {
      if (are_all_done || kind == "Parallel") are_all_done = tick(child_kind, child) && are_all_done;
    }
    if (are_all_done) has_changed_ = succeeded_.insert(&node).second;
    return are_all_done;
  }

  const Report& result_;
  std::vector<Time> durations_;
  std::map<std::string, int> blackboard_;
  std::map<const ptree*, Time> begun_;
  std::set<const ptree*> succeeded_;
  std::set<Time> timers_;
  bool has_changed_ = false;
};

std::optional<TreeRun> run_tree(const Report& result, const std::vector<Time>& durations) try {
  return TreeRun(result, durations);
} catch (const output::Inexpressible&) {
  return std::nullopt;
}

constexpr Time millisecond = 1000;

TEST_CASE("the trees of classical results run in a valid order, and a definite one as fast as the dispatcher") {
  std::size_t trees = 0;
  for (unsigned seed = 0; seed < seeds(100); ++seed) {
    Dice dice(seed);
    for (const auto& [task, result] : classical_results(seed)) {
      const std::string which = std::to_string(seed) + " " + result.method;
      CAPTURE(which);
      const std::vector<Time> durations = varied_durations(result, dice);
      const std::optional<TreeRun> run = run_tree(result, durations);
      if (!run) continue;
      ++trees;
      Sequence sequence;
      const Endpoint takes_effect = dice.one_in(2) ? Endpoint::start : Endpoint::end;
      for (const auto& [step, point] : run->events) {
        if (point == takes_effect) sequence.push_back(step);
      }
      CHECK((sequence.size() == task.size() && runs(task, sequence)));
      // The timers count whole milliseconds.
      if (!run->has_timed_out) CHECK(broken_rule(result, run->log, millisecond) == "");
      if (!result.has_unordered_conflicts)
        CHECK(run->log.makespan <= execute(result, durations).makespan + millisecond * std::ssize(durations));
    }
  }
  CHECK(trees > 500);
}

TEST_CASE("a temporal result has a tree unless an end has to be timed") {
  std::size_t trees = 0;
  std::size_t refusals = 0;
  for (unsigned seed = 0; seed < seeds(60); ++seed) {
    Dice dice(seed);
    for (const Report& result : temporal_results(seed).results) {
      CAPTURE(seed);
      const std::optional<TreeRun> run = run_tree(result, varied_durations(result, dice));
      ++(run ? trees : refusals);
      if (run) CHECK(broken_rule(result, run->log, millisecond) == "");
      if (!run) CHECK_FALSE((result.delay->is_safe() && result.coincident.empty()));
    }
  }
  CHECK((trees > 50 && refusals > 50));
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
