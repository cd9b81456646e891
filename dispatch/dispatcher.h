#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "core/report.h"

namespace loosen {

namespace dispatch {
class Execution;
}

/// An update that cannot be true. The dispatcher is as it was.
struct ImpossibleUpdate : Error {
  using Error::Error;
};

/// What the executor has seen since its last update.
struct Update {
  Time time = 0;
  std::vector<StepId> finished{};
  std::vector<StepId> failed{};
};

/// A step that misses its deadline, or the end of a time window, unless something goes faster than
/// planned.
struct Lateness {
  StepId step;
  Endpoint point = Endpoint::end;
  Time deadline = 0;
  /// When the point will happen at the earliest, with the planned durations.
  Time expected = 0;
};

/// The answer to an update. Each list has only what is new.
struct Decision {
  /// Start these now, in this order.
  std::vector<StepId> start;
  /// Send an update at this time, even if nothing has finished.
  std::optional<Time> wake;
  /// Nothing is running, and nothing more will start.
  bool done = false;
  /// These will never start, because of a failure or a missed window.
  std::vector<StepId> blocked;
  std::vector<Lateness> late;
  /// These have started, and have now run past a deadline, broken an ordering, or taken another
  /// time than their fixed one.
  std::vector<StepId> missed;
  /// These are running, but a point that they are ordered with has gone wrong. Stop them if you
  /// can.
  std::vector<StepId> unsafe;
  /// It is done, every step has finished, and none has missed anything.
  bool succeeded = false;
};

/// Only a `Supervisor` that recovers drops steps.
enum class StepStatus : std::uint8_t { waiting, running, finished, failed, blocked, dropped };

/// Told what has finished, it says what may start. It has no clock and no thread.
///
///     Dispatcher dispatcher(result);
///     Decision decision = dispatcher.update({});
///     while (!decision.done) {
///       for (const StepId step : decision.start) robot.start(result.steps[step].action);
///       decision = dispatcher.update(robot.wait_for_news(decision.wake));
///     }
///
/// It keeps all that binds an execution of the result, as far as starts can; `Result::delay` says
/// which durations that leaves to chance. With the planned durations, it takes no longer than the
/// result's makespan. It owns its data.
class Dispatcher {
 public:
  /// It trusts the result; `load_result` checks a stored one against its PDDL. Throws InvalidPlan
  /// if the result's own times break its orderings.
  explicit Dispatcher(const Result& result);
  Dispatcher(Dispatcher&& other) noexcept;
  Dispatcher& operator=(Dispatcher&& other) noexcept;
  ~Dispatcher();

  /// The first update is an empty one at time 0. Throws ImpossibleUpdate if time runs backward, or
  /// if a step is not running or is named twice.
  Decision update(const Update& update);

  [[nodiscard]] StepStatus status(StepId step) const;

 private:
  std::unique_ptr<dispatch::Execution> execution_;
};

}  // namespace loosen
