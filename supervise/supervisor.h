#pragma once

#include <map>
#include <variant>

#include "core/risk.h"
#include "dispatch/dispatcher.h"
#include "pipeline/options.h"

namespace loosen {

namespace supervise {
class Journal;
class Run;
}  // namespace supervise

/// What the executor has seen since its last update. The first three are as in `Update`.
struct News {
  Time time = 0;
  std::vector<StepId> finished{};
  /// A durative step among these keeps the effects of its start.
  std::vector<StepId> failed{};
  /// These have failed, and have changed nothing.
  std::vector<StepId> undone{};
  /// What has been observed, after those ends: such as "(open a b)" and false, or "(battery r1)"
  /// and 40.0.
  std::vector<std::pair<std::string, std::variant<bool, double>>> facts{};
  /// In PDDL. They need `Options::recover`.
  std::vector<std::string> added_goals{};
  std::vector<std::string> dropped_goals{};
  /// When running steps will now end.
  std::vector<std::pair<StepId, Time>> expected{};
};

/// The answer to news. A step is `late` again whenever its forecast has changed. The run has
/// `succeeded` if it has reached every goal in time and no step has missed anything; without
/// `Options::recover`, every step must have finished too.
struct Reply : Decision {
  /// For each step of `blocked`, `missed` and `unsafe`, and for one whose action is now forbidden:
  /// the cause, in words.
  std::map<StepId, std::string> because;
  /// In PDDL: the goals that the plan no longer reaches, or not by their deadlines.
  std::vector<std::string> goals_lost;
  /// By goal of those.
  std::map<std::string, std::string> why_lost;
  /// They were lost, and now are served again.
  std::vector<std::string> goals_regained;
  /// What a repair has changed.
  std::vector<StepId> added;
  std::vector<StepId> dropped;
  /// Stop these running steps, and then report them. Nothing relies on them any more.
  std::vector<StepId> cancel;
};

/// A `Dispatcher` that also knows the task, and so the state of the world. After a setback it finds
/// an order in which all goes on that still can. With `Options::recover` it changes steps too.
/// docs/execution.md says what it does when.
///
///     Supervisor supervisor(inputs, {.recover = true});
///     Reply reply = supervisor.update({});
///     while (!reply.done) {
///       for (const StepId step : reply.start) robot.start(supervisor.step(step).action);
///       reply = supervisor.update(robot.wait_for_news(reply.wake));
///     }
///
/// A StepId is a place among the result's steps and then those that were added. It owns its data.
class Supervisor {
 public:
  /// Loads the plan as `load_result` does.
  explicit Supervisor(const Inputs& inputs, const Options& options = {});
  Supervisor(Supervisor&& other) noexcept;
  Supervisor& operator=(Supervisor&& other) noexcept;
  ~Supervisor();

  /// The first news are empty. Throws ImpossibleUpdate as a `Dispatcher` does, and for a fact or a
  /// goal that it cannot read.
  Reply update(const News& news);

  /// The lines that the journal has gained since the last call, if `Options::keeps_journal`. Store
  /// them before you act on a reply.
  [[nodiscard]] std::string take_journal();
  /// In place of the first update: goes on from the journal of a run with the same inputs and
  /// options. It starts nothing that the journal has started. Throws parser::InputError.
  Reply resume(const Source& journal);

  /// What it began with.
  [[nodiscard]] const Result& result() const;
  [[nodiscard]] std::size_t size() const;
  /// Its times are those that were planned when it was added.
  [[nodiscard]] const ReportStep& step(StepId step) const;
  [[nodiscard]] StepStatus status(StepId step) const;
  [[nodiscard]] bool has_missed(StepId step) const;
  /// That of the last update.
  [[nodiscard]] Time time() const;
  /// All that are lost at present.
  [[nodiscard]] std::vector<std::string> goals_lost() const;
  /// The problem that is left now, as PDDL for any planner.
  [[nodiscard]] std::string snapshot();

 private:
  std::unique_ptr<supervise::Run> run_;
  std::unique_ptr<supervise::Journal> journal_;
};

/// Runs a plan many times through a `Supervisor`, with the durations and failures of the options. A
/// step that fails has changed nothing. The result is the same for one seed, unless a repair runs
/// into its time limit. After an interrupt it has the runs so far. Throws as `load_result` does.
[[nodiscard]] Risk simulate(const Inputs& inputs, const Options& options = {});

}  // namespace loosen
