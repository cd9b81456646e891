// Random shifts in a building with a lift. The world here is the judge, and shares no code with the product.
#include <iterator>
#include <sstream>

#include "loosen/loosen.h"
#include "support/executor.h"
#include "support/pddl.h"
#include "support/random_results.h"

namespace loosen::testing {
namespace {

using Atoms = std::vector<std::string>;

/// Its parameters are ?a, ?b and ?c, of which the first is a robot.
struct Schema {
  std::string name;
  std::string types;
  int duration = 1;
  /// It needs these at its start and deletes them; needs these all along; and adds these at its end.
  Atoms takes;
  Atoms keeps;
  Atoms gives;
};

const std::vector<Schema> schemas{
    {"drive", "robot room room", 3, {"(in ?a ?b)"}, {"(open ?b ?c)"}, {"(in ?a ?c)"}},
    {"enter", "robot room", 1, {"(in ?a ?b)", "(lift-free)"}, {"(shaft ?b)"}, {"(riding ?a)"}},
    {"leave", "robot room", 2, {"(riding ?a)"}, {"(shaft ?b)"}, {"(in ?a ?b)", "(lift-free)"}},
    {"pick", "robot room box", 2, {"(lies ?c ?b)", "(idle ?a)"}, {"(in ?a ?b)"}, {"(holds ?a ?c)"}},
    {"drop", "robot room box", 1, {"(holds ?a ?c)"}, {"(in ?a ?b)"}, {"(lies ?c ?b)", "(idle ?a)"}}};

std::vector<std::string> words_in(const std::string& text) {
  std::istringstream stream(text);
  return {std::istream_iterator<std::string>(stream), {}};
}

std::string building_domain(bool is_temporal) {
  std::string text = R"((:requirements :typing :durative-actions) (:types robot room box)
    (:predicates (in ?r ?p) (open ?p ?q) (shaft ?p) (lift-free) (riding ?r) (lies ?x ?p) (idle ?r) (holds ?r ?x)))";
  const auto all = [&](const Atoms& atoms, const std::string& when, bool is_negated = false) {
    std::string parts;
    for (const std::string& atom : atoms) {
      const std::string literal = is_negated ? "(not " + atom + ")" : atom;
      parts.append(is_temporal ? "(" + when : "").append(literal).append(is_temporal ? ")" : "");
    }
    return parts;
  };
  for (const Schema& schema : schemas) {
    text += (is_temporal ? "(:durative-action " : "(:action ") + schema.name + " :parameters (";
    char parameter = 'a';
    for (const std::string& type : words_in(schema.types)) text += std::string(" ?") + parameter++ + " - " + type;
    text += is_temporal ? ") :duration (= ?duration " + std::to_string(schema.duration) + ") :condition"
                        : ") :precondition";
    text += " (and" + all(schema.takes, "at start") + all(schema.keeps, "over all") + ") :effect (and" +
            all(schema.takes, "at start", true) + all(schema.gives, "at end") + "))";
  }
  return text;
}

/// With its objects in place of its parameters.
Schema schema_of(const std::string& action) {
  const std::vector<std::string> words = words_in(action.substr(1, action.size() - 2));
  Schema schema = *std::ranges::find(schemas, words[0], &Schema::name);
  for (Atoms* atoms : {&schema.takes, &schema.keeps, &schema.gives}) {
    for (std::string& atom : *atoms) {
      for (std::size_t at = atom.find('?'); at != std::string::npos; at = atom.find('?'))
        atom.replace(at, 2, words.at(atom[at + 1] - 'a' + 1));
    }
  }
  return schema;
}

/// Two floors of three rooms, each of which has a corridor to the other two.
class Shift {
 public:
  explicit Shift(unsigned seed) : dice_(seed), is_temporal_(seed % 2 == 0), recovers_(seed % 3 != 0) {
    facts_ = {"(lift-free)", "(shaft p0)", "(shaft p3)"};
    for (std::size_t from = 0; from < rooms; ++from) {
      for (const std::size_t turn : {1, 2}) facts_.insert(corridor(from, turn));
    }
    for (const char* robot : {"r0", "r1", "r2"}) {
      facts_.insert(std::string("(idle ") + robot + ")");
      facts_.insert(std::string("(in ") + robot + " " + room() + ")");
    }
    for (std::size_t box = 0; box < boxes; ++box) facts_.insert(lies(box));
    for (; next_box_ + 2 < boxes; ++next_box_) goals_.insert(lies(next_box_));

    std::string problem =
        "(:objects r0 r1 r2 - robot p0 p1 p2 p3 p4 p5 - room "
        "b0 b1 b2 b3 b4 b5 - box) (:init";
    for (const std::string& fact : facts_) problem += fact;
    problem += ") (:goal (and";
    for (const std::string& goal : goals_) problem += goal;
    Inputs inputs = inputs_of(building_domain(is_temporal_), problem + "))", "");
    Options making{.minimize = Objective::makespan, .non_concurrent = Source("apart", "pick"), .work_limit = 60};
    inputs.plan = Source("plan", output::to_json(repair(inputs, making)));
    making.minimize.reset();
    making.method = std::array{"prf", "mld", is_temporal_ ? "mld" : "blocks"}.at(dice_.below(3));
    inputs.plan = Source("plan", output::to_json(deorder(inputs, making)));
    inputs_ = std::move(inputs);
  }

