#include "grounding/states/problem_left.h"

#include <fmt/format.h>

#include "grounding/explain/pddl_text.h"
#include "grounding/instantiate/arithmetic.h"
#include "grounding/load/world_state.h"
#include "grounding/space/relevance.h"
#include "parser/problem_text.h"

namespace loosen::grounding {
namespace {

std::string assignment_text(const std::string& fluent, const Number& value) {
  return "(= " + fluent + " " + value.decimal() + ")";
}

class ProblemLeft {
 public:
  ProblemLeft(const Draft& draft, const DraftRun& run, const Moment& moment,
              const Evaluator& evaluator)
      : plan_(draft.ground),
        model_(plan_.model()),
        run_(run),
        moment_(moment),
        initial_(evaluator.state()),
        ahead_(evaluator) {
    add_timed_literals();
    if (!moment.running.empty()) add_running_steps();
    if (!std::ranges::all_of(draft.rules->problem.patterns, &parser::SideRule::gives_durations))
      unsaid_.push_back("PDDL cannot hold the rules that " + plan_.file() + " stores");
  }

  [[nodiscard]] const std::vector<std::string>& unsaid() const { return unsaid_; }

  [[nodiscard]] std::string text(const parser::Source& problem) const {
    std::vector<std::string> entries;
    for_each_in_state(plan_, initial_, [&](Tuple atom, const Number* value) {
      std::string name = plan_.task().name(atom);
      entries.push_back(value != nullptr ? assignment_text(name, *value) : std::move(name));
    });
    for (const auto& [when, entry] : timed_)
      entries.push_back("(at " + format_time(when.first) + " " + entry + ")");

    std::string comments =
        "; What is left at time " + format_time(moment_.time) + ", which is now time 0.\n";
    for (const std::string& line : unsaid_) comments += "; " + line + ".\n";
    const bool is_first_timed = !timed_.empty() && model_.timed.empty();
    return comments + parser::with_initial_state(problem, entries,
                                                 is_first_timed ? ":timed-initial-literals" : "");
  }

 private:
  /// An add wins over a delete.
  void add_literals(Time time, std::span<const Literal> literals) {
    for (const Literal literal : literals) {
      if (model_.is_flag(atom_of(literal))) continue;
      const auto [entry, is_new] = timed_.try_emplace({time, atom_of(literal)});
      if (is_new || is_positive(literal)) entry->second = to_text(plan_.task(), literal);
    }
  }

  void add_timed_literals() {
    for (const auto& [time, point] : timed_points(plan_)) {
      if (moment_.is_past[point]) continue;
      const Time left = std::max<Time>(time - moment_.time, 0);
      for (const GroundEffect& effect : plan_.snap(point).effects) {
        add_literals(left, {effect.literals.begin(), effect.literals.end()});
        for (const GroundUpdate& update : effect.updates)
          timed_[{left, update.fluent}] =
              assignment_text(plan_.name(update.fluent), ahead_.value(update.value));
      }
    }
  }

  /// An end does what it did in the run. If the run has failed before, it does what it would
  /// without further steps.
  void add_running_steps() {
    is_read_ = read_symbols(plan_.syntax(), plan_.task().goal());
    std::vector<const Recording::Entry*> ends(plan_.size());
    for (const Recording::Entry& entry : run_.recording.entries) {
      if (!is_start(entry.point) && step_of(entry.point) < plan_.size())
        ends[step_of(entry.point)] = &entry;
    }
    for (const StepId step : moment_.running) {
      if (ends[step] != nullptr) {
        add_end(step, run_.recording, *ends[step]);
        continue;
      }
      Outcome outcome;
      ahead_.duration = run_.recording.durations[step];
      if (!ahead_.prepare(plan_.snap(end_of(step)), outcome))
        throw InvalidPlan(run_.failure.value());
      Recording own;
      own.add(end_of(step), 0, plan_.snap(end_of(step)), outcome);
      add_end(step, own, own.entries.front());
    }
  }

  void add_end(StepId step, const Recording& recording, const Recording::Entry& entry) {
    const Time left =
        std::max<Time>(run_.starts[step] + run_.recording.durations[step] - moment_.time, 0);
    const std::string end =
        "PDDL cannot say that " + plan_.label(step) + " ends at " + format_time(left);
    const auto note_need = [&](parser::Phase phase, const char* when) {
      const Node condition = plan_.action(step).snaps[phase].condition;
      if (condition != true_node)
        unsaid_.push_back(
            fmt::format("{}, and {} needs {}", end, when, to_text(plan_.task(), condition)));
    };
    note_need(parser::over_all, "until then");
    note_need(parser::at_end, "then");

    Recording::Difference difference;
    recording.play(entry, model_, ahead_.edit(), difference);
    add_literals(left, recording.literals_of(entry));
    for (const auto& [assignment, fluent, operand] : recording.changes_of(entry)) {
      const std::uint32_t slot = model_.slots[fluent];
      if (is_additive(assignment) && !is_read_[model_.atoms[fluent][0]]) {
        initial_.values[slot] = updated(initial_.values[slot], assignment, operand);
        continue;
      }
      timed_[{left, fluent}] = assignment_text(plan_.name(fluent), ahead_.state().values[slot]);
      if (assignment != parser::Assignment::assign)
        unsaid_.push_back(fmt::format(
            "{}, and that the value given to {} then is right only if no step changes it before",
            end, plan_.name(fluent)));
    }
  }

  const GroundPlan& plan_;
  const Model& model_;
  const DraftRun& run_;
  const Moment& moment_;
  State initial_;
  /// After the ends that have been added so far.
  Evaluator ahead_;
  /// By symbol.
  std::vector<bool> is_read_;
  /// By time and atom.
  std::map<std::pair<Time, Atom>, std::string> timed_;
  std::vector<std::string> unsaid_;
};

}  // namespace

void write_problem_left(const parser::Source& problem, const Draft& draft, const DraftRun& run,
                        const Moment& moment, const Evaluator& evaluator, States& states) {
  const ProblemLeft left(draft, run, moment, evaluator);
  states.problem_left = left.text(problem);
  states.left_unsaid = left.unsaid();
}

}  // namespace loosen::grounding
