#include "postprocess/search_options.h"

#include "postprocess/search/techniques.h"

namespace loosen {
namespace {

std::int64_t work_in(const std::shared_ptr<search::TechniqueLog>& log) {
  return log == nullptr ? 0 : log->work();
}

}  // namespace

bool SearchOptions::expired() const {
  return is_interrupted() || work_in(log) >= work_deadline || Clock::now() >= deadline;
}

SearchOptions::Budget SearchOptions::left() const {
  return {deadline - Clock::now(), work_deadline - work_in(log)};
}

SearchOptions SearchOptions::share(double fraction, Budget whole) const {
  SearchOptions shorter = *this;
  const auto time = std::chrono::duration_cast<Clock::duration>(whole.time * fraction);
  shorter.deadline = std::min(deadline, Clock::now() + time);
  if (work_deadline == never) return shorter;
  const auto work = static_cast<std::int64_t>(static_cast<double>(whole.work) * fraction);
  shorter.work_deadline = std::min(work_deadline, work_in(log) + work);
  return shorter;
}

}  // namespace loosen