  /// True if it has reached every goal.
  bool play() {
    const Options options{.time_limit = Seconds(600), .work_limit = 20000, .recover = recovers_, .keeps_journal = true};
    Supervisor supervisor(inputs_.value(), options);
    std::string journal;
    for (News news;;) {
      const Reply reply = supervisor.update(news);
      follow(reply, supervisor);
      if (reply.done) break;
      journal += supervisor.take_journal();
      if (dice_.one_in(40)) {
        supervisor = Supervisor(inputs_.value(), options);
        CHECK(supervisor.resume(Source("journal", std::exchange(journal, ""))).wake == reply.wake);
      }
      news = next_news(reply.wake.value_or(never));
    }
    const std::vector<std::string> lost = supervisor.goals_lost();
    for (const std::string& goal : goals_) CHECK(facts_.contains(goal) != (std::ranges::count(lost, goal) > 0));
    CHECK(running_.empty());
    if (recovers_ || !has_had_setback_) CHECK(lost.empty());
    return lost.empty();
  }

 private:
  static constexpr std::size_t rooms = 6;
  static constexpr std::size_t boxes = 6;

  struct Running {
    Schema schema;
    Time end = 0;
    bool fails = false;
  };

  std::string room() { return "p" + std::to_string(dice_.below(rooms)); }
  std::string lies(std::size_t box) { return "(lies b" + std::to_string(box) + " " + room() + ")"; }
  static std::string corridor(std::size_t from, std::size_t turn) {
    return "(open p" + std::to_string(from) + " p" + std::to_string(from / 3 * 3 + (from + turn) % 3) + ")";
  }

  void require(const Atoms& atoms) const {
    for (const std::string& atom : atoms) REQUIRE_MESSAGE(facts_.contains(atom), atom, " at ", format_time(now_));
  }

  void follow(const Reply& reply, const Supervisor& supervisor) {
    REQUIRE(reply.wake.value_or(never) > now_);
    CHECK(reply.missed.empty());
    for (const StepId step : reply.blocked) CHECK(reply.because.contains(step));
    for (const StepId step : reply.cancel) {
      Running& running = running_.at(step);
      CHECK(std::ranges::any_of(running.schema.keeps, [&](const std::string& atom) { return !facts_.contains(atom); }));
      running = {{.name = running.schema.name, .takes = running.schema.takes}, now_ + time_unit, true};
    }
    for (const StepId step : reply.start) {
      const Schema schema = schema_of(supervisor.step(step).action);
      require(schema.takes);
      for (const std::string& atom : schema.takes) facts_.erase(atom);
      const Time eighths = dice_.one_in(8) ? 50 : 4 + static_cast<Time>(dice_.below(12));
      running_[step] = {schema, now_ + supervisor.step(step).duration * eighths / 8, dice_.one_in(20)};
    }
    for (const auto& [step, running] : running_) require(running.schema.keeps);
    CHECK(std::ranges::count_if(running_, [](const auto& entry) { return entry.second.schema.name == "pick"; }) <= 1);
  }

