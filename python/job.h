#pragma once

#include <memory>

#include "call.h"

namespace loosen::python {

/// What has happened since the caller last looked.
struct Mail {
  std::vector<Warning> warnings;
  /// Only the latest, and only if it has changed.
  std::optional<Progress> progress;
  /// The job waits until `Job::answer` gives the durations of these actions.
  std::vector<std::string> question;
  /// A plan has been loaded, so a stop will lead to a result.
  bool has_plan = false;
  bool is_done = false;
};

/// A call that runs on a thread of its own, which never touches Python.
///
/// Python handles a signal only in its main thread, and only while that runs Python code. So the
/// caller's thread does nothing but wait for news, and it alone runs callbacks and issues warnings.
/// The library then needs no GIL, and no Python exception has to pass through it.
///
///     Job job(call);
///     while (!job.wait(patience).is_done) { /* handle the news, and signals */ }
///     Outcome outcome = job.take_outcome();
class Job {
 public:
  explicit Job(Call call);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  ~Job() { abandon(); }

  /// Returns as soon as there is news, or else after `patience`.
  [[nodiscard]] Mail wait(Seconds patience);
  void answer(std::vector<std::optional<Time>> durations);
  /// Has a search end with its best result.
  void stop();
  /// Stops it, and does not wait: reading a file cannot be interrupted, and may never end. The
  /// thread owns all that it uses.
  void abandon();
  /// Once it is done. Throws what the call threw.
  [[nodiscard]] Outcome take_outcome();

 private:
  struct Mailbox;
  std::shared_ptr<Mailbox> mailbox_;
};

}  // namespace loosen::python
