#pragma once

#include "supervise/run.h"

namespace loosen::supervise {

/// A line of JSON for each update of a run: its news, and the plan that they led to. All else that
/// a run does depends on those alone, so playing them again restores it without a search. The first
/// line tells the inputs apart from others.
class Journal {
 public:
  Journal(const Inputs& inputs, const Mission& mission);

  /// Updates the run, and adds a line if the mission keeps a journal.
  Reply update(Run& run, const News& news);
  /// Plays all lines into a new run. It ignores a last one that is cut off. Throws
  /// parser::InputError.
  Reply play(Run& run, const Source& text);

  /// Those that have not been taken.
  std::string lines;

 private:
  Reply record(Run& run, const News& news, const Run::Replanner& replanner);

  std::string heading_;
};

}  // namespace loosen::supervise