  /// A floor has at most one closed corridor, so that every room stays in reach.
  void move_a_barrier(News& news) {
    const std::size_t from = dice_.below(rooms);
    std::string& closed = closed_.at(from / 3);
    if (closed.empty()) {
      facts_.erase(closed = corridor(from, 1 + dice_.below(2)));
      news.facts.emplace_back(closed, false);
    } else {
      facts_.insert(closed);
      news.facts.emplace_back(std::exchange(closed, ""), true);
    }
    has_had_setback_ = true;
  }

  News next_news(Time wake) {
    now_ = wake;
    for (const auto& [step, running] : running_) now_ = std::min(now_, running.end);
    REQUIRE(now_ != never);
    News news{now_};
    std::erase_if(running_, [&](const auto& entry) {
      const Running& running = entry.second;
      if (running.end > now_ && dice_.one_in(30)) news.expected.emplace_back(entry.first, running.end);
      if (running.end > now_) return false;
      const Atoms& atoms = running.fails ? running.schema.takes : running.schema.gives;
      facts_.insert(atoms.begin(), atoms.end());
      (running.fails ? news.undone : news.finished).push_back(entry.first);
      has_had_setback_ = has_had_setback_ || running.fails;
      return true;
    });
    if (dice_.one_in(25)) move_a_barrier(news);
    if (recovers_ && next_box_ < boxes && dice_.one_in(25))
      news.added_goals = {*goals_.insert(lies(next_box_++)).first};
    if (recovers_ && news.added_goals.empty() && goals_.size() > 1 && dice_.one_in(100))
      news.dropped_goals = {goals_.extract(goals_.begin()).value()};
    return news;
  }

  Dice dice_;
  bool is_temporal_;
  bool recovers_;
  std::optional<Inputs> inputs_;
  std::set<std::string> facts_;
  std::set<std::string> goals_;
  std::size_t next_box_ = 0;
  /// By floor.
  std::array<std::string, 2> closed_;
  std::map<StepId, Running> running_;
  Time now_ = 0;
  bool has_had_setback_ = false;
};

TEST_CASE("with failures, delays, closed corridors and new orders, no step runs on a false condition") {
  std::size_t lost = 0;
  for (unsigned seed = 0; seed < seeds(24); ++seed) {
    CAPTURE(seed);
    lost += Shift(seed).play() ? 0 : 1;
  }
  CHECK(lost >= seeds(2));
}

TEST_CASE("on tasks with overlaps, numbers and timed literals, a supervised step has no false condition unflagged") {
  constexpr int runs = 4;
  std::size_t finished = 0;
  std::size_t finished_without = 0;
  for (unsigned seed = 0; seed < seeds(150); ++seed) {
    Dice dice(seed);
    TemporalResults found = temporal_deorderings(seed);
    for (const Report& result : found.results) {
      found.inputs.plan = Source("result", output::to_json(result));
      for (int run = 0; run < runs && result.temporal; ++run) {
        const std::string which = std::to_string(seed) + " " + result.method + " " + std::to_string(run);
        CAPTURE(which);
        std::set<StepId> failing;
        if (run % 2 == 1) failing.emplace(dice.below(result.steps.size()));
        const std::vector<Time> durations = wild_durations(result, dice);
        const bool stops_unsafe = dice.one_in(2);
        Supervisor supervisor(found.inputs);
        const Log log = execute(supervisor, durations, failing, stops_unsafe);
        CHECK(found.task.unflagged_step(result, log) == "");
        if (log.succeeded) CHECK(found.task.survives(result, log.starts, log.ends));
        finished += result.steps.size() - log.blocked.size();
        finished_without += result.steps.size() - execute(result, durations, failing, stops_unsafe).blocked.size();
      }
    }
  }
  CHECK(finished > finished_without);
}

}  // namespace
}  // namespace loosen::testing
